// Reads the blocks of data in the page, as `crates/export/src/page/block.rs` writes them.

/**
 * @param {string} name
 * @returns {boolean}
 */
export function hasBlock(name) {
  return document.getElementById(`block:${name}`) !== null;
}

/**
 * @param {string} name
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function readBytes(name) {
  const element = document.getElementById(`block:${name}`);
  if (!element) throw new Error(`the file is incomplete, and lacks "${name}"`);
  const text = atob(element.textContent ?? "");
  const deflated = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) deflated[index] = text.charCodeAt(index);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * @template T
 * @param {string} name
 * @returns {Promise<T>}
 */
export async function readJson(name) {
  return JSON.parse(new TextDecoder().decode(await readBytes(name)));
}

/**
 * @param {string} name
 * @returns {Promise<Int32Array>}
 */
export async function readIntegers(name) {
  const bytes = await readBytes(name);
  let count = 0;
  for (let index = 0; index < bytes.length; index++) count += 1 - (bytes[index] >> 7);
  const values = new Int32Array(count);
  for (let index = 0, place = 0, word = 0, shift = 0; index < bytes.length; index++) {
    word |= (bytes[index] & 127) << shift;
    shift += 7;
    if (bytes[index] < 128) {
      values[place++] = (word >>> 1) ^ -(word & 1);
      word = shift = 0;
    }
  }
  return values;
}

/**
 * @param {string} name
 * @returns {Promise<Int32Array>}
 */
export async function readDeltas(name) {
  const values = await readIntegers(name);
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
  return values;
}

/**
 * @param {string} name
 * @param {number} side
 * @returns {Promise<Int32Array>}
 */
export async function readGrid(name, side) {
  const values = await readDeltas(name);
  for (let index = side; index < values.length; index++) values[index] += values[index - side];
  return values;
}

/**
 * Points of the world, three numbers for each.
 * @param {string} name
 * @param {number} stepsPerUnit
 * @returns {Promise<Float32Array>}
 */
export async function readPoints(name, stepsPerUnit) {
  const axes = await Promise.all(["x", "y", "z"].map((axis) => readDeltas(`${name}.${axis}`)));
  const points = new Float32Array(3 * axes[0].length);
  for (let index = 0; index < points.length; index++) points[index] = axes[index % 3][(index / 3) | 0] / stepsPerUnit;
  return points;
}

/**
 * @typedef {object} Dictionary A column of texts.
 * @property {string[]} values The distinct ones.
 * @property {Int32Array} codes For each row, the place of its text among those.
 */

/**
 * @param {string} name
 * @returns {Promise<Dictionary>}
 */
export async function readDictionary(name) {
  const codes = await readIntegers(`${name}.codes`);
  for (let row = 0, next = 0; row < codes.length; row++) codes[row] = codes[row] === 0 ? next++ : codes[row] - 1;
  return { codes, values: await readJson(`${name}.values`) };
}
