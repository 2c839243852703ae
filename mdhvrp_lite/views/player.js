// Plays the frames that player.py packs into the page. Names are only ever written as text.
"use strict";

const INK = "#1f2a37", GREY = "#66707d", PLAN = "#332288", BROKEN = "#c1121f";
const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const money = (cost) =>
  cost?.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }) ?? "unknown";

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

// A cleared canvas with one pixel for each of the screen's, measured in the page's pixels.
function blank(canvas) {
  const width = canvas.clientWidth, height = canvas.clientHeight;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = "round";
  return { pen, width, height };
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function drawTrails(pen, film, frame, points, zoom) {
  const byLevel = film.shades.map(() => []);
  frame.levels.forEach((level, leg) => byLevel[level].push(leg));
  pen.globalAlpha = frame.thinning;
  for (let level = 1; level < byLevel.length; level++) {
    pen.strokeStyle = film.shades[level];
    pen.lineWidth = film.widths[level] * frame.thinning * zoom;
    for (const leg of byLevel[level]) {
      trace(pen, [points[frame.legs[2 * leg]], points[frame.legs[2 * leg + 1]]]);
      pen.stroke();
    }
  }
  pen.globalAlpha = 1;
}

function drawPlaces(pen, run, points, side) {
  const customers = run.fills.length, full = clamp(side / 48, 6.5, 10);
  const named = customers <= 60 && side > 220;
  const inside = named && run.names.slice(0, customers).every((name) => name.length <= 2);
  const radius = inside ? full : clamp((0.11 * side) / Math.sqrt(customers), 1.5, 5);
  pen.font = `${Math.round(1.1 * full)}px system-ui, sans-serif`;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.strokeStyle = INK;
  pen.lineWidth = Math.min(radius / 4, 1);
  const write = (name, x, y, ink, clearance) => {
    pen.fillStyle = ink ?? INK;
    pen.fillText(name, x, ink ? y + 0.5 : y - clearance - 7);
  };
  const paint = (fill) => {
    pen.fillStyle = fill;
    pen.fill();
    pen.stroke();
  };
  points.forEach(([x, y], place) => {
    const name = run.names[place];
    pen.beginPath();
    if (place < customers) {
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      paint(run.fills[place]);
      if (named) write(name, x, y, inside ? run.inks[place] : null, radius);
    } else if (place < customers + run.depots) {
      pen.rect(x - full, y - full, 2 * full, 2 * full);
      paint(INK);
      write(name, x, y, name.length <= 2 ? "#fff" : null, full);
    } else {
      for (let corner = 0; corner < 10; corner++) {
        const reach = full * (corner % 2 ? 0.62 : 1.5), angle = (corner * Math.PI) / 5;
        pen.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
      }
      pen.closePath();
      paint("#ffd23f");
    }
  });
}

function drawMap(canvas, film, run, frame) {
  const { pen, width, height } = blank(canvas);
  const [wide, high] = [0, 1].map((axis) => Math.max(...run.points.map((point) => point[axis])));
  const side = Math.max(Math.min((width - 40) / (wide || 1), (height - 36) / (high || 1)), 1);
  const points = run.points.map(([x, y]) => [
    width / 2 + (x - wide / 2) * side,
    height / 2 - (y - high / 2) * side,
  ]);
  const zoom = clamp(side / 300, 0.7, 1.5);
  drawTrails(pen, film, frame, points, zoom);
  if (byId("plan").checked) {
    pen.strokeStyle = PLAN;
    pen.lineWidth = 0.9 * zoom;
    for (const path of run.plans[frame.plan]) {
      trace(pen, path.map((place) => points[place]));
      pen.stroke();
    }
  }
  drawPlaces(pen, run, points, side);
}

// The best cost through the whole run, dark up to now. Runs side by side share its scales.
function drawCurve(canvas, run, now, { first, last, low, high }) {
  const { pen, width, height } = blank(canvas);
  pen.font = "11px system-ui, sans-serif";
  const left = pen.measureText(money(high)).width + 12, top = 8, bottom = height - 14;
  const x = (iteration) => left + ((iteration - first) / (last - first || 1)) * (width - left - 6);
  const y = (cost) => (high > low ? bottom - ((cost - low) / (high - low)) * (bottom - top) : bottom);
  pen.fillStyle = "#f4f6f9";
  pen.fillRect(left - 4, 0, width, height - 7);
  pen.fillStyle = GREY;
  if (high > low) pen.fillText(money(high), 0, top + 4);
  pen.fillText(money(low), 0, bottom + 4);
  pen.textAlign = "right";
  pen.fillText(width > 220 ? "best cost by iteration" : "best cost", width - 6, top + 5);
  pen.lineWidth = 2;
  pen.fillStyle = "#009e73";
  run.frames.forEach((frame, index) => {
    const before = run.frames[Math.max(index - 1, 0)], at = x(frame.iteration);
    if (frame.smoothed) {
      trace(pen, [[at, height - 7], [at - 3.5, height], [at + 3.5, height]]);
      pen.fill();
    }
    if (frame.cost === null || before.cost === null) return;
    pen.strokeStyle = frame.iteration > now.iteration ? "#c9cfd8" : before.feasible ? PLAN : BROKEN;
    trace(pen, [[x(before.iteration), y(before.cost)], [at, y(before.cost)], [at, y(frame.cost)]]);
    pen.stroke();
  });
  if (now.cost === null) return;
  pen.fillStyle = now.feasible ? PLAN : BROKEN;
  pen.beginPath();
  pen.arc(x(now.iteration), y(now.cost), 4, 0, 2 * Math.PI);
  pen.fill();
}

function start(film) {
  const main = document.querySelector("main"), scrub = byId("scrub");
  const frames = film.runs.flatMap((run) => run.frames);
  const iterations = [...new Set(frames.map((frame) => frame.iteration))].sort((a, b) => a - b);
  const costs = frames.map((frame) => frame.cost).filter((cost) => cost !== null);
  const end = iterations.length - 1;
  const scales = {
    first: iterations[0], last: iterations[end], low: Math.min(...costs), high: Math.max(...costs),
  };
  const panels = film.runs.map((run) => {
    const panel = document.querySelector("template").content.firstElementChild.cloneNode(true);
    panel.querySelector(".label").textContent = run.label;
    return main.appendChild(panel);
  });
  byId("hub").hidden = !film.runs.some((run) => run.hub);
  byId("priorities").hidden = !film.runs.some((run) => run.priorities);
  byId("smoothing").hidden = !frames.some((frame) => frame.smoothed);
  scrub.max = end;

  // Any quicker, and a colony that is smoothed every few iterations would flicker.
  const framesPerSecond = clamp(iterations.length / 15, 4, 8);
  let position = 0, playing = false, request = 0;

  function draw() {
    const iteration = iterations[Math.floor(position)];
    scrub.value = Math.floor(position);
    byId("iteration").textContent = `iteration ${iteration} of ${scales.last}`;
    scrub.setAttribute("aria-valuetext", `iteration ${iteration}`);
    film.runs.forEach((run, index) => {
      const part = (name) => panels[index].querySelector(name);
      const frame = run.frames.findLast((each) => each.iteration <= iteration) ?? run.frames[0];
      part(".cost").textContent = `best ${money(frame.cost)}${frame.feasible ? "" : ", infeasible"}`;
      part(".cost").classList.toggle("broken", !frame.feasible);
      part(".smoothed").hidden = !frame.smoothed;
      drawMap(part(".map"), film, run, frame);
      drawCurve(part(".curve"), run, frame, scales);
    });
  }

  function play(on) {
    playing = on;
    byId("play").textContent = on ? "Pause" : "Play";
    cancelAnimationFrame(request);
    if (!on) return;
    if (position >= end) position = 0;
    draw();
    let before;
    request = requestAnimationFrame(function tick(now) {
      // A hidden tab gets no ticks: on coming back, carry on from the same place.
      const seconds = Math.min((now - (before ?? now)) / 1000, 0.1), shown = Math.floor(position);
      before = now;
      position = Math.min(position + seconds * framesPerSecond * byId("speed").value, end);
      if (Math.floor(position) !== shown) draw();
      if (position >= end) play(false);
      else request = requestAnimationFrame(tick);
    });
  }

  function seek(frame) {
    play(false);
    position = clamp(frame, 0, end);
    draw();
  }

  byId("play").onclick = () => play(!playing);
  byId("plan").onchange = draw;
  scrub.oninput = () => seek(Number(scrub.value));
  document.onkeydown = (event) => {
    const here = Math.floor(position);
    const goal = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: end }[event.key];
    if (event.target === byId("speed")) return;
    if (goal !== undefined) seek(goal);
    else if (event.key === " " && [document.body, scrub].includes(event.target)) play(!playing);
    else return;
    event.preventDefault();
  };
  new ResizeObserver(() => {
    const across = Math.min(panels.length, panels.length === 3 && main.clientWidth > 570 ? 3 : 2);
    main.classList.toggle("narrow", across > 1 && main.clientWidth < 330 * across);
    main.style.gridTemplateColumns = `repeat(${across}, minmax(0, 1fr))`;
    draw();
  }).observe(main);
  draw();
  play(false);
}

unpack(document.body.dataset.film).then(start).catch((error) => {
  document.body.textContent = `This browser could not play the film: ${error}`;
});
