// Lesson 08's map, on which the legs of a round trip are cut and joined again: see cutter.py.
// Cut `i` is the leg that arrives at position `i` of the tour.

import { along, blank, disc, element, GREY, INK, line, money, RED, write } from "./canvas.js";
import { difference, Frame, gapToLeg, nearest, part } from "./editor_frame.js";
import { drawArrowhead, drawPlaces, fit, routeColour } from "./map.js";

const CUT_WORDS = {
  title: "A round trip to cut",
  cost: "length",
  best: "shortest so far",
  advice:
    "Click two legs for 2-opt, or three for 3-opt. Then click a join to take it. Keys: Tab, Enter.",
};
const INVITATIONS = ["Click a leg to cut it.", "Now cut a second leg."];

const legsOf = (tour) => tour.map((from, at) => [from, tour[(at + 1) % tour.length]]);

function foreseeCuts(shown, request) {
  if (request.do === "cut") return { ...shown, cuts: request.cuts, joins: [] };
  return request.do === "take" ? { ...shown, tour: request.tour, cuts: [], joins: [] } : shown;
}

// The piece that each place is in: 0 for the head and the tail, 1 for B, and 2 for C.
function piecesOf({ tour, cuts }) {
  const piece = (at) => cuts.filter((cut) => cut <= at).length % (cuts.length || 1);
  return new Map(tour.map((place, at) => [place, piece(at)]));
}

// `tour` in the colours of the pieces of `shown`. A leg that `shown` does not have is red.
function drawTour(pen, view, tour, shown, width) {
  const pieces = piecesOf(shown);
  const known = new Set(legsOf(shown.tour).flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]));
  legsOf(tour).forEach(([from, to], leg) => {
    const ends = [view.points[from], view.points[to]];
    if (tour === shown.tour && shown.cuts.includes(leg + 1)) {
      line(pen, ends, RED, 1.5, [3, 6]);
      disc(pen, along(ends, 0.5).point, 10, "#fff", RED, 1.5);
      write(pen, "✂", along(ends, 0.5).point, { colour: RED, size: 14 });
      return;
    }
    const piece = pieces.get(from) === pieces.get(to) && pieces.get(from);
    const old = piece ? routeColour(view.town, piece - 1) : GREY;
    const colour = known.has(`${from} ${to}`) ? old : RED;
    line(pen, ends, colour, colour === GREY ? 0.7 * width : width);
    drawArrowhead(pen, along(ends, 0.5), colour, 1.5 + 1.7 * width);
  });
}

function drawThumbnail(canvas, town, tour, shown) {
  const { pen, width, height } = blank(canvas);
  const view = fit(town, width, height, 6);
  drawTour(pen, view, tour, shown, 1.8);
  for (const place of tour) disc(pen, view.points[place], place === tour[0] ? 4 : 2.2, INK);
}

function renderCutter({ model, el }) {
  let [shown, pointed, tried] = [null, null, null];
  const draw = (pen, view) => {
    const leg = legsOf(shown.tour)[pointed - 1]?.map((place) => view.points[place]);
    if (leg) line(pen, leg, "#f9c0c4", 12);
    drawTour(pen, view, tried ?? shown.tour, shown, 3);
    drawPlaces(pen, { ...view, full: 12, radius: 12 });
    joins.querySelectorAll("canvas").forEach((canvas, number) => {
      drawThumbnail(canvas, frame.town, shown.joins[number].tour, shown);
    });
  };
  const look = (cut, tour) => {
    if (cut === pointed && tour === tried) return;
    [pointed, tried] = [cut, tour];
    frame.advise(tour && "The map shows this join. Click it, or press Enter, to take it.");
    frame.redraw();
  };
  const previewing = (button, cut, tour) => {
    button.onpointerenter = button.onfocus = () => look(cut, tour);
    button.onpointerleave = button.onblur = () => look(null, null);
    return button;
  };
  // A fourth cut takes the place of the oldest.
  const toggle = (cut) => {
    const others = shown.cuts.filter((other) => other !== cut);
    frame.ask({ do: "cut", cuts: shown.cuts.includes(cut) ? others : [...others, cut].slice(-3) });
  };
  const offer = ({ tour, length }) => {
    const onclick = () => frame.ask({ do: "take", tour });
    const price = [element("b", {}, money(length)), " ", difference(length - shown.cost)];
    const button = element("button", { className: "join", onclick }, element("canvas"), ...price);
    const names = tour.map((place) => frame.town.names[place]);
    button.ariaLabel = `Take ${names.join(", ")}: length ${button.textContent}`;
    return previewing(button, null, tour);
  };
  const show = () => {
    if (joins.contains(document.activeElement)) frame.undo.focus();
    [shown, tried] = [frame.link.expected(foreseeCuts), null];
    frame.advise();
    legsOf(shown.tour).forEach((leg, at) => {
      const [from, to] = leg.map((place) => frame.town.names[place]);
      Object.assign(legs[at], {
        textContent: `${from}–${to}`,
        ariaLabel: `Cut the leg from ${from} to ${to}`,
        ariaPressed: shown.cuts.includes(at + 1),
      });
    });
    const { length } = shown.joins;
    const ways = length === 1 ? "1 other way" : `${length} other ways`;
    const offered = length
      ? `${shown.cuts.length}-opt: ${ways} to join the pieces. New legs are red.`
      : "";
    heading.textContent = INVITATIONS[shown.cuts.length] ?? offered;
    joins.replaceChildren(...shown.joins.map(offer));
    return heading.textContent;
  };
  const frame = new Frame(model, CUT_WORDS, { show, draw });
  const legs = frame.link.answer.tour.map((_, at) => {
    return previewing(element("button", { onclick: () => toggle(at + 1) }), at + 1, null);
  });
  const [heading, joins] = [part("heading"), part("joins")];
  frame.panel.append(part("legs", ...legs), heading, joins);
  frame.root.classList.add("mdhvrp-cutter");

  const cutAt = (event) => {
    const [point, { points }] = [frame.pointOf(event), frame.canvas.view];
    const away = legsOf(shown.tour).map(([a, b]) => gapToLeg(point, points[a], points[b]));
    const leg = nearest(away.keys(), (at) => away[at], 18);
    return leg === null ? null : leg + 1;
  };
  frame.canvas.onpointermove = (event) => {
    look(cutAt(event), null);
    frame.canvas.style.cursor = pointed ? "pointer" : "";
  };
  frame.canvas.onpointerleave = () => look(null, null);
  frame.canvas.onclick = (event) => cutAt(event) && toggle(cutAt(event));
  return frame.open(el);
}

export default { render: renderCutter };
