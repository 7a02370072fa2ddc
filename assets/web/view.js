// The picture: it draws a frame whenever something has changed, and says what lies where in it.

import { Camera } from "./camera.js";
import { nameableNodes } from "./candidates.js";
import { cull, marksOf } from "./culling.js";
import { placeOf } from "./graph.js";
import { Labels } from "./labels.js";
import { clamp, greatest } from "./math.js";
import { Renderer } from "./renderer.js";
import { drawTies } from "./ties.js";

const MOST_PIXELS_PER_POINT = 2;
/** The camera has come to rest after so many milliseconds. */
const RESTING = 140;
/** While it moves, frames that take longer than this many milliseconds get fewer pixels, and quicker ones more. */
const SLOW_FRAME = 45;
const QUICK_FRAME = 22;
const LEAST_RESOLUTION = 0.3;
/** While it moves, culling may take this share of the time. */
const CULLING_SHARE = 0.1;

export class View {
  /** Called before each frame with the seconds since the last. It returns whether it has moved the camera. */
  animate = (/** @type {number} */ seconds) => this.rig.advance(seconds);
  onRest = () => {};
  /** @type {(error: unknown) => void} */
  onFailure = () => {};
  /** What the page's own cards cover. @type {() => import("./occupancy.js").Box[]} */
  reserved = () => [];
  /** How much of the picture is hidden, while a tour dives through the surface. */
  veil = 0;
  /** The cluster whose ties stay undimmed. */
  litCluster = -1;

  #gl;
  #context;
  #renderer;
  #labels;
  #highlight;
  /** @type {import("./culling.js").VisibleSet} */
  #visible = { nodes: new Uint32Array(), edges: new Uint32Array(), isWhole: false };
  /** @type {number[]} */
  #nameable = [];
  #isRequested = false;
  #needsDrawing = true;
  #needsMarks = true;
  /** Whether the last frame asked for the next. */
  #isChained = false;
  /** The least milliseconds between two such frames. A screen that saves power may allow only 30 in a second. */
  #screenInterval = 34;
  #lastFrame = 0;
  #lastMove = -Infinity;
  #nextCulling = 0;
  /** The share of the pixels along each side that a moving frame gets. */
  #resolution;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {CanvasRenderingContext2D} context
   * @param {import("./scene.js").Scene} scene
   * @param {import("./rig.js").Rig} rig
   * @param {import("./highlight.js").Highlight} highlight
   */
  constructor(gl, context, scene, rig, highlight) {
    this.#gl = gl;
    this.#context = context;
    this.#highlight = highlight;
    this.scene = scene;
    this.rig = rig;
    this.camera = this.#newCamera();
    this.#renderer = new Renderer(gl, scene);
    this.#labels = new Labels(context, scene);
    this.#resolution = this.#renderer.isSoftware ? LEAST_RESOLUTION : 1;
  }

