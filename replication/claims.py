"""Judges the paper's claims by fixed rules, and prints the tables of docs/replication.md.

Usage: python claims.py OUT, where OUT is the folder that `run` filled. It needs pandas and SciPy.
"""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

ALPHA = 0.05
SETS = ["X", "IFG-like"]
REPORTS = {"work": "report", "seconds": "report-by-seconds"}
PARTS = ["operators", "rule", "scheme", "strength"]
LARGEST_FACTORS = {"strong": 0.1, "medium": 0.2, "weak": 0.3}
FEWEST_IN_LARGE = 250
MOST_TO_ENUMERATE = 13
DEFAULT_VARIANT = "all:3-si:queue:knn-20"
FOR, OPEN, AGAINST = "for", "open", "against"


def signed_rank_p(leads: pd.Series, side: str = "two-sided") -> float:
    """The p-value of Wilcoxon's signed-rank test. Draws are left out."""
    leads = leads[leads != 0]
    if len(leads) > MOST_TO_ENUMERATE:
        return float(stats.wilcoxon(leads, alternative=side).pvalue)
    # SciPy also tries every choice of signs on so few, but takes seconds where some leads are equal.
    ranks = stats.rankdata(leads.abs())
    sums = ((np.arange(2 ** len(ranks))[:, None] >> np.arange(len(ranks))) & 1) @ ranks
    observed = ranks[leads > 0].sum()
    tails = {"greater": (sums >= observed).mean(), "less": (sums <= observed).mean()}
    return float(min(1, 2 * min(tails.values())) if side == "two-sided" else tails[side])


@dataclass(frozen=True)
class Duels:
    won: int
    lost: int
    p: float

    @property
    def finding(self) -> str:
        return OPEN if self.p >= ALPHA else FOR if self.won > self.lost else AGAINST

    def __str__(self) -> str:
        share = f"{self.won / (self.won + self.lost):.0%}" if self.won + self.lost else "no duel"
        return share + ("" if self.finding == OPEN else "\\*")


@dataclass(frozen=True)
class Cell:
    """One set of instances, by one clock. `times` has a row for each instance and variant."""

    name: str
    times: pd.DataFrame
    pareto: pd.Series

    def where(self, query: str) -> "Cell":
        return replace(self, times=self.times.query(query))

    def duels(self, first: str, second: str, choice: str) -> Duels:
        """Between the variants that two queries pick, where they differ in this choice alone."""
        same = ["instance", *(part for part in [*PARTS, "depot"] if part != choice)]
        pairs = self.times.query(first).merge(self.times.query(second), on=same)
        ours, theirs = pairs["time_to_success_x"], pairs["time_to_success_y"]
        lead = ((ours < theirs).astype(int) - (ours > theirs)).groupby(pairs["instance"]).sum()
        return Duels(int((ours < theirs).sum()), int((ours > theirs).sum()), signed_rank_p(lead))

    def against(self, choice: str, first: str, second: str) -> Duels:
        return self.duels(f"{choice} == '{first}'", f"{choice} == '{second}'", choice)

    def shares(self, choice: str) -> pd.Series:
        """Each option's share of its duels against all others."""
        options = self.times[choice].unique()
        duels = [self.duels(f"{choice} == '{it}'", f"{choice} != '{it}'", choice) for it in options]
        return pd.Series([it.won / max(it.won + it.lost, 1) for it in duels], index=options)


def read_cell(campaign: Path, instance_set: str, clock: str) -> Cell:
    report = campaign / REPORTS[clock] / instance_set
    times = pd.read_csv(report / "times.csv").merge(
        pd.read_csv(report / "instances.csv")[["instance", "customers"]]
    )
    times[PARTS] = times["variant"].str.split(":", expand=True)
    strength = times["strength"].str.partition("+")
    times["strength"], times["depot"] = strength[0], strength[2]
    times["operator_count"] = (times["operators"].str.count("/") + 1).where(times["operators"] != "all", 7)
    times["relocates"] = times["operators"].str.contains("rel|all")
    return Cell(f"{instance_set}, {clock}", times, pd.read_csv(report / "pareto.csv")["variant"])


def read_cells(campaign: Path) -> list[Cell]:
    return [read_cell(campaign, instance_set, clock) for instance_set in SETS for clock in REPORTS]


def all_of(findings: Iterable[str]) -> str:
    """A claim with several parts needs them all, and falls with any."""
    found = set(findings)
    return AGAINST if AGAINST in found else OPEN if OPEN in found else FOR


