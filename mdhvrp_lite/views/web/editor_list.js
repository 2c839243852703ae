// The editor's list: a row for each vehicle, under the customers whom nobody serves.

import { part } from "./editor_frame.js";
import { without } from "./editor_map.js";
import { fillStops, Row } from "./editor_row.js";

export class List {
  #rows = [];
  #tabStop = null;

  constructor({ town, panel, root }, ask) {
    Object.assign(this, { town, panel, root, ask });
    const titles = { vehicle: "route", load: "load", distance: "distance", leaves: "leaves" };
    const heads = Object.entries(titles).map(([name, title]) => part(name, title));
    this.unserved = part("stops");
    this.tray = part("line tray", part("vehicle worse", "not served"), this.unserved);
    panel.append(part("head", ...heads, part("reverse"), "stops"), this.tray);
    panel.addEventListener("focusin", ({ target }) => {
      if (this.lines().flat().includes(target)) this.#moveTabStop(target);
    });
  }

  update(sheet) {
    const focused = this.panel.contains(document.activeElement) && document.activeElement;
    const { rows, faults } = sheet;
    for (const { node } of this.#rows.splice(rows.length)) node.remove();
    for (let row = this.#rows.length; row < rows.length; row++) {
      this.#rows.push(new Row(this.town, row, this.ask));
      this.panel.append(this.#rows[row].node);
    }
    for (const row of this.#rows) row.update(sheet);
    const served = new Set(rows.flatMap((row) => row.stops));
    const unserved = [...this.town.fills.keys()].filter((customer) => !served.has(customer));
    fillStops(this.unserved, this.town, unserved, faults);
    const letters = Math.max(...rows.map((row) => row.vehicle.name.length), 0);
    this.panel.style.setProperty("--letters", letters);
    this.tray.hidden = !unserved.length;
    this.panel.classList.toggle("untimed", !rows.some((row) => row.timed));
    this.panel.classList.toggle("unlimited", !rows.some((row) => row.vehicle.range !== null));
    this.#moveTabStop(this.#tabStop);
    if (focused && !(focused.isConnected && focused.matches(":not(.idle, .idle *)"))) {
      (this.chip(focused.dataset.customer) ?? this.#tabStop ?? this.root).focus();
    }
  }

  chip(customer) {
    return this.panel.querySelector(`.chip[data-customer="${customer}"]`);
  }

  // What the arrow keys move between, line by line.
  lines() {
    const parts = "button.vehicle, button.reverse:not(.idle), .chip";
    const rows = [...this.panel.querySelectorAll(".line")];
    return rows.map((row) => [...row.querySelectorAll(parts)]).filter((line) => line.length);
  }

  // Marks what is held, and where it would land.
  mark(rows, held) {
    for (const node of this.panel.querySelectorAll(".held, .target, .before, .after")) {
      node.classList.remove("held", "target", "before", "after");
    }
    if (!held) return;
    (this.chip(held.customer) ?? this.#rows[held.vehicle]?.name)?.classList.add("held");
    if (!held.landing) return;
    const { row, place } = held.landing;
    this.#rows[row].node.classList.add("target");
    if (!held.pointer) this.#rows[row].node.scrollIntoView({ block: "nearest" });
    if (held.customer === undefined) return;
    const others = without(rows[row], held.customer);
    if (place < others.length) this.chip(others[place]).classList.add("before");
    else this.chip(others.at(-1))?.classList.add("after");
  }

  // The landing under the pointer, if that is over a vehicle's row.
  landingAt({ clientX, clientY }, customer) {
    const over = document.elementFromPoint(clientX, clientY);
    const row = this.#rows.find(({ node }) => node.contains(over));
    if (!row) return null;
    const passed = [...row.stops.children].filter((chip) => {
      const { left, width, top, bottom } = chip.getBoundingClientRect();
      const line = row.stops.getBoundingClientRect();
      const y = Math.min(Math.max(clientY, line.top + 4), line.bottom - 4);
      const behind = y > bottom + 1 || (y >= top - 1 && clientX > left + width / 2);
      return behind && Number(chip.dataset.customer) !== customer;
    });
    return { row: row.row, place: passed.length };
  }

  // Tab stops once in the list, however many customers there are.
  #moveTabStop(wanted) {
    const all = this.lines().flat();
    this.#tabStop = all.includes(wanted) ? wanted : all[0];
    for (const node of all) node.tabIndex = node === this.#tabStop ? 0 : -1;
  }
}
