// One ant, decision by decision: it looks, weighs, chooses and goes. Every number is from its run.

import { along, BLUE, disc, element, GREY, INK, line, MIST, SILVER, write } from "./canvas.js";
import { byId, clearMap, narrate, percent, showCost, trackOf } from "./film_stage.js";
import { drawBest } from "./film_summary.js";
import { drawTrails, levelsOf } from "./film_trails.js";
import { drawAnt, drawPlaces } from "./map.js";

const ACTS = { look: 2.2, weigh: 2.2, choose: 2.2, go: 0.7 };

export function antTrack(stage, panel, scene) {
  const decisions = scene.steps.filter((step) => step.rows);
  const beats = scene.steps.flatMap((step, index) => {
    const number = decisions.filter((each) => scene.steps.indexOf(each) <= index).length;
    const pace = Math.max(0.75 ** index, 0.3);
    return (step.rows ? Object.keys(ACTS) : ["look", "go"]).map((act) => {
      return { step, index, number, act, seconds: ACTS[act] * pace, rest: act === "go" ? null : 1 };
    });
  });
  let tabled;
  return trackOf(beats, (beat, share) => {
    const { town } = panel.run;
    drawDecision(stage.film, panel, scene, beat, share);
    if (tabled !== beat) showTable(town, beat);
    tabled = beat;
    showCost(panel, null);
    panel.part("cost").textContent = `the first ant of iteration ${scene.iteration}`;
    narrate(...account(town, scene.rule, beat));
    return `decision ${beat.number} of ${decisions.length}`;
  });
}

function drawDecision(film, panel, scene, { step, index, act }, share) {
  const { pen, view } = clearMap(panel);
  const pointsOf = (path) => path.map((place) => view.points[place]);
  const done = scene.steps.slice(0, index).map((each) => each.path);
  const start = step.kind === "vehicle" && act !== "go" ? done.at(-1)?.at(-1) : step.path[0];
  drawTrails(pen, view, film, levelsOf(scene.before), 0.45);
  if (byId("overlay").checked) drawBest(pen, view, scene.bestBefore);
  for (const path of done) line(pen, pointsOf(path), INK, 1.5 * view.zoom);
  if (step.kind === "stop" && act !== "go") drawRays(pen, view, step, act);
  const moved = along(pointsOf(step.path), act === "go" ? share : 0);
  if (act === "go") line(pen, [view.points[step.path[0]], moved.point], BLUE, 3 * view.zoom);
  const served = new Set(done.flat());
  drawPlaces(pen, view, (place) => (served.has(place) ? { fill: MIST, ink: SILVER } : null));
  if (step.rows && act !== "go") markCandidates(pen, view, step, act);
  if (start === undefined) return;
  const point = act === "go" ? moved.point : view.points[start];
  // Until it has chosen, the ant must not face the way that it will go.
  const heading = act === "go" || act === "choose" ? moved.heading : -Math.PI / 2;
  disc(pen, point, 14, "#ffffffdd");
  drawAnt(pen, { point, heading }, 12, BLUE);
}

function drawRays(pen, view, step, act) {
  const ray = (place) => [view.points[step.path[0]], view.points[place]];
  for (const place of step.others) line(pen, ray(place), SILVER, 0.7);
  step.rows.forEach(([place, , , chance], row) => {
    pen.globalAlpha = act === "choose" && row !== step.chosen ? 0.2 : 0.75;
    if (act === "look") line(pen, ray(place), GREY, 1);
    else line(pen, ray(place), BLUE, 1 + 11 * chance);
  });
  pen.globalAlpha = 1;
}

