// The layers of every map: routes, then places. A `town` is what town.py makes of a problem.

import { along, clamp, disc, INK, line, trace, write } from "./canvas.js";

const HUB = "#ffd23f";
const MOST_NAMED = 60;

// Where each place goes on a canvas, true to scale, and how large the marks should be there.
export function fit(town, width, height, margin = 20) {
  const [wide, high] = town.extent;
  const [across, down] = [width, height].map((room) => room - 2 * margin);
  const side = Math.max(Math.min(across / (wide || 1), down / (high || 1)), 1);
  const points = town.points.map(([x, y]) => [
    width / 2 + (x - wide / 2) * side,
    height / 2 - (y - high / 2) * side,
  ]);
  const customers = town.fills.length;
  const named = customers <= MOST_NAMED && side > 220;
  const inside = named && town.names.slice(0, customers).every((name) => name.length <= 2);
  const full = clamp(side / 42, 7, 11);
  const radius = inside ? full : clamp((0.11 * side) / Math.sqrt(customers), 1.5, 5);
  const zoom = clamp(side / 300, 0.7, 1.5) * clamp(8 / Math.sqrt(customers), 0.35, 1);
  return { town, points, named, inside, full, radius, zoom };
}

// A route is a list of places from its depot and back. A leg that is driven empty is dashed.
export function drawRoute(pen, view, route, colour, width = 1.6 * view.zoom) {
  for (let leg = 0; leg < route.length - 1; leg++) {
    const ends = [view.points[route[leg]], view.points[route[leg + 1]]];
    const loaded = leg >= Number(view.town.hub) && leg < route.length - 2;
    line(pen, ends, colour, loaded ? width : 0.6 * width, loaded ? [] : [4, 4]);
    const length = Math.hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
    if (loaded && length > 5 * view.full) drawArrowhead(pen, along(ends, 0.5), colour, 3 + width);
  }
}

export function drawArrowhead(pen, { point: [x, y], heading }, colour, size) {
  const corner = (turn) => [
    x + size * Math.cos(heading + turn),
    y + size * Math.sin(heading + turn),
  ];
  trace(pen, [0, 2.5, -2.5].map(corner));
  Object.assign(pen, { fillStyle: colour }).fill();
}

// `look(customer)` may give one of them another `fill` and `ink`.
export function drawPlaces(pen, view, look = () => null) {
  const { town, full, radius } = view;
  const customers = town.fills.length;
  view.points.forEach(([x, y], place) => {
    const name = (ink, clearance) => {
      const size = Math.round(1.1 * full);
      const at = [x, ink ? y + 0.5 : y - clearance - 7];
      write(pen, town.names[place], at, { colour: ink ?? INK, size });
    };
    if (place < customers) {
      const { fill, ink } = look(place) ?? { fill: town.fills[place], ink: town.inks[place] };
      disc(pen, [x, y], radius, fill, INK, Math.min(radius / 4, 1));
      if (view.named) name(view.inside ? ink : null, radius);
    } else if (place < customers + town.depots) {
      Object.assign(pen, { fillStyle: INK }).fillRect(x - full, y - full, 2 * full, 2 * full);
      if (full >= 7) name(town.names[place].length <= 2 ? "#fff" : null, full);
    } else {
      drawStar(pen, [x, y], full);
    }
  });
}

function drawStar(pen, [x, y], size) {
  const corners = Array.from({ length: 11 }, (_, corner) => {
    const [reach, angle] = [size * (corner % 2 ? 0.62 : 1.5), (corner * Math.PI) / 5];
    return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
  });
  line(pen, corners, INK, 2);
  Object.assign(pen, { fillStyle: HUB }).fill();
}

// Seen from above, and `size` pixels from its waist to its nose.
export function drawAnt(pen, { point, heading }, size, colour = INK) {
  pen.save();
  pen.translate(...point);
  pen.rotate(heading);
  pen.scale(size, size);
  // The legs swing with the ground covered, so a paused film shows the same picture each time.
  const swing = 0.25 * Math.sin((point[0] + point[1]) / 3);
  pen.beginPath();
  for (const side of [-1, 1]) {
    for (const reach of [-0.55, 0, 0.55]) {
      pen.moveTo(0.1, 0);
      pen.lineTo(0.1 + reach + side * (reach ? swing : -swing), 0.75 * side);
    }
    pen.moveTo(0.75, 0);
    pen.lineTo(1.3, 0.35 * side);
  }
  Object.assign(pen, { strokeStyle: colour, lineWidth: 0.13 }).stroke();
  disc(pen, [-0.6, 0], 0.43, colour);
  disc(pen, [0.1, 0], 0.26, colour);
  disc(pen, [0.66, 0], 0.3, colour);
  pen.restore();
}

export function routeColour(town, number) {
  return town.colours[number % town.colours.length];
}
