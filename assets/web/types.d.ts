// What `crates/export/src/page` writes as JSON.

type Vec3 = [number, number, number];

/** The number of a node, or the complement of that of a cluster. */
type Thing = number;

/** The focus, the yaw and the pitch in radians, and the distance. */
type PoseNumbers = [number, number, number, number, number, number];

/** A shader's uniforms by name. */
type Uniforms = Record<string, number | ArrayLike<number>>;

/** The vertex shader and the fragment shader. */
type ProgramSource = [string, string];

interface Manifest {
  stepsPerUnit: number;
  stepsPerOctave: number;
  fieldOfView: number;
  leastScale: number;
  levelsPerOctave: number;
  levelCount: number;
  nearest: number;
  budget: number;
  detail: number;
  /** A zoom level, and from above and from below the opacity of a short edge and its own share of the room. */
  exposures: [number, [number, number], [number, number]][];
  land: Record<
    "side" | "extent" | "peakHeight" | "apron" | "levelSteps" | "lightSteps" | "moundSteps" | "lattice",
    number
  >;
  labels: { size: number; density: number; longest: number; regionSpots: [number, number][] };
  attributes: string[];
}

/** The look from above the surface, or from below. */
interface Side {
  groundProgram: ProgramSource;
  ground: Uniforms;
  sky: { haze: number[]; zenith: number[] };
  nodes: Uniforms;
  casingPt: number;
  edges: Uniforms;
  edgesGlow: boolean;
  text: string;
  innerText: string;
  halo: string;
  haze: string;
  tie: [string, string];
}

interface Shading {
  programs: Record<"sky" | "nodes" | "edges", ProgramSource>;
  constants: Record<string, number>;
  sides: [Side, Side];
  hasTerrain: boolean;
  accumulates: boolean;
  accent: string;
  dim: number;
}

/** A line of a label: its text, its size, whether it is strong, and its style. */
type Row = [string, number, boolean, "upright" | "spaced" | "oblique"];

interface Name {
  thing: Thing;
  levels: [number, number];
  priority: number;
  isTop: boolean;
  avoidsTies: boolean;
  letterings: Row[][];
}

interface Tie {
  ends: [number, number];
  pointCount: number;
  arrowheads: [boolean, boolean];
  color: string;
  /** The opacity and the width at each zoom level that shows it. */
  levels: Partial<Record<number, [number, number]>>;
}

interface Tour {
  seconds: number;
  /** The pose and the veil at even times. */
  samples: [PoseNumbers, number][];
  stops: { hold: [number, number]; caption: string; node: number | null }[];
}

interface Cameras {
  framings: { aspect: number; start: PoseNumbers; whole: PoseNumbers }[];
  bookmarks: { name: string; pose: PoseNumbers }[];
  tour: Tour | null;
}

interface Findings {
  dim: number;
  /** Nodes, each with whether it is more than a neighbour. */
  named: [number, boolean][];
  notes: [Thing, string][];
}
