// Puts one picture or player in the place of another. The old one stays until the new one is
// ready, so nothing flashes, and a player takes up the place that the one before had reached.

import { element } from "./canvas.js";

const SILENCE = 2000; // milliseconds after loading, when a player that says nothing is shown anyway

export class Slides {
  #shown = null;
  #next = null;
  #place = null; // the last that the shown player reported: see transport.js
  #listener = (event) => this.#hear(event);

  constructor(stage, onSwap) {
    Object.assign(this, { stage, onSwap });
    addEventListener("message", this.#listener);
  }

  get loading() {
    return this.#next !== null;
  }

  show({ png, width, alt, html }) {
    this.#discard(this.#next);
    this.#next = null;
    if (png) this.#loadImage(png, width, alt);
    else if (html) this.#loadPlayer(html);
    else this.#swap(null);
  }

  close() {
    removeEventListener("message", this.#listener);
    for (const node of [this.#shown, this.#next]) this.#discard(node);
  }

  #loadImage(png, width, alt) {
    const src = URL.createObjectURL(new Blob([png], { type: "image/png" }));
    const image = element("img", { src, width, alt });
    this.#next = image;
    const swap = () => this.#swap(image);
    image.decode().then(swap, swap);
  }

  #loadPlayer(html) {
    // This is the frame that player.py wrote. Whatever a user named is packed inside it as data.
    const frame = element("template", { innerHTML: html }).content.firstElementChild;
    this.#next = frame;
    frame.dataset.loading = "";
    frame.inert = true;
    frame.onload = () => setTimeout(() => this.#swap(frame), SILENCE);
    this.stage.append(frame);
  }

  #hear({ source, data }) {
    const frame = [this.#shown, this.#next].find(
      (node) => source && node?.contentWindow === source,
    );
    if (!frame) return;
    if (data?.mdhvrp === "ready") {
      // The shown player says this too, when JupyterLab has moved its cell and so reloaded it.
      const sameKind = frame.className === this.#shown?.className;
      if (this.#place && sameKind) source.postMessage({ ...this.#place, mdhvrp: "resume" }, "*");
      else this.#swap(frame);
    } else if (data?.mdhvrp === "place") {
      this.#swap(frame); // a successor has drawn the place that it was given
      this.#place = data;
    }
  }

  #swap(node) {
    if (node !== this.#next) return;
    this.#discard(this.#shown);
    [this.#shown, this.#next, this.#place] = [node, null, null];
    if (node?.matches("img")) this.stage.append(node);
    else if (node) {
      delete node.dataset.loading;
      node.inert = false;
    }
    this.onSwap();
  }

  #discard(node) {
    if (node?.matches("img")) URL.revokeObjectURL(node.src);
    node?.remove();
  }
}
