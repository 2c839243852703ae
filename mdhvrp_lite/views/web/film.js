// The film of an ant colony. It plays the whole colony, or follows one ant of one run.

import { byId } from "./canvas.js";
import { antTrack } from "./film_ant.js";
import { colonyTrack } from "./film_colony.js";
import { arrange, setStage } from "./film_stage.js";
import { Transport, whenUnpacked } from "./transport.js";

whenUnpacked((film) => {
  const stage = setStage(film);
  const colony = colonyTrack(stage);
  let followed = null; // or the panel and the scene of the ant
  arrange(stage, null);
  const transport = new Transport(colony, { remember, recall });

  function showColony(position) {
    followed = null;
    arrange(stage, null);
    transport.load(colony, position);
  }

  // Not every iteration has its decisions, so this takes the nearest that has.
  function follow(panel, iteration) {
    const gap = (scene) => Math.abs(scene.iteration - iteration);
    const [scene] = panel.run.scenes.filter((each) => each.steps).sort((a, b) => gap(a) - gap(b));
    followed = { panel, scene };
    arrange(stage, panel);
    transport.load(antTrack(stage, panel, scene), 1);
  }

  function positionOf(iteration, phase) {
    const upToThen = colony.beats.filter((beat) => beat.iteration <= iteration);
    const same = upToThen.find((beat) => beat.iteration === iteration && beat.phase === phase);
    return Math.max(colony.beats.indexOf(same ?? upToThen.at(-1)), 0);
  }

  function remember(position) {
    if (followed) {
      const run = stage.panels.indexOf(followed.panel);
      return { iteration: followed.scene.iteration, run, position };
    }
    const beat = colony.beatAt(position);
    const share = position - colony.beats.indexOf(beat);
    return { iteration: beat.iteration, phase: beat.phase, share };
  }

  function recall({ iteration, phase, share = 1, run, position }) {
    const panel = stage.panels[run];
    if (!panel?.run.scenes.some((scene) => scene.steps))
      return positionOf(iteration, phase) + share;
    follow(panel, iteration);
    return position;
  }

  for (const panel of stage.panels) {
    panel.part("follow").onclick = () => {
      if (followed) showColony(positionOf(followed.scene.iteration, "walk") + 0.5);
      else follow(panel, colony.beatAt(transport.position).iteration);
      transport.play(false);
    };
  }
  byId("overlay").onchange = () => transport.draw();
});