def verdict(findings: Iterable[str]) -> str:
    found = set(findings)
    return "confirmed" if found == {FOR} else "contradicted" if found == {AGAINST} else "undecided"


def by_duels(*duels: Duels) -> tuple[str, str]:
    return all_of(it.finding for it in duels), ", ".join(map(str, duels))


def more_operators(cell: Cell) -> tuple[str, str]:
    steps = [(7, 5), (5, 4)]
    duels = [cell.duels(f"operator_count == {a}", f"operator_count == {b}", "operators") for a, b in steps]
    finding, figures = by_duels(*duels)
    place = int(cell.shares("operators").rank(ascending=False, method="min")["all"])
    return all_of([finding, FOR if place == 1 else OPEN]), f"{figures}, place {place}"


def worst_have_four(cell: Cell) -> tuple[str, str]:
    return by_duels(cell.duels("operator_count > 4", "operator_count == 4", "operators"))


def worst_lack_relocation(cell: Cell) -> tuple[str, str]:
    return by_duels(cell.where("operator_count == 4").duels("relocates", "not relocates", "operators"))


def vnd_twice_as_frequent(cell: Cell) -> tuple[str, str]:
    vnd, composite = (int(cell.pareto.str.contains(f":{scheme}:").sum()) for scheme in ["vnd", "composite"])
    return FOR if vnd >= 2 * composite else AGAINST if vnd <= composite else OPEN, f"{vnd} to {composite}"


def others_beat_best_improvement(cell: Cell) -> tuple[str, str]:
    return by_duels(cell.against("rule", "fi", "bi"), cell.against("rule", "3-si", "bi"))


def strength_follows_set(cell: Cell) -> tuple[str, str]:
    sides = ["strength != 'strong'", "strength == 'strong'"]
    first, second = sides if cell.name.startswith("X") else sides[::-1]
    return by_duels(cell.where(f"customers >= {FEWEST_IN_LARGE}").duels(first, second, "strength"))


def choices_ignore_strength(cell: Cell) -> tuple[str, str]:
    strengths = [cell.where(f"strength == '{strength}'") for strength in LARGEST_FACTORS]

    def judge(choice: str) -> str:
        leaders = {str(strength.shares(choice).idxmax()) for strength in strengths}
        for first, second in permutations(leaders, 2):
            if {FOR, AGAINST} <= {strength.against(choice, first, second).finding for strength in strengths}:
                return AGAINST
        return FOR if len(leaders) == 1 else OPEN

    findings = [judge(choice) for choice in PARTS[:3]]
    return all_of(findings), f"{findings.count(FOR)} of 3"


CLAIMS: dict[str, Callable[[Cell], tuple[str, str]]] = {
    "1": more_operators,
    "2a": worst_have_four,
    "2b": worst_lack_relocation,
    "3": vnd_twice_as_frequent,
    "4": others_beat_best_improvement,
    "5": strength_follows_set,
    "6": choices_ignore_strength,
}


