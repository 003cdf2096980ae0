// Who has the worker, and what each tab shows. Nothing here starts but by a click or a key.

import { Console } from "./console.js";
import { byId, note, report } from "./elements.js";
import { Screen } from "./screen.js";
import { Tabs } from "./tabs.js";
import { VIEWS } from "./views.js";

const answerOf = (name) => byId(name).querySelector(".answer");

export class Jobs {
  // The job that has the worker, the function that starts the next, and the request behind each tab's answer.
  running = null;
  #next = null;
  #shown = new Map();

  // `program` gives the text and its settings, as a request has them.
  constructor(python, editor, program, onChange) {
    Object.assign(this, { python, editor, program, onChange });
    this.console = new Console(python);
    this.screen = new Screen(python);
    this.tabs = new Tabs((name) => this.open(name));
    for (const name in VIEWS) byId(name).addEventListener("change", () => this.open(name));
  }

  // For another program.
  reset() {
    if (this.running) this.running.isForgotten = true;
    this.stop();
    this.#shown.clear();
    this.console.clear("Press Run, or Ctrl+Enter.");
    this.screen.clear();
    for (const name in VIEWS) answerOf(name).replaceChildren();
    byId("focus").value = byId("at-line").value = byId("at-step").value = "";
    byId("at").checked = byId("diagram-library").checked = byId("stepper-library").checked = false;
    this.tabs.select("output");
  }

  // A look at another tab does not end a program's run.
  open(name) {
    this.tabs.select(name);
    if (name in VIEWS && this.#shown.get(name) !== JSON.stringify(this.#requestFor(name))) {
      const waits = this.running?.job === "run";
      if (waits) answerOf(name).replaceChildren(note("The program is still running. This follows when it ends, or is stopped."));
      this.#shown.delete(name);
      this.#queue(() => this.#view(name), !waits);
    }
    this.onChange();
  }

  // Does again what the open tab shows.
  run() {
    const name = this.tabs.current;
    this.#queue(() => (name in VIEWS ? this.#view(name) : this.#run()), true);
  }

  layOut() {
    this.#queue(async () => {
      const request = { ...this.program(), job: "layout" }, answer = await this.#work(request);
      if (answer?.text && answer.text !== request.text && this.editor.text === request.text) this.editor.text = answer.text;
      if (!answer?.refusal) return;
      this.tabs.select("output");
      this.console.clear();
      this.console.end(answer, request.name);
    }, true);
  }

  stop() {
    if (this.running?.job !== "run" || this.running.isForgotten) this.#next = null;
    this.python.stop();
  }

  get isOutdated() {
    const shown = this.#shown.get(this.tabs.current);
    return Boolean(shown) && shown !== JSON.stringify(this.#requestFor(this.tabs.current));
  }

  async #queue(start, isUrgent) {
    this.#next = start;
    if (this.running) return isUrgent && this.python.stop();
    while (this.#next) {
      [start, this.#next] = [this.#next, null];
      await start();
    }
    this.onChange();
  }

  // Null if another program has been opened meanwhile.
  async #work(request, onMessage = () => {}) {
    const job = (this.running = { job: request.job });
    this.onChange();
    const answer = await this.python.work(request, (message) => job.isForgotten || onMessage(message));
    this.running = null;
    return job.isForgotten ? null : answer;
  }

  async #run() {
    const request = { ...this.program(), job: "run" };
    this.console.clear();
    this.screen.clear();
    const answer = await this.#work(request, ({ output, asks, draws, picture }) => {
      if (output) this.console.write(output);
      if (asks) this.console.ask();
      if (picture) this.screen.paint(picture);
      if (draws) {
        this.tabs.select("screen");
        this.screen.open(this.python.canListen);
      }
    });
    this.screen.end();
    if (answer) this.console.end(answer, request.name);
  }

  #requestFor(name) {
    const program = this.program();
    return { ...program, input: program.input || this.console.typed, job: name, ...VIEWS[name].settings(this.editor) };
  }

  async #view(name) {
    const request = this.#requestFor(name), place = answerOf(name);
    this.#shown.delete(name);
    place.replaceChildren(note("Working…"));
    const answer = await this.#work(request);
    if (!answer) return;
    if (answer.stopped) return place.replaceChildren(note(answer.stopped));
    this.#shown.set(name, JSON.stringify(request));
    place.replaceChildren(...(answer.refusal ? [report(answer.refusal, request.name, "failed")] : VIEWS[name].show(answer, request)));
  }
}
