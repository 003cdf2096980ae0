// The tabs that show one answer each. `settings` go into the request, and `show` gives the elements for an answer.

import { diagrams } from "tables";
import { byId, element, note, report } from "./elements.js";

byId("kind").append(...Object.keys(diagrams).map((kind) => new Option(kind, kind, kind === "prefix", kind === "prefix")));
const takes = (option) => diagrams[byId("kind").value].options.includes(option);

// Null for an empty field.
const count = (id) => Math.trunc(Math.min(Math.max(byId(id).valueAsNumber, 1), 1e15)) || null;
const recording = (tab) => ({
  max_steps: count(`${tab}-steps`) ?? Number(byId(`${tab}-steps`).defaultValue),
  library: byId(`${tab}-library`).checked,
});

function fitControls() {
  const options = { at: "at", "at-line": "line", "at-step": "step", "diagram-steps": "max_steps" };
  for (const id in options) byId(id).parentElement.hidden = !takes(options[id]);
}
byId("kind").addEventListener("change", fitControls);
fitControls();

const scopings = {
  settings: () => ({}),
  show({ runs, agree, partings }, { name }) {
    const row = (tag, cells, properties) => element("tr", properties, ...cells.map((cell) => element(tag, {}, cell)));
    const rows = Array.from({ length: Math.max(...runs.map(({ lines }) => lines.length)) }, (_, at) => {
      const cells = runs.map(({ lines }) => lines[at] ?? ""), differs = new Set(cells).size > 1;
      return row("td", [`${differs ? "≠ " : ""}${at + 1}`, ...cells], { className: differs ? "differs" : "" });
    });
    if (runs.some(({ ending }) => ending)) rows.push(row("td", ["", ...runs.map(({ ending }) => ending)], { className: "failed" }));
    const verdict = !agree ? "The scopings part." : runs.some(({ ending }) => ending) ? "The scopings agree as far as they ran." : "The scopings agree.";
    return [
      note(verdict + (runs.length < 3 ? " Only Mini-LOGLAN has dynamic scoping." : "")),
      element("table", {}, row("th", ["line", ...runs.map(({ scope }) => scope)]), ...rows),
      ...partings.map((text) => report(text, name)),
    ];
  },
};

let pictureAddress = "";
const diagram = {
  settings: (editor) => ({
    view: byId("kind").value,
    focus: byId("focus").value.trim(),
    line: count("at-line"),
    step: count("at-step"),
    ...recording("diagram"),
    at: takes("at") && byId("at").checked ? editor.cursor : null,
  }),
  // In an `img`, an SVG runs no script and loads nothing.
  show({ svg, title, warnings }, { name, view }) {
    URL.revokeObjectURL(pictureAddress);
    pictureAddress = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    const picture = element("img", { src: pictureAddress, alt: title });
    const zoom = element("button", {}, "Full size");
    zoom.onclick = picture.onclick = () => (zoom.textContent = picture.classList.toggle("full") ? "Fit" : "Full size");
    const save = element("a", { href: pictureAddress, download: `${name.replace(/\.\w+$/, "")}-${view}.svg` }, "Save as SVG");
    const summary = diagrams[view].summary.replace(/^./, (letter) => letter.toUpperCase());
    return [element("p", { className: "note" }, `${summary}. `, zoom, " ", save), ...warnings.map(note), picture];
  },
};

const stepper = {
  settings: () => ({ view: byId("stepping").value, ...recording("stepper") }),
  // The sandbox keeps it from this page's origin.
  show({ html }) {
    const frame = element("iframe", { src: "frame.html", title: "The run, step by step", sandbox: "allow-scripts" });
    frame.addEventListener("load", () => frame.contentWindow.postMessage(html, "*"), { once: true });
    return [frame];
  },
};

const listing = {
  settings: () => ({ view: byId("form").value }),
  show: ({ text }) => [element("pre", {}, text)],
};

export const VIEWS = { scopings, diagram, stepper, listing };
