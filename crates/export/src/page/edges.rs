//! The edges that a page holds. Repeats are one, as on the map.

use std::sync::atomic::{AtomicU32, Ordering};

use orograph_lod::{EdgeIndex, Line};
use orograph_scene::{EdgesShown, ViewContext};
use orograph_stage::{Cancelled, Progress, brief};
use rayon::prelude::*;
use serde_json::json;

use super::attributes::dictionary;
use super::block::{Block, fitted, fixed, logarithmic, rounded};
use super::nodes::{Subset, color_code};

/// The viewer indexes every edge from both ends when it starts.
const MOST_EDGES: usize = 12_000_000;

/// The flags of an edge, as `assets/web/graph.js` has them.
const RUNS_UP: i32 = 1;
const RUNS_DOWN: i32 = 2;
const HAS_OPPOSITE: i32 = 4;
const IS_HIDDEN: i32 = 8;

#[derive(Clone, Copy)]
struct Edge {
    /// The slots of its ends, the lower first.
    slots: [u32; 2],
    number: u32,
}

/// The distinct edges among the nodes of a page.
pub struct Edges<'a> {
    scene: &'a ViewContext<'a>,
    nodes: &'a Subset,
    has_weights: bool,
    /// In the order of their slots.
    all: Vec<Edge>,
    /// How many there are among all nodes that pass the filter.
    pub total: usize,
}

impl<'a> Edges<'a> {
    pub fn new(scene: &'a ViewContext<'a>, nodes: &'a Subset, has_weights: bool) -> Self {
        let context = &scene.context;
        let upwards = |slot: u32| {
            let runs =
                context.edge_index.arcs(slot).chunk_by(|a, b| a.0 == b.0).filter(move |run| run[0].0 > slot);
            let others = runs.flat_map(move |run| {
                let distinct = EdgeIndex::distinct(context.graph, context.node_in(slot), run);
                distinct.map(move |number| Edge { slots: [slot, run[0].0], number })
            });
            let first_loop = context.edge_index.joining([slot; 2]).first();
            first_loop.map(|&(_, number)| Edge { slots: [slot; 2], number }).into_iter().chain(others)
        };
        let mut all: Vec<Edge> =
            (0..context.lod.shown.len() as u32).into_par_iter().flat_map_iter(upwards).collect();
        let total = all.len();
        all.retain(|edge| edge.slots.iter().all(|&slot| nodes.place_of(slot).is_some()));
        Self { scene, nodes, has_weights, all, total }
    }

    /// The blocks of as many as fit into `room` bytes, and their number.
    pub fn blocks(&self, room: usize, progress: &Progress) -> Result<(Vec<Block>, usize), Cancelled> {
        let precedence = std::cell::LazyCell::new(|| self.precedence());
        fitted(self.all.len().min(MOST_EDGES), room, |most| {
            progress.check()?;
            if most == self.all.len() {
                return Ok(self.encoded(&self.all));
            }
            let first_dropped = *precedence.clone().select_nth_unstable(most).1;
            let kept = self.all.iter().zip(&*precedence).filter(|(_, own)| **own < first_dropped);
            Ok(self.encoded(&Vec::from_iter(kept.map(|(&edge, _)| edge))))
        })
    }

    /// For each edge a key of its own, which is lower if it is to be kept sooner. Every node keeps its strongest edge before
    /// any keeps its second, and of equal ones, that to the better linked neighbour.
    fn precedence(&self) -> Vec<u64> {
        let index = self.scene.context.edge_index;
        let places = Vec::from_iter(self.scene.context.graph.edges.iter().map(|_| AtomicU32::new(u32::MAX)));
        self.nodes.members.par_iter().for_each_init(Vec::new, |runs, &slot| {
            runs.clear();
            let held = index
                .arcs(slot)
                .chunk_by(|a, b| a.0 == b.0)
                .filter(|run| self.nodes.place_of(run[0].0).is_some());
            runs.extend(held.map(|run| {
                (
                    run.iter().map(|&(_, edge)| index.weight(edge)).sum::<f32>(),
                    index.arcs(run[0].0).len(),
                    run,
                )
            }));
            runs.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
            for (place, (.., run)) in (0..).zip(&*runs) {
                run.iter()
                    .for_each(|&(_, edge)| _ = places[edge as usize].fetch_min(place, Ordering::Relaxed));
            }
        });
        // An odd factor shuffles the numbers, so that no part of the file is favoured.
        let key = |edge: &Edge| {
            u64::from(places[edge.number as usize].load(Ordering::Relaxed)) << 32
                | u64::from(edge.number.wrapping_mul(0x9e37_79b1))
        };
        self.all.iter().map(key).collect()
    }

