//! What could be named in a view, most important first. The walk down the hierarchy stops at
//! clusters that are out of view or small on screen, so its cost follows what is visible.

use glam::{Vec2, Vec3};
use orograph_graph::Hierarchy;

use super::LabelSettings;
use crate::{NodeMarks, Subject, Terrain, Viewer};

/// Radii on screen, in points, from which a top-level cluster and a deeper one are named, and from
/// which the children of a cluster are considered.
const LEAST_TOP_RADIUS: f32 = 17.0;
const LEAST_INNER_RADIUS: f32 = 42.0;
const OPEN_RADIUS: f32 = 45.0;
/// A cluster whose radius is more than this share of the picture's height gives way to its parts.
const MOST_RADIUS_SHARE: f32 = 0.55;
/// Nodes are named once their spacing on screen is this many points.
const LEAST_NODE_SPACING: f32 = 17.0;
/// How much a label that is showing may fall short of any limit.
const HYSTERESIS: f32 = 1.25;
const MOST_CANDIDATES: usize = 3000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LabelId {
    Cluster(u32),
    /// By rank.
    Node(u32),
}

impl LabelId {
    pub fn text<'a>(self, subject: &Subject<'a>) -> &'a str {
        match self {
            Self::Cluster(cluster) => &subject.names[cluster as usize],
            Self::Node(rank) => subject.graph.label(subject.hierarchy.nodes()[rank as usize]),
        }
    }
}

/// Where the clusters and nodes are in the world.
#[derive(Debug, Clone)]
pub struct Places {
    /// The point at which each cluster is named, and the radius around it that holds its nodes.
    clusters: Vec<(Vec3, f32)>,
    nodes: Vec<Vec3>,
}

impl Places {
    /// Sets every cluster on the land.
    pub fn new(subject: &Subject, terrain: &Terrain) -> Self {
        let place = |(cluster, circle): (&orograph_graph::Cluster, &orograph_layout::Circle)| {
            let nodes = &terrain.nodes[cluster.span()];
            let mut anchor = terrain.ground_at(circle.centre);
            anchor.y = anchor.y.max(nodes.iter().map(|node| node.y).sum::<f32>() / nodes.len().max(1) as f32);
            (anchor, nodes.iter().map(|node| node.distance_squared(anchor)).fold(0.0, f32::max).sqrt())
        };
        let clusters = subject.hierarchy.clusters().iter().zip(&subject.layout.circles).map(place).collect();
        Self { clusters, nodes: terrain.nodes.clone() }
    }

    /// The point of the world at the middle of a cluster.
    pub fn cluster(&self, cluster: u32) -> Vec3 {
        self.clusters[cluster as usize].0
    }
}

pub struct Candidate {
    pub id: LabelId,
    pub anchor: Vec3,
    pub at_px: Vec2,
    /// How far the label stands off its anchor.
    pub gap_px: f32,
    /// How far behind a ridge the anchor may be and still count as seen.
    pub leeway: f32,
    pub size_pt: f32,
    pub is_strong: bool,
    pub was_placed: bool,
    priority: f32,
}

