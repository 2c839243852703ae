// One decision of an ant, as a table and in words.

import { byId, element } from "./canvas.js";
import { percent } from "./film_stage.js";

function nameOf(town, step, row) {
  const [place] = step.rows[row];
  return place < town.fills.length ? town.names[place] : "home";
}

function figure(number) {
  if (number === null) return "?";
  const plain = number === 0 || (number >= 1e-4 && number < 1e6);
  return plain ? String(number) : number.toExponential(1);
}

export function showTable(town, { step, act }) {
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
  byId("decision")
    .querySelector("tbody")
    .replaceChildren(...lines);
}

// The lines of pseudocode that a beat carries out, and the same in words.
export function account(town, rule, { step, act }) {
  if (!step.rows) return withoutChoice(step);
  if (act === "look") return [["look"], looking(town, step)];
  if (act === "weigh") return [["weigh"], weighing(town, rule, step)];
  return choosing(town, rule, step);
}

function withoutChoice({ kind, vehicle, left }) {
  if (kind === "start") {
    const how = vehicle ? `, with a vehicle of type ${vehicle}` : "";
    return [["start"], `The ant starts a route${how}.`];
  }
  if (kind === "home")
    return [["look"], "No other customer fits this route, so the ant goes home."];
  const fate = "Each is pushed into one of the routes, even if that breaks a rule.";
  return [["ants"], `No vehicle is left. Customers still unserved: ${left}. ${fate}`];
}

function looking(town, step) {
  const places = [...step.rows.map(([place]) => place), ...step.others];
  const count = places.filter((place) => place < town.fills.length).length;
  const who =
    count < step.left ? `The rules allow ${count} of the` : "The ant may go to any of the";
  const home = count < places.length ? ", or it may go home early" : "";
  const senses = "its pheromone (how good it has proved) and its visibility (how near it looks)";
  const choice = `${who} unserved customers (${step.left})${home}.`;
  return `${choice} The way to each is a leg. The ant senses ${senses}.`;
}

function weighing(town, { alpha, beta }, step) {
  const [a, b] = [alpha, beta].map((power) => (power === null ? "" : ` = ${figure(power)}`));
  const weight = `pheromone to the power α${a}, times visibility to the power β${b}`;
  const favourite = `The favourite is ${nameOf(town, step, 0)}.`;
  return `A leg's weight is ${weight}. Its chance in a lottery is its share of all the weights. ${favourite}`;
}

function choosing(town, { q0 }, step) {
  const name = nameOf(town, step, step.chosen);
  const outcome = `${name}, which had a chance of ${percent(step.rows[step.chosen][3])}.`;
  if (q0 === null) return [["explore"], `Your own rule chooses ${outcome}`];
  if (q0 > 0 && step.q === null) return [["exploit", "explore"], `By Eq. 12 it takes ${outcome}`];
  const drawn = `It draws a random number, q = ${step.q}. That is`;
  if (step.greedy) {
    const words = `at most q₀ = ${q0}, so there is no lottery: it takes the favourite, ${name}.`;
    return [["exploit"], `${drawn} ${words}`];
  }
  const lottery = q0 > 0 ? `${drawn} above q₀ = ${q0}, so it holds` : "The ant holds";
  const upset = step.chosen > 0 ? " The favourite does not always win." : "";
  return [["explore"], `${lottery} the lottery. The winner is ${outcome}${upset}`];
}
