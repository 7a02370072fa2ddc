// The card of what is selected: a node's attributes and neighbours, or the members of a cluster.

import { counted, element, entry } from "./dom.js";
import { RUNS_DOWN, RUNS_UP, clustersAround, edgesOf, labelOf, otherEnd } from "./graph.js";

/** A list grows by so many entries at a time. */
const ENTRIES_AT_ONCE = 30;

/** @typedef {import("./graph.js").Graph} Graph */

/**
 * A heading and a list, or nothing if that would be empty.
 * @template T
 * @param {string} heading
 * @param {T[]} items
 * @param {(item: T) => HTMLLIElement} entryOf
 * @returns {HTMLElement[]}
 */
function section(heading, items, entryOf) {
  const list = element("ul");
  const extend = () => {
    const start = list.children.length;
    list.append(...items.slice(start, start + ENTRIES_AT_ONCE).map(entryOf));
    const left = items.length - list.children.length;
    const more = entry(null, `${left.toLocaleString("en")} more…`, "", () => {
      more.remove();
      extend();
      list.children[start + ENTRIES_AT_ONCE].querySelector("button")?.focus();
    });
    if (left > 0) list.append(more);
  };
  extend();
  return items.length > 0 ? [element("h3", heading), list] : [];
}

/**
 * @param {import("./scene.js").Scene} scene
 * @param {import("./search.js").Choice} choice
 * @param {number[]} members
 * @param {(thing: Thing) => void} visit
 * @returns {HTMLElement[]}
 */
export function cardOf({ graph, findings }, choice, members, visit) {
  const { nodes, clusters } = graph;
  /** @type {(node: number, remark?: string) => HTMLLIElement} */
  const nodeEntry = (node, remark = counted(nodes.degree[node], "neighbour")) =>
    entry(nodes.color[node], nodes.label[node], remark, () => visit(node));
  /** @type {(cluster: number) => HTMLLIElement} */
  const clusterEntry = (cluster) =>
    entry(clusters.color[cluster], clusters.label[cluster], counted(clusters.size[cluster], "node"), () =>
      visit(~cluster),
    );
  const leaders = () =>
    section(
      "Nodes, by their neighbours",
      [...members].sort((a, b) => nodes.degree[b] - nodes.degree[a]),
      (node) => nodeEntry(node),
    );
  if (!("thing" in choice))
    return [element("h2", choice.title), element("small", counted(members.length, "node")), ...leaders()];

  const { thing } = choice;
  const title = element("h2", labelOf(graph, thing) || "(no label)");
  const notes = findings.notes.filter(([own]) => own === thing).map(([, text]) => element("p", text));
  const around = section("In the clusters", clustersAround(graph, thing), clusterEntry);
  if (thing < 0) {
    const parts = [...clusters.parent.keys()].filter((cluster) => clusters.parent[cluster] === ~thing);
    const size = `Cluster of ${counted(clusters.size[~thing], "node")}${held(members.length, clusters.size[~thing])}`;
    return [
      title,
      element("small", size),
      ...notes,
      ...around,
      ...section("Subclusters", parts, clusterEntry),
      ...leaders(),
    ];
  }

  const values = graph.attributes.flatMap(({ title, values, codes }) => {
    const value = values[codes[thing]];
    return value ? [element("dt", title), element("dd", value)] : [];
  });
  const groups = neighboursOf(graph, thing);
  const count = new Set(groups.flatMap(([, links]) => links.map(({ node }) => node)).filter((node) => node !== thing))
    .size;
  return [
    title,
    element("small", `${counted(nodes.degree[thing], "neighbour")}${held(count, nodes.degree[thing])}`),
    ...notes,
    element("dl", ...values),
    ...around,
    ...groups.flatMap(([heading, links]) =>
      section(`${heading} (${links.length.toLocaleString("en")})`, links, ({ node, weight }) =>
        nodeEntry(node, weight && `weight ${weight}`),
      ),
    ),
  ];
}

/** @type {(count: number, all: number) => string} */
const held = (count, all) => (count < all ? `, of which this page has ${count.toLocaleString("en")}` : "");

/**
 * The other ends of a node's edges under a heading for each direction, strongest first.
 * @param {Graph} graph
 * @param {number} own
 * @returns {[string, { node: number, weight: string | undefined }[]][]}
 */
function neighboursOf(graph, own) {
  const { flags, low, weights } = graph.edges;
  const links = [...edgesOf(graph, own)].map((edge) => {
    const way = flags(edge) & (RUNS_UP | RUNS_DOWN);
    const direction = way === 0 ? "Neighbours" : (way === RUNS_UP) === (low[edge] === own) ? "Edges to" : "Edges from";
    const heading = otherEnd(graph, edge, own) === own ? "Self-loop" : direction;
    const weight = weights?.values[weights.codes[edge]];
    return { heading, node: otherEnd(graph, edge, own), weight, strength: Number(weight?.replaceAll(",", "")) || 0 };
  });
  links.sort((a, b) => b.strength - a.strength || graph.nodes.degree[b.node] - graph.nodes.degree[a.node]);
  return ["Neighbours", "Edges to", "Edges from", "Self-loop"].map((heading) => [
    heading,
    links.filter((link) => link.heading === heading),
  ]);
}
