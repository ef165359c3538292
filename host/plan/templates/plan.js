"use strict";
const all = (selector) => [...document.querySelectorAll(selector)];
const map = document.querySelector(".whole");
const jump = document.getElementById("jump");
const sideBySide = matchMedia("(min-width: 1081px)");
let chosen = {};
let wasDragged = false;

// Scrolls a box of its own, and not the page.
function reveal(item, box) {
  if (!item) return;
  const [inner, outer] = [item.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.top < outer.top + inner.height || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  }
}

const chosenInTable = () => document.querySelector("tr.here") ?? document.querySelector(".sheet.on");

// Marks a route, and perhaps one of its stops, in the map, the timeline and the tables.
function choose(route, stop) {
  chosen = { route, stop };
  all(".on, .here").forEach((item) => item.classList.remove("on", "here"));
  document.body.classList.toggle("chosen", route !== undefined);
  jump.hidden = route === undefined;
  if (route === undefined) return;
  all(`[data-route="${route}"]`).forEach((item) => item.classList.add("on"));
  all(`[data-stop="${stop}"]`).forEach((item) => item.classList.add("here"));
  // What comes last is drawn on top.
  map?.querySelector(".depot").before(...all(".whole .on:not(.here)"), ...all(".whole .here"));
  reveal(document.querySelector(".lane.on"), document.querySelector(".lanes"));
  reveal(document.querySelector("#legend .on"), document.getElementById("legend"));
  jump.firstChild.textContent = chosenInTable().querySelector("h2, bdi").innerText;
}

document.addEventListener("click", ({ target }) => {
  if (wasDragged || target.closest("#zoom, #jump, #print") || !getSelection().isCollapsed) return;
  const route = target.closest("[data-route]")?.dataset.route;
  const stop = target.closest("[data-stop]")?.dataset.stop;
  const isInTable = target.closest(".sheet");
  if (route === undefined && !target.closest(".whole")) return;
  if (route === chosen.route && stop === chosen.stop) return choose();
  choose(route, stop);
  if (route === undefined) return;
  if (sideBySide.matches && !isInTable) chosenInTable().scrollIntoView({ block: stop ? "center" : "start" });
  if (map && !target.closest(".whole")) bringIntoView(all(".whole .pin.on"));
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && choose());
document.getElementById("print").addEventListener("click", () => print());
jump.addEventListener("click", ({ target }) => {
  const place = target.dataset.to === "sheets" ? chosenInTable() : document.getElementById(target.dataset.to);
  place?.scrollIntoView({ block: place.matches(".sheet") ? "start" : "center" });
});

// The part of the map that is shown: its middle, and how many times it is enlarged.
const { width, height } = map?.viewBox.baseVal ?? {};
const WHOLE = { x: width / 2, y: height / 2, zoom: 1 };
let view = WHOLE;
const pixel = () => Math.max(width / map.clientWidth, height / map.clientHeight) / view.zoom;

function show(next) {
  view = next.zoom > 1 ? { ...next, zoom: Math.min(next.zoom, 512) } : WHOLE;
  const [across, down] = [width / view.zoom, height / view.zoom];
  map.setAttribute("viewBox", `${view.x - across / 2} ${view.y - down / 2} ${across} ${down}`);
  map.classList.toggle("zoomed", view.zoom > 1);
  const size = pixel();
  if (!Number.isFinite(size)) return;
  map.style.setProperty("--k", size);
  const perPixel = size * map.dataset.resolution;
  const power = 10 ** Math.floor(Math.log10(140 * perPixel));
  const length = +([5, 2, 1].find((step) => step * power <= 140 * perPixel) * power).toPrecision(1);
  const scale = map.querySelector(".scale");
  const corner = [view.x + (12 - map.clientWidth / 2) * size, view.y + (map.clientHeight / 2 - 10) * size];
  scale.setAttribute("transform", `translate(${corner})`);
  scale.querySelector("path").setAttribute("d", `M0 -5V0H${length / perPixel}V-5`);
  const inMetres = length >= 1000 ? `${length / 1000} km` : `${length} m`;
  scale.querySelector("text").textContent = map.dataset.metres === "true" ? inMetres : length;
}

// A crowded map closes in on a route. Any map moves if what was chosen lies outside it.
function bringIntoView(pins) {
  const places = pins.map((pin) => pin.transform.baseVal[0].matrix);
  const range = (axis) => [Math.min, Math.max].map((pick) => places.reduce((a, b) => pick(a, b[axis]), places[0][axis]));
  const [[left, right], [top, bottom]] = [range("e"), range("f")];
  const fitting = 0.8 * Math.min(width / (right - left), height / (bottom - top), 40);
  const isOutside = ({ e, f }) => 2 * view.zoom * Math.max(Math.abs(e - view.x) / width, Math.abs(f - view.y) / height) > 1;
  const closesIn = map.closest(".crowded");
  if (closesIn || places.some(isOutside)) {
    show({ x: (left + right) / 2, y: (top + bottom) / 2, zoom: closesIn ? fitting : Math.min(view.zoom, fitting) });
  }
}

if (map) {
  new ResizeObserver(() => show(view)).observe(map);
  all("[data-zoom]").forEach((button) => {
    button.addEventListener("click", () => show({ ...view, zoom: view.zoom * button.dataset.zoom }));
  });
  map.addEventListener("wheel", (event) => {
    event.preventDefault();
    const under = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
    const factor = Math.min(Math.exp(-event.deltaY / 400), 512 / view.zoom);
    const towards = (axis) => under[axis] + (view[axis] - under[axis]) / factor;
    show({ x: towards("x"), y: towards("y"), zoom: view.zoom * factor });
  });
  let grip;
  map.addEventListener("pointerdown", ({ clientX, clientY }) => (grip = { clientX, clientY, ...view }));
  addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!grip) return;
    const [across, down] = [clientX - grip.clientX, clientY - grip.clientY];
    wasDragged ||= Math.hypot(across, down) > 4;
    if (wasDragged) show({ x: grip.x - across * pixel(), y: grip.y - down * pixel(), zoom: grip.zoom });
  });
  for (const end of ["pointerup", "pointercancel"]) {
    addEventListener(end, () => {
      grip = undefined;
      // The click that ends a drag comes after this.
      setTimeout(() => (wasDragged = false));
    });
  }
}
