// What could be named in a view. The exporter has decided from which zoom level, and in what type.

import { labelOf, placeOf } from "./graph.js";
import { greatest } from "./math.js";

const MOST_NODE_CANDIDATES = 500;
/** By how many levels, and by what factor of scale, a label that is showing may overstay. */
const LEVEL_GRACE = 0.5;
const SCALE_GRACE = 1.25;
const MOST_NOTE_ROWS = 12;

/**
 * @typedef {object} Candidate
 * @property {string} id
 * @property {Thing} thing
 * @property {"region" | "subregion" | "town" | "lit" | "note"} role
 * @property {Row[][]} letterings The ways to set it, best first.
 * @property {number} priority
 * @property {boolean} avoidsTies
 */

/**
 * The visible nodes that are near enough to be named, or nearly so.
 * @param {import("./graph.js").Graph} graph
 * @param {Uint32Array} visible
 * @param {import("./camera.js").Camera} camera
 * @returns {number[]}
 */
export function nameableNodes({ nodes }, visible, camera) {
  const isNear = (/** @type {number} */ node) =>
    camera.project(nodes.at, node, 40) && 2 * camera.scale > nodes.labelScale[node];
  const largestScale = camera.focalLength / camera.pose.distance;
  return greatest(visible, MOST_NODE_CANDIDATES, (node) =>
    isNear(node) ? (1 + nodes.degree[node]) * Math.min(camera.scale, largestScale) : -Infinity,
  );
}

/**
 * The candidates in view, most important first.
 * @param {import("./scene.js").Scene} scene
 * @param {import("./camera.js").Camera} camera
 * @param {number[]} nameable
 * @param {[number, boolean][]} lit
 * @param {(id: string) => Row[] | undefined} showing How a label is set, if it is showing.
 * @param {import("./lettering.js").Typesetter} typesetter
 * @returns {Candidate[]}
 */
export function candidatesOf({ graph, names, findings, manifest }, camera, nameable, lit, showing, typesetter) {
  /** @type {Candidate[]} */
  const candidates = [];
  const { size } = manifest.labels;
  /** @type {(node: number, role: "town" | "lit", typeSize: number, isStrong: boolean, priority: number) => void} */
  const addNode = (node, role, typeSize, isStrong, priority) => {
    /** @type {Row} */
    const row = [graph.nodes.label[node], Math.round(typeSize * size), isStrong, "upright"];
    if (row[0]) candidates.push({ id: `${node}`, thing: node, role, letterings: [[row]], priority, avoidsTies: false });
  };

  for (const { thing, levels, priority, isTop, avoidsTies, letterings } of names) {
    if (!camera.project(thing < 0 ? graph.clusters.at : graph.nodes.at, thing < 0 ? ~thing : thing, 0)) continue;
    const level = camera.levelAt(placeOf(graph, thing));
    const excess = Math.max(levels[0] - level, level - levels[1]) - 0.5;
    if (excess > LEVEL_GRACE) continue;
    const rows = showing(`${thing}`);
    const isShowing = rows !== undefined && letterings.includes(rows);
    if (excess > 0 && !isShowing) continue;
    const role = thing >= 0 ? "town" : isTop ? "region" : "subregion";
    candidates.push({
      id: `${thing}`,
      thing,
      role,
      letterings,
      priority: priority * (isShowing && !isTop ? SCALE_GRACE : 1) + Number(isShowing),
      avoidsTies,
    });
  }
  nameable.forEach((node, place) => {
    const grace = showing(`${node}`) ? SCALE_GRACE : 1;
    if (camera.evenScaleAt(placeOf(graph, node)) * grace >= graph.nodes.labelScale[node])
      addNode(node, "town", 10.4, false, grace ** 4 / (2 + place));
  });
  lit.forEach(([node, isStrong], place) => addNode(node, "lit", isStrong ? 12.5 : 11, isStrong, 1e12 / (1 + place)));
  findings.notes.forEach(([thing, text], place) => {
    const [typeSize, title] = [Math.round(11 * size), labelOf(graph, thing)];
    const rows = typesetter.wrapped(text, typeSize);
    if (rows.length > MOST_NOTE_ROWS) rows.splice(MOST_NOTE_ROWS - 1, Infinity, ["…", typeSize, false, "upright"]);
    candidates.push({
      id: `note${place}`,
      thing,
      role: "note",
      letterings: [[[title, typeSize, true, "upright"], ...rows]],
      priority: 1e15 / (1 + place),
      avoidsTies: false,
    });
  });
  return candidates.sort((a, b) => b.priority - a.priority);
}
