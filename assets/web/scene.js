// All that the page holds.

import { readBytes, readJson, readPoints } from "./blocks.js";
import { readGraph } from "./graph.js";
import { readLand, readTextures } from "./land.js";
import { pointIn } from "./math.js";

const SAMPLED_NODES = 2000;

/** @typedef {Awaited<ReturnType<typeof readScene>>} Scene */

export async function readScene() {
  /** @type {Manifest} */
  const manifest = await readJson("manifest");
  const [graph, land, textures] = await Promise.all([readGraph(manifest), readLand(manifest), readTextures(manifest)]);
  for (const [number, weight] of ["500", "600"].entries()) {
    document.fonts.add(await new FontFace("Inter", await readBytes(`font${number}`), { weight }).load());
  }
  const count = Math.min(graph.nodes.degree.length, SAMPLED_NODES);
  const sample = Array.from({ length: count }, (_, index) =>
    pointIn(graph.nodes.at, Math.floor((index * graph.nodes.degree.length) / count)),
  );
  const depths = sample.map((point) => -land.clearance(point)).sort((a, b) => a - b);
  return {
    manifest,
    graph,
    land,
    textures,
    /** How far nodes may lie under the mesh, which is coarser than the land that they stand on. */
    sinking: Math.max(depths[Math.floor(0.995 * count)] ?? 0, 0),
    /** @type {Shading} */
    shading: await readJson("shading"),
    /** @type {Name[]} */
    names: await readJson("names"),
    /** @type {Tie[]} */
    ties: await readJson("ties"),
    tiePoints: await readPoints("ties", manifest.stepsPerUnit),
    /** @type {Cameras} */
    cameras: await readJson("cameras"),
    /** @type {Findings} */
    findings: await readJson("findings"),
  };
}