def print_table(title: str, header: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
    header = list(header)
    lines: list[Iterable[object]] = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n")
    for row in lines:
        print("|", " | ".join(map(str, row)), "|")


def print_claims(cells: list[Cell]) -> None:
    rows = []
    for claim, judge in CLAIMS.items():
        results = [judge(cell) for cell in cells]
        shown = [f"{finding}: {figures}" for finding, figures in results]
        rows.append([claim, *shown, f"**{verdict(finding for finding, _ in results)}**"])
    print_table("The claims", ["claim", *(cell.name for cell in cells), "verdict"], rows)


def by_size(cell: Cell) -> dict[str, Cell]:
    sizes = {"small": f"customers < {FEWEST_IN_LARGE}", "large": f"customers >= {FEWEST_IN_LARGE}"}
    return {size: cell.where(query) for size, query in sizes.items()}


def print_strengths(title: str, cells: list[Cell]) -> None:
    shares = {
        f"{size} {cell.name}": part.shares("strength")
        for cell in cells
        for size, part in by_size(cell).items()
    }
    table = pd.DataFrame(shares).T.map(lambda share: f"{share:.0%}")
    print_table(title, ["instances, clock", *table.columns], table.itertuples())


def doublings(cell: Cell) -> pd.DataFrame:
    """For each instance and each rung of the ladder but the last, how the rung with twice the arcs fares."""
    factors = cell.times["strength"].map(lambda it: LARGEST_FACTORS.get(it) or float(it.split("/")[-1]))
    rungs = cell.times.assign(factor=factors, rung=factors.rank(method="dense"))
    pairs = rungs.merge(
        rungs.assign(rung=rungs["rung"] - 1), on=["instance", "rung", *PARTS[:3]], suffixes=("", "_next")
    )
    pairs["won"] = pairs["time_to_success_next"] < pairs["time_to_success"]
    pairs["lost"] = pairs["time_to_success_next"] > pairs["time_to_success"]
    pairs["arcs"] = pairs["factor"] * pairs["customers"]
    pairs["large"] = pairs["customers"] >= FEWEST_IN_LARGE
    return pairs.groupby(["large", "rung", "instance"])[["won", "lost", "arcs"]].mean().reset_index()


def print_doublings(ladder: list[Cell]) -> None:
    """Large instances have twice the customers, so one rung lower gives them as many arcs per customer."""
    sets = [doublings(cell) for cell in ladder if cell.name.endswith("work")]
    steps = pd.concat(sets, keys=SETS, names=["set", None]).reset_index("set")
    steps["step"] = steps["rung"] + steps["large"]
    sums = steps.groupby(["step", "large", "set"])[["won", "lost"]].sum()
    shares = (sums["won"] / sums.sum(axis=1)).unstack(["large", "set"])
    arcs = steps.groupby("step")["arcs"].mean()
    rows = [
        [f"{arcs[step]:.0f}", *("" if np.isnan(it) else f"{it:.0%}" for it in row)]
        for step, row in shares.iterrows()
    ]
    groups = [f"{'large' if large else 'small'} {name}" for large, name in shares.columns]
    print_table("Duels won by twice the arcs", ["arcs per customer", *groups], rows)

    def p_value(among: pd.DataFrame, side: str) -> str:
        leads = (among["won"] - among["lost"]).groupby([among[side], among["instance"]]).mean()
        return f"{stats.mannwhitneyu(*(group for _, group in leads.groupby(side))).pvalue:.2f}"

    matched = steps[steps.groupby("step")["large"].transform("nunique") == 2]
    tests = [
        ["small and large, at equal factors", p_value(steps, "large")],
        ["small and large, at equal arcs per customer", p_value(matched, "large")],
        ["X and IFG-like", p_value(steps, "set")],
    ]
    print_table("Do the groups differ in that?", ["groups", "p-value"], tests)


def print_depots(cells: list[Cell]) -> None:
    rows = [
        [f"`+{own}`", *(cell.against("depot", own, "") for cell in cells)]
        for own in ["depot-0", "depot-0.3", "depot"]
    ]
    print_table(
        "Duels won against depot arcs thinned like the others",
        ["depot arcs", *(cell.name for cell in cells)],
        rows,
    )


def print_finalists(cells: list[Cell]) -> None:
    def measure(cell: Cell) -> list[str]:
        times = cell.times.pivot(index="instance", columns="variant", values="time_to_success")
        ours = times.pop(DEFAULT_VARIANT)
        # Infinity less infinity is a draw, and any other infinity outranks all finite differences.
        leads = (times.sub(ours, axis=0)).fillna(0).clip(-1e300, 1e300)
        dominates, is_dominated = (
            sum(signed_rank_p(lead, side) < ALPHA for _, lead in leads.items())
            for side in ["greater", "less"]
        )
        return [cell.name, f"{dominates} of {times.shape[1]}", str(is_dominated)]

    print_table(
        f"`{DEFAULT_VARIANT}`", ["instances, clock", "dominates", "is dominated by"], map(measure, cells)
    )


def print_sample(report: Path) -> None:
    def describe(instance_set: str) -> list[str]:
        solved = pd.read_csv(report / instance_set / "variants.csv")["solved"].mean()
        prices = pd.read_csv(report / instance_set / "clocks.csv").set_index("option")["price_of_work"]
        pi_customer = pd.read_csv(report / "measures.csv").set_index("instance")["pi_customer"]
        flattery = prices["vnd"] / prices["composite"]
        return [
            instance_set,
            f"{solved:.0%}",
            f"{flattery:.1f}",
            f"{pi_customer[f'mean of {instance_set}']:.2f}",
        ]

    header = ["set", "solved by the mean variant", "price of work, `vnd` ÷ `composite`", "`pi_customer`"]
    print_table("The sample", header, map(describe, SETS))


def main(out: Path) -> None:
    paper, ladder = read_cells(out / "paper"), read_cells(out / "ladder")
    print_sample(out / "paper" / REPORTS["work"])
    print_claims(paper)
    print_strengths("Duels won by each strength", paper)
    print_doublings(ladder)
    print_depots(read_cells(out / "depots"))
    print_finalists(read_cells(out / "finalists"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
