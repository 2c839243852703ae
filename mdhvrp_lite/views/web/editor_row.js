// One vehicle in the editor's list. It is kept and updated, so that it keeps the focus.

import { clockTime, element } from "./canvas.js";
import { part } from "./editor_frame.js";
import { routeColour } from "./map.js";

const EXCHANGE = "Drag it onto another vehicle to exchange them.";
const NUDGE = 5;
const BREAK = "\u200b"; // where a long line may wrap

const brief = (number) => String(Number(number.toFixed(number < 10 ? 1 : 0)));

// As `evaluate` names it: parked vehicles are not counted.
export function routeNumber(rows, row) {
  return rows[row].stops.length && rows.slice(0, row + 1).filter((r) => r.stops.length).length;
}

export function rowName(rows, row) {
  const [number, { name }] = [routeNumber(rows, row), rows[row].vehicle];
  return number ? `route ${number} (${name})` : `the parked ${name}`;
}

function fillGauge(gauge, name, amount, limit, over) {
  gauge.textContent = limit === null ? brief(amount) : `${brief(amount)}/${BREAK}${brief(limit)}`;
  gauge.title = `${name} ${amount.toLocaleString("en")}${limit === null ? "" : ` of ${limit}`}`;
  gauge.style.setProperty("--share", `${limit ? Math.min(amount / limit, 1) * 100 : 0}%`);
  gauge.classList.toggle("over", over);
}

export function fillStops(box, town, stops, faults) {
  if (box.dataset.stops !== stops.join()) {
    box.dataset.stops = stops.join();
    const chips = stops.map((customer) => {
      const [name, note] = [town.names[customer], town.notes[customer]];
      const chip = element("button", { className: "chip", title: note, ariaLabel: note }, name);
      Object.assign(chip.style, { background: town.fills[customer], color: town.inks[customer] });
      chip.dataset.customer = customer;
      return chip;
    });
    box.replaceChildren(...chips);
  }
  const blamed = new Set(faults.map((fault) => fault.customer));
  for (const chip of box.children) {
    chip.classList.toggle("blamed", blamed.has(Number(chip.dataset.customer)));
  }
}

export class Row {
  constructor(town, row, ask) {
    Object.assign(this, { town, row, ask });
    this.name = element("button", { className: "vehicle" });
    [this.load, this.distance] = [part("gauge load"), part("gauge distance")];
    this.time = element("input", { title: "Type a time, or use the up and down arrows" });
    this.time.onchange = () => this.#typed();
    this.time.onkeydown = (event) => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      this.#nudge(direction);
    };
    const nudger = (sign, ariaLabel, direction) => {
      const onclick = () => this.#nudge(direction);
      return element("button", { ariaLabel, title: ariaLabel, tabIndex: -1, onclick }, sign);
    };
    const [earlier, later] = [nudger("‹", "Leave earlier", -1), nudger("›", "Leave later", 1)];
    this.leaves = part("leaves", earlier, this.time, later);
    const onclick = () => ask({ do: "reverse", row });
    this.turn = element("button", { className: "reverse", title: "Reverse", onclick }, "⇄");
    this.stops = part("stops");
    this.node = part(
      "line",
      this.name,
      this.load,
      this.distance,
      this.leaves,
      this.turn,
      this.stops,
    );
    this.node.dataset.row = row;
    this.node.style.setProperty("--colour", routeColour(town, row));
  }

  update({ rows, faults }) {
    const before = this.route;
    this.route = rows[this.row];
    const { vehicle, stops, load, distance, departure, timed } = this.route;
    const [name, number] = [rowName(rows, this.row), routeNumber(rows, this.row)];
    const broken = faults.filter((fault) => fault.rows.includes(this.row)).map(({ rule }) => rule);
    this.name.replaceChildren(element("small", {}, number || ""), vehicle.name);
    this.name.ariaLabel = `${name}, load ${brief(load)} of ${vehicle.capacity ?? "any"}`;
    this.name.title = `${name}, from depot ${this.town.names[vehicle.depot]}.\n${EXCHANGE}`;
    this.name.classList.toggle("worse", broken.length > 0);
    fillGauge(this.load, "load", load, vehicle.capacity, broken.includes("capacity"));
    fillGauge(this.distance, "distance", distance, vehicle.range, broken.includes("max_distance"));
    // An answer about another route must not wipe out what is being typed.
    if (departure !== before?.departure) this.time.value = clockTime(departure);
    this.time.ariaLabel = `Departure of ${name}`;
    this.turn.ariaLabel = `Reverse ${name}`;
    this.leaves.classList.toggle("idle", !(timed && stops.length));
    this.turn.classList.toggle("idle", stops.length < 2);
    fillStops(this.stops, this.town, stops, faults);
  }

  #typed() {
    const [, hours, minutes] = this.time.value.match(/^\s*(\d{1,3})(?:[:.]?([0-5]\d))?\s*$/) ?? [];
    this.#depart(hours ? 60 * hours + Number(minutes ?? 0) : this.route.departure);
  }

  #nudge(direction) {
    const { departure, vehicle } = this.route;
    const steps = direction > 0 ? Math.floor(departure / NUDGE) : Math.ceil(departure / NUDGE);
    const minute = Math.max(NUDGE * (steps + direction), vehicle.earliest);
    this.#depart(Math.min(minute, vehicle.latest ?? Infinity));
  }

  #depart(minute) {
    if (minute !== this.route.departure) this.ask({ do: "depart", row: this.row, minute });
    this.time.value = clockTime(this.route.departure);
  }
}
