// Plays a plan's day. A position is the number of minutes since the day began.

import { byId, clockTime, element, mix } from "./canvas.js";
import { drawDayMap } from "./day_map.js";
import { slowness, speedAt } from "./day_state.js";
import { drawDayTimeline } from "./day_timeline.js";
import { Transport, whenUnpacked } from "./transport.js";

const SECONDS_TO_PLAY = 30;

function showBill({ cost, terms, fault, faults }) {
  byId("cost").textContent = `cost ${cost}`;
  byId("terms").textContent = terms.map((term) => term.replaceAll(" ", "\u00a0")).join(" + ");
  const verdict = faults > 1 ? `✗ ${faults} faults. The first: ${fault}` : `✗ ${fault}`;
  byId("verdict").textContent = faults ? verdict : "every rule is kept";
  byId("verdict").classList.toggle("broken", faults > 0);
}

function trimKey({ town, routes }) {
  const stops = routes.flatMap((route) => route.stops);
  const any = (field) => stops.some((stop) => field in stop);
  const needed = {
    open: any("opens"),
    window: any("opens"),
    late: any("lateUntil"),
    loading: town.hub,
    waiting: stops.some((stop) => stop.start > stop.arrival),
    priority: town.priorities,
    kept: any("keptBackFrom"),
  };
  for (const [name, shown] of Object.entries(needed)) byId(`key-${name}`).hidden = !shown;
}

function tell(day, time) {
  byId("clock").textContent = clockTime(time);
  byId("traffic").textContent = `traffic speed ${speedAt(day, time)}`;
  byId("traffic").classList.toggle("slow", slowness(day, time) > 0.5);
  const [moment, words] = day.events.findLast(([at]) => at <= time) ?? [];
  const opening = day.routes.length ? "No vehicle has left yet." : "This plan has no routes.";
  const parts = words ? [element("b", {}, clockTime(moment)), ` ${words}`] : [opening];
  // A screen reader speaks whenever the line is replaced, even by the same words.
  const told = element("p", {}, ...parts);
  if (told.textContent !== byId("event").textContent) {
    byId("event").replaceChildren(...told.childNodes);
  }
}

whenUnpacked((day) => {
  const length = day.last - day.first;
  // Rounded as day.py rounds, so that a step lands exactly on its event.
  const timeAt = (position) => Math.round((day.first + position) * 1e4) / 1e4;
  const outings = day.routes.map(({ departure, stops }) => [departure, stops.at(-1).end]);
  const [setOut, home] = [Math.min(...outings.flat()), Math.max(...outings.flat())];
  const ends = day.routes.flatMap(({ stops, path }) =>
    stops.filter((_, leg) => path[leg + 1] < day.town.fills.length).map((stop) => stop.end),
  );
  showBill(day);
  trimKey(day);

  let [drawnAt, edges, transport] = [];
  const track = {
    length,
    // The clock hurries while every vehicle is at its depot.
    rate(position) {
      const busy = outings.some(([from, to]) => from <= timeAt(position) && timeAt(position) < to);
      return busy ? (home - setOut) / SECONDS_TO_PLAY : length / 5;
    },
    step(position, direction) {
      const beyond = ([at]) => direction * (at - timeAt(position)) > 0;
      const next = direction > 0 ? day.events.find(beyond) : day.events.findLast(beyond);
      return next ? next[0] - day.first : direction * length;
    },
    draw(position) {
      const time = timeAt(position);
      byId("event").ariaLive = transport?.playing ? "off" : "polite";
      tell(day, time);
      const size = [byId("chart").clientWidth, byId("chart").clientHeight, devicePixelRatio].join();
      if (size !== drawnAt) [drawnAt, edges] = [size, drawDayTimeline(byId("timeline"), day)];
      byId("cursor").style.left = `${mix(...edges, position / length)}px`;
      drawDayMap(byId("map"), day, time);
      const served = ends.filter((end) => end <= time).length;
      return `${clockTime(time)}, ${served} of ${ends.length} served`;
    },
  };
  transport = new Transport(track, { remember: timeAt, recall: (time) => time - day.first });

  const seekTo = ({ clientX }) => {
    const pixel = clientX - byId("chart").getBoundingClientRect().left;
    transport.seek((length * (pixel - edges[0])) / (edges[1] - edges[0]));
  };
  byId("chart").onpointerdown = (event) => {
    byId("chart").setPointerCapture(event.pointerId);
    seekTo(event);
  };
  byId("chart").onpointermove = (event) => {
    if (byId("chart").hasPointerCapture(event.pointerId)) seekTo(event);
  };
});