    fn encoded(&self, edges: &[Edge]) -> Vec<Block> {
        let (scene, context) = (self.scene, &self.scene.context);
        let line = |edge: &Edge| Line::of_edge(edge.number, edge.slots, context);
        let places = |edge: &Edge| edge.slots.map(|slot| self.nodes.place_of(slot).unwrap_or(0) as i32);
        let ends = |edge: &Edge| edge.slots.map(|slot| scene.node_position(slot));
        let column = |name: &str, value: &(dyn Fn(&Edge) -> i32 + Sync)| {
            let values: Vec<i32> = edges.par_iter().map(value).collect();
            // The viewer repeats the value of a column that has only one.
            let count = if values.iter().all(|&value| value == values[0]) { 1 } else { values.len() };
            Block::integers(format!("edges.{name}"), values.into_iter().take(count))
        };

        let mut counts = vec![0; self.nodes.members.len()];
        let mut last = [-1; 2];
        let gaps = edges.iter().map(places).map(|[low, high]| {
            counts[low as usize] += 1;
            let before = std::mem::replace(&mut last, [low, high]);
            high - if before[0] == low { before[1] } else { low }
        });
        let mut blocks = vec![
            Block::integers("edges.gap", gaps),
            column("flags", &|edge| self.flags(edge, &line(edge))),
            column("color", &|edge| {
                scene.edges.color_of(&line(edge), context, scene.nodes).map_or(-1, color_code)
            }),
            column("width", &|edge| logarithmic(scene.edges.width_and_strength(&line(edge)).0)),
            column("lift", &|edge| fixed(scene.edges.lift(ends(edge), scene.ground)) & !7),
        ];
        blocks.push(Block::integers("edges.count", counts));

        let detour = |(place, edge): (usize, &Edge)| {
            let [[_, out], [back, _]] = scene.ground.round_the_globe(ends(edge))?;
            let sides = [out, back].map(|side| side.to_array().map(|part| rounded(part, 4)));
            Some(json!([place, sides]))
        };
        blocks.push(Block::json("edges.detours", &edges.iter().enumerate().filter_map(detour).collect()));
        if self.has_weights {
            blocks.extend(dictionary(
                "edges.weight",
                edges.iter().map(|edge| brief(self.summed_weight(edge)).into()),
            ));
        }
        blocks
    }

    fn flags(&self, edge: &Edge, line: &Line) -> i32 {
        let (context, marks) = (&self.scene.context, self.scene.edges);
        let way = match context.graph.edges[edge.number as usize] {
            _ if !context.graph.is_directed(edge.number as usize) => 0,
            [source, _] if source == context.node_in(edge.slots[0]) => RUNS_UP,
            _ => RUNS_DOWN,
        };
        let is_hidden = marks.settings.show == EdgesShown::None || !marks.shows(line, context);
        way | (HAS_OPPOSITE * i32::from(line.has_opposite(context))) | (IS_HIDDEN * i32::from(is_hidden))
    }

    /// The weight that the file gives an edge, with those of its repeats.
    fn summed_weight(&self, edge: &Edge) -> f64 {
        let (graph, alike) = (self.scene.context.graph, self.scene.context.edge_index.joining(edge.slots));
        let course = graph.course(edge.number as usize);
        alike
            .iter()
            .map(|&(_, own)| own as usize)
            .filter(|&own| graph.course(own) == course)
            .map(|own| graph.weight(own))
            .sum()
    }
}
