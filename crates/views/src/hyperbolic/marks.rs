//! Draws the tree as Munzner's H3Viewer does (1998): from the middle outwards, the largest family on screen first,
//! until the rest are too small or the budget is spent.

use std::collections::BinaryHeap;

use glam::{DVec4, Vec3};
use orograph_draw::{PickId, smoothstep};
use orograph_graph::Hierarchy;
use orograph_layout::Isometry;
use orograph_query::Thing;
use orograph_scene::{Candidate, LabelId};
use orograph_stage::thinned;

use crate::diagram::pen::{CurveLayer, LineStyle, NodeLabel, Pen};
use crate::hyperbolic::Ball;

/// A family that would be smaller than this on screen is left out, in points.
const LEAST_FAMILY: f32 = 1.0;
/// What takes a disc of this radius on screen is named, in points.
const NAMED_FROM: f32 = 7.0;
/// A node is offered its name for every so much of the square of the radius of the ball, in square points.
const AREA_PER_NAME: f32 = 1500.0;
/// Ancestors are followed up to this w, whatever their size. Their other children may be large.
const FARTHEST_ANCESTOR: f64 = 1e5;

impl Ball {
    pub(super) fn draw_tree(&self, pen: &mut Pen) {
        let (tree, viewpoint) = (&self.tree, self.viewpoint(pen.camera.pivot));
        let points_per_unit = pen.camera.pixels_per_unit(Vec3::ZERO) / pen.camera.pixels_per_point;
        let size_pt = |vertex: u32, point: DVec4| {
            tree.radius(vertex).tanh() * self.model.project(point).1 * points_per_unit
        };
        // Each family that waits has its size, and the place of its parent vertex and frame among `frames`.
        let (mut frames, mut waiting) = (vec![(viewpoint.vertex, viewpoint.frame)], BinaryHeap::new());
        while let (vertex, frame) = frames[frames.len() - 1]
            && let Some(parent) = tree
                .parent(vertex)
                .filter(|_| frame.origin().w < FARTHEST_ANCESTOR && frames.len() < pen.pieces / 8)
        {
            frames.push((parent, frame * tree.hop(vertex, parent)));
        }
        let lineage = Vec::from_iter(frames.iter().rev().map(|&(vertex, _)| vertex));
        waiting.extend(
            (0..)
                .zip(&frames)
                .map(|(place, &(vertex, frame))| (size_pt(vertex, frame.origin()).to_bits(), place, None)),
        );
        let (top, frame) = frames[frames.len() - 1];
        self.draw_vertex(top, frame.origin(), 1.0, pen);

        let (mut left, mut points) = (pen.pieces as isize, Vec::new());
        while let Some((bits, place, child)) = waiting.pop().filter(|_| left > 0) {
            let (vertex, frame): (u32, Isometry) = frames[place];
            let (vertex, frame) = child.map_or((vertex, frame), |child| (child, frame * tree.step(child)));
            // The last families within the budget, and the smallest, fade in.
            let presence = smoothstep(0.0, 0.15, left as f32 / pen.pieces as f32)
                * smoothstep(LEAST_FAMILY, 2.5 * LEAST_FAMILY, f32::from_bits(bits));
            let (family, own) = (tree.children(vertex), frames.len());
            frames.push((vertex, frame));
            // Of a vast family the widest all show, and a sample of the rest.
            let (widest, others) = family.split_at(family.len().min(pen.pieces / 16));
            let shown = widest.iter().chain(thinned(others, pen.pieces / 12 + 1)).copied();
            let opacity =
                (4.0 / (family.len().min(pen.pieces / 7) as f32).sqrt()).clamp(0.06, 0.8) * presence;
            for (child, seat) in tree.seats(vertex, shown) {
                let point = frame * seat;
                self.draw_vertex(child, point, presence, pen);
                self.trace_geodesic(
                    [frame.origin(), point],
                    points_per_unit * pen.camera.pixels_per_point,
                    &mut points,
                );
                self.draw_branch([vertex, child], &points, opacity, pen);
                left -= points.len() as isize;
                if !tree.children(child).is_empty() && lineage.binary_search(&child).is_err() {
                    let size_pt = Some(size_pt(child, point)).filter(|&size_pt| size_pt > LEAST_FAMILY);
                    waiting.extend(size_pt.map(|size_pt| (size_pt.to_bits(), own, Some(child))));
                }
            }
        }
        pen.name_at_most((points_per_unit.powi(2) / AREA_PER_NAME) as usize + 8);
    }

