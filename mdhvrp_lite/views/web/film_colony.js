// The whole colony, iteration by iteration: the ants walk, the best plan is kept, and the trails
// evaporate, are laid and are smoothed.

import { along, BLUE, byId, clamp, INK, lengthOf, line, ORANGE } from "./canvas.js";
import { clearMap, narrate, percent, priceOf, showCost, trackOf } from "./film_stage.js";
import { drawBest, drawCurve, drawPlan } from "./film_summary.js";
import { between, drawTrails, levelsOf } from "./film_trails.js";
import { drawAnt, drawPlaces } from "./map.js";

// For each phase: its share of an iteration's time, and whether a scene has it.
const PHASES = {
  walk: [0.64, (scene) => scene.walks],
  best: [0.06, () => true],
  evaporate: [0.12, (scene) => scene.rho != null],
  lay: [0.18, (scene) => scene.walks],
  smooth: [0.25, (scene) => scene.unsmoothed],
};
const ANT_LINES = ["ants", "start", "look", "weigh", "exploit", "explore"];

export function colonyTrack(stage) {
  const scenes = Map.groupBy(
    stage.film.runs.flatMap((run) => run.scenes),
    (s) => s.iteration,
  );
  const iterations = [...scenes.keys()].sort((a, b) => a - b);
  const beats = iterations.flatMap((iteration, index) => {
    // The first iterations are slow enough to read. Later ones repeat them.
    const seconds = Math.max(20 * 0.55 ** index, 1.8);
    return Object.entries(PHASES)
      .filter(([, [, occurs]]) => scenes.get(iteration).some(occurs))
      .map(([phase, [share]]) => {
        return { iteration, phase, seconds: share * seconds, rest: phase === "walk" ? 0.5 : 1 };
      });
  });
  return trackOf(beats, (beat, share) => {
    const captions = stage.panels.map((panel) => drawColony(stage, panel, beat, share));
    narrate(beat.phase === "walk" ? ANT_LINES : [beat.phase], joined(stage.film.runs, captions));
    return `iteration ${beat.iteration} of ${stage.axes.last}`;
  });
}

// What several runs have in common is said once.
function joined(runs, captions) {
  const sayings = [...new Set(captions)].filter(Boolean).map((words) => {
    const labels = runs.filter((_, run) => captions[run] === words).map((run) => run.label);
    return labels.length === runs.length ? words : `${labels.join(", ")}: ${words}`;
  });
  return sayings.join(" ");
}

function drawColony({ film, axes }, panel, beat, share) {
  const { run, part } = panel;
  const scene = run.scenes.findLast((each) => each.iteration <= beat.iteration) ?? run.scenes[0];
  // A run that has no scene for this iteration stands still at the end of its last one.
  const phase = scene.iteration === beat.iteration && scene.walks ? beat.phase : "still";
  const best = phase === "walk" ? scene.bestBefore : scene.best;
  const { pen, view } = clearMap(panel);
  drawTrails(pen, view, film, trailsIn(scene, phase, share));
  if (phase === "lay") drawDeposits(pen, view, scene.walks, share);
  if (byId("overlay").checked) drawBest(pen, view, best);
  const ants = phase === "walk" ? antsOnTheirWay(view, scene.walks, share) : [];
  for (const behind of ants[0]?.behind ?? []) line(pen, behind, BLUE, 1.2 * view.zoom);
  drawPlaces(pen, view);
  for (const ant of ants.toReversed().filter((each) => each.out)) {
    drawAnt(pen, ant, (ant === ants[0] ? 1.15 : 0.72) * view.full, ant === ants[0] ? BLUE : INK);
  }
  showCost(panel, best);
  drawPlan(part("plan"), run.town, best);
  drawCurve(part("curve"), run.curve, scene.iteration - Number(phase === "walk"), axes);
  return captionOf(scene, phase);
}

function trailsIn(scene, phase, share) {
  if (phase === "still") return levelsOf(scene.after);
  if (phase === "walk" || phase === "best") return levelsOf(scene.before);
  const [faded, laid] = [levelsOf(scene.before, scene.rho ?? 1), scene.unsmoothed ?? scene.after];
  if (phase === "evaporate") return between(levelsOf(scene.before), faded, share);
  if (phase === "lay") return between(faded, levelsOf(laid), share);
  return between(levelsOf(laid), levelsOf(scene.after), share);
}

// All walk at one speed, so a short plan is finished first. They set out one after another, or
// ants with the same plan would hide each other.
function antsOnTheirWay(view, walks, share) {
  const ways = walks.map((routes) => routes.map((route) => route.map((p) => view.points[p])));
  const lengths = ways.map((routes) => routes.reduce((sum, route) => sum + lengthOf(route), 0));
  const longest = Math.max(...lengths);
  return ways.map((routes, number) => {
    let left = (1.15 * share - (0.15 * number) / ways.length) * longest;
    const ant = { out: left > 0 && left < lengths[number], behind: [] };
    for (const route of routes) {
      if (left <= 0) break;
      Object.assign(ant, along(route, left / (lengthOf(route) || 1)));
      ant.behind.push([...route.slice(0, ant.leg + 1), ant.point]);
      left -= lengthOf(route);
    }
    return ant;
  });
}

// Fresh pheromone runs along each ant's routes, and then sinks into the trails.
function drawDeposits(pen, view, walks, share) {
  pen.globalAlpha = clamp(3 - 3 * share, 0, 1) * clamp(2 / walks.length, 0.12, 0.6);
  for (const ant of antsOnTheirWay(view, walks, Math.min(1.5 * share, 1))) {
    for (const behind of ant.behind) line(pen, behind, ORANGE, 2.5 * view.zoom);
  }
  pen.globalAlpha = 1;
}

function captionOf(scene, phase) {
  if (phase === "walk") return walkCaption(scene);
  if (phase === "best") return bestCaption(scene);
  if (phase === "evaporate") return `Evaporation: every trail keeps ρ = ${percent(scene.rho)}.`;
  if (phase === "lay") return "Ants lay fresh pheromone, Δτ, where they went: more on good routes.";
  if (phase !== "smooth" || !scene.smoothed) return "";
  return "Smoothing lifts the weak trails, so that the ants try them again.";
}

function walkCaption({ iteration, ants, walks, before, rule }) {
  const who = ants === 1 ? "The ant builds" : `Each of the ${ants} ants builds`;
  const plan = "a plan: routes that visit every customer";
  const shown = walks.length < ants ? ` You see ${walks.length} of them.` : "";
  const seeded = iteration === 1 && new Set(before.levels).size > 1;
  const start = seeded ? " Some trails were made strong before the start." : "";
  const likes = [rule.beta !== 0 && "near customers", rule.alpha !== 0 && "strong trails"];
  const favours = likes.some(Boolean) ? ` It favours ${likes.filter(Boolean).join(" and ")}.` : "";
  return `${who} ${plan}.${favours}${shown}${start}`;
}

function bestCaption({ best, bestBefore, rule }) {
  const polish = rule.polished ? "Local search improves the best few plans by small changes. " : "";
  const same = bestBefore?.cost === best.cost && bestBefore.feasible === best.feasible;
  return polish + (same ? "No plan beats the best so far." : `A new best: ${priceOf(best)}.`);
}
