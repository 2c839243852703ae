// Plays what course/pictures/bridges.py recorded. A position is a time in seconds.

import {
  along,
  BLUE,
  blank,
  byId,
  disc,
  GREEN,
  GREY,
  line,
  MIST,
  mix,
  ORANGE,
  write,
} from "./canvas.js";
import { drawAnt } from "./map.js";
import { Transport, whenUnpacked } from "./transport.js";

const SECONDS_A_SECOND = 7;
const percent = (share) => `${Math.round(100 * share)}%`;

// Each way from the nest to the food, as the ends of its steps on the canvas.
function layWays({ shapes, approach }, width, height) {
  const heights = shapes.flat().map(([, y]) => y);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const step = Math.hypot(shapes[0][1][0] - shapes[0][0][0], shapes[0][1][1] - shapes[0][0][1]);
  const end = 1 + approach * step;
  const scale = Math.max(Math.min((width - 56) / (2 * end), (height - 30) / (high - low)), 1);
  const place = ([x, y]) => [width / 2 + x * scale, height / 2 - (y - (low + high) / 2) * scale];
  return { place, scale, ways: shapes.map((shape) => [[-end, 0], ...shape, [end, 0]].map(place)) };
}

function drawScent(pen, run, ways, time, widest) {
  const second = Math.floor(time);
  const [before, after] = [run.scent[second], run.scent[second + 1] ?? run.scent[second]];
  ways.forEach((way, bridge) => {
    before[bridge].forEach((amount, step) => {
      const strength = mix(amount, after[bridge][step], time - second) / run.strongest;
      if (strength > 0) line(pen, way.slice(step + 1, step + 3), ORANGE, widest * strength);
    });
  });
}

function drawWalkers(pen, run, ways, time, size) {
  for (const [start, bridge, homeward] of run.crossings) {
    const steps = run.shapes[bridge].length - 1 + 2 * run.approach;
    const share = (time - start + run.approach) / steps;
    if (share < 0 || share > 1) continue;
    const { point, heading } = along(homeward ? ways[bridge].toReversed() : ways[bridge], share);
    const ahead = (forward, right) => [
      point[0] + size * (forward * Math.cos(heading) - right * Math.sin(heading)),
      point[1] + size * (forward * Math.sin(heading) + right * Math.cos(heading)),
    ];
    // Ants keep to the right, so that the two streams can be told apart.
    const side = 0.6 + 0.45 * (start % 3);
    drawAnt(pen, { point: ahead(0, side), heading }, size);
    if (homeward) disc(pen, ahead(1.3, side), 0.45 * size, GREEN);
  }
}

function drawGround(run, time) {
  const { pen, width, height } = blank(byId("ground"));
  const { place, scale, ways } = layWays(run, width, height);
  for (const way of ways) line(pen, way, MIST, 0.2 * scale);
  drawScent(pen, run, ways, time, 0.19 * scale);
  drawWalkers(pen, run, ways, time, 0.042 * scale);
  for (const [name, at, colour] of [
    ["nest", ways[0][0], GREY],
    ["food", ways[0].at(-1), GREEN],
  ]) {
    disc(pen, at, 23, colour);
    write(pen, name, at, { colour: "#fff", size: 13, weight: 600 });
  }
  run.chances[Math.floor(time)].forEach((chance, fork) => {
    const side = fork ? 1 : -1;
    const short = Math.round(100 * chance) / 100;
    write(pen, percent(short), place([0.55 * side, 0.04]), { colour: BLUE, size: 14, weight: 700 });
    write(pen, percent(1 - short), place([0.69 * side, 0.42]), { size: 14, weight: 700 });
  });
  write(pen, "short", place([0, 0.02]), { colour: BLUE, size: 13 });
  write(pen, "twice as long", place([0, 1.2]), { size: 13 });
}

function drawShare(run, second) {
  const { pen, width, height } = blank(byId("curve"));
  const last = run.ants.length - 1;
  const at = (time, share) => [mix(42, width - 20, time / last), mix(height - 24, 14, share)];
  for (const share of [0, 0.5, 1]) {
    line(pen, [at(0, share), at(last, share)], MIST);
    write(pen, percent(share), [36, at(0, share)[1]], { colour: GREY, align: "right" });
  }
  for (let time = 0; time <= last; time += 100) {
    write(pen, `${time} s`, [at(time, 0)[0], height - 10], { colour: GREY });
  }
  const points = run.ants.slice(0, second + 1).map(([s, l], time) => at(time, s / (s + l)));
  line(pen, points, BLUE, 2);
  disc(pen, points.at(-1), 4, BLUE);
}

whenUnpacked((run) => {
  run.strongest = run.scent.flat(2).reduce((most, amount) => Math.max(most, amount));
  const transport = new Transport({
    length: run.ants.length - 1,
    rate: () => SECONDS_A_SECOND,
    step: (time, direction) => (direction > 0 ? Math.floor(time) : Math.ceil(time)) + direction,
    draw(time) {
      const second = Math.floor(time);
      const [short, long] = run.ants[second];
      drawGround(run, time);
      drawShare(run, second);
      const count = `Ants on the short bridge: ${short} of ${short + long}`;
      byId("count").textContent = count;
      return `${second} seconds`;
    },
  });
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const watcher = new IntersectionObserver(
    (entries) => {
      if (entries.at(-1).intersectionRatio < 0.5) return;
      watcher.disconnect();
      if (transport.position === 0) transport.play(true);
    },
    { threshold: 0.5 },
  );
  watcher.observe(document.body);
});
