// The screen of a program that draws. Its keys and clicks are those of `loglan run --screen web`.

import { clickLine, keyLine } from "../../miniloglan/screen/controls.js";
import { byId } from "./elements.js";

export class Screen {
  #canvas = byId("canvas");
  #isLive = false;

  constructor(python) {
    const canvas = this.#canvas, send = (event) => this.#isLive && event && python.tell({ event });
    // Tab has to lead out of here, so the program gets it only from its button.
    canvas.onkeydown = byId("letters").onkeydown = (event) => {
      if (!this.#isLive || event.key === "Tab" || !keyLine(event)) return;
      event.preventDefault();
      send(keyLine(event));
    };
    canvas.onmousedown = (event) => send(clickLine(event, canvas));
    canvas.oncontextmenu = (event) => this.#isLive && event.preventDefault();
    // A phone's keyboard tells of no keys, only of the text.
    byId("letters").oninput = ({ target }) => {
      for (const letter of target.value) send(`type ${letter}`);
      target.value = "";
    };
    for (const button of byId("keys").querySelectorAll("button")) {
      button.onclick = () => send(keyLine({ key: button.value }));
    }
  }

  open(canListen) {
    this.#isLive = canListen;
    this.#canvas.getContext("2d").reset();
    this.#show(true, canListen ? "" : "This browser cannot pass keys and clicks to a running program.");
    this.#canvas.focus();
  }

  paint(rgb) {
    const picture = new ImageData(this.#canvas.width, this.#canvas.height), rgba = picture.data.fill(255);
    for (let from = 0, to = 0; from < rgb.length; to++) {
      for (let band = 0; band < 3; band++) rgba[to++] = rgb[from++];
    }
    this.#canvas.getContext("2d").putImageData(picture, 0, 0);
  }

  end() {
    this.#isLive = false;
    byId("keys").hidden = true;
  }

  clear() {
    this.end();
    this.#show(false, "A program that is prefixed by IIUWGRAPH draws here. Try turtles.log, or the game lights.log.");
  }

  #show(hasPicture, remark) {
    this.#canvas.hidden = !hasPicture;
    byId("keys").hidden = !this.#isLive;
    byId("screen-note").textContent = remark;
  }
}
