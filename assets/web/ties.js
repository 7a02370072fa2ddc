// The ties between regions, drawn over the land as a map draws trunk roads.

import { mix, pointIn, smoothstep } from "./math.js";
import { Occupancy, grown } from "./occupancy.js";

const TIE_CASING = 0.8;

/** @typedef {[number, number]} Point */

/**
 * Draws the ties of the camera's zoom level.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./scene.js").Scene} scene
 * @param {import("./camera.js").Camera} camera
 * @param {(tie: Tie) => number} emphasisOf
 * @returns {Occupancy} What they cover.
 */
export function drawTies(context, { ties, tiePoints, graph, shading }, camera, emphasisOf) {
  const [covered, side] = [new Occupancy(camera.width, camera.height), shading.sides[Number(camera.isBelow)]];
  let end = 0;
  for (const tie of ties) {
    const start = end;
    end += tie.pointCount;
    const level = camera.levelAt(pointIn(tiePoints, (start + end) >> 1));
    const [below, above] = [tie.levels[Math.floor(level)], tie.levels[Math.floor(level) + 1]];
    const nearest = below ?? above;
    if (!nearest) continue;

    // A tie at the top level may lead out of the picture. Those below are many, and may not.
    const inView = tie.ends.map((cluster) => {
      if (!camera.project(graph.clusters.at, cluster, Infinity)) return 0;
      return smoothstep(
        1.35,
        1.1,
        2 * Math.max(Math.abs(camera.x / camera.width - 0.5), Math.abs(camera.y / camera.height - 0.5)),
      );
    });
    const isTop = tie.ends.every((cluster) => graph.clusters.parent[cluster] === 0);
    const presence = smoothstep(0.35, 0.65, mix(below?.[0] ?? 0, above?.[0] ?? 0, level % 1));
    const opacity = presence * (isTop ? Math.max(...inView) : Math.min(...inView)) * emphasisOf(tie);
    if (opacity < 0.02) continue;

    /** @type {Point[]} */
    const path = [];
    for (let index = start; index < end; index++) {
      if (camera.project(tiePoints, index, 4 * camera.width)) path.push([camera.x, camera.y]);
    }
    const width = mix(nearest[1], (above ?? nearest)[1], level % 1);
    context.globalAlpha = opacity;
    drawRoad(context, path, width, tie.arrowheads, [
      tie.color === shading.sides[0].tie[0] ? side.tie[0] : tie.color,
      side.tie[1],
    ]);
    for (let index = 1; index < path.length && opacity > 0.3; index++) {
      const [[x, y], [otherX, otherY]] = [path[index - 1], path[index]];
      covered.cover(
        grown([Math.min(x, otherX), Math.min(y, otherY), Math.abs(x - otherX), Math.abs(y - otherY)], width / 2),
      );
    }
  }
  return covered;
}

/**
 * A line with a casing, whose ends are round or pointed.
 * @param {CanvasRenderingContext2D} context
 * @param {Point[]} path
 * @param {number} width
 * @param {boolean[]} arrowheads At its start and at its end.
 * @param {string[]} colors Its own and that of its casing.
 */
function drawRoad(context, path, width, arrowheads, [color, casing]) {
  if (path.length < 2) return;
  /** @type {(a: Point, b: Point) => number} */
  const gap = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);
  const length = path.reduce((sum, point, index) => sum + gap(point, path[index - 1] ?? point), 0);
  if (length < 2) return;
  const half = Math.min(width / 2, 0.14 * length);
  const headLength = Math.min(2.2 * half + 4, 0.32 * length);
  const [line, heads] = [new Path2D(), new Path2D()];
  for (const isPointed of arrowheads) {
    const tip = path[0];
    const beyond = path.findIndex((point) => gap(tip, point) > headLength);
    if (isPointed && beyond > 0) {
      const [alongX, alongY] = [0, 1].map((axis) => (path[beyond][axis] - tip[axis]) / gap(tip, path[beyond]));
      const [x, y, aside] = [tip[0] + alongX * headLength, tip[1] + alongY * headLength, half + 0.34 * headLength];
      heads.moveTo(...tip);
      heads.lineTo(x - alongY * aside, y + alongX * aside);
      heads.lineTo(x + alongY * aside, y - alongX * aside);
      heads.closePath();
      path.splice(0, beyond, [x, y]);
    }
    path.reverse();
  }
  for (const point of path) line.lineTo(...point);
  context.lineCap = context.lineJoin = "round";
  context.strokeStyle = casing;
  context.lineWidth = 2 * TIE_CASING;
  context.stroke(heads);
  context.lineWidth = 2 * (half + TIE_CASING);
  context.stroke(line);
  context.strokeStyle = context.fillStyle = color;
  context.lineWidth = 2 * half;
  context.stroke(line);
  context.fill(heads);
}