    fn draw_vertex(&self, vertex: u32, point: DVec4, presence: f32, pen: &mut Pen) {
        let (thing, (at, scale), camera) =
            (self.vertices.things[vertex as usize], self.model.project(point), pen.camera);
        if !self.vertices.is_seen(vertex) || !camera.may_see(at, 0.02) {
            return;
        }
        let size = match thing {
            Thing::Node(node) => pen.size_of(node),
            Thing::Cluster(_) => 2.4 * pen.scene.nodes.scale,
        };
        let (radius_px, point) = (self.dot_radius_px(scale, at, camera) * size, camera.pixels_per_point);
        let clearness = clearness(at, pen);
        pen.dot(thing, at, radius_px, presence * clearness * (radius_px / point).clamp(0.4, 1.0));
        pen.counts.node_count += usize::from(matches!(thing, Thing::Node(_)));
        let room = self.tree.radius(vertex).clamp(0.05, 1.0);
        let room_pt = room * scale * camera.pixels_per_unit(at) / point * clearness;
        // What is near the middle is what the user came for.
        let priority = room_pt * (1.0 + 3.0 * (1.0 - at.length_squared()).powi(4) / (0.02 + at.length()));
        match thing {
            _ if room_pt < NAMED_FROM => {}
            Thing::Node(node) => pen.name_node(NodeLabel { node, at, radius_px, priority, side: None }),
            Thing::Cluster(Hierarchy::ROOT) => {}
            Thing::Cluster(cluster) => pen.name(LabelId::Cluster(cluster), at, |name| Candidate {
                priority: 4.0 * priority,
                gap_px: radius_px + 2.5 * point,
                size_pt: 12.0,
                is_strong: true,
                ..name
            }),
        }
    }

    fn draw_branch(&self, ends: [u32; 2], points: &[Vec3], opacity: f32, pen: &mut Pen) {
        let (scene, settings) = (pen.scene, &pen.scene.edges.settings);
        if !pen.shows_edges() || !ends.into_iter().all(|end| self.vertices.is_seen(end)) {
            return;
        }
        let color = pen.inked(match self.vertices.things[ends[1] as usize] {
            Thing::Node(node) => pen.color_of(node),
            Thing::Cluster(cluster) => scene.nodes.cluster_colors[cluster as usize],
        });
        // The line to a large subtree is a trunk.
        let weight = smoothstep(2.0, 25.0, self.tree.radius(ends[1]) / self.leaf_radius);
        let opacity = if settings.accumulate {
            (opacity * settings.strength * (1.0 + 1.5 * weight)).min(0.85)
        } else {
            1.0
        };
        let opacity = opacity
            * clearness(points[points.len() - 1], pen)
            * pen.dimmed()
            * if pen.palette.edges_glow { 0.6 } else { 1.0 };
        let edge = self.vertices.edges.get(ends[1] as usize).copied().flatten();
        let plain = LineStyle { color, opacity, width_pt: settings.width, tier: CurveLayer::Edge };
        if let Some(ink) = edge.map_or(Some(plain), |edge| pen.ink_of(edge, color, opacity)) {
            pen.line(
                points,
                LineStyle { width_pt: ink.width_pt * (0.9 + 0.5 * weight), ..ink },
                edge.map_or(PickId::None, PickId::Edge),
            );
            pen.counts.edge_count += usize::from(edge.is_some());
        }
    }
}

/// The back of the ball is paler, or it could not be told from the front.
fn clearness(at: Vec3, pen: &Pen) -> f32 {
    if pen.is_whole {
        1.0
    } else {
        0.35 + 0.65 * smoothstep(-0.9, 0.2, at.dot(pen.camera.towards_eye(Vec3::ZERO)))
    }
}
