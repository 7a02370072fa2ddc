// Small functions of numbers and vectors.

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(from: number, to: number, share: number) => number} */
export const mix = (from, to, share) => from + (to - from) * share;

/** @type {(low: number, high: number, value: number) => number} */
export const smoothstep = (low, high, value) => {
  const share = clamp((value - low) / (high - low), 0, 1);
  return share * share * (3 - 2 * share);
};

/** @type {(point: Vec3, way: Vec3, length: number) => Vec3} */
export const moved = (point, way, length) => [
  point[0] + way[0] * length,
  point[1] + way[1] * length,
  point[2] + way[2] * length,
];

/** @type {(from: Vec3, to: Vec3, share: number) => Vec3} */
export const between = (from, to, share) => moved(from, moved(to, from, -1), share);

/** @type {(from: Vec3, to: Vec3) => number} */
export const distanceOf = (from, to) =>
  Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2 + (to[2] - from[2]) ** 2);

/** @type {(points: Float32Array, index: number) => Vec3} */
export const pointIn = (points, index) => [points[3 * index], points[3 * index + 1], points[3 * index + 2]];

/**
 * At most `most` items, evenly spaced.
 * @template T
 * @param {T[]} items
 * @param {number} most
 * @returns {T[]}
 */
export function thinned(items, most) {
  const step = Math.ceil(items.length / most);
  return items.filter((_, index) => index % step === 0);
}

/**
 * The `most` items with the greatest score, greatest first.
 * @template T
 * @param {Iterable<T>} items
 * @param {number} most
 * @param {(item: T) => number} scoreOf
 * @returns {T[]}
 */
export function greatest(items, most, scoreOf) {
  /** @type {[number, T][]} */
  const kept = [];
  const trim = () => kept.sort((a, b) => b[0] - a[0]).splice(most);
  let least = -Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > least && kept.push([score, item]) > 2 * most) least = trim()[0][0];
  }
  trim();
  return kept.map(([, item]) => item);
}
