// Starts the viewer, or else shows the still picture and says why.

import { byId } from "./dom.js";
import { Gestures } from "./gestures.js";
import { labelOf } from "./graph.js";
import { readHighlight } from "./highlight.js";
import { fragmentOf, readFragment } from "./link.js";
import { Rig } from "./rig.js";
import { readScene } from "./scene.js";
import { connectSearch } from "./search.js";
import { Selection } from "./selection.js";
import { connectToolbar, framingOf } from "./toolbar.js";
import { TourPlayer } from "./tour.js";
import { View } from "./view.js";

/** How far beside a node the mouse may point, and a finger. */
const MOUSE_REACH = 5;
const FINGER_REACH = 14;
/** In a smaller picture the legend is folded. */
const ROOM_FOR_LEGEND = "(min-width: 761px) and (min-height: 481px)";

/** @type {(error: unknown) => void} */
function fail(error) {
  byId("reason", HTMLElement).textContent =
    `The map cannot be explored here: ${error instanceof Error ? error.message : error}.`;
  document.body.dataset.state = "failed";
}

/** @returns {import("./occupancy.js").Box[]} */
function coveredByCards() {
  const boxes = [...document.querySelectorAll("body > .card:not(#tip)")].map((card) => card.getBoundingClientRect());
  return boxes.map(({ left, top, width, height }) => [left, top, width, height]);
}

/** Names what the pointer is on. @type {(view: View, overlay: HTMLElement, at: [number, number] | null) => void} */
function showTip(view, overlay, at) {
  const [tip, thing] = [
    byId("tip", HTMLElement),
    at && document.body.dataset.state === "still" ? view.pick(...at, MOUSE_REACH) : null,
  ];
  tip.hidden = thing === null;
  overlay.style.cursor = thing === null ? "" : "pointer";
  if (!at || thing === null) return;
  tip.textContent = labelOf(view.scene.graph, thing);
  tip.style.left = `${Math.min(at[0] + 12, view.camera.width - 150)}px`;
  tip.style.top = `${Math.min(at[1] + 16, view.camera.height - 30)}px`;
}

/**
 * Keeps the view in the page's address, and follows that. Returns what makes a link to the view.
 * @param {View} view
 * @param {Selection} selection
 * @param {TourPlayer} tour
 * @returns {() => string}
 */
function connectAddress(view, selection, tour) {
  const { rig, scene } = view;
  const fragment = () =>
    fragmentOf(rig.goal, selection.choice && "thing" in selection.choice ? selection.choice.thing : null);
  /** @type {(move: "jump" | "fly") => void} */
  const follow = (move) => {
    const { pose, thing } = readFragment(location.hash, scene.graph);
    if (pose) rig[move](pose);
    if (thing !== null) selection[pose ? "select" : "visit"]({ thing });
    else if (selection.choice) selection.reset();
    view.redraw();
  };
  addEventListener("hashchange", () => {
    tour.stop();
    follow("fly");
  });
  follow("jump");
  let written = fragment();
  view.onRest = () => {
    if (written === fragment()) return;
    written = fragment();
    try {
      history.replaceState(null, "", location.href.split("#")[0] + written);
    } catch {
      // A page in a frame or in a data address may have no address of its own to change.
    }
  };
  return () => location.href.split("#")[0] + fragment();
}

async function start() {
  const [canvas, overlay] = [byId("land", HTMLCanvasElement), byId("overlay", HTMLCanvasElement)];
  const gl = canvas.getContext("webgl2", {
    alpha: false,
    depth: false,
    antialias: false,
    powerPreference: "high-performance",
  });
  const context = overlay.getContext("2d");
  if (!gl || !context) throw new Error("this browser has no WebGL 2, or has it turned off");
  if (typeof DecompressionStream === "undefined") throw new Error("this browser is too old to unpack it");
  const legend = byId("legend", HTMLDetailsElement);
  const room = matchMedia(ROOM_FOR_LEGEND);
  legend.open = room.matches;
  room.addEventListener("change", () => (legend.open = room.matches));

  const scene = await readScene();
  const highlight = await readHighlight(scene.graph, scene.shading, scene.findings);
  const rig = new Rig(scene, framingOf(scene.cameras, "start", innerWidth / innerHeight || 1));
  const view = new View(gl, context, scene, rig, highlight);
  const selection = new Selection(view, highlight);
  const tour = new TourPlayer(view, selection);
  const gestures = new Gestures(overlay, view, {
    onSteer: () => tour.stop(),
    onDoubleClick: () => {
      if (selection.choice) selection.visit(selection.choice);
      return selection.choice !== null;
    },
    onHover: (at) => showTip(view, overlay, at),
    onClick: (x, y, isTouch) => {
      tour.stop();
      const thing = view.pick(x, y, isTouch ? FINGER_REACH : MOUSE_REACH);
      selection.click(thing);
    },
  });
  view.animate = (seconds) => {
    gestures.advance(seconds);
    return tour.advance(seconds) || rig.advance(seconds);
  };
  [view.reserved, view.onFailure] = [coveredByCards, fail];
  connectSearch(scene.graph, (choice) => {
    tour.stop();
    selection.visit(choice);
  });
  connectToolbar(view, selection, tour, connectAddress(view, selection, tour));
  const observer = new ResizeObserver(() => view.redraw());
  for (const resized of [overlay, legend]) observer.observe(resized);
  canvas.addEventListener("webglcontextlost", (event) => {
    event.preventDefault();
    fail("the browser has taken the graphics device away");
  });
  canvas.addEventListener("webglcontextrestored", () => view.restore());
}

start().catch(fail);