  /** Starts again after the browser has taken the graphics device away and given it back. */
  restore() {
    this.#renderer = new Renderer(this.#gl, this.scene);
    this.light(this.#highlight);
  }

  /** @type {(highlight: import("./highlight.js").Highlight) => void} */
  light(highlight) {
    this.#highlight = highlight;
    this.#needsMarks = true;
    this.redraw();
  }

  redraw() {
    this.#needsDrawing = true;
    if (this.#isRequested) return;
    this.#lastFrame = performance.now();
    this.#requestFrame();
  }

  #requestFrame() {
    this.#isRequested = true;
    if (document.body.dataset.state === "still") document.body.dataset.state = "moving";
    requestAnimationFrame((now) => {
      this.#isRequested = false;
      try {
        if (!this.#gl.isContextLost()) this.#frame(now);
      } catch (error) {
        this.onFailure(error);
      }
    });
  }

  #newCamera() {
    const { clientWidth, clientHeight } = this.#context.canvas;
    return new Camera(
      this.rig.pose,
      Math.max(clientWidth, 1),
      Math.max(clientHeight, 1),
      this.scene.manifest,
      this.scene.land,
    );
  }

  /** @type {(now: number) => void} */
  #frame(now) {
    const elapsed = Math.max(now - this.#lastFrame, 0);
    if (this.#isChained) this.#screenInterval = Math.min(this.#screenInterval, elapsed);
    const hasMoved = this.animate(elapsed / 1000);
    if (hasMoved && this.#lastMove === this.#lastFrame) {
      const isQuick = elapsed < Math.max(QUICK_FRAME, 1.3 * this.#screenInterval);
      const step = isQuick ? 0.02 : -0.1 * Number(elapsed > SLOW_FRAME);
      this.#resolution = clamp(this.#resolution + step, LEAST_RESOLUTION, 1);
    }
    this.#lastFrame = now;
    if (hasMoved) [this.#lastMove, this.#needsDrawing] = [now, true];
    const isResting = now - this.#lastMove > RESTING;
    const camera = (this.camera = this.#newCamera());

    const { text, halo, tie } = this.scene.shading.sides[Number(camera.isBelow)];
    for (const [name, color] of [
      ["--text", text],
      ["--card", halo],
      ["--tie", tie[0]],
    ])
      document.body.style.setProperty(name, color);

    const pixelsPerPoint = this.#resize(camera);
    if (hasMoved || this.#needsMarks || (isResting && this.#needsDrawing)) {
      if (isResting || this.#needsMarks || now > this.#nextCulling) this.#cull(camera);
      const resolution = isResting ? 1 : Math.round(10 * this.#resolution) / 10;
      this.#renderer.draw(camera, this.#highlight.dim, resolution, resolution > LEAST_RESOLUTION);
      this.#needsDrawing = !isResting;
    }
    const isFading = this.#drawOverlay(camera, pixelsPerPoint, elapsed / 1000);

    this.#isChained = isFading || this.#needsDrawing;
    document.body.dataset.state = this.#isChained ? "moving" : "still";
    if (this.#isChained) this.#requestFrame();
    else this.onRest();
  }

  /** Sizes both canvases, and returns the pixels to a point of the overlay. @type {(camera: Camera) => number} */
  #resize(camera) {
    /** @type {(canvas: { width: number, height: number }, scale: number) => void} */
    const fit = (canvas, scale) => {
      const [width, height] = [camera.width, camera.height].map((side) => Math.max(Math.round(side * scale), 1));
      if (canvas.width !== width || canvas.height !== height)
        [canvas.width, canvas.height, this.#needsDrawing] = [width, height, true];
    };
    fit(this.#gl.canvas, Math.min(devicePixelRatio, MOST_PIXELS_PER_POINT));
    fit(this.#context.canvas, devicePixelRatio);
    return this.#context.canvas.width / camera.width;
  }

  /** @type {(camera: Camera) => void} */
  #cull(camera) {
    const [start, { graph, shading }] = [performance.now(), this.scene];
    if (!this.#visible.isWhole || this.#needsMarks) {
      this.#visible = cull(graph, camera);
      this.#renderer.show("plain", marksOf(graph, this.#visible, this.#highlight.isLit, shading.constants));
    }
    if (this.#needsMarks) this.#renderer.show("lit", this.#highlight.marks);
    this.#needsMarks = false;
    this.#nameable = nameableNodes(graph, this.#visible.nodes, camera);
    this.#nextCulling = start + Math.max((performance.now() - start) / CULLING_SHARE, 120);
  }

  /** Returns whether labels are still fading. @type {(camera: Camera, pixelsPerPoint: number, seconds: number) => boolean} */
  #drawOverlay(camera, pixelsPerPoint, seconds) {
    const [context, highlight] = [this.#context, this.#highlight];
    context.setTransform(pixelsPerPoint, 0, 0, pixelsPerPoint, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    const ties = drawTies(context, this.scene, camera, (tie) =>
      tie.ends.includes(this.litCluster) ? 1 : 1 - highlight.dim,
    );
    this.#labels.place(camera, this.#nameable, highlight.named, ties, this.reserved());
    const isFading = this.#labels.fade(document.body.dataset.state === "loading" ? Infinity : seconds);
    this.#labels.draw(camera, highlight);
    context.globalAlpha = this.veil;
    context.fillStyle = this.scene.shading.sides[1].haze;
    if (this.veil > 0) context.fillRect(0, 0, camera.width, camera.height);
    return isFading;
  }

  /** The ground at a point of the picture, unless that is sky or far sea. @type {(x: number, y: number) => Vec3 | null} */
  groundAt(x, y) {
    return this.scene.land.hit(...this.camera.ray(x, y), 3 * this.camera.pose.distance + 2);
  }

  /**
   * The node or the name at a point of the picture.
   * @param {number} x
   * @param {number} y
   * @param {number} reach How far beside a node the point may be.
   * @returns {Thing | null}
   */
  pick(x, y, reach) {
    const {
      camera,
      scene: { graph, land, shading },
    } = this;
    const { isLit, named } = this.#highlight;
    /** @type {(node: number) => number} */
    const depthInside = (node) => {
      if (!camera.project(graph.nodes.at, node, 0)) return -Infinity;
      const radius = Math.min(graph.nodes.radius[node] * camera.scale, shading.constants.LARGEST_RADIUS_PT);
      const depth = Math.max(radius, 3 * isLit[node]) - Math.hypot(camera.x - x, camera.y - y);
      return depth > -reach ? depth : -Infinity;
    };
    const mayBeHidden = shading.hasTerrain && !camera.isOrthographic && !camera.isBelow;
    const near = [
      ...greatest(this.#visible.nodes, 8, depthInside),
      ...greatest(
        named.map(([node]) => node),
        1,
        depthInside,
      ),
    ];
    const seen = near.filter(
      (node) =>
        isLit[node] || !mayBeHidden || !land.hides(placeOf(graph, node), camera.eye, 0.01 * camera.pose.distance),
    );
    const [node = null] = greatest(seen, 1, depthInside);
    // A name covers the specks under it, but not a node that the point is well inside.
    return node !== null && depthInside(node) > 2 ? node : (this.#labels.thingAt(camera, x, y) ?? node);
  }
}
