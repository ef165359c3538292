"use strict";

const collator = new Intl.Collator("en", { numeric: true });

function compareCells(a, b, direction) {
  const [aMissing, bMissing] = [a, b].map((cell) => cell.classList.contains("missing"));
  // Empty cells stay last in both directions.
  if (aMissing || bMissing) return aMissing - bMissing;
  if ("value" in a.dataset) return direction * (a.dataset.value - b.dataset.value);
  return direction * collator.compare(a.textContent, b.textContent);
}

function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      table.tBodies[0].append(...[...rows].sort((a, b) => compareCells(a.cells[column], b.cells[column], direction)));
    });
  });
}

// A word that is a whole option or operator matches only that, so that "fi" leaves out "10-fi" and "rel"
// leaves out "strel". Any other word may stand anywhere in the name.
function makeFilterable(table, filter) {
  const entries = [...table.tBodies[0].rows].map((row) => {
    const name = row.cells[0].textContent;
    return { row, name, parts: name.split(/[:/+]/) };
  });
  const known = new Set(entries.flatMap((entry) => entry.parts));
  const input = filter.querySelector("input");
  const update = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const { row, name, parts } of entries) {
      row.hidden = !words.every((word) => (known.has(word) ? parts : name).includes(word));
    }
    filter.querySelector("output").value = `${entries.filter(({ row }) => !row.hidden).length} of ${entries.length}`;
  };
  input.addEventListener("input", update);
  filter.hidden = false;
  update();
}

for (const block of document.querySelectorAll(".table")) {
  const [table, filter] = [block.querySelector("table"), block.querySelector(".filter")];
  makeSortable(table);
  if (filter) makeFilterable(table, filter);
}

// On a phone these names wrap, and should do so between their parts.
for (const cell of document.querySelectorAll("[data-table^=pareto] .code")) {
  const parts = cell.textContent.match(/[^:]+:?/g);
  cell.replaceChildren(...parts.flatMap((part) => [part, document.createElement("wbr")]));
}
