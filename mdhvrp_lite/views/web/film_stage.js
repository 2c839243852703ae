// The film's page: a panel for each run, the pseudocode and the caption.

import { blank, byId, money } from "./canvas.js";
import { axesOf } from "./film_summary.js";
import { fit } from "./map.js";

export function percent(share) {
  if (share > 0 && share < 0.001) return "< 0.1%";
  if (share >= 0.9995) return "100%";
  return `${(100 * share).toFixed(share < 0.1 || share > 0.99 ? 1 : 0)}%`;
}

export function priceOf(best) {
  return `${money(best.cost)}${best.feasible ? "" : ", infeasible"}`;
}

export function setStage(film) {
  const main = document.querySelector("main");
  const panels = film.runs.map((run) => {
    const section = document.querySelector("template").content.firstElementChild.cloneNode(true);
    section.querySelector(".label").textContent = run.label;
    main.insertBefore(section, byId("decision"));
    return { run, section, part: (name) => section.querySelector(`.${name}`) };
  });
  const some = (test) => film.runs.some(test);
  byId("overlay").checked = panels.length > 2; // which leaves no room for a second map each
  byId("hub").hidden = !some((run) => run.town.hub);
  byId("priorities").hidden = !some((run) => run.town.priorities);
  byId("smoothing").hidden = byId("smooth").hidden = !some((run) => run.curve.smoothed.length);
  byId("breaking").hidden = !some((run) => run.curve.turns.some(([, , feasible]) => !feasible));
  return { film, main, panels, axes: axesOf(film.runs) };
}

// Give the page to the panel that is `followed`, or else to all of them.
export function arrange({ main, panels }, followed) {
  main.className = followed || panels.length === 1 ? "lone" : panels.length > 2 ? "crowded" : "";
  byId("decision").hidden = !followed;
  for (const panel of panels) {
    const rule = panel.run.scenes[0].rule ?? {};
    panel.section.hidden = Boolean(followed) && panel !== followed;
    panel.part("summary").hidden = Boolean(followed);
    panel.part("follow").hidden = !panel.run.scenes.some((scene) => scene.steps);
    panel.part("follow").textContent = followed ? "Back to the colony" : "Follow one ant";
    if (panel.section.hidden) continue;
    for (const id of ["exploit", "else", "twelve"]) byId(id).hidden = !rule.q0;
    byId("polish").hidden = !rule.polished;
  }
}

export function clearMap({ run, part }) {
  const { pen, width, height } = blank(part("map"));
  return { pen, view: fit(run.town, width, height, 16) };
}

export function showCost({ part }, best) {
  part("cost").textContent = best ? `best ${priceOf(best)}` : "";
  part("cost").classList.toggle("broken", Boolean(best) && !best.feasible);
}

// Light these lines of the pseudocode, and say what is happening.
export function narrate(lines, words) {
  for (const item of byId("code").children) {
    item.ariaCurrent = lines.includes(item.id) ? "step" : null;
  }
  if (byId("caption").textContent !== words) byId("caption").textContent = words;
}

// A track made of beats. Beat k fills the positions above k, up to k + 1. It lasts `seconds`, and
// an arrow key stops `rest` of the way through it, or not at all if it has no `rest`.
export function trackOf(beats, draw) {
  const indexAt = (position) => Math.max(Math.ceil(position) - 1, 0);
  const rests = beats.flatMap((beat, index) => (beat.rest ? [index + beat.rest] : []));
  return {
    length: beats.length,
    beatAt: (position) => beats[indexAt(position)],
    beats,
    rate: (position) => 1 / beats[indexAt(position)].seconds,
    step(position, direction) {
      if (direction > 0) return rests.find((rest) => rest > position) ?? beats.length;
      return rests.findLast((rest) => rest < position) ?? 0;
    },
    draw: (position) => draw(beats[indexAt(position)], position - indexAt(position)),
  };
}
