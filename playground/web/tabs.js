// The row of tabs. The arrow keys move along it, and Enter or a click opens one, since that may run the program.

import { byId } from "./elements.js";

const buttons = [...document.querySelectorAll("[role=tab]")];
const nameOf = (button) => button.id.replace("-tab", "");
// These take the editor's place while they are open.
const needsRoom = (name) => name === "stepper" || (["diagram", "screen"].includes(name) && matchMedia("(max-width: 760px)").matches);

export class Tabs {
  current = "";

  constructor(onOpen) {
    for (const [at, button] of buttons.entries()) {
      button.onclick = () => onOpen(nameOf(button));
      button.onkeydown = (event) => {
        const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        buttons.at(next % buttons.length).focus();
      };
    }
    byId("widen").onclick = () => (this.isWide = !this.isWide);
  }

  // The output stays in sight below the screen.
  select(name) {
    const wasWidened = needsRoom(this.current);
    if (needsRoom(name) !== wasWidened) this.isWide = !wasWidened;
    this.current = byId("results").dataset.tab = name;
    for (const button of buttons) {
      const isCurrent = nameOf(button) === name;
      button.setAttribute("aria-selected", isCurrent);
      button.tabIndex = isCurrent ? 0 : -1;
      byId(nameOf(button)).hidden = !isCurrent;
    }
    if (name === "screen") byId("output").hidden = false;
  }

  get isWide() {
    return byId("source").hidden;
  }

  set isWide(isWide) {
    byId("source").hidden = isWide;
    byId("widen").textContent = isWide ? "Show editor" : "Hide editor";
  }
}
