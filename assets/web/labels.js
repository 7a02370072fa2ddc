// Keeps labels apart, greedily by priority, and fades them in and out.

import { candidatesOf } from "./candidates.js";
import { clustersAround, placeOf } from "./graph.js";
import { Typesetter } from "./lettering.js";
import { clamp, smoothstep } from "./math.js";
import { Occupancy, grown } from "./occupancy.js";

const FADE_SECONDS = 0.25;
/** The square points of the picture that there are for each label. */
const AREA_PER_LABEL = 7000;
/** The free space that a label needs around it to appear, and the little that it needs to stay. */
const MARGIN_TO_APPEAR = 7;
const MARGIN_TO_STAY = 1;
/** Where a label may lie beside its node, in half its own size plus its gap. */
const BESIDE = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];
const NOTE_PADDING = 5;
const NOTE_LEADER = 15;
const LEAST_AVOIDED_RADIUS = 2.5;
const TOWN_DOT = 2.8;

/** @typedef {import("./occupancy.js").Box} Box */
/** @typedef {import("./candidates.js").Candidate} Candidate */

/**
 * @typedef {object} Label
 * @property {Candidate} candidate
 * @property {Row[]} rows
 * @property {number} side
 * @property {Box} box Relative to its anchor.
 * @property {number} opacity
 * @property {boolean} isPlaced
 */

export class Labels {
  /** @type {Map<string, Label>} */
  #labels = new Map();
  #scene;
  #context;
  #typesetter;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("./scene.js").Scene} scene
   */
  constructor(context, scene) {
    this.#scene = scene;
    this.#context = context;
    this.#typesetter = new Typesetter(context, scene.manifest.labels.longest);
  }

