// The nodes, the clusters and the edges.

import { hasBlock, readDeltas, readDictionary, readIntegers, readJson, readPoints } from "./blocks.js";
import { pointIn } from "./math.js";

// The flags of an edge. It runs up if it leads from its lower-numbered end to the other.
export const RUNS_UP = 1;
export const RUNS_DOWN = 2;
export const HAS_OPPOSITE = 4;
export const IS_HIDDEN = 8;

/** @typedef {Awaited<ReturnType<typeof readGraph>>} Graph */

/** @param {Manifest} manifest */
export async function readGraph(manifest) {
  /** @type {(name: string) => Promise<Float32Array>} */
  const powers = async (name) =>
    new Float32Array(await readDeltas(name)).map((steps) => 2 ** (steps / manifest.stepsPerOctave));
  const nodes = {
    /** @type {string[]} */
    label: await readJson("nodes.label"),
    at: await readPoints("nodes", manifest.stepsPerUnit),
    radius: await powers("nodes.radius"),
    spacing: await powers("nodes.spacing"),
    labelScale: await powers("nodes.labelScale"),
    color: await readDeltas("nodes.color"),
    degree: await readDeltas("nodes.degree"),
    cluster: await readDeltas("nodes.cluster"),
  };
  const clusters = {
    /** @type {string[]} */
    label: await readJson("clusters.name"),
    at: await readPoints("clusters", manifest.stepsPerUnit),
    radius: await powers("clusters.radius"),
    color: await readDeltas("clusters.color"),
    size: await readDeltas("clusters.size"),
    parent: await readDeltas("clusters.parent"),
  };
  const attributes = await Promise.all(
    manifest.attributes.map(async (title, number) => ({ title, ...(await readDictionary(`attribute${number}`)) })),
  );
  return { nodes, clusters, attributes, edges: await readEdges(manifest) };
}

/** @param {Manifest} manifest */
async function readEdges(manifest) {
  const [counts, high] = [await readIntegers("edges.count"), await readIntegers("edges.gap")];
  const low = new Int32Array(high.length);
  const starts = new Int32Array(counts.length + 1);
  for (let node = 0, edge = 0; node < counts.length; node++) {
    for (let other = node, end = edge + counts[node]; edge < end; edge++) {
      other += high[edge];
      low[edge] = node;
      high[edge] = other;
      starts[node]++;
      if (other !== node) starts[other]++;
    }
  }
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  const incident = new Int32Array(starts[counts.length]);
  for (let edge = high.length - 1; edge >= 0; edge--) {
    incident[--starts[low[edge]]] = edge;
    if (high[edge] !== low[edge]) incident[--starts[high[edge]]] = edge;
  }

  /** @type {(name: string) => Promise<(edge: number) => number>} */
  const column = async (name) => {
    const values = await readIntegers(`edges.${name}`);
    return (edge) => values[values.length > 1 ? edge : 0];
  };
  const [flags, color, width, lift] = await Promise.all(["flags", "color", "width", "lift"].map(column));
  /** @type {[number, [Vec3, Vec3]][]} */
  const detours = await readJson("edges.detours");
  return {
    low,
    high,
    /** The edges of each node lie in `incident` from its start to the next node's. */
    starts,
    incident,
    flags,
    /** Negative for the colour of the theme. */
    color,
    /** @type {(edge: number) => number} */
    width: (edge) => 2 ** (width(edge) / manifest.stepsPerOctave),
    /** @type {(edge: number) => number} */
    lift: (edge) => lift(edge) / manifest.stepsPerUnit,
    /** Where an edge leaves a map of the world, and where it comes back. */
    detours: new Map(detours),
    weights: hasBlock("edges.weight.codes") ? await readDictionary("edges.weight") : null,
  };
}

/** @type {(graph: Graph, node: number) => Int32Array} */
export const edgesOf = ({ edges }, node) => edges.incident.subarray(edges.starts[node], edges.starts[node + 1]);

/** @type {(graph: Graph, edge: number, node: number) => number} */
export const otherEnd = ({ edges }, edge, node) => edges.low[edge] + edges.high[edge] - node;

/** @type {(graph: Graph, thing: Thing) => string} */
export const labelOf = (graph, thing) => (thing < 0 ? graph.clusters.label[~thing] : graph.nodes.label[thing]);

/** @type {(graph: Graph, thing: Thing) => Vec3} */
export const placeOf = (graph, thing) =>
  thing < 0 ? pointIn(graph.clusters.at, ~thing) : pointIn(graph.nodes.at, thing);

/**
 * The clusters around a thing, from the top level down.
 * @param {Graph} graph
 * @param {Thing} thing
 * @returns {number[]}
 */
export function clustersAround({ nodes, clusters }, thing) {
  const around = [];
  for (
    let cluster = thing < 0 ? clusters.parent[~thing] : nodes.cluster[thing];
    cluster > 0;
    cluster = clusters.parent[cluster]
  ) {
    around.unshift(cluster);
  }
  return around;
}

/**
 * The nodes whose value in a column passes a test.
 * @param {Int32Array} column
 * @param {(value: number) => boolean} passes
 * @returns {number[]}
 */
export function nodesWhere(column, passes) {
  const nodes = [];
  for (let node = 0; node < column.length; node++) if (passes(column[node])) nodes.push(node);
  return nodes;
}

/**
 * @param {Graph} graph
 * @param {number} cluster
 * @returns {number[]}
 */
export function membersOf({ nodes, clusters }, cluster) {
  // A cluster comes after its parent.
  const isInside = new Uint8Array(clusters.parent.length);
  clusters.parent.forEach((parent, own) => (isInside[own] = own === cluster ? 1 : isInside[parent]));
  return nodesWhere(nodes.cluster, (home) => isInside[home] === 1);
}
