// The buttons over the map, and their keys.

import { STRAIGHT_DOWN, fittedTo, poseOf } from "./camera.js";
import { byId, element } from "./dom.js";
import { isForMap } from "./gestures.js";

/**
 * The first pose or the one that shows everything, for a picture of this shape.
 * @param {Cameras} cameras
 * @param {"start" | "whole"} which
 * @param {number} aspect
 * @returns {import("./camera.js").Pose}
 */
export function framingOf({ framings }, which, aspect) {
  const nearest = framings.reduce((a, b) =>
    Math.abs(Math.log(b.aspect / aspect)) < Math.abs(Math.log(a.aspect / aspect)) ? b : a,
  );
  const pose = poseOf(nearest[which]);
  // A pose that was given exactly is the same for every shape.
  const isFitted = framings.some((other) => other[which][5] !== pose.distance);
  return isFitted
    ? { ...pose, distance: pose.distance * Math.max(nearest.aspect / aspect, 1) }
    : fittedTo(pose, aspect);
}

/**
 * @param {import("./view.js").View} view
 * @param {import("./selection.js").Selection} selection
 * @param {import("./tour.js").TourPlayer} tour
 * @param {() => string} address A link to the view.
 */
export function connectToolbar(view, selection, tour, address) {
  const {
    rig,
    scene: { cameras },
  } = view;
  const whole = () => framingOf(cameras, "whole", view.camera.width / view.camera.height);
  /** @type {(pose: import("./camera.js").Pose) => void} */
  const fly = (pose) => {
    tour.stop();
    rig.fly(pose);
    view.redraw();
  };
  /** @type {(id: string, act: () => void) => () => void} */
  const button = (id, act) => {
    byId(id, HTMLButtonElement).addEventListener("click", (event) => {
      // After a click, keys are for the map again.
      if (event.detail > 0) byId("overlay", HTMLElement).focus({ preventScroll: true });
      act();
    });
    return act;
  };
  const tilt = (/** @type {number} */ pitch) => fly(rig.cleared({ ...rig.goal, pitch }));
  button("top", () => tilt(view.camera.isOrthographic ? whole().pitch : STRAIGHT_DOWN));
  const about = byId("about", HTMLDialogElement);
  about.addEventListener("close", () => (byId("address", HTMLInputElement).hidden = true));
  button("close-about", () => about.close());
  /** @type {Record<string, () => void>} */
  const keys = {
    Home: button("home", () => fly(whole())),
    1: () => tilt(whole().pitch),
    2: () => tilt(STRAIGHT_DOWN),
    b: () => tilt(whole().pitch * (rig.goal.pitch < 0 ? 1 : -1)),
    "?": button("help", () => about.showModal()),
    "/": () => byId("query", HTMLInputElement).focus(),
    " ": () => tour.toggle(),
    Escape: () => {
      tour.stop();
      // A second time it takes away the selection that the page was made with, and a third brings that back.
      if (selection.isOriginal) selection.select(null);
      else selection.reset();
    },
  };
  addEventListener("keydown", (event) => {
    const pressesButton =
      event.key === " " && event.target instanceof Element && event.target.closest("button, summary");
    const key = event.key === "B" ? "b" : event.key;
    if (!Object.hasOwn(keys, key) || !isForMap(event) || pressesButton) return;
    event.preventDefault();
    keys[key]();
  });

  const bookmarks = byId("bookmarks", HTMLSelectElement);
  bookmarks.hidden = cameras.bookmarks.length === 0;
  bookmarks.append(...cameras.bookmarks.map(({ name }) => element("option", name)));
  bookmarks.addEventListener("blur", () => (bookmarks.selectedIndex = 0));
  bookmarks.addEventListener("change", () => {
    const chosen = cameras.bookmarks[bookmarks.selectedIndex - 1];
    if (chosen) fly(fittedTo(poseOf(chosen.pose), view.camera.width / view.camera.height));
  });

  const link = byId("link", HTMLButtonElement);
  // In a notebook the page has no address of its own.
  link.hidden = location.protocol === "about:";
  link.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(address());
      link.textContent = "Copied";
      setTimeout(() => (link.textContent = "Link"), 1500);
    } catch {
      const field = byId("address", HTMLInputElement);
      Object.assign(field, { value: address(), hidden: false });
      about.showModal();
      field.select();
    }
  });
}
