// The program in the page: where it comes from, where it is kept, and the buttons around it.

import { longestSource, samples } from "tables";
import { Editor } from "./editor.js";
import { byId, element } from "./elements.js";
import { Jobs } from "./jobs.js";
import { checked, linkTo, programIn, SETTINGS } from "./link.js";
import { Python } from "./python.js";
import { evidentSuffix } from "./tokens.js";

const FIRST_SAMPLE = "pi1.ml", DRAFT = `miniloglan draft at ${new URL(".", location.href).pathname}`;
const LANGUAGES = { ".log": "Loglan'82", ".ml": "Mini-LOGLAN" };
const suffixOf = (name) => name.slice(name.lastIndexOf("."));
const linked = (hash) => programIn(hash, { samples, longestSource });
let isLoading = false;

const python = new Python(showState);
const editor = new Editor(byId("editor"), { check, onEdit: onTyping });
const jobs = new Jobs(python, editor, request, showState);

// As a link and the draft have it.
function program() {
  const settings = Object.keys(SETTINGS).map((key) => [key, byId(key).value]);
  return { name: editor.name, text: editor.text, ...Object.fromEntries(settings) };
}

function request() {
  const { schedule, bits, ...rest } = program();
  return { ...rest, schedule: Math.trunc(Math.min(Math.max(schedule, 0), 1e15)), bits: Number(bits) || null };
}

function load(opened) {
  isLoading = true;
  editor.text = opened.text;
  editor.goTo(1, 1);
  for (const key in SETTINGS) {
    byId(key).value = opened[key];
    if (byId(key).selectedIndex < 0) byId(key).value = SETTINGS[key];
  }
  rename(opened.name);
  byId("settings").open = Object.keys(SETTINGS).some((key) => byId(key).value !== SETTINGS[key]);
  byId("samples").value = opened.sample ?? "";
  isLoading = false;
  jobs.reset();
  tell();
  showState();
}

function rename(name) {
  const isMini = (byId("language").value = suffixOf(name)) === ".ml";
  byId("bits").parentElement.hidden = byId("schedule").parentElement.hidden = isMini;
  for (const id of ["arguments", "diagram-library", "stepper-library"]) byId(id).parentElement.hidden = isMini;
  byId("dynamic").disabled = !isMini;
  if (isMini) byId("bits").value = "";
  else if (byId("dynamic").selected) byId("scope").value = SETTINGS.scope;
  editor.name = name;
  document.title = `${name} · LOGLAN playground`;
}

// A program that is pasted in brings its language, and does not keep the name of the one that it replaces.
function onTyping(isReplaced) {
  const suffix = evidentSuffix(editor.text) ?? suffixOf(editor.name);
  if (!isLoading && (isReplaced || suffix !== suffixOf(editor.name))) rename(`program${suffix}`);
  onEdit();
}

// The address no longer tells what is here, and a reload is to bring the draft.
function onEdit() {
  if (isLoading) return;
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  byId("samples").value = "";
  try {
    localStorage.setItem(DRAFT, JSON.stringify(program()));
  } catch {} // a browser may keep nothing
  tell();
  showState();
}

function draft() {
  try {
    return checked(JSON.parse(localStorage.getItem(DRAFT)));
  } catch {
    return null;
  }
}

async function followAddress() {
  const usual = async () => draft() ?? (await linked(`#sample=${FIRST_SAMPLE}`));
  try {
    load((await linked(location.hash)) ?? (await usual()));
  } catch (error) {
    if (!editor.name) load(await usual());
    tell(error.message);
  }
}

async function check() {
  const found = editor.name ? await python.check(request()) : null;
  const counts = ["error", "warning"].map((kind) => [kind, found?.filter(({ severity }) => severity === kind).length]);
  const words = counts.filter(([, count]) => count).map(([kind, count]) => `${count} ${kind}${count > 1 ? "s" : ""}`);
  byId("problems").textContent = found ? words.join(", ") || "No errors" : "Not checked";
  byId("problems").className = counts.find(([, count]) => count)?.[0] ?? "";
  return found ?? [];
}

function tell(...message) {
  byId("message").replaceChildren(...message);
}

function showState() {
  const { running, isOutdated } = jobs;
  const state = python.failure ? "failed" : !python.isReady ? "loading" : running ? "running" : isOutdated ? "outdated" : "ready";
  const words = { loading: "Loading the compiler…", running: "Running…", outdated: "Changed: Run updates this tab.", ready: "Ready" };
  byId("state").dataset.state = state;
  byId("state").textContent = words[state] ?? `Error: ${python.failure}`;
  if (!running && document.activeElement === byId("stop")) byId("run").focus();
  byId("stop").disabled = !running;
  byId("format").disabled = running?.job === "run";
}

async function share() {
  const sample = byId("samples").value;
  history.replaceState(null, "", sample ? `#sample=${sample}` : await linkTo(program()));
  const field = element("input", { value: location.href, readOnly: true, ariaLabel: "The link" });
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  tell(copied ? "Copied. This link carries the program:" : "This link carries the program:", field);
  field.select();
}

const groupOf = (path) => (path.includes("/") ? path.replace(/^(.)(.*)\/.*/, (_, first, rest) => first.toUpperCase() + rest) : LANGUAGES[suffixOf(path)]);
for (const group of [...new Set(Object.keys(samples).map(groupOf))].sort().reverse()) {
  const paths = Object.keys(samples).filter((path) => groupOf(path) === group);
  byId("samples").append(element("optgroup", { label: group }, ...paths.map((path) => new Option(path.split("/").at(-1), path))));
}

byId("samples").onchange = ({ target }) => (location.hash = `sample=${target.value}`);
byId("language").onchange = ({ target }) => {
  rename(editor.name.replace(/\.\w+$/, target.value));
  onEdit();
};
byId("settings").oninput = onEdit;
byId("bits").onchange = () => rename(editor.name);
byId("run").onclick = () => jobs.run();
byId("stop").onclick = () => jobs.stop();
byId("format").onclick = () => jobs.layOut();
byId("share").onclick = share;
byId("problems").onclick = () => editor.toggleProblems();
byId("results").addEventListener("click", ({ target }) => {
  if (!target.matches(".place")) return;
  jobs.tabs.isWide = false;
  editor.goTo(...target.textContent.split(":").slice(1).map(Number));
  editor.view.focus();
});
addEventListener("keydown", (event) => {
  const action = (event.ctrlKey || event.metaKey) && { Enter: "run", ".": "stop" }[event.key];
  if (!action) return;
  event.preventDefault();
  jobs[action]();
});
addEventListener("hashchange", followAddress);
followAddress();
