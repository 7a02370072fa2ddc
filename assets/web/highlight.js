// What a selection lights up, over all else.

import { readBytes, readDeltas } from "./blocks.js";
import { edgesOf, otherEnd } from "./graph.js";
import { Marks, withOpacity } from "./marks.js";
import { greatest, pointIn, thinned } from "./math.js";

const MOST_LIT_DOTS = 4000;
const MOST_LIT_EDGES = 2500;
const MOST_LIT_NAMES = 40;
/** The words of `Sprite` and `Stroke` in Rust. */
const SPRITE_WORDS = 6;
const STROKE_WORDS = 17;

/**
 * @typedef {object} Highlight
 * @property {Marks} marks
 * @property {Uint8Array} isLit For each node, whether it is selected or beside the selection.
 * @property {[number, boolean][]} named The nodes to name, each with whether it is more than a neighbour.
 * @property {number} dim How far all else stands back.
 */

/**
 * Lights some nodes. A single one has its edges and its neighbours lit too.
 * @param {import("./graph.js").Graph} graph
 * @param {Shading} shading
 * @param {number[]} selected
 * @param {boolean} areNamed
 * @returns {Highlight}
 */
export function highlightOf(graph, { constants, accent, dim }, selected, areNamed) {
  const [marks, isLit] = [new Marks(graph, constants), new Uint8Array(graph.nodes.degree.length)];
  const edges = selected.length === 1 ? [...edgesOf(graph, selected[0])] : [];
  const neighbours = [...new Set(edges.map((edge) => otherEnd(graph, edge, selected[0])))].filter(
    (node) => node !== selected[0],
  );
  for (const node of [...selected, ...neighbours]) isLit[node] = 1;

  const opacity = Math.min(Math.sqrt(30 / Math.min(edges.length, MOST_LIT_EDGES)), 0.9);
  const color = [1, 3, 5].reduce(
    (packed, at, channel) => packed | (parseInt(accent.slice(at, at + 2), 16) << (8 * channel)),
    0,
  );
  for (const edge of thinned(edges, MOST_LIT_EDGES)) marks.addEdge(edge, 0.9 + opacity, withOpacity(color, opacity), 0);

  /** @type {(radius: number) => number} */
  const atLeast = (radius) => Math.floor(constants.RADIUS_STEPS * Math.max(radius, 1.1)) << constants.BYTE_SHIFT;
  const radius = 4.5 * (20 / Math.max(selected.length, 20)) ** 0.28;
  for (const node of thinned(neighbours, MOST_LIT_DOTS))
    marks.addNode(node, atLeast(0.7 * radius * (100 / Math.max(neighbours.length, 100)) ** 0.2));
  for (const node of thinned(selected, MOST_LIT_DOTS)) marks.addNode(node, atLeast(radius) | constants.HAS_HALO);

  /** @type {(nodes: number[], isStrong: boolean) => [number, boolean][]} */
  const leading = (nodes, isStrong) =>
    greatest(nodes, MOST_LIT_NAMES, (node) => graph.nodes.degree[node]).map((node) => [node, isStrong]);
  const named = [...leading(areNamed ? selected : [], true), ...leading(neighbours, false)];
  return { marks, isLit, named, dim: selected.length > 0 ? dim : 0 };
}

/**
 * The selection and the path that the page was made with.
 * @param {import("./graph.js").Graph} graph
 * @param {Shading} shading
 * @param {Findings} findings
 * @returns {Promise<Highlight>}
 */
export async function readHighlight(graph, { constants }, { named, dim }) {
  const [marks, isLit] = [new Marks(graph, constants), new Uint8Array(graph.nodes.degree.length)];
  for (const node of await readDeltas("lit.nodes")) isLit[node] = 1;
  /** @type {(name: string, size: number, add: (floats: Float32Array, words: Uint32Array) => void) => Promise<void>} */
  const each = async (name, size, add) => {
    const { buffer } = await readBytes(name);
    for (let start = 0; start < buffer.byteLength; start += 4 * size)
      add(new Float32Array(buffer, start, size), new Uint32Array(buffer, start, size));
  };
  await each("lit.sprites", SPRITE_WORDS, (floats, words) =>
    marks.addSprite(pointIn(floats, 0), floats[3], words[4], words[5]),
  );
  await each("lit.strokes", STROKE_WORDS, (floats, words) =>
    marks.addStroke(pointIn(floats, 0), pointIn(floats, 1), floats[12], floats[13], floats[14], words[15], words[16]),
  );
  return { marks, isLit, named, dim };
}
