// What every player has: its data, and the bar that plays, pauses, steps and scrubs it.

import { clamp, element } from "./canvas.js";

const SPEEDS = { "¼": 0.25, "½": 0.5, 1: 1, 2: 2, 4: 4, 8: 8 };

// Unpacks what player.py put into the page, and hands it to `start`.
export async function whenUnpacked(start) {
  try {
    const bytes = Uint8Array.from(atob(document.body.dataset.packed), (c) => c.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    start(await new Response(stream).json());
  } catch (error) {
    document.body.textContent = `This browser could not play it: ${error}`;
  }
}

// Plays a track, which has:
//   length                      positions run from 0 to this
//   rate(position)              how far it moves in a second
//   step(position, direction)   where one press of an arrow leads; the direction is -1 or 1
//   draw(position)              draws that moment, and returns words that say where it is
// A widget replaces a player when a slider moves. `remember(position)` gives the place in terms
// that the next player can use, and `recall(place)` gives its position there. See screen.js.
export class Transport {
  position = 0;
  playing = false;
  #request = 0;
  #visible = true;

  constructor(track, { remember = (position) => position, recall = (place) => place } = {}) {
    this.remember = remember;
    this.#build();
    document.addEventListener("keydown", (event) => this.#onKey(event));
    addEventListener("message", ({ source, data }) => {
      if (source !== parent || data?.mdhvrp !== "resume") return;
      this.speed.value = data.speed;
      this.seek(recall(data.place));
      if (data.playing && this.position < this.track.length) this.play(true);
    });
    this.load(track);
    new ResizeObserver(() => this.draw()).observe(document.querySelector("main"));
    new IntersectionObserver((entries) => {
      this.#visible = entries.at(-1).isIntersecting;
    }).observe(document.body);
    parent.postMessage({ mdhvrp: "ready" }, "*");
  }

  load(track, position = 0) {
    this.track = track;
    this.scrub.max = track.length;
    this.position = clamp(position, 0, track.length);
    this.draw();
  }

  draw() {
    const where = this.track.draw(this.position);
    this.scrub.value = this.position;
    this.scrub.ariaValueText = where;
    this.where.textContent = where;
  }

  seek(position) {
    this.position = clamp(position, 0, this.track.length);
    this.play(false);
  }

  step(direction) {
    this.seek(this.track.step(this.position, direction));
  }

  play(on) {
    this.playing = on;
    this.button.textContent = on ? "Pause" : "Play";
    cancelAnimationFrame(this.#request);
    if (on && this.position >= this.track.length) this.position = 0;
    if (on) this.#request = requestAnimationFrame((now) => this.#tick(now, now));
    this.#show();
  }

  #tick(now, before) {
    if (this.#visible) {
      // A hidden tab gets no ticks: on coming back, carry on from the same place.
      const seconds = Math.min((now - before) / 1000, 0.1) * this.speed.value;
      const { track, position } = this;
      this.position = Math.min(position + seconds * track.rate(position), track.length);
      if (this.position >= track.length) return this.play(false);
      this.#show();
    }
    this.#request = requestAnimationFrame((next) => this.#tick(next, now));
  }

  #show() {
    this.draw();
    const [place, speed] = [this.remember(this.position), this.speed.value];
    parent.postMessage({ mdhvrp: "place", place, speed, playing: this.playing }, "*");
  }

  #build() {
    const stepper = (id, sign, ariaLabel, direction) => {
      const onclick = () => this.step(direction);
      return element("button", { id, ariaLabel, title: `${ariaLabel} (arrow key)`, onclick }, sign);
    };
    const onclick = () => this.play(!this.playing);
    const title = "Space plays and pauses";
    this.button = element("button", { id: "play", className: "main", title, onclick }, "Play");
    const range = { type: "range", min: 0, step: "any" };
    this.scrub = element("input", { id: "scrub", ariaLabel: "Position", ...range });
    this.scrub.oninput = () => this.seek(Number(this.scrub.value));
    this.where = element("output", { id: "where", ariaLive: "off" });
    const speeds = Object.entries(SPEEDS).sort(([, slow], [, fast]) => slow - fast);
    const options = speeds.map(([name, value]) => element("option", { value }, `${name}× speed`));
    this.speed = element("select", { id: "speed", ariaLabel: "Speed" }, ...options);
    this.speed.value = 1;
    this.speed.onchange = () => this.#show();
    const steppers = [stepper("back", "‹", "Step back", -1), stepper("on", "›", "Step forward", 1)];
    const parts = [this.button, ...steppers, this.scrub, this.where, this.speed];
    document.querySelector("nav").prepend(...parts);
  }

  #onKey(event) {
    const ownKeys = event.target.matches("select, [type=radio]");
    const pressable = event.target.matches("button, [type=checkbox]");
    const action = {
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
      PageUp: () => this.seek(this.position - this.track.length / 10),
      PageDown: () => this.seek(this.position + this.track.length / 10),
      Home: () => this.seek(0),
      End: () => this.seek(this.track.length),
      " ": pressable ? null : () => this.play(!this.playing),
    }[event.key];
    if (ownKeys || !action) return;
    event.preventDefault();
    action();
  }
}