  /**
   * @param {import("./camera.js").Camera} camera
   * @param {number[]} nameable
   * @param {[number, boolean][]} lit
   * @param {Occupancy} ties
   * @param {Box[]} reserved What the page's own cards cover.
   */
  place(camera, nameable, lit, ties, reserved) {
    const { graph, land, shading, manifest } = this.#scene;
    const before = new Map([...this.#labels].filter(([, label]) => label.isPlaced));
    const candidates = candidatesOf(this.#scene, camera, nameable, lit, (id) => before.get(id)?.rows, this.#typesetter);
    const taken = new Occupancy(camera.width, camera.height);
    for (const box of reserved) taken.cover(box);
    for (const label of before.values()) label.isPlaced = false;
    const dots = new Occupancy(camera.width, camera.height);
    for (const node of [...nameable, ...lit.map(([node]) => node)]) {
      const radius = camera.project(graph.nodes.at, node, 0) ? this.#radiusOf(node, camera.scale) : 0;
      if (radius > LEAST_AVOIDED_RADIUS) dots.cover(grown([camera.x, camera.y, 0, 0], radius));
    }
    const hasHills = shading.hasTerrain && !camera.isOrthographic && !camera.isBelow;

    let room = ((camera.width * camera.height) / AREA_PER_LABEL) * manifest.labels.density + 8;
    for (const candidate of candidates) {
      const { id, thing, role } = candidate;
      const anchor = placeOf(graph, thing);
      if (
        room < 1 ||
        this.#labels.get(id)?.isPlaced ||
        !camera.project(anchor, 0, 0) ||
        this.#repeatsARegion(candidate)
      )
        continue;
      const { x, y, scale } = camera;
      const spot = this.#spotOf(candidate, camera, before.get(id), { taken, ties, dots });
      const leeway = thing < 0 ? 0.2 * graph.clusters.radius[~thing] : 2 * graph.nodes.radius[thing] + 4 / scale;
      if (!spot || (hasHills && (role === "town" || role === "subregion") && land.hides(anchor, camera.eye, leeway)))
        continue;

      taken.cover(
        grown([x + spot.box[0], y + spot.box[1], spot.box[2], spot.box[3]], role === "note" ? NOTE_PADDING : 0),
      );
      if (thing >= 0 && role !== "note") taken.cover(grown([x, y, 0, 0], 0.5 * this.#gapOf(candidate, scale)));
      this.#labels.set(id, { candidate, ...spot, opacity: this.#labels.get(id)?.opacity ?? 0, isPlaced: true });
      room--;
    }
  }

  /** @type {(candidate: Candidate) => boolean} */
  #repeatsARegion({ thing, letterings }) {
    const [rows] = letterings;
    return (
      rows.length === 1 &&
      clustersAround(this.#scene.graph, thing).some((cluster) => {
        return this.#labels.get(`${~cluster}`)?.isPlaced && this.#scene.graph.clusters.label[cluster] === rows[0][0];
      })
    );
  }

  /** The radius of a node on screen. @type {(node: number, scale: number) => number} */
  #radiusOf(node, scale) {
    const radius = this.#scene.graph.nodes.radius[node] * scale;
    return radius / Math.hypot(radius / this.#scene.shading.constants.LARGEST_RADIUS_PT, 1);
  }

  /** How far a label stands off its anchor. @type {(candidate: Candidate, scale: number) => number} */
  #gapOf({ thing, role }, scale) {
    const drawn = thing < 0 ? 0 : this.#radiusOf(thing, scale);
    return Math.max(drawn, role === "lit" ? 5 : 2.5) + 2.5 + (role === "note" ? NOTE_LEADER + NOTE_PADDING : 0);
  }

  /**
   * The best free spot of a candidate whose anchor the camera has just projected. One that is showing may not jump.
   * @param {Candidate} candidate
   * @param {import("./camera.js").Camera} camera
   * @param {Label | undefined} before
   * @param {Record<"taken" | "ties" | "dots", Occupancy>} obstacles Ties and dots are covered for want of another place.
   * @returns {Pick<Label, "rows" | "side" | "box"> | null}
   */
  #spotOf(candidate, camera, before, { taken, ties, dots }) {
    const { thing, role } = candidate;
    const { x, y, scale, width, height } = camera;
    const { regionSpots, density } = this.#scene.manifest.labels;
    const isArea = role === "region" || role === "subregion";
    const sides = {
      region: regionSpots,
      subregion: regionSpots.slice(0, 5),
      note: BESIDE.slice(2),
      town: BESIDE,
      lit: BESIDE,
    }[role];
    for (const rows of candidate.letterings) {
      const size = this.#typesetter.sizeOf(rows);
      const isStaying = before !== undefined && (!isArea || before.rows === rows);
      const margin =
        isStaying || role === "region" || (role === "lit" && rows[0][2])
          ? MARGIN_TO_STAY
          : MARGIN_TO_APPEAR / Math.max(density, 0.5);
      const spots = sides.map(([across, down], side) => {
        const reach = isArea ? this.#scene.graph.clusters.radius[~thing] * scale : this.#gapOf(candidate, scale);
        let [left, top] = isArea
          ? [across * reach - size[0] / 2, down * reach * Math.max(Math.abs(camera.back[1]), 0.4) - size[1] / 2]
          : [across * (size[0] / 2 + reach) - size[0] / 2, down * (size[1] / 2 + reach) - size[1] / 2];
        // The name of a region slides along the edge of the picture.
        if (isArea)
          [left, top] = [clamp(left, 2 - x, width - x - size[0] - 2), clamp(top, 2 - y, height - y - size[1] - 2)];
        /** @type {Box} */
        const box = [x + left, y + top, ...size];
        const isInside = box[0] >= 0 && box[1] >= 0 && box[0] + size[0] <= width && box[1] + size[1] <= height;
        if (!isInside || (isStaying && !isArea && side !== before.side) || taken.areaUnder(grown(box, margin)) > 0)
          return null;
        const [onTies, onDots] = [ties.areaUnder(box), dots.areaUnder(box)];
        const cost = isArea
          ? Math.min(onTies / 60, 12) + onDots / 25 + 14 * Math.hypot(across, down)
          : Math.min(onTies, 1) + 2 * Math.min(onDots, 1);
        /** @type {Box} */
        const offset = [left, top, ...size];
        return candidate.avoidsTies && onTies > 0
          ? null
          : { rows, side, box: offset, cost: isStaying && side === before.side ? -1 : cost };
      });
      const [best] = spots.filter((spot) => spot !== null).sort((a, b) => a.cost - b.cost);
      if (best) return best;
    }
    return null;
  }

  /**
   * Moves every fade on.
   * @param {number} seconds
   * @returns {boolean} Whether any goes on.
   */
  fade(seconds) {
    let isFading = false;
    for (const [id, label] of this.#labels) {
      label.opacity = clamp(label.opacity + (label.isPlaced ? seconds : -seconds) / FADE_SECONDS, 0, 1);
      if (!label.isPlaced && label.opacity === 0) this.#labels.delete(id);
      isFading ||= label.opacity !== Number(label.isPlaced);
    }
    return isFading;
  }

  /**
   * @param {import("./camera.js").Camera} camera
   * @param {import("./highlight.js").Highlight} highlight
   */
  draw(camera, highlight) {
    const [context, { graph, shading }] = [this.#context, this.#scene];
    const side = shading.sides[Number(camera.isBelow)];
    /** @type {(box: Box, radius: number, color: string) => void} */
    const fill = (box, radius, color) => {
      context.fillStyle = color;
      context.beginPath();
      context.roundRect(...box, radius);
      context.fill();
    };
    context.lineJoin = "round";
    for (const {
      candidate: { thing, role },
      rows,
      box: [left, top, width, height],
      opacity,
    } of this.#labels.values()) {
      if (!camera.project(placeOf(graph, thing), 0, camera.width)) continue;
      const { x, y, scale } = camera;
      const dim = role === "town" && !highlight.isLit[thing] ? highlight.dim : 0;
      /** @type {Box} */
      const box = [x + left, y + top, width, height];
      const presence = opacity * (1 - 0.95 * dim * dim);
      if (role === "town") {
        context.globalAlpha = presence * smoothstep(3.2, 2.2, graph.nodes.radius[thing] * scale);
        fill(grown([x, y, 0, 0], TOWN_DOT), TOWN_DOT, side.text);
        fill(grown([x, y, 0, 0], TOWN_DOT - 1.2), TOWN_DOT, side.halo);
      }
      context.globalAlpha = presence;
      if (role === "note") {
        fill(
          [x - 0.6, top < 0 ? box[1] + height + NOTE_PADDING : box[1] - NOTE_PADDING - NOTE_LEADER, 1.2, NOTE_LEADER],
          0,
          side.text,
        );
        fill(grown(box, NOTE_PADDING + 0.8), 4.8, side.text);
        fill(grown(box, NOTE_PADDING), 4, side.halo);
      }
      // Thin type over its own halo would smudge, so dimmed type has none.
      this.#typesetter.draw(
        rows,
        box,
        role === "subregion" ? side.innerText : side.text,
        dim < 0.3 && role !== "note" ? side.halo : null,
      );
    }
  }

  /**
   * What the label at a point of the picture names.
   * @type {(camera: import("./camera.js").Camera, x: number, y: number) => Thing | null}
   */
  thingAt(camera, x, y) {
    for (const {
      candidate: { thing },
      box: [left, top, width, height],
      isPlaced,
    } of this.#labels.values()) {
      if (!isPlaced || !camera.project(placeOf(this.#scene.graph, thing), 0, 0)) continue;
      const [across, down] = [x - camera.x - left, y - camera.y - top];
      if (across >= 0 && across <= width && down >= 0 && down <= height) return thing;
    }
    return null;
  }
}
