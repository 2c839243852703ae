// The timeline of the day, as timeline.py draws it, under a strip with the speed of the traffic.

import {
  blank,
  clamp,
  clockTime,
  font,
  GREY,
  INK,
  line,
  MIST,
  mix,
  ORANGE,
  RED,
  write,
} from "./canvas.js";
import { drawVan } from "./day_map.js";
import { LATE, LOADING, smog, visitsOf } from "./day_state.js";
import { routeColour } from "./map.js";

const WINDOW = "#8fa3bd";
const [STRIP, AXIS] = [44, 20];

// Returns the pixels at which the day begins and ends.
export function drawDayTimeline(canvas, day) {
  const { pen, width, height } = blank(canvas);
  if (!width || !height) return [0, 0]; // a frame may load before it is given a size
  const top = new Set(day.speeds.map(([, speed]) => speed)).size > 1 ? STRIP : 8;
  const row = Math.min((height - top - AXIS) / day.routes.length, 130);
  pen.font = font(12);
  const names = row < 13 ? [] : day.routes.map(({ name }, number) => `${number + 1}: ${name}`);
  const widest = Math.max(...names.map((name) => pen.measureText(name).width));
  const [left, right] = [clamp(widest + 30, 44, width / 3), width - 18];
  const x = (time) => mix(left, right, clamp((time - day.first) / (day.last - day.first), 0, 1));
  const bar = (from, to, y, thickness, fillStyle, least = 0) => {
    const length = Math.max(x(to) - x(from), least);
    Object.assign(pen, { fillStyle }).fillRect(x(from), y - thickness / 2, length, thickness);
  };
  const chart = { pen, x, bar, left, right, row, floor: height - AXIS, hatch: hatching(pen) };
  drawHours(chart, day);
  if (top === STRIP) drawTraffic(chart, day);
  const spare = (chart.floor - top - row * day.routes.length) / 2;
  day.routes.forEach((route, number) => {
    const [y, colour] = [top + spare + (number + 0.46) * row, routeColour(day.town, number)];
    if (names.length) {
      drawVan(pen, [9, y], 7, 1, colour);
      write(pen, clipped(pen, names[number], left - 28), [21, y], { align: "left" });
    }
    drawRow(chart, day, route, y, colour);
  });
  return [left, right];
}

function clipped(pen, words, room) {
  pen.font = font(12);
  const letters = [...words];
  while (letters.length > 2 && pen.measureText(letters.join("")).width > room) {
    letters.splice(-2, 2, "…");
  }
  return letters.join("");
}

function hatching(pen) {
  const tile = new OffscreenCanvas(5, 5).getContext("2d");
  Object.assign(tile, { fillStyle: ORANGE }).fillRect(0, 0, 5, 5);
  line(
    tile,
    [
      [0, 5],
      [5, 0],
    ],
    INK,
    0.8,
  );
  return pen.createPattern(tile.canvas, "repeat");
}

function drawHours({ pen, x, left, right, floor }, { first, last }) {
  const label = 10 * clockTime(last).length;
  const least = ((last - first) * label) / Math.max(right - left, label);
  const steps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
  const step = steps.find((minutes) => minutes >= least) ?? 1440 * Math.ceil(least / 1440);
  for (let time = step * Math.ceil(first / step); time <= last; time += step) {
    line(
      pen,
      [
        [x(time), 0],
        [x(time), floor],
      ],
      MIST,
    );
    write(pen, clockTime(time), [x(time), floor + 11], { colour: GREY });
  }
}

function drawTraffic({ pen, x, bar, floor }, day) {
  const fastest = Math.max(...day.speeds.map(([, speed]) => speed));
  const outline = day.speeds.flatMap(([begins, speed], step) => {
    const [from, to] = [step ? begins : day.first, day.speeds[step + 1]?.[0] ?? day.last];
    if (x(to) <= x(from)) return [];
    const y = mix(STRIP - 4, 16, speed / fastest);
    bar(from, to, floor / 2, floor, smog(day, from));
    if (x(to) - x(from) > 8 * String(speed).length) {
      write(pen, speed, [(x(from) + x(to)) / 2, y - 8], { colour: GREY, size: 11 });
    }
    return [
      [x(from), y],
      [x(to), y],
    ];
  });
  line(pen, outline, GREY, 1.5);
  write(pen, "speed", [2, 20], { colour: GREY, align: "left" });
}

function drawRow(chart, day, route, y, colour) {
  const { bar, row, hatch } = chart;
  const thick = clamp(0.22 * row, Math.min(0.8 * row, 6), 18);
  const visits = visitsOf(day, route);
  bar(route.departure, route.stops.at(-1).end, y, Math.max(0.3 * thick, 1), colour);
  if (day.town.hub) bar(route.stops[0].start, route.stops[0].end, y, thick, LOADING);
  if (row >= 26) {
    drawWindows(chart, visits, y + thick / 2, 0.5 * row - thick / 2);
    nameVisits(chart, day.town, visits, y - thick / 2);
  }
  for (const { stop } of visits) {
    bar(stop.arrival, stop.start, y, 0.7 * thick, hatch);
    bar(stop.start, stop.end, y, thick, "lateUntil" in stop ? LATE : INK, 1);
  }
}

// Each window hangs by a thread from its visit, and goes on in red for as long as that is late.
function drawWindows({ pen, x, bar }, visits, top, room) {
  const stops = visits.map(({ stop }) => stop).filter((stop) => "lane" in stop);
  const pitch = Math.min(room / (Math.max(...stops.map(({ lane }) => lane)) + 1.2), 11);
  if (pitch < 2) return;
  for (const { lane, opens, closes = Infinity, lateUntil, start } of stops) {
    const y = top + (lane + 0.9) * pitch;
    bar(opens, closes, y, 0.55 * pitch, WINDOW);
    if (lateUntil !== undefined) bar(closes, lateUntil, y, 0.55 * pitch, LATE);
    line(
      pen,
      [
        [x(start), top],
        [x(start), y],
      ],
      INK,
      0.8,
    );
  }
}

// Priority is about arrivals, so with priorities a name stands where its customer is reached.
function nameVisits({ pen, x, right, row }, town, visits, bottom) {
  const size = row < 60 ? 9 : 12;
  const y = bottom - 0.7 * size - 2;
  const pill = (middle, half, margin) => {
    const [across, down] = [half + margin, 0.7 * size + margin];
    pen.beginPath();
    pen.roundRect(middle - across, y - down, 2 * across, 2 * down, down);
  };
  let freeFrom = 0;
  for (const { stop, place } of visits) {
    pen.font = font(size);
    const half = Math.max(pen.measureText(town.names[place]).width / 2 + 1, 0.7 * size);
    const wanted = x(town.priorities ? stop.arrival : (stop.start + stop.end) / 2);
    // A name may lean a little to clear the one before. If that is not enough, it is left out.
    const middle = Math.max(wanted, freeFrom + half);
    if (middle > wanted + size || middle + half > right + 18) continue;
    freeFrom = middle + half;
    if (town.priorities) {
      pill(middle, half, 0);
      Object.assign(pen, { fillStyle: town.fills[place], strokeStyle: GREY, lineWidth: 0.7 });
      pen.fill();
      pen.stroke();
    }
    if ("keptBackFrom" in stop) {
      pill(middle, half, 3);
      Object.assign(pen, { strokeStyle: RED, lineWidth: 2 }).stroke();
    }
    const colour = town.priorities ? town.inks[place] : INK;
    write(pen, town.names[place], [middle, y + 0.5], { colour, size });
  }
}
