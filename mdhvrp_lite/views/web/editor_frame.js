// What both editors have: the price, undo and redo, a map beside a panel, and a line of advice.

import { blank, clamp, element, mix, money } from "./canvas.js";
import { Link } from "./editor_link.js";
import { fit } from "./map.js";

const SILENCE =
  "Python has not answered. If a cell is running, your changes will be priced when it ends. " +
  "If the kernel was stopped or restarted, run this cell again.";
const BLIND = "That change was not made, because Python has not finished the undo or redo.";

export const part = (className, ...children) => element("div", { className }, ...children);

// A gain or a loss, with a sign as well as a colour.
export function difference(amount) {
  if (Math.abs(amount) < 0.05) return element("span", { className: "same" }, "no change");
  const [className, sign] = amount < 0 ? ["better", "−"] : ["worse", "+"];
  return element("span", { className }, sign + money(Math.abs(amount)));
}

export function gap([x, y], [otherX, otherY]) {
  return Math.hypot(x - otherX, y - otherY);
}

export function gapToLeg([x, y], [fromX, fromY], [toX, toY]) {
  const [east, north] = [toX - fromX, toY - fromY];
  const share = clamp(((x - fromX) * east + (y - fromY) * north) / (east ** 2 + north ** 2), 0, 1);
  return gap([x, y], [mix(fromX, toX, share || 0), mix(fromY, toY, share || 0)]);
}

// The item that `measure` finds closest, if any is within `reach`.
export function nearest(items, measure, reach) {
  let [found, least] = [null, reach];
  for (const item of items) {
    const distance = measure(item);
    if (distance < least) [found, least] = [item, distance];
  }
  return found;
}

// `words` has the `title`, the names of the `cost` and the `best`, and the usual `advice`.
// `draw(pen, view)` draws the map. `show()` fills the panel, and returns a verdict to be read aloud.
export class Frame {
  #warning = "";
  #painting = 0;

  constructor(model, words, { show, draw }) {
    Object.assign(this, { words, show, draw, town: model.get("town") });
    this.link = new Link(model, (answered) => this.refresh(answered));
    this.#build();
    this.sizes = new ResizeObserver(() => draw(...this.#clear()));
    this.sizes.observe(this.canvas);
  }

  // Shows the editor in `place`, and returns the function that takes it away.
  open(place) {
    place.append(this.root);
    place.addEventListener("keydown", (event) => this.#onKey(event)); // after the editor's own
    this.refresh(false);
    return () => {
      this.sizes.disconnect();
      this.link.close();
    };
  }

  ask(request) {
    const refused = this.link.blind && !["undo", "redo"].includes(request.do);
    this.#warning = refused ? BLIND : "";
    if (refused) this.refresh(false);
    else this.link.send(request);
  }

  refresh(answered) {
    const { answer, waiting, silent } = this.link;
    if (answered && answer.refusal) this.#warning = answer.refusal;
    this.root.dataset.price = waiting.length ? "old" : "fresh";
    this.cost.textContent = money(answer.cost);
    this.cost.classList.toggle("worse", !answer.feasible);
    this.change.replaceChildren(answer.change === null ? "" : difference(answer.change));
    this.best.textContent = answer.best === null ? "none yet" : money(answer.best);
    // A disabled button would lose the focus, and the next key would go to the notebook.
    this.undo.ariaDisabled = !(answer.undo || waiting.length);
    this.redo.ariaDisabled = !(answer.redo || this.link.blind);
    this.alert.textContent = silent ? SILENCE : this.#warning;
    const verdict = this.show();
    this.redraw();
    if (answered && !waiting.length) {
      this.say(`${this.words.cost} ${money(answer.cost)}, ${this.change.textContent}. ${verdict}`);
    }
  }

  say(words) {
    this.live.textContent = words;
  }

  advise(words) {
    this.advice.textContent = words || this.words.advice;
  }

  // However often this is called, the map is drawn once before the screen is next painted.
  redraw() {
    cancelAnimationFrame(this.#painting);
    this.#painting = requestAnimationFrame(() => this.draw(...this.#clear()));
  }

  #clear() {
    const { pen, width, height } = blank(this.canvas);
    this.canvas.view = fit(this.town, width, height, 22);
    return [pen, this.canvas.view];
  }

  pointOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  #build() {
    const button = (name, title) => {
      const node = element("button", { className: name.toLowerCase(), title }, name);
      node.onclick = () => node.ariaDisabled === "true" || this.ask({ do: name.toLowerCase() });
      return node;
    };
    const { title, cost, best, advice } = this.words;
    [this.undo, this.redo] = [button("Undo", "Ctrl+Z"), button("Redo", "Ctrl+Shift+Z")];
    [this.cost, this.change, this.best] = ["cost", "change", "best"].map((name) => part(name));
    [this.terms, this.panel, this.advice] = [part("terms"), part("side"), part("advice", advice)];
    this.canvas = element("canvas", { className: "map", role: "img", ariaLabel: "Map" });
    this.alert = element("div", { className: "warning", role: "alert" });
    this.live = element("div", { className: "live", role: "status" });
    const price = part("price", cost, this.cost, this.change, part("stale", "out of date"));
    this.root = part(
      "mdhvrp-editor tex2jax_ignore mathjax_ignore",
      part("top", price, this.terms, part("record", best, this.best), this.undo, this.redo),
      part("middle", this.canvas, this.panel),
      part("bottom", this.alert, this.advice),
      this.live,
    );
    Object.assign(this.root, { role: "application", ariaLabel: title, tabIndex: -1 });
    this.root.dataset.lmSuppressShortcuts = "true";
  }

  #onKey(event) {
    event.stopPropagation(); // the notebook also listens to some keys itself
    const key = event.key.toLowerCase();
    // With the notebook's shortcuts off in here, Escape is the way back to them.
    if (key === "escape" && !event.defaultPrevented) this.root.closest(".jp-Cell")?.focus();
    if (!(event.ctrlKey || event.metaKey) || !["s", "y", "z"].includes(key)) return;
    event.preventDefault();
    if (key === "s")
      document.body.dispatchEvent(new KeyboardEvent("keydown", event)); // saves
    else (key === "y" || event.shiftKey ? this.redo : this.undo).click();
  }
}
