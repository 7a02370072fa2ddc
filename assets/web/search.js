// The search box: it finds clusters, nodes and the values of attributes, whatever their case and accents.

import { byId, counted, element, entry } from "./dom.js";
import { nodesWhere } from "./graph.js";
import { greatest } from "./math.js";

const MOST_HITS = 12;

/** @typedef {{ thing: Thing } | { title: string, nodes: number[] }} Choice A node or a cluster, or the nodes that share a value. */

/** The letters that have no accent to take off, as they are typed without. @type {Record<string, string>} */
const PLAIN_LETTERS = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };
const UNFOLDED = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}_\\s]`, "g");

/** @type {(text: string) => string} */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(UNFOLDED, (letter) => PLAIN_LETTERS[letter] ?? " ");

/** Some texts as one string, which is searched far sooner than each by itself. */
class TextIndex {
  #joined;
  #starts;

  /** @param {string[]} texts */
  constructor(texts) {
    this.#joined = `\0${folded(texts.map((text) => text.replaceAll("\0", " ")).join("\0"))}\0`;
    this.#starts = new Int32Array(texts.length + 1);
    for (let row = 0, at = -1; row <= texts.length; row++) this.#starts[row] = at = this.#joined.indexOf("\0", at + 1);
  }

  /**
   * Each row that has a folded text, and how well: 3 if that is all of it, 2 at its start, 1 at that of a word, and else 0.
   * @param {string} query
   * @returns {Generator<[number, number]>}
   */
  *find(query) {
    const joined = this.#joined;
    for (let row = 0, at = joined.indexOf(query); at >= 0; at = joined.indexOf(query, this.#starts[row + 1])) {
      while (this.#starts[row + 1] < at) row++;
      const [before, after] = [joined[at - 1], joined[at + query.length]];
      yield [row, before === "\0" ? 2 + Number(after === "\0") : Number(before === " ")];
    }
  }
}

/**
 * @typedef {object} Hit
 * @property {Thing | null} thing What it is, unless it is a value that several nodes have.
 * @property {number | null} color
 * @property {string} text
 * @property {string} remark
 * @property {() => Choice} choice
 */

/**
 * @typedef {object} Source
 * @property {TextIndex} index
 * @property {Int32Array} sizes Of rows that fit alike, the larger comes first.
 * @property {number} bonus It puts nodes before clusters, and those before values.
 * @property {(row: number) => Hit} hit
 */

/**
 * @param {import("./graph.js").Graph} graph
 * @returns {Source[]}
 */
function sourcesOf({ nodes, clusters, attributes }) {
  /** @type {(node: number, remark?: string) => Hit} */
  const nodeHit = (node, remark = counted(nodes.degree[node], "neighbour")) => ({
    thing: node,
    color: nodes.color[node],
    text: nodes.label[node],
    remark,
    choice: () => ({ thing: node }),
  });
  /** @type {(cluster: number) => Hit} */
  const clusterHit = (cluster) => ({
    thing: ~cluster,
    color: clusters.color[cluster],
    text: clusters.label[cluster],
    remark: [counted(clusters.size[cluster], "node"), clusters.label[clusters.parent[cluster]]]
      .filter(Boolean)
      .join(" in "),
    choice: () => ({ thing: ~cluster }),
  });
  const ofAttributes = attributes.map(({ title, values, codes }) => {
    const sizes = new Int32Array(values.length);
    for (const code of codes) sizes[code]++;
    /** @type {(code: number) => Hit} */
    const hit = (code) => {
      const text = `${title}: ${values[code]}`;
      if (sizes[code] === 1) return nodeHit(codes.indexOf(code), text);
      const choice = () => ({ title: text, nodes: nodesWhere(codes, (own) => own === code) });
      return { thing: null, color: null, text, remark: counted(sizes[code], "node"), choice };
    };
    return { index: new TextIndex(values), sizes, bonus: 0, hit };
  });
  return [
    { index: new TextIndex(nodes.label), sizes: nodes.degree, bonus: 0.6, hit: nodeHit },
    { index: new TextIndex(clusters.label), sizes: clusters.size, bonus: 0.55, hit: clusterHit },
    ...ofAttributes,
  ];
}

/**
 * The best hits of a folded text, with no node twice.
 * @param {Source[]} sources
 * @param {string} query
 * @returns {Hit[]}
 */
function hitsOf(sources, query) {
  const scored = sources.flatMap(({ index, sizes, bonus, hit }) => {
    /** @type {(match: [number, number]) => number} */
    const scoreOf = ([row, fit]) => fit + bonus + Math.log1p(sizes[row]) / 50;
    return greatest(index.find(query), MOST_HITS, scoreOf).map((match) => ({
      score: scoreOf(match),
      hit: hit(match[0]),
    }));
  });
  const hits = scored.sort((a, b) => b.score - a.score).map(({ hit }) => hit);
  const isFirst = (/** @type {Hit} */ hit) =>
    hit.thing === null || hits.find(({ thing }) => thing === hit.thing) === hit;
  return hits.filter(isFirst).slice(0, MOST_HITS);
}

/**
 * @param {import("./graph.js").Graph} graph
 * @param {(choice: Choice) => void} choose
 */
export function connectSearch(graph, choose) {
  const [input, list] = [byId("query", HTMLInputElement), byId("hits", HTMLUListElement)];
  /** They are indexed when first needed. @type {Source[] | undefined} */
  let sources;
  let current = 0;
  /** @type {(place: number) => void} */
  const point = (place) => {
    const entries = [...list.querySelectorAll("li")];
    current = (place + entries.length) % Math.max(entries.length, 1);
    entries.forEach((own, index) => own.setAttribute("aria-selected", `${index === current}`));
    entries[current]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-expanded", `${entries.length > 0}`);
    input.setAttribute("aria-activedescendant", entries[current]?.id ?? "");
  };
  const close = () => {
    input.value = "";
    list.replaceChildren();
    point(0);
    byId("overlay", HTMLCanvasElement).focus({ preventScroll: true });
  };
  byId("overlay", HTMLCanvasElement).addEventListener("pointerdown", close);
  input.addEventListener("input", () => {
    const query = folded(input.value.replaceAll("\0", " ")).trim();
    const hits = query ? hitsOf((sources ??= sourcesOf(graph)), query) : [];
    const entries = hits.map(({ color, text, remark, choice }, place) => {
      const own = entry(color, text, remark, () => {
        close();
        choose(choice());
      });
      return Object.assign(own, { id: `hit${place}`, role: "option" });
    });
    list.replaceChildren(
      ...(query && hits.length === 0 ? [element("p", "Nothing in this page has that text.")] : entries),
    );
    point(0);
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Enter") list.querySelectorAll("button")[current]?.click();
    else if (event.key === "Escape") close();
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") point(current + (event.key === "ArrowUp" ? -1 : 1));
    else return;
    event.preventDefault();
  });
}
