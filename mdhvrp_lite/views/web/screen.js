// The browser's half of screen.py: a picture or a player, marked while it is out of date.

import { element } from "./canvas.js";
import { openToKeyboard } from "./screen_keys.js";
import { Slides } from "./screen_slides.js";

const PATIENCE = 450; // milliseconds that a quick drawing may take before it is marked
const SPARE = 20; // pixels of the notebook's pane that a widget leaves free
const SMALLEST = 240; // pixels: in a pane too low for this, scrolling is better than shrinking

async function render({ model, el }) {
  const stage = element("div", { className: "mdhvrp-picture" });
  const words = element("span");
  const bar = element("progress", { ariaLabel: "Progress" });
  const notice = element("div", { className: "mdhvrp-notice", role: "status" }, words, bar);
  const error = element("div", { className: "mdhvrp-error", role: "alert" });
  el.classList.add("mdhvrp-screen", "tex2jax_ignore", "mathjax_ignore");
  el.append(stage, notice, error);

  const controls = new Map();
  const slides = new Slides(stage, mark);
  let timer = null;

  function isWaiting() {
    const moved = ([id, trait, value]) =>
      controls.has(id) && JSON.stringify(controls.get(id).get(trait)) !== JSON.stringify(value);
    return model.get("busy") || slides.loading || model.get("answered").some(moved);
  }

  function setState(state) {
    el.dataset.state = state;
    const saying = stage.hasChildNodes() ? "Out of date. Working on the next picture…" : "Working…";
    setText(words, state === "stale" ? saying : "");
    const failure = `This picture is out of date. ${model.get("error")}`;
    setText(error, state === "failed" ? failure : "");
  }

  function mark() {
    const waiting = isWaiting();
    stage.ariaBusy = String(waiting);
    const share = model.get("busy") ? model.get("progress") : null;
    if (share === null) bar.removeAttribute("value");
    else bar.value = share;
    if (!waiting) {
      stopTimer();
      setState(model.get("error") ? "failed" : "fresh");
    } else if (model.get("slow")) setState("stale");
    else timer ??= setTimeout(setState, PATIENCE, "stale");
  }

  function stopTimer() {
    clearTimeout(timer);
    timer = null;
  }

  function showPicture() {
    stopTimer(); // pictures that keep up with a dragged slider are never marked
    slides.show(model.get("picture"));
    mark();
  }

  const traits = ["busy", "progress", "answered", "error"];
  for (const trait of traits) model.on(`change:${trait}`, mark);
  model.on("change:picture", showPicture);
  showPicture();
  const unwatch = watchBox(el);
  for (const [id, trait] of model.get("answered")) {
    const control = await model.widget_manager.get_model(id);
    controls.set(id, control);
    control.on(`change:${trait}`, mark);
  }
  mark();

  return () => {
    for (const control of controls.values()) control.off(null, mark);
    stopTimer();
    slides.close();
    unwatch();
  };
}

// A screen reader says these words again whenever they are set.
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Looks after the box that holds the screen and its controls, once that is in the page. The
// picture gets the height that the rest of the box leaves in JupyterLab's pane.
function watchBox(screen) {
  let closeKeys = null;
  const sizes = new ResizeObserver(() => requestAnimationFrame(fit));

  function fit() {
    const [box, pane] = [screen.parentElement, screen.closest(".jp-WindowedPanel-outer")];
    if (!screen.isConnected) return;
    if (!closeKeys) {
      closeKeys = openToKeyboard(box);
      for (const node of [box, pane]) if (node) sizes.observe(node);
    }
    if (!pane?.clientHeight) return;
    // What a reader has unfolded may run over, and must not shrink the picture.
    const unfolded = [...box.querySelectorAll("details[open]")].map(
      (fold) => fold.offsetHeight - fold.firstElementChild.offsetHeight,
    );
    const rest = unfolded.reduce((sum, height) => sum - height, box.offsetHeight);
    const room = pane.clientHeight - (rest - screen.offsetHeight) - SPARE;
    screen.style.setProperty("--room", `${Math.max(room, SMALLEST)}px`);
  }

  sizes.observe(screen);
  return () => {
    sizes.disconnect();
    closeKeys?.();
  };
}

export default { render };
