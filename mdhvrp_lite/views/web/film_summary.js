// Beside the ants: the best plan so far, and its cost through the run.

import { BLUE, blank, disc, GREEN, GREY, line, MIST, RED, trace, write } from "./canvas.js";
import { drawPlaces, drawRoute, fit, routeColour } from "./map.js";

export function drawBest(pen, view, best, width) {
  best?.routes.forEach((route, number) => {
    drawRoute(pen, view, route, routeColour(view.town, number), width);
  });
}

export function drawPlan(canvas, town, best) {
  const { pen, width, height } = blank(canvas);
  write(pen, "best plan so far", [width / 2, 8], { colour: GREY });
  pen.translate(0, 14);
  const view = { ...fit(town, width, height - 14, 8), named: false, full: 4 };
  view.radius = Math.min(view.radius, 2.5);
  drawBest(pen, view, best, 2.4 * view.zoom);
  drawPlaces(pen, view);
}

// Round numbers, evenly spaced, from under `low` to over `high`.
function evenTicks(low, high, count) {
  const rough = (high - low || Math.abs(high) || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.floor(low / step);
  const length = Math.max(Math.ceil(high / step) - first, 1) + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

// Runs side by side share their axes, and both axes are linear.
export function axesOf(runs) {
  const costs = runs.flatMap((run) => run.curve.turns.map(([, cost]) => cost));
  const known = costs.filter((cost) => cost !== null);
  const ticks = known.length ? evenTicks(Math.min(...known), Math.max(...known), 4) : [0, 1];
  return { ticks, last: Math.max(...runs.map((run) => run.scenes.at(-1).iteration)) };
}

// The curve grows as the film plays, up to the iteration `now`.
export function drawCurve(canvas, { turns, smoothed }, now, { ticks, last }) {
  const { pen, width, height } = blank(canvas);
  const labels = ticks.map((tick) => tick.toLocaleString("en", { maximumSignificantDigits: 8 }));
  const small = { colour: GREY, size: 11 };
  const [left, right, top, bottom] = [7 * labels.at(-1).length + 10, width - 8, 24, height - 22];
  const x = (iteration) => left + (iteration / last) * (right - left);
  const y = (cost) => bottom - ((cost - ticks[0]) / (ticks.at(-1) - ticks[0])) * (bottom - top);

  write(pen, "its cost", [(left + right) / 2, 8], { colour: GREY });
  ticks.forEach((tick, index) => {
    line(
      pen,
      [left, right].map((end) => [end, y(tick)]),
      MIST,
    );
    write(pen, labels[index], [left - 5, y(tick)], { ...small, align: "right" });
  });
  write(pen, "0", [left, height - 7], small);
  write(pen, "iteration", [(left + right) / 2, height - 7], small);
  write(pen, last, [right + 6, height - 7], { ...small, align: "right" });
  for (const at of smoothed.filter((iteration) => iteration <= now).map(x)) {
    trace(pen, [
      [at, bottom + 1],
      [at - 3, bottom + 7],
      [at + 3, bottom + 7],
    ]);
    Object.assign(pen, { fillStyle: GREEN }).fill();
  }
  const past = turns.filter(([iteration]) => iteration <= now);
  past.forEach(([iteration, cost, feasible], index) => {
    if (cost === null) return;
    const [until, next] = past[index + 1] ?? [now, cost];
    const corner = [x(until), y(cost)];
    const colour = feasible ? BLUE : RED;
    const points = [[x(iteration), y(cost)], corner, [x(until), y(next ?? cost)]];
    line(pen, points, colour, 2, feasible ? [] : [1, 4]);
    if (index === past.length - 1) disc(pen, corner, 3.5, colour);
  });
}
