// Plays the tour, whose camera the exporter has sampled.

import { fittedTo, poseBetween, poseOf } from "./camera.js";
import { byId } from "./dom.js";
import { highlightOf } from "./highlight.js";
import { mix } from "./math.js";

/** A caption shows for so many seconds before its stop, and after it. */
const CAPTION_LEAD = 0.8;
const CAPTION_LAG = 0.4;

export class TourPlayer {
  /** The seconds that have passed, while it plays. @type {number | null} */
  #time = null;
  /** @type {number | null} */
  #litNode = null;
  #view;
  #selection;
  #caption = byId("caption", HTMLParagraphElement);
  #button = byId("tour", HTMLButtonElement);

  /**
   * @param {import("./view.js").View} view
   * @param {import("./selection.js").Selection} selection
   */
  constructor(view, selection) {
    this.#view = view;
    this.#selection = selection;
    this.#button.hidden = !view.scene.cameras.tour;
    this.#button.addEventListener("click", () => this.toggle());
  }

  toggle() {
    if (this.#time !== null || !this.#view.scene.cameras.tour) return this.stop();
    this.#selection.reset();
    this.#setTime(0);
  }

  stop() {
    if (this.#time === null) return;
    if (this.#litNode !== null) this.#selection.reset();
    this.#litNode = null;
    this.#view.veil = 0;
    this.#caption.hidden = true;
    this.#setTime(null);
  }

  /** @type {(time: number | null) => void} */
  #setTime(time) {
    this.#time = time;
    this.#button.setAttribute("aria-pressed", `${time !== null}`);
    document.body.classList.toggle("touring", time !== null);
    this.#view.redraw();
  }

  /** Returns whether it is playing. @type {(seconds: number) => boolean} */
  advance(seconds) {
    const { scene, camera, rig } = this.#view;
    const { tour } = scene.cameras;
    if (this.#time === null || !tour) return false;
    // A tab that was hidden goes on from where it was.
    const time = (this.#time = Math.min(this.#time + Math.min(seconds, 1), tour.seconds));
    const place = (time / tour.seconds) * (tour.samples.length - 1);
    const [from, to] = [tour.samples[Math.floor(place)], tour.samples[Math.ceil(place)]];
    const pose = poseBetween(poseOf(from[0]), poseOf(to[0]), place % 1);
    rig.jump(fittedTo(pose, camera.width / camera.height));
    this.#view.veil = mix(from[1], to[1], place % 1);

    const last = tour.stops.findLastIndex(({ hold }) => time >= hold[0] - CAPTION_LEAD);
    const [stop, next] = [tour.stops[last], tour.stops[last + 1]];
    const isHeld = stop && time <= stop.hold[1] + CAPTION_LAG;
    const [caption, node] = [
      isHeld || (stop && stop.caption === next?.caption) ? stop.caption : "",
      isHeld ? stop.node : null,
    ];
    if (this.#caption.textContent !== caption) this.#caption.textContent = caption;
    this.#caption.hidden = !caption;
    if (node !== this.#litNode) {
      this.#litNode = node;
      if (node === null) this.#selection.reset();
      else
        this.#view.light({
          ...highlightOf(scene.graph, scene.shading, [node], true),
          dim: Math.min(scene.shading.dim, 0.25),
        });
    }
    if (time >= tour.seconds) this.stop();
    return true;
  }
}
