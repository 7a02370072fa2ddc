// What the reader has selected, and the way there.

import { byId, element } from "./dom.js";
import { edgesOf, membersOf, otherEnd, placeOf } from "./graph.js";
import { highlightOf } from "./highlight.js";
import { cardOf } from "./inspector.js";
import { between, clamp, distanceOf, thinned } from "./math.js";

/** The least pitch from which a place is shown, so that hills do not hide it. */
const VISITING_PITCH = 0.9;

/** The most milliseconds between the halves of a double-click. */
const DOUBLE_CLICK = 450;

export class Selection {
  /** @type {import("./search.js").Choice | null} */
  choice = null;
  /** Whether what is lit is what the page was made with. */
  isOriginal = true;
  #view;
  #card = byId("inspector", HTMLElement);
  #original;

  /**
   * @param {import("./view.js").View} view
   * @param {import("./highlight.js").Highlight} original What the page was made with.
   */
  constructor(view, original) {
    this.#view = view;
    this.#original = original;
  }

  /** Goes back to what the page was made with. */
  reset() {
    this.select(null);
    this.#view.light(this.#original);
    this.#setOriginal(true);
  }

  /** @type {(isOriginal: boolean) => void} */
  #setOriginal(isOriginal) {
    this.isOriginal = isOriginal;
    // The legend has a key to the original.
    document.body.classList.toggle("own-selection", !isOriginal);
  }

  /** Selects what the reader has clicked on the map. @type {(thing: Thing | null) => void} */
  click(thing) {
    if (thing === null) return this.reset();
    this.select({ thing });
    // The card may have opened under the pointer, and must not take the second half of a double-click.
    this.#card.style.pointerEvents = "none";
    setTimeout(() => (this.#card.style.pointerEvents = ""), DOUBLE_CLICK);
  }

  /** Returns the selected nodes. @type {(choice: import("./search.js").Choice | null) => number[]} */
  select(choice) {
    const { scene } = this.#view;
    const thing = choice && "thing" in choice ? choice.thing : null;
    const isCluster = thing !== null && thing < 0;
    let members = choice && "nodes" in choice ? choice.nodes : [];
    if (thing !== null) members = isCluster ? membersOf(scene.graph, ~thing) : [thing];

    const close = Object.assign(element("button", "×"), {
      className: "close",
      ariaLabel: "Close",
      onclick: () => this.reset(),
    });
    const hadFocus = this.#card.contains(document.activeElement);
    this.#card.replaceChildren(
      close,
      ...(choice ? cardOf(scene, choice, members, (other) => this.visit({ thing: other })) : []),
    );
    this.choice = choice;
    this.#card.hidden = !choice;
    this.#card.scrollTop = 0;
    if (hadFocus) (choice ? close : byId("overlay", HTMLElement)).focus({ preventScroll: true });
    this.#setOriginal(false);
    this.#view.litCluster = isCluster ? ~thing : -1;
    this.#view.light(highlightOf(scene.graph, scene.shading, members, !isCluster));
    return members;
  }

  /** Selects something and flies there. @type {(choice: import("./search.js").Choice) => void} */
  visit(choice) {
    const {
      scene: { graph },
      camera,
      rig,
    } = this.#view;
    const members = this.select(choice);
    if (members.length === 0) return;
    const places = thinned(members, 500).map((node) => placeOf(graph, node));
    const focus = places.reduce((mean, place, index) => between(mean, place, 1 / (index + 1)));
    const [first] = members;
    const shown =
      members.length > 1
        ? places
        : thinned([...edgesOf(graph, first)], 64).map((edge) => placeOf(graph, otherEnd(graph, edge, first)));
    const reaches = shown.map((place) => distanceOf(place, focus)).sort((a, b) => a - b);
    const spacing = graph.nodes.spacing[first];
    // A node is shown with its nearer neighbours, if they are not far.
    const radius =
      members.length > 1
        ? Math.max(reaches[reaches.length - 1], 2 * spacing)
        : clamp(reaches[reaches.length >> 1] ?? 0, 2.5 * spacing, 7 * spacing);
    const distance =
      (Math.min(radius, 1.2) * camera.focalLength) / (0.45 * Math.min(camera.width, 1.2 * camera.height));
    rig.fly(rig.cleared({ focus, yaw: rig.goal.yaw, pitch: Math.max(rig.goal.pitch, VISITING_PITCH), distance }));
  }
}
