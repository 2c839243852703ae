// Starts reveal.js, once the formulas are drawn, and lets a remote control run the films.

// This runs inside a film. A click there takes the keyboard, but a remote control sends Page Up
// and Page Down, which must still turn the slides. The arrow keys stay with the film.
function insideFilm() {
  addEventListener("keydown", (event) => {
    const method = { PageUp: "prev", PageDown: "next" }[event.key];
    if (!method) return;
    event.preventDefault();
    event.stopPropagation();
    parent.postMessage(JSON.stringify({ method }), "*");
  }, { capture: true });
  addEventListener("message", ({ data }) => {
    const button = document.querySelector("#play");
    if (data === button?.textContent) button.click();
  });
}

// Only the slide on show has its film loaded, so each film begins at its start.
function loadFilm({ currentSlide }) {
  for (const old of document.querySelectorAll("iframe[srcdoc]")) {
    const empty = old.cloneNode();
    empty.removeAttribute("srcdoc");
    old.replaceWith(empty); // this also gives the keyboard back to the slides
  }
  const frame = currentSlide.querySelector("iframe");
  if (frame && !Reveal.isPrintView()) {
    frame.srcdoc = `${frame.dataset.film}<script>(${insideFilm})()</script>`;
  }
}

// A film waits for the step after its slide appears. That may come before the film is ready.
function playOrPause() {
  const slide = Reveal.getCurrentSlide();
  const button = slide.querySelector(".play.visible") ? "Play" : "Pause";
  slide.querySelector("iframe")?.contentWindow.postMessage(button, "*");
}

function start() {
  // The speaker's window lacks the style that hides this second copy of each formula.
  for (const copy of document.querySelectorAll(".notes mjx-assistive-mml")) copy.remove();
  Reveal.on("ready", loadFilm);
  Reveal.on("slidechanged", loadFilm);
  Reveal.on("fragmentshown", playOrPause);
  Reveal.on("fragmenthidden", playOrPause);
  addEventListener("message", ({ data }) => data?.mdhvrp === "ready" && playOrPause());
  Reveal.initialize({
    width: 1366,
    height: 768,
    margin: 0,
    maxScale: 4,
    center: false,
    hash: true,
    slideNumber: "c/t",
    controlsTutorial: false,
    transition: "none",
    pdfSeparateFragments: false,
    plugins: [RevealNotes],
  });
}

if (document.querySelector(".math")) {
  window.MathJax = {
    options: { enableMenu: false }, // its other renderers are not in the folder
    startup: { pageReady: () => MathJax.startup.defaultPageReady().then(start) },
  };
  const script = document.createElement("script");
  script.src = "assets/tex-svg-full.js";
  document.head.append(script);
} else {
  start();
}