pub fn gather(
    subject: &Subject,
    places: &Places,
    marks: &NodeMarks,
    settings: &LabelSettings,
    viewer: &Viewer,
    was_placed: impl Fn(LabelId) -> bool,
) -> Vec<Candidate> {
    let (hierarchy, point) = (subject.hierarchy, viewer.pixels_per_point);
    let is_nested = subject.layout.is_nested();
    let generosity = settings.density.sqrt() / settings.size;
    let in_view = |anchor: Vec3| {
        viewer.project(anchor).filter(|at| at.cmpge(Vec2::ZERO).all() && at.cmple(viewer.size_px).all())
    };
    let grace = |was_placed: bool| if was_placed { HYSTERESIS } else { 1.0 };

    let mut candidates = Vec::new();
    let mut open = vec![Hierarchy::ROOT];
    while let Some(number) = open.pop() {
        let (cluster, (anchor, reach)) = (hierarchy.cluster(number), places.clusters[number as usize]);
        if !viewer.may_see(anchor, reach) {
            continue;
        }
        let radius = subject.layout.circles[number as usize].radius;
        let radius_pt = radius * viewer.pixels_per_unit(anchor) / point;
        // The scale at the cluster's nearest point decides whether to look inside.
        let nearest_scale = viewer.focal_length_px / (anchor.distance(viewer.eye) - reach).max(1e-6) / point
            * generosity
            * HYSTERESIS;

        if settings.clusters && is_nested && number != Hierarchy::ROOT && cluster.size() > 1 {
            let (id, is_top) = (LabelId::Cluster(number), cluster.depth == 1);
            let was_placed = was_placed(id);
            let least = if is_top { LEAST_TOP_RADIUS } else { LEAST_INNER_RADIUS };
            let fits = radius_pt * generosity * grace(was_placed) >= least
                && radius_pt * point <= MOST_RADIUS_SHARE * viewer.size_px.min_element() * grace(was_placed);
            if let Some(at_px) = in_view(anchor).filter(|_| fits) {
                // Type size follows the cluster's share of its largest sibling, so it never changes.
                let largest = hierarchy.cluster(hierarchy.cluster(cluster.parent).children.start).size();
                let share = (cluster.size() as f32 / largest as f32).sqrt();
                let size_pt = if is_top { 10.0 + 6.0 * share } else { 11.5 + 2.0 * share };
                let priority = 1000.0 * radius_pt * grace(was_placed) * if is_top { 3.0 } else { 1.0 };
                candidates.push(Candidate {
                    id,
                    anchor,
                    at_px,
                    gap_px: 0.0,
                    leeway: 0.2 * radius,
                    size_pt,
                    is_strong: true,
                    was_placed,
                    priority,
                });
            }
        }

        if !cluster.is_lowest()
            && (radius * nearest_scale >= OPEN_RADIUS || !is_nested || number == Hierarchy::ROOT)
        {
            open.extend(cluster.children.clone());
        }
        let spacing = subject.spacing_in(number);
        if !(cluster.is_lowest()
            && settings.nodes
            && spacing * nearest_scale * prominence(cluster.size()) >= LEAST_NODE_SPACING)
        {
            continue;
        }
        for rank in cluster.ranks.clone() {
            let (id, anchor) = (LabelId::Node(rank), places.nodes[rank as usize]);
            let (scale, degree) =
                (viewer.pixels_per_unit(anchor), subject.adjacency.degree(hierarchy.nodes()[rank as usize]));
            let room_pt = spacing * scale / point * generosity * prominence(degree.min(cluster.size()));
            let Some(at_px) = (room_pt * HYSTERESIS >= LEAST_NODE_SPACING).then(|| in_view(anchor)).flatten()
            else {
                continue;
            };
            let was_placed = was_placed(id);
            if room_pt * grace(was_placed) >= LEAST_NODE_SPACING {
                let radius = marks.radii[rank as usize];
                let gap_px = (radius * scale).min(NodeMarks::LARGEST_RADIUS_PT * point) + 2.5 * point;
                let priority = (1.0 + degree as f32).sqrt()
                    * (scale / viewer.focal_length_px).sqrt()
                    * grace(was_placed).powi(2);
                let leeway = 2.0 * radius + 2.0 * point / scale;
                candidates.push(Candidate {
                    id,
                    anchor,
                    at_px,
                    gap_px,
                    leeway,
                    size_pt: 11.0,
                    is_strong: false,
                    was_placed,
                    priority,
                });
            }
        }
    }
    candidates.sort_by(|a, b| b.priority.total_cmp(&a.priority).then(a.id.cmp(&b.id)));
    candidates.truncate(MOST_CANDIDATES);
    candidates
}

/// Hubs are named from farther away than leaves.
fn prominence(degree: usize) -> f32 {
    0.45 + 0.12 * (degree as f32).min(400.0).sqrt()
}
