// One ant, decision by decision: it looks, weighs, chooses and goes. Every number is from its run.

import { along, BLUE, byId, disc, GREY, INK, line, MIST, SILVER, write } from "./canvas.js";
import { account, showTable } from "./film_account.js";
import { clearMap, narrate, percent, showCost, trackOf } from "./film_stage.js";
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
    return beat.number ? `decision ${beat.number} of ${decisions.length}` : "setting out";
  });
}

function drawDecision(film, panel, scene, { step, index, act }, share) {
  const { pen, view } = clearMap(panel);
  const pointsOf = (path) => path.map((place) => view.points[place]);
  const done = scene.steps.slice(0, index).map((each) => each.path);
  drawTrails(pen, view, film, levelsOf(scene.before), 0.45);
  if (byId("overlay").checked) drawBest(pen, view, scene.bestBefore);
  for (const path of done) line(pen, pointsOf(path), INK, 1.5 * view.zoom);
  if (step.rows && act !== "go") drawRays(pen, view, step, act);
  const moved = along(pointsOf(step.path), act === "go" ? share : 0);
  if (act === "go") line(pen, [view.points[step.path[0]], moved.point], BLUE, 3 * view.zoom);
  const served = new Set(done.flat());
  drawPlaces(pen, view, (place) => (served.has(place) ? { fill: MIST, ink: GREY } : null));
  if (step.rows && act !== "go") markCandidates(pen, view, step, act);
  // Until it has chosen, the ant must not face the way that it will go.
  const heading = act === "go" || act === "choose" ? moved.heading : -Math.PI / 2;
  disc(pen, moved.point, 14, "#ffffffdd");
  drawAnt(pen, { ...moved, heading }, 12, BLUE);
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
    if (!(chosen || (act === "weigh" && chance >= 0.1))) return;
    Object.assign(pen, { fillStyle: "#ffffffe6" }).fillRect(x - 20, y - view.full - 21, 40, 15);
    write(pen, percent(chance), [x, y - view.full - 13], { colour: BLUE, weight: 700 });
  });
}
