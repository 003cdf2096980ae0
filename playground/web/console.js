// A run's output, and the line in which its input is typed.

import { byId, note, report } from "./elements.js";

export class Console {
  // What was typed in the last run. The other tabs run the program on it again.
  typed = "";

  constructor(python) {
    const answer = (text) => {
      this.typed += text;
      this.write(text, "typed");
      byId("line").value = "";
      this.#stopAsking();
      python.tell({ typed: text });
    };
    byId("prompt").onsubmit = (event) => {
      event.preventDefault();
      answer(`${byId("line").value}\n`);
    };
    byId("end-input").onclick = () => answer("");
  }

  clear(text = "") {
    this.typed = "";
    byId("printed").replaceChildren();
    byId("ending").replaceChildren(text && note(text));
  }

  write(text, className = "") {
    this.#following(() => {
      const span = byId("printed").appendChild(document.createElement("span"));
      Object.assign(span, { className, textContent: text });
    });
  }

  ask() {
    this.#following(() => (byId("prompt").hidden = false));
    byId("line").focus();
  }

  end({ status, report: text, refusal, stopped }, name) {
    this.#stopAsking();
    const last = stopped ?? (status ? `The run has ended with status ${status}.` : "The run has ended.");
    const parts = refusal ? [report(refusal, name, "failed")] : [text ? report(text, name, status ? "failed" : "") : "", note(last)];
    this.#following(() => byId("ending").replaceChildren(...parts), !refusal);
  }

  #stopAsking() {
    if (byId("prompt").contains(document.activeElement)) byId("console").focus();
    byId("prompt").hidden = true;
  }

  // It keeps the end in sight, unless the reader has scrolled away from it.
  #following(change, mayScroll = true) {
    const box = byId("console"), isAtEnd = box.scrollHeight - box.scrollTop - box.clientHeight < 40;
    change();
    if (isAtEnd && mayScroll) box.scrollTop = box.scrollHeight;
  }
}
