// The map of the day: the roads driven so far, how each customer stands, and the vehicles.

import {
  blank,
  clamp,
  disc,
  font,
  GREEN,
  GREY,
  INK,
  line,
  mix,
  ORANGE,
  RED,
  trace,
  write,
} from "./canvas.js";
import { customerAt, LATE, LOADING, slowness, smog, vehicleAt, visitsOf } from "./day_state.js";
import { drawPlaces, drawRoute, fit, routeColour } from "./map.js";

// With more vehicles than these, only trouble gets a tag; and then nothing does.
const [FEW, MANY] = [4, 12];
const TAGS = { loads: [LOADING, INK], waits: [ORANGE, INK], serves: [INK, "#fff"] };

export function drawDayMap(canvas, day, time) {
  const { pen, width, height } = blank(canvas);
  // The margin leaves room for a vehicle, with its tag, on top of any place.
  const view = fit(day.town, width, height - 26, 26);
  for (const point of view.points) point[1] += 24;
  if (view.inside && day.town.fills.length <= 12) Object.assign(view, { full: 12, radius: 12 });
  Object.assign(pen, { fillStyle: smog(day, time) }).fillRect(0, 0, width, height);
  const vehicles = day.routes.map((route, number) => {
    const state = vehicleAt(day, route, time);
    const [from, to] = [0, 1].map((end) => view.points[route.path[state.leg + end]]);
    const point = [mix(from[0], to[0], state.share), mix(from[1], to[1], state.share)];
    return { ...state, route, from, to, point, colour: routeColour(day.town, number) };
  });
  pen.globalAlpha = 0.3;
  // In a large fleet, the roads still to drive would only hide the rest.
  if (vehicles.length <= MANY) {
    for (const { route, colour } of vehicles) drawRoute(pen, view, route.path, colour);
  }
  pen.globalAlpha = 1;
  for (const { route, leg, point, colour } of vehicles) {
    const behind = route.path.slice(0, leg + 1).map((place) => view.points[place]);
    line(pen, [...behind, point], colour, 1.7 * view.zoom);
  }
  drawCustomers(pen, view, day, time);
  drawVehicles(pen, view, vehicles, slowness(day, time) > 0.5);
}

function drawCustomers(pen, view, day, time) {
  const visits = day.routes.flatMap((route) => visitsOf(day, route));
  const states = new Map(visits.map(({ stop, place }) => [place, customerAt(stop, time)]));
  const { radius, named, town } = view;
  drawPlaces(pen, view, (place) => {
    const { served, late } = states.get(place) ?? {};
    // A tick is enough to say "served", where the shade has priority to show.
    if (served && named && town.priorities) return null;
    if (late) return { fill: LATE, ink: "#fff" };
    return served ? { fill: named ? "#bfe8da" : GREEN, ink: INK } : null;
  });
  for (const [place, { served, late, timeLeft, keptBack }] of states) {
    const [x, y] = view.points[place];
    if (timeLeft) {
      pen.beginPath();
      pen.arc(x, y, 1.3 * radius, -Math.PI / 2, (2 * timeLeft - 0.5) * Math.PI);
      Object.assign(pen, { strokeStyle: GREEN, lineWidth: 0.33 * radius }).stroke();
    }
    if (keptBack) disc(pen, [x, y], 1.7 * radius + 1, null, RED, Math.min(radius / 3, 2.2));
    if (served && named) drawTick(pen, [x + 0.6 * radius + 3, y + 0.6 * radius + 3], late);
  }
}

function drawTick(pen, [x, y], late) {
  disc(pen, [x, y], 5.5, late ? LATE : GREEN, "#fff");
  line(
    pen,
    [
      [x - 2.5, y],
      [x - 0.7, y + 2],
      [x + 2.5, y - 2],
    ],
    "#fff",
    1.5,
  );
}

function drawVehicles(pen, view, vehicles, slow) {
  const size = vehicles.length <= FEW ? 14 : vehicles.length <= MANY ? 10 : 7;
  const crowds = new Map();
  const tags = [];
  for (const vehicle of vehicles) {
    const { point, from, to, doing } = vehicle;
    // It climbs onto a place as it comes near, so that it hides none. Those that meet form a queue.
    const gap = Math.min(...[from, to].map(([x, y]) => Math.hypot(x - point[0], y - point[1])));
    const lift = (view.full + 0.8 * size) * clamp(1 - gap / (2.5 * view.full), 0, 1);
    const queue = crowds.get(String(point)) ?? 0;
    crowds.set(String(point), queue + 1);
    const at = [point[0] + 0.5 * size * Math.min(queue, 4), point[1] - lift];
    drawVan(pen, at, size, to[0] < from[0] ? -1 : 1, vehicle.colour);
    if (vehicle.late) tags.push([at, "late", RED, "#fff"]);
    else if (doing !== "waits" && vehicles.length > FEW) continue;
    else if (doing in TAGS) tags.push([at, doing, ...TAGS[doing]]);
    else if (doing === "drives" && slow) tags.push([at, "slow", GREY, "#fff"]);
  }
  if (vehicles.length > MANY) return;
  for (const [[x, y], ...tag] of tags) drawTag(pen, [x, y - size - 5], ...tag);
}

// Seen from the side, and `size` pixels from its middle to its nose.
export function drawVan(pen, point, size, facing, colour) {
  pen.save();
  pen.translate(...point);
  pen.scale(facing * size, size);
  trace(pen, [
    [-1, 0.5],
    [-1, -0.6],
    [0.5, -0.6],
    [1, 0],
    [1, 0.5],
    [-1, 0.5],
  ]);
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 0.25, fillStyle: colour }).stroke();
  pen.fill();
  trace(pen, [
    [0.2, -0.42],
    [0.42, -0.42],
    [0.75, -0.02],
    [0.2, -0.02],
  ]);
  Object.assign(pen, { fillStyle: "#fff" }).fill();
  for (const axle of [-0.55, 0.55]) disc(pen, [axle, 0.52], 0.25, INK, "#fff", 0.08);
  pen.restore();
}

function drawTag(pen, [x, y], words, fill, ink) {
  pen.font = font(11, 600);
  const half = Math.max(pen.measureText(words).width / 2 + 4, 8);
  pen.beginPath();
  pen.roundRect(x - half, y - 8, 2 * half, 16, 8);
  Object.assign(pen, { fillStyle: fill }).fill();
  write(pen, words, [x, y + 0.5], { colour: ink, size: 11, weight: 600 });
}
