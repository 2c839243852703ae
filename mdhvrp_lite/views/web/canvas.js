// The pen, colours and number formats that every player shares. The colours are those of style.py.

export const INK = "#1f2a37";
export const GREY = "#66707d";
export const SILVER = "#b6bec9";
export const MIST = "#e9ecf1";
export const BLUE = "#0072b2";
export const ORANGE = "#e69f00";
export const GREEN = "#009e73";
export const RED = "#c1121f";

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const mix = (from, to, share) => from + (to - from) * share;
export const font = (pixels, weight = 400) => `${weight} ${pixels}px system-ui, sans-serif`;

export function money(cost) {
  const oneDecimal = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
  return cost?.toLocaleString("en", oneDecimal) ?? "unknown";
}

// As model/travel.py writes it, where half a minute goes to the even side.
export function clockTime(time) {
  const exact = Math.abs(time);
  const minutes = exact % 1 === 0.5 ? 2 * Math.round(exact / 2) : Math.round(exact);
  const rest = String(minutes % 60).padStart(2, "0");
  return `${time < -0.5 ? "-" : ""}${Math.floor(minutes / 60)}:${rest}`;
}

// A cleared canvas with one pixel for each of the screen's, measured in the page's pixels.
export function blank(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const pen = canvas.getContext("2d");
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = "round";
  pen.lineJoin = "round";
  return { pen, width, height };
}

export function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

export function line(pen, points, colour, width = 1, dashes = []) {
  trace(pen, points);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

export function disc(pen, [x, y], radius, fill, edge, edgeWidth = 1) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) Object.assign(pen, { fillStyle: fill }).fill();
  if (edge) Object.assign(pen, { strokeStyle: edge, lineWidth: edgeWidth }).stroke();
}

export function write(pen, words, [x, y], { colour = INK, size = 12, weight, align } = {}) {
  pen.font = font(size, weight);
  Object.assign(pen, { fillStyle: colour, textAlign: align ?? "center", textBaseline: "middle" });
  pen.fillText(words, x, y);
}

function legLengths(points) {
  return points.slice(1).map(([x, y], leg) => Math.hypot(x - points[leg][0], y - points[leg][1]));
}

export function lengthOf(points) {
  return legLengths(points).reduce((sum, length) => sum + length, 0);
}

// The point that lies `share` of the way along a line, the heading there, and the legs behind it.
export function along(points, share) {
  const lengths = legLengths(points);
  let left = clamp(share, 0, 1) * lengthOf(points);
  let leg = 0;
  while (leg < lengths.length - 1 && left > lengths[leg]) left -= lengths[leg++];
  const [from, to] = [points[leg], points[leg + 1] ?? points[leg]];
  const part = lengths[leg] ? left / lengths[leg] : 0;
  const point = [mix(from[0], to[0], part), mix(from[1], to[1], part)];
  return { point, heading: Math.atan2(to[1] - from[1], to[0] - from[0]), leg };
}

export const byId = (id) => document.getElementById(id);

// A new element. Strings among the children become text, never markup, so ids are safe here.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}
