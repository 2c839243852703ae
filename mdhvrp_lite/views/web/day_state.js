// Where each vehicle is at a given time, and how each customer stands. A `day` comes from day.py.

export const LATE = "#e8485f";
export const LOADING = "#ffd23f";

// The first speed also holds before the table begins.
export const speedAt = ({ speeds }, time) =>
  (speeds.findLast(([at]) => at <= time) ?? speeds[0])[1];

// From 0 at the day's best speed to 1 at its worst.
export function slowness(day, time) {
  const all = day.speeds.map(([, speed]) => speed);
  const [low, high] = [Math.min(...all), Math.max(...all)];
  return high > low ? (high - speedAt(day, time)) / (high - low) : 0;
}

// The grey of the ground, on the map and in the timeline.
export const smog = (day, time) => `rgb(182 190 201 / ${0.4 * slowness(day, time) ** 1.5})`;

function distanceBetween({ speeds }, from, to) {
  return speeds.reduce((sum, [begins, speed], step) => {
    const start = step ? Math.max(begins, from) : from;
    const end = Math.min(speeds[step + 1]?.[0] ?? to, to);
    return sum + (Math.max(end - start, 0) * speed) / 60;
  }, 0);
}

const overdue = (stop, time) => "lateUntil" in stop && time >= stop.closes;

// The vehicle is `share` of the way along leg number `leg`, which ends at that stop.
export function vehicleAt(day, { departure, stops }, time) {
  if (time < departure) return { doing: "parked", leg: 0, share: 0 };
  const leg = stops.findIndex((stop) => time < stop.end);
  if (leg < 0) return { doing: "parked", leg: stops.length - 1, share: 1 };
  const stop = stops[leg];
  const late = overdue(stop, time);
  if (time >= stop.arrival) {
    const work = day.town.hub && leg === 0 ? "loads" : "serves";
    return { doing: time < stop.start ? "waits" : work, leg, share: 1, late };
  }
  const left = stops[leg - 1]?.end ?? departure;
  const share = distanceBetween(day, left, time) / distanceBetween(day, left, stop.arrival);
  return { doing: "drives", leg, share, late };
}

// `timeLeft` is the share of the window that remains, while it is open and nobody has served.
export function customerAt(stop, time) {
  const [served, late] = [time >= stop.end, overdue(stop, time)];
  const { opens, closes } = stop;
  const left = closes === undefined ? 1 : Math.max(closes - time, 0) / (closes - opens || 1);
  const timeLeft = !served && time >= opens ? left : 0;
  return { served, late, timeLeft, keptBack: time >= stop.keptBackFrom };
}

// Each stop at a customer, with that customer's place in the town.
export function visitsOf({ town }, { stops, path }) {
  const all = stops.map((stop, leg) => ({ stop, place: path[leg + 1] }));
  return all.slice(Number(town.hub), -1);
}
