"""Finds Rust files, or folders of them, that import each other in a circle.

A file imports the file that defines an item which it names, through any re-exports. A `mod` line is no
import, and neither is a re-export that the file does not use itself. Unit tests may import what they like.
A module's own file and the files within that module may import each other.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

Names = list[str]
Node = tuple[int, Path]

TOKEN = re.compile(
    r"""//.*|/\*[\s\S]*?\*/|[bc]?r(\#*)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.[^']*|[^'])'"""
    r"|'?\w+|::|\.\.|\S"
)
ITEMS = {"const", "enum", "fn", "static", "struct", "trait", "type", "union"}


@dataclass(eq=False)
class Module:
    file: Path
    folder: Path
    parent: "Module | None"
    children: dict[str, "Module"] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    imports: dict[str, Names] = field(default_factory=dict)
    globs: list[Names] = field(default_factory=list)
    mentions: list[Names] = field(default_factory=list)

    def lineage(self) -> list[Path]:
        """The files from the crate's root down to this module's."""
        above = self.parent.lineage() if self.parent else []
        return above if self.file in above else [*above, self.file]

    def find(self, path: Names, asked: frozenset[tuple["Module", str]] = frozenset()) -> "Module | None":
        """The module that defines the item at this path. A module and another crate's item have none."""
        if not path or (self, path[0]) in asked:
            return None
        name, *rest = path
        if name == "self":
            return self.find(rest, asked)
        if name in ("crate", "super"):
            return (
                self.parent.find(path if name == "crate" else rest, asked) if self.parent else self.find(rest)
            )
        if name in self.children and rest:
            return self.children[name].find(rest, asked)
        if name in self.items:
            return self
        ways = [self.imports[name] + rest] if name in self.imports else [glob + path for glob in self.globs]
        return next(filter(None, (self.find(way, asked | {(self, name)}) for way in ways)), None)


def use_tree(tokens: Iterator[str], prefix: Names) -> Iterator[tuple[str, Names]]:
    """Each name that a `use` brings in, with its path."""
    path, name = prefix, None
    for token in tokens:
        if token == "{":
            yield from use_tree(tokens, path)
            name = None
        elif token in ",};":
            if name:
                yield name, path
            if token != ",":
                return
            path, name = prefix, None
        elif token == "as":
            name = next(tokens)
        elif token == "*" or (token == "self" and path):
            name = "*" if token == "*" else path[-1]
        elif token != "::":
            path, name = [*path, token], token


def read(module: Module, tokens: Iterator[str]) -> Iterator[Module]:
    """Fills in the module, up to its closing brace. Yields it and all modules within, but for unit tests."""
    # `head` is the text since the last statement or brace, which holds an item's attributes and visibility.
    depth, head, previous, path = 0, "", "", Names()
    for token in tokens:
        if token == "use":
            for name, target in use_tree(tokens, []):
                if name == "*":
                    module.globs.append(target)
                    continue
                module.imports[name] = target
                if not re.search(r"pub(\(.*\))?$", head):
                    module.mentions.append(target)
            token = ";"
        elif token == "mod":
            name, token = next(tokens), next(tokens)
            child, body = Module(module.file, module.folder / name, module), tokens
            if token == ";":
                given = re.search(r'#\[path="(.*?)"\]', head)
                files = [module.file.parent / given[1]] if given else [child.folder.with_suffix(".rs")]
                child.file = next(
                    file for file in [*files, child.folder / "mod.rs"] if file.exists()
                ).resolve()
                child.folder, body = child.file.parent if given else child.folder, tokens_of(child.file)
            module.children[name] = child
            within = list(read(child, body))
            if "#[cfg(test)]" in head:
                for test in within:
                    test.mentions.clear()
            yield from within
        elif token == "}" and depth == 0:
            break
        elif not token.isidentifier():
            depth += (token == "{") - (token == "}")
            path = path if token == "::" else []
        elif previous == "::":
            path.append(token)
        elif depth == 0 and (previous in ITEMS or head.endswith("macro_rules!")):
            module.items.add(token)
        elif previous not in (".", "fn"):
            module.mentions.append(path := [token])
        head, previous = "" if token in ";{}" else head + token, token
    yield module


def tokens_of(file: Path) -> Iterator[str]:
    tokens = (match[0] for match in TOKEN.finditer(file.read_text(encoding="utf-8")))
    return (token for token in tokens if not token.startswith(("//", "/*")))


def modules(files: list[Path]) -> list[Module]:
    """A file that no other declares as a module is the root of a crate."""
    found: list[Module] = []
    for root in sorted(files, key=lambda file: (len(file.parts), file.name not in ("lib.rs", "main.rs"))):
        if all(module.file != root for module in found):
            found += read(Module(root, root.parent, None), tokens_of(root))
    return found


def circles(files: list[Path]) -> list[list[tuple[Path, Path]]]:
    """The imports of each circle. Seen from outside, a module and all within it count as one."""
    # A node is a module's file, with the level of the tree at which the two ends of the import part.
    arcs: defaultdict[tuple[Node, Node], set[tuple[Path, Path]]] = defaultdict(set)
    for module in modules(files):
        for target in set(filter(None, map(module.find, module.mentions))):
            ours, theirs = module.lineage(), target.lineage()
            level = len(set(ours) & set(theirs))
            if level < min(len(ours), len(theirs)):
                tail, head = ((level, line[: level + 1][-1]) for line in (ours, theirs))
                arcs[tail, head].add((module.file, target.file))
    reach = {node: {head for tail, head in arcs if tail == node} for arc in arcs for node in arc}
    for middle, onward in reach.items():
        for reached in reach.values():
            if middle in reached:
                reached |= onward
    groups = {frozenset(other for other in reach[node] if node in reach[other]) for node in reach}
    return sorted(
        sorted(pair for arc in arcs if set(arc) <= group for pair in arcs[arc]) for group in groups if group
    )
