// What ipywidgets' controls lack for a reader who uses the keyboard or a screen reader.

const MOVING_KEYS = /^(Arrow|Page|Home$|End$|Enter$| $)/;

// Looks after the controls in `box`, until the function that it returns is called.
export function openToKeyboard(box) {
  // JupyterLab would take an arrow for itself, and go to the next cell. Shift+Enter still runs it.
  const keep = (event) => {
    const plain = !(event.shiftKey || event.ctrlKey || event.metaKey);
    if (plain && MOVING_KEYS.test(event.key)) event.stopPropagation();
  };
  box.addEventListener("keydown", keep);
  const changes = new MutationObserver(() => nameSliders(box));
  changes.observe(box, { childList: true, subtree: true });
  nameSliders(box);
  return () => {
    box.removeEventListener("keydown", keep);
    changes.disconnect();
  };
}

// A slider's handle has no name, and a slider of clock times gives only its index as its value.
function nameSliders(box) {
  for (const slider of box.querySelectorAll(".widget-slider")) {
    const name = slider.querySelector(".widget-label")?.textContent;
    const readout = slider.querySelector(".widget-readout");
    for (const handle of slider.querySelectorAll(".noUi-handle")) {
      handle.ariaLabel = name;
      if (readout?.textContent) handle.ariaValueText = readout.textContent;
    }
    if (readout?.isContentEditable) {
      Object.assign(readout, { role: "textbox", ariaLabel: `${name}, as a number` });
    }
  }
}
