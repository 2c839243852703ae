// The map on which a plan is edited. Python makes and prices every change: see views/editor/.

import { element, money } from "./canvas.js";
import { Frame, part } from "./editor_frame.js";
import { Hand } from "./editor_hand.js";
import { List } from "./editor_list.js";
import { drawSheet, without } from "./editor_map.js";

const MOST_LISTED = 50;
const WORDS = {
  title: "Map editor",
  cost: "cost",
  best: "best feasible",
  advice:
    "Drag a customer onto a leg, or onto a vehicle in the list. " +
    "Keyboard: Tab to the list, arrows to move, Enter to pick up.",
};

// A change is drawn at once, as editor/moves.py will make it. Only its price has to wait.
function foresee(sheet, request) {
  const [route, other] = [sheet.rows[request.row], sheet.rows[request.other]];
  if (request.do === "move") {
    for (const row of sheet.rows) row.stops = without(row, request.customer);
    route.stops.splice(request.place, 0, request.customer);
  }
  if (request.do === "reverse") route.stops.reverse();
  if (request.do === "depart") route.departure = request.minute;
  if (request.do === "exchange") [route.vehicle, other.vehicle] = [other.vehicle, route.vehicle];
  return sheet;
}

function listFaults(box, faults) {
  const lines = faults.slice(0, MOST_LISTED).map(({ words }) => element("li", {}, words));
  if (faults.length > MOST_LISTED) lines.push(element("li", {}, "and more"));
  box.replaceChildren(...lines);
}

function verdictOn({ length }) {
  if (!length) return "Every rule is kept.";
  return `${length} broken ${length === 1 ? "rule" : "rules"}:`;
}

function renderEditor({ model, el }) {
  let sheet;
  const draw = (pen, view) => drawSheet(pen, view, sheet, hand);
  const show = () => {
    sheet = frame.link.expected(foresee);
    const terms = sheet.terms.map(([name, cost]) =>
      `${name} ${money(cost)}`.replaceAll(" ", "\u00a0"),
    );
    frame.terms.textContent = frame.terms.title = terms.join(" + ");
    count.textContent = verdictOn(sheet.faults);
    count.className = sheet.feasible ? "better" : "worse";
    listFaults(faults, sheet.faults);
    hand.follow(sheet.rows);
    list.update(sheet);
    list.mark(sheet.rows, hand.held);
    if (!hand.held) frame.advise();
    return [count.textContent, sheet.faults[0]?.words ?? ""].join(" ");
  };
  const frame = new Frame(model, WORDS, { show, draw });
  const list = new List(frame, (request) => frame.ask(request));
  const hand = new Hand(frame, list);
  const count = element("b");
  const faults = element("ul", { className: "faults", ariaLabel: "Broken rules" });
  frame.panel.parentNode.after(part("verdict", count, faults));
  return frame.open(el);
}

export default { render: renderEditor };
