// Dots and lines, packed as `nodes.wgsl` and `edges.wgsl` read them.

import { HAS_OPPOSITE, RUNS_DOWN, RUNS_UP } from "./graph.js";
import { distanceOf, pointIn } from "./math.js";

const MOST_ARC_PIECES = 12;

/** A list of 32-bit words that grows. */
export class Words {
  length = 0;
  #whole = new Uint32Array(64);
  #floats = new Float32Array(this.#whole.buffer);

  #grow() {
    const larger = new Uint32Array(2 * this.length);
    larger.set(this.#whole);
    this.#whole = larger;
    this.#floats = new Float32Array(larger.buffer);
  }

  /** @type {(value: number) => this} */
  whole(value) {
    if (this.length === this.#whole.length) this.#grow();
    this.#whole[this.length++] = value;
    return this;
  }

  /** @type {(value: number) => this} */
  float(value) {
    if (this.length === this.#whole.length) this.#grow();
    this.#floats[this.length++] = value;
    return this;
  }

  /** @type {(point: Vec3) => this} */
  point(point) {
    return this.float(point[0]).float(point[1]).float(point[2]);
  }

  /** @returns {Uint32Array} */
  all() {
    return this.#whole.subarray(0, this.length);
  }
}

/** The texels of some dots or lines, the code of each vertex, and the triangles. */
export class Batch {
  texels = new Words();
  codes = new Words();
  indices = new Words();

  /** The two triangles of a quad whose vertices, from `first` on, are in the order of a strip. @type {(first: number) => void} */
  addQuad(first) {
    this.indices
      .whole(first)
      .whole(first + 1)
      .whole(first + 2)
      .whole(first + 2)
      .whole(first + 1)
      .whole(first + 3);
  }
}

/** @type {(color: number, opacity: number) => number} */
export const withOpacity = (color, opacity) => color | (Math.round(255 * opacity) << 24);

export class Marks {
  sprites = new Batch();
  strokes = new Batch();
  #graph;
  #constants;

  /**
   * @param {import("./graph.js").Graph} graph
   * @param {Record<string, number>} constants Those that shaders share with the CPU.
   */
  constructor(graph, constants) {
    this.#graph = graph;
    this.#constants = constants;
  }

  /** @type {(at: Vec3, radius: number, color: number, flags: number) => void} */
  addSprite(at, radius, color, flags) {
    const { texels, codes } = this.sprites;
    texels.point(at).float(radius).whole(color).whole(flags).whole(0).whole(0);
    this.sprites.addQuad(codes.length);
    for (let corner = 0; corner < 4; corner++) codes.whole(codes.length);
  }

  /** @type {(node: number, flags: number) => void} */
  addNode(node, flags) {
    const { at, radius, color } = this.#graph.nodes;
    // Hidden nodes have next to no radius, and show only while they are lit.
    if (radius[node] > 1e-12 || flags >> this.#constants.BYTE_SHIFT)
      this.addSprite(pointIn(at, node), radius[node], withOpacity(color[node], 1), flags);
  }

  /** @type {(from: Vec3, to: Vec3, lift: number, width: number, room: number, color: number, flags: number) => void} */
  addStroke(from, to, lift, width, room, color, flags) {
    const { LINE_SHIFT, LINE_STEPS, IS_LOOP, HAS_ARROWHEAD } = this.#constants;
    const { texels, codes, indices } = this.strokes;
    const code = (texels.length / 16) << LINE_SHIFT;
    texels.point(from).float(lift).point(to).float(width).float(room).whole(color).whole(flags);
    while (texels.length % 16 !== 0) texels.whole(0);
    let pieces = lift > 0 ? Math.min(6 + Math.floor(12 * distanceOf(from, to)), MOST_ARC_PIECES) : 1;
    if (flags & IS_LOOP) pieces = LINE_STEPS;
    for (let piece = 0; piece <= pieces; piece++) {
      if (piece < pieces) this.strokes.addQuad(codes.length);
      const step = Math.floor((piece * LINE_STEPS) / pieces);
      codes.whole(code | (step << 1)).whole(code | (step << 1) | 1);
    }
    // The base and the tip of an arrowhead are the steps past the last.
    for (let corner = 0; corner < 3 && flags & HAS_ARROWHEAD; corner++) {
      indices.whole(codes.length);
      codes.whole(code | (2 * (LINE_STEPS + 1) + corner));
    }
  }

  /** @type {(edge: number, width: number, color: number, flags: number) => void} */
  addEdge(edge, width, color, flags) {
    const { BYTE_SHIFT, STRENGTH_STEPS, RANDOM_SHIFT, HAS_ARROWHEAD, IS_PAIRED, IS_LOOP } = this.#constants;
    const { nodes, edges } = this.#graph;
    const low = edges.low[edge];
    const high = edges.high[edge];
    const own = edges.flags(edge);
    const random = Math.imul(Math.imul(edge, 0x9e3779b1) >>> 7, 0x85ebca6b) >>> RANDOM_SHIFT;
    flags |= (STRENGTH_STEPS << BYTE_SHIFT) | (random << RANDOM_SHIFT);
    const stops = [pointIn(nodes.at, low), pointIn(nodes.at, high)];
    if (low === high) return this.addStroke(stops[0], stops[1], nodes.radius[low], width, 0, color, flags | IS_LOOP);

    stops.splice(1, 0, ...(edges.detours.get(edge) ?? []));
    if (own & RUNS_DOWN) stops.reverse();
    if (own & HAS_OPPOSITE) flags |= IS_PAIRED;
    const room = Math.max(nodes.spacing[low] ** 2 / nodes.degree[low], nodes.spacing[high] ** 2 / nodes.degree[high]);
    for (let part = 0; part < stops.length; part += 2) {
      const arrowhead = own & (RUNS_UP | RUNS_DOWN) && part + 2 === stops.length ? HAS_ARROWHEAD : 0;
      this.addStroke(
        stops[part],
        stops[part + 1],
        (2 * edges.lift(edge)) / stops.length,
        width,
        room,
        color,
        flags | arrowhead,
      );
    }
  }
}
