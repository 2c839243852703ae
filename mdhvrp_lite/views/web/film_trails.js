// Pheromone on the map. A `web` is one state of all the trails, as reel.py packs it.

import { mix } from "./canvas.js";

// The level of each leg. Levels go by the square root of strength, and so must evaporation.
export function levelsOf(web, kept = 1) {
  let leg = 0;
  const legs = web.gaps.map((gap, index) => {
    leg += gap;
    return [leg, web.levels[index] * Math.sqrt(kept)];
  });
  return { levels: new Map(legs), thinning: web.thinning };
}

// The trails when they have gone `share` of the way from one state to another.
export function between(from, to, share) {
  const levels = new Map();
  for (const leg of new Set([...from.levels.keys(), ...to.levels.keys()])) {
    levels.set(leg, mix(from.levels.get(leg) ?? 0, to.levels.get(leg) ?? 0, share));
  }
  return { levels, thinning: mix(from.thinning, to.thinning, share) };
}

export function drawTrails(pen, { points, zoom }, film, { levels, thinning }, opacity = 1) {
  const byLevel = film.shades.map(() => []);
  for (const [leg, level] of levels) byLevel[Math.round(level)].push(leg);
  Object.assign(pen, { globalAlpha: thinning ** 1.5 * opacity, lineCap: "butt" });
  for (let level = 1; level < byLevel.length; level++) {
    pen.strokeStyle = film.shades[level];
    pen.lineWidth = film.widths[level] * thinning * zoom;
    for (const leg of byLevel[level]) {
      pen.beginPath();
      pen.moveTo(...points[Math.floor(leg / points.length)]);
      pen.lineTo(...points[leg % points.length]);
      pen.stroke();
    }
  }
  Object.assign(pen, { globalAlpha: 1, lineCap: "round" });
}
