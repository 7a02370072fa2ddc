// The view as the fragment of the page's address, such as `#view=0,0,0,30,45,2&node=7`.

import { poseOf } from "./camera.js";

const DEGREES = 180 / Math.PI;

/**
 * @param {import("./camera.js").Pose} pose
 * @param {Thing | null} thing
 * @returns {string}
 */
export function fragmentOf({ focus, yaw, pitch, distance }, thing) {
  const angles = [(yaw * DEGREES) % 360, pitch * DEGREES].map((part) => part.toFixed(2));
  const numbers = [...focus.map((part) => part.toFixed(5)), ...angles, distance.toPrecision(5)].map(Number);
  const selected = thing === null ? "" : thing < 0 ? `&cluster=${~thing}` : `&node=${thing}`;
  return `#view=${numbers.join(",")}${selected}`;
}

/**
 * What a fragment says. Parts that make no sense in this page are ignored.
 * @param {string} fragment
 * @param {import("./graph.js").Graph} graph
 * @returns {{ pose: import("./camera.js").Pose | null, thing: Thing | null }}
 */
export function readFragment(fragment, graph) {
  const parts = new URLSearchParams(fragment.slice(1));
  const [x, y, z, turn, tilt, distance] = (parts.get("view") ?? "").split(",").map(Number);
  const isSound =
    Math.hypot(x, y, z) < 100 && Number.isFinite(turn) && Math.abs(tilt) <= 90 && distance > 1e-6 && distance < 100;
  const [node, cluster] = ["node", "cluster"].map((name) => Number(parts.get(name) || NaN));
  let thing = graph.nodes.label[node] === undefined ? null : node;
  if (cluster > 0 && graph.clusters.label[cluster] !== undefined) thing = ~cluster;
  return { pose: isSound ? poseOf([x, y, z, turn / DEGREES, tilt / DEGREES, distance]) : null, thing };
}