function markCandidates(pen, view, step, act) {
  step.rows.forEach(([place, , , chance], row) => {
    const [x, y] = view.points[place];
    const chosen = act === "choose" && row === step.chosen;
    disc(pen, [x, y], view.full + 4, null, BLUE, chosen ? 4 : 1);
    if (step.kind !== "stop" || !(chosen || (act === "weigh" && chance >= 0.05))) return;
    Object.assign(pen, { fillStyle: "#ffffffe6" }).fillRect(x - 20, y - view.full - 21, 40, 15);
    write(pen, percent(chance), [x, y - view.full - 13], { colour: BLUE, weight: 700 });
  });
}

function nameOf(town, step, row) {
  const [place] = step.rows[row];
  return step.vehicles?.[row] ?? (place < town.fills.length ? town.names[place] : "home");
}

function figure(number) {
  if (number === null) return "?";
  const plain = number === 0 || (number >= 1e-4 && number < 1e6);
  return plain ? String(number) : number.toExponential(1);
}

function showTable(town, { step, act }) {
  const rows = step.rows ?? [];
  const cell = (words, share = 0) => element("td", { style: `--share: ${100 * share}%` }, words);
  const most = (column) => Math.max(...rows.map((row) => row[column])) || 1;
  const chanceCell = (chance) => (act === "look" ? cell("") : cell(percent(chance), chance));
  const lines = rows.map(([, pheromone, visibility, chance], row) => {
    const chosen = row === step.chosen && (act === "choose" || act === "go");
    return element(
      "tr",
      { className: chosen ? "chosen" : "" },
      cell(nameOf(town, step, row)),
      cell(figure(pheromone), pheromone / most(1)),
      cell(figure(visibility), visibility / most(2)),
      chanceCell(chance),
    );
  });
  if (step.others?.length) {
    const words = element("td", { colSpan: 3 }, `${step.others.length} more, together`);
    lines.push(element("tr", { className: "others" }, words, chanceCell(step.othersChance)));
  }
  byId("asked").textContent = step.kind === "vehicle" ? "vehicle" : "go to";
  byId("decision")
    .querySelector("tbody")
    .replaceChildren(...lines);
}

// The lines of pseudocode that this beat carries out, and the same in words.
function account(town, { alpha, beta, q0 }, { step, act }) {
  if (!step.rows) return [["look"], "No customer is a candidate, so the ant goes home."];
  const count = step.rows.length + step.others.length;
  if (act === "look" && step.kind === "vehicle") {
    return [["start"], "A route needs a vehicle. Each kind is judged by its best first leg."];
  }
  if (act === "look") {
    const where = `The ant has ${count} ${count === 1 ? "candidate" : "candidates"}.`;
    const senses = "its pheromone (how good it has proved) and its visibility (how near it looks)";
    return [["look"], `${where} Of each leg it knows two things: ${senses}.`];
  }
  if (act === "weigh") {
    const powers = alpha === null || beta === null ? "" : `, with α = ${alpha} and β = ${beta}`;
    const favourite = `The favourite is ${nameOf(town, step, 0)}.`;
    const rule = `A leg's weight is pheromone to the power α, times visibility to the power β${powers}.`;
    return [["weigh"], `${rule} Its chance is its share of all the weights. ${favourite}`];
  }
  const name = nameOf(town, step, step.chosen);
  const outcome = `${name}, which had a chance of ${percent(step.rows[step.chosen][3])}.`;
  if (q0 === null) return [["explore"], `Your own rule chooses ${outcome}`];
  if (q0 > 0 && step.q === null) return [["exploit", "explore"], `By Eq. 12 it takes ${outcome}`];
  const drawn = q0 > 0 ? `It draws a random number, q = ${step.q}. That is` : "";
  if (step.greedy)
    return [["exploit"], `${drawn} at most q₀ = ${q0}, so it takes the favourite, ${name}.`];
  const lottery = q0 > 0 ? `${drawn} above q₀ = ${q0}, so it holds` : "The ant holds";
  const upset = step.chosen > 0 ? " The favourite does not always win." : "";
  return [["explore"], `${lottery} a lottery with these chances. The winner is ${outcome}${upset}`];
}
