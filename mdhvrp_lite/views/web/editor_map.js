// The editor's map: the routes, the broken rules, and where a customer in hand would land.
// A `landing` is a row and a place in it, counted without that customer.

import { along, clamp, disc, font, INK, line, RED, write } from "./canvas.js";
import { gap, gapToLeg, nearest } from "./editor_frame.js";
import { drawPlaces, drawRoute, routeColour } from "./map.js";

const FAULT = "#f9c0c4";
const LEG_REACH = 36;

export const without = (row, customer) => row.stops.filter((stop) => stop !== customer);

// The places of a route, from its depot and back.
function pathOf(town, row, stops) {
  const hub = town.hub ? [town.points.length - 1] : [];
  return [row.vehicle.depot, ...hub, ...stops, row.vehicle.depot];
}

// Null for a vehicle that would then stay at home.
function pathWithout(town, row, customer) {
  const stops = without(row, customer);
  return stops.length ? pathOf(town, row, stops) : null;
}

export function customerAt(view, point, reach) {
  return nearest(view.town.fills.keys(), (c) => gap(point, view.points[c]), view.radius + reach);
}

// On a depot, that is one of its parked vehicles. Elsewhere it is the nearest leg.
export function landingAt(view, rows, customer, point) {
  const { town, points } = view;
  if (gap(point, points[customer]) < view.radius + 3) return null;
  const onDepot = (row) => gap(point, points[row.vehicle.depot]) < 1.4 * view.full;
  const parked = rows.findIndex((row) => !row.stops.length && onDepot(row));
  if (parked >= 0) return { row: parked, place: 0 };
  const legs = rows.flatMap((route, row) => {
    const path = pathWithout(town, route, customer) ?? [];
    return path.slice(1).map((to, leg) => ({
      landing: { row, place: Math.max(leg - Number(town.hub), 0) },
      away: gapToLeg(point, points[path[leg]], points[to]),
    }));
  });
  return nearest(legs, (leg) => leg.away, LEG_REACH)?.landing ?? null;
}

// `held` is what the hand holds, `lit` a row to bring forward, and `ringed` a customer to point at.
export function drawSheet(pen, view, { rows, faults }, { held, lit, ringed }) {
  const { town, points } = view;
  const carried = held?.landing ? held.customer : null;
  const paths = rows.map((row) => pathWithout(town, row, carried));
  const broken = rows.map((_, row) => faults.filter((fault) => fault.rows.includes(row)));
  const lines = paths.map((path) => path?.map((place) => points[place]));
  const forward = held?.landing?.row ?? (paths[lit] ? lit : null);
  const fade = (row) => {
    pen.globalAlpha = forward === null || row === forward ? 1 : 0.3;
  };
  lines.forEach((route, row) => {
    fade(row);
    if (route && broken[row].length) line(pen, route, FAULT, 5 * view.zoom + 2);
  });
  paths.forEach((path, row) => {
    fade(row);
    if (path) drawRoute(pen, view, path, routeColour(town, row));
  });
  pen.globalAlpha = 1;
  if (Number.isInteger(carried)) drawLanding(pen, view, rows, held);
  for (const { customer } of faults) {
    if (customer !== null) disc(pen, points[customer], view.radius + 4, FAULT, RED, 2);
  }
  drawPlaces(pen, view);
  const taken = [...points];
  lines.forEach((route, row) => {
    if (route && broken[row].length && !held) drawTag(pen, town, route, broken[row], taken);
  });
  const pointed = held?.customer ?? ringed;
  if (Number.isInteger(pointed)) disc(pen, points[pointed], view.radius + 3, null, INK, 2.5);
}

// The leg that would be opened, and the two that would take its place.
function drawLanding(pen, { town, points, zoom }, rows, { customer, landing: { row, place } }) {
  const path = pathOf(town, rows[row], without(rows[row], customer));
  const [from, to] = path.slice(place + Number(town.hub)).map((stop) => points[stop]);
  const colour = routeColour(town, row);
  line(pen, [from, to], `${colour}44`, 12);
  line(pen, [from, points[customer], to], colour, 2.2 * zoom, [2, 6]);
}

// Says what a route breaks, on a long leg and clear of what is `taken`, which it then joins.
function drawTag(pen, town, route, faults, taken) {
  const words = faults.length > 1 ? `✗ ${faults.length} rules` : `✗ ${faults[0].rule}`;
  pen.font = font(11, 600);
  const width = pen.measureText(words).width + 10;
  const own = route.slice(Number(town.hub)); // several routes may share the leg to the hub
  const legs = own.slice(1).map((to, leg) => [own[leg], to]);
  const longest = legs.sort((one, other) => gap(...other) - gap(...one)).slice(0, 4);
  const spots = longest.flatMap((leg) => [0.35, 0.5, 0.65].map((at) => along(leg, at).point));
  const room = ([x, y]) =>
    Math.min(...taken.map(([a, b]) => Math.max(Math.abs(a - x) - width / 2, Math.abs(b - y) - 8)));
  const [middle, y] = nearest(spots, (spot) => -room(spot), Infinity);
  const x = clamp(middle, width / 2, pen.canvas.clientWidth - width / 2);
  taken.push([x - width / 2, y], [x, y], [x + width / 2, y]);
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 8, width, 16, 8);
  Object.assign(pen, { fillStyle: RED }).fill();
  write(pen, words, [x, y + 0.5], { colour: "#fff", size: 11, weight: 600 });
}
