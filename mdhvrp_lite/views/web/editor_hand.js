// Picks up a customer or a vehicle, carries it and puts it down, by pointer or by keyboard.

import { clamp } from "./canvas.js";
import { gap, part } from "./editor_frame.js";
import { customerAt, landingAt, without } from "./editor_map.js";
import { rowName } from "./editor_row.js";

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const TREMOR = 4;

export class Hand {
  held = null; // a `customer` or a `vehicle`'s row, its `landing`, and any `pointer` that drags it
  lit = null;
  ringed = null;
  rows = [];

  constructor(frame, list) {
    Object.assign(this, { frame, list, ghost: part("ghost") });
    const listen = (name, listener) => frame.root.addEventListener(name, listener);
    listen("pointerdown", (event) => this.#press(event));
    listen("pointermove", (event) => (this.held?.pointer ? this.#drag(event) : this.#point(event)));
    listen("pointerup", (event) => this.#isMine(event) && this.#release(true));
    listen("pointercancel", (event) => this.#isMine(event) && this.#release(false));
    listen("pointerleave", () => this.#look(null));
    listen("focusin", ({ target }) => target.matches(":focus-visible") && this.#look(target));
    listen("focusout", () => this.held?.pointer || this.#release(false));
    listen("keydown", (event) => this.#onKey(event));
  }

  // If the plan changes under the hand, its landing may no longer be there.
  follow(rows) {
    const stops = (sheet) => JSON.stringify(sheet.map((row) => row.stops));
    if (stops(rows) !== stops(this.rows)) this.#letGo();
    this.rows = rows;
  }

  #isMine(event) {
    return this.held?.pointer?.id === event.pointerId;
  }

  #thing(node) {
    if (node?.matches(".chip")) return { customer: Number(node.dataset.customer) };
    const name = node?.closest("button.vehicle");
    return name ? { vehicle: Number(name.parentNode.dataset.row) } : null;
  }

  #under(event) {
    if (event.target !== this.frame.canvas) return this.#thing(event.target);
    const reach = event.pointerType === "touch" ? 14 : 6;
    const customer = customerAt(this.frame.canvas.view, this.frame.pointOf(event), reach);
    return customer === null ? null : { customer };
  }

  #point(event) {
    const thing = this.#under(event);
    this.frame.canvas.style.cursor = thing ? "grab" : "";
    this.#look(event.target, thing);
  }

  #look(node, thing = this.#thing(node)) {
    const row = node?.closest("[data-row]")?.dataset.row;
    const [lit, ringed] = [row ? Number(row) : null, thing?.customer ?? null];
    if (lit === this.lit && ringed === this.ringed) return;
    Object.assign(this, { lit, ringed });
    this.#show();
  }

  #press(event) {
    const thing = event.button === 0 && event.isPrimary && this.#under(event);
    if (!thing) return;
    this.held = { ...thing, pointer: { id: event.pointerId, from: this.frame.pointOf(event) } };
    this.frame.root.setPointerCapture(event.pointerId);
    this.#show();
  }

  #drag(event) {
    const { held, frame, rows, ghost } = this;
    const point = frame.pointOf(event);
    if (!this.#isMine(event)) return;
    if (!ghost.isConnected && gap(point, held.pointer.from) < TREMOR) return;
    const { left, top } = frame.root.getBoundingClientRect();
    ghost.textContent = frame.town.names[held.customer] ?? rows[held.vehicle].vehicle.name;
    Object.assign(ghost.style, {
      left: `${event.clientX - left}px`,
      top: `${event.clientY - top}px`,
    });
    frame.root.append(ghost);
    const onMap = document.elementFromPoint(event.clientX, event.clientY) === frame.canvas;
    held.landing =
      onMap && "customer" in held
        ? landingAt(frame.canvas.view, rows, held.customer, point)
        : this.list.landingAt(event, held.customer);
    this.#show();
  }

  #onKey(event) {
    const [arrow, thing] = [ARROWS[event.key], this.#thing(event.target)];
    const pressed = ["Enter", " "].includes(event.key);
    if (event.key === "Escape" && this.held) this.#release(false);
    else if (event.target.matches("input") || this.held?.pointer) return;
    else if (arrow && this.held) this.#carry(arrow);
    else if (arrow) this.#walk(event.target, arrow);
    else if (pressed && this.held) this.#release(true);
    else if (pressed && thing) this.#pickUp(thing);
    else return;
    event.preventDefault();
  }

  #walk(from, [down, right]) {
    const lines = this.list.lines();
    const here = Math.max(
      lines.findIndex((line) => line.includes(from)),
      0,
    );
    const line = lines[clamp(here + down, 0, lines.length - 1)];
    line?.[clamp(lines[here].indexOf(from) + right, 0, line.length - 1)].focus();
  }

  #pickUp(thing) {
    if (!this.rows.length) return;
    const own = this.rows.findIndex((row) => row.stops.includes(thing.customer));
    const row = thing.vehicle ?? Math.max(own, 0);
    this.held = { ...thing, landing: { row, place: this.rows[row].stops.indexOf(thing.customer) } };
    this.#carry([0, 0]);
  }

  #carry([down, right]) {
    const { landing, customer } = this.held;
    landing.row = clamp(landing.row + down, 0, this.rows.length - 1);
    landing.place = clamp(
      landing.place + right,
      0,
      without(this.rows[landing.row], customer).length,
    );
    this.#show();
    this.frame.say(this.#words());
  }

  #release(drop) {
    if (!this.held) return;
    const { customer, vehicle, landing } = this.held;
    this.#letGo();
    this.lit = null;
    this.#show();
    if (!drop || !landing) this.frame.say("Nothing was moved.");
    else if (vehicle === undefined) this.frame.ask({ do: "move", customer, ...landing });
    else this.frame.ask({ do: "exchange", row: vehicle, other: landing.row });
  }

  #letGo() {
    this.held = null;
    this.ghost.remove();
  }

  #show() {
    this.list.mark(this.rows, this.held);
    this.frame.advise(this.#words());
    this.frame.redraw();
  }

  // What a drop would do, or else who is pointed at.
  #words() {
    const { held, rows } = this;
    const { names, notes } = this.frame.town;
    if (!held) return notes[this.ringed];
    const keys = held.pointer ? "" : " Arrows move, Enter puts down, Escape cancels.";
    const there = held.landing && rowName(rows, held.landing.row);
    if ("vehicle" in held) {
      const other = there && held.landing.row !== held.vehicle ? there : "another route";
      return `Exchange the vehicles of ${rowName(rows, held.vehicle)} and ${other}.${keys}`;
    }
    if (!there) return `${notes[held.customer]}. Drop it on a leg, or on a vehicle in the list.`;
    const before = without(rows[held.landing.row], held.customer)[held.landing.place - 1];
    const where = before === undefined ? "first" : `after ${names[before]}`;
    return `Customer ${names[held.customer]} goes ${where} in ${there}.${keys}`;
  }
}
