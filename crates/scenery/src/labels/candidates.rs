//! What could be named in a view, most important first. The walk down the hierarchy stops at
//! clusters that are out of view or small on screen, so its cost follows what is visible.

use glam::{Vec2, Vec3};
use orograph_graph::Hierarchy;

use super::LabelSettings;
use crate::{NodeMarks, Subject, Terrain, Viewer};

/// Radii on screen, in points, from which a top-level cluster and a deeper one are named, and from
/// which the children of a cluster are considered.
const LEAST_TOP_RADIUS: f32 = 17.0;
const LEAST_INNER_RADIUS: f32 = 50.0;
const OPEN_RADIUS: f32 = 45.0;
/// A cluster whose radius is more than this share of the picture's height gives way to its parts.
const MOST_RADIUS_SHARE: f32 = 0.55;
/// Nodes are named once their spacing on screen is this many points.
const LEAST_NODE_SPACING: f32 = 17.0;
const LEAST_NAMESAKE_RADIUS: f32 = 3.0;
/// How much a label that is showing may fall short of any limit.
const HYSTERESIS: f32 = 1.25;
const LANDMARKS: usize = 30;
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
    /// For each cluster, the rank of the node that it is named after, if any.
    namesakes: Vec<Option<u32>>,
    /// Where no clusters are named, the ranks of the nodes that are named from any distance.
    landmarks: Vec<u32>,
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
        let namesake = |(cluster, name): (&orograph_graph::Cluster, &String)| {
            let bears_name = |&rank: &u32| LabelId::Node(rank).text(subject) == name;
            cluster.given_name.is_empty().then(|| cluster.ranks.clone().find(bears_name)).flatten()
        };
        let namesakes = subject.hierarchy.clusters().iter().zip(subject.names).map(namesake).collect();
        let has_regions = subject.layout.is_nested() && subject.hierarchy.depth() > 0;
        let mut landmarks: Vec<u32> = (0..terrain.nodes.len() as u32).filter(|_| !has_regions).collect();
        let degree = |rank: u32| subject.adjacency.degree(subject.hierarchy.nodes()[rank as usize]);
        if landmarks.len() > LANDMARKS {
            landmarks.select_nth_unstable_by_key(LANDMARKS, |&rank| (std::cmp::Reverse(degree(rank)), rank));
            landmarks.truncate(LANDMARKS);
        }
        Self { clusters, namesakes, landmarks, nodes: terrain.nodes.clone() }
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
    priority: f32,
}

/// What the walk down the hierarchy needs to know.
pub struct Search<'a> {
    pub subject: &'a Subject<'a>,
    pub places: &'a Places,
    pub marks: &'a NodeMarks,
    pub settings: &'a LabelSettings,
    pub viewer: &'a Viewer,
    pub was_placed: &'a dyn Fn(LabelId) -> bool,
}

impl Search<'_> {
    pub fn gather(&self) -> Vec<Candidate> {
        let (hierarchy, is_nested) = (self.subject.hierarchy, self.subject.layout.is_nested());
        let landmarks = self.places.landmarks.iter().filter(|_| self.settings.nodes);
        let mut candidates: Vec<Candidate> = landmarks.filter_map(|&rank| self.node(rank)).collect();
        let mut open = vec![Hierarchy::ROOT];
        while let Some(number) = open.pop() {
            let (cluster, (anchor, reach)) =
                (hierarchy.cluster(number), self.places.clusters[number as usize]);
            if !self.viewer.may_see(anchor, reach) {
                continue;
            }
            if self.settings.clusters && is_nested && number != Hierarchy::ROOT && cluster.size() > 1 {
                candidates.extend(self.region(number));
            }
            // The scale at the cluster's nearest point decides whether to look inside.
            let nearest =
                self.viewer.eye.move_towards(anchor, (anchor.distance(self.viewer.eye) - reach).max(1e-6));
            let scale = self.points_per_unit(nearest) * HYSTERESIS;
            if !cluster.is_lowest() {
                let is_open =
                    !is_nested || self.subject.layout.circles[number as usize].radius * scale >= OPEN_RADIUS;
                open.extend(cluster.children.clone().filter(|_| is_open));
            } else if self.settings.nodes
                && self.subject.spacing_in(number) * scale * prominence(usize::MAX) >= LEAST_NODE_SPACING
            {
                candidates.extend(cluster.ranks.clone().filter_map(|rank| self.node_if_near(rank, number)));
            }
        }
        candidates.sort_by(|a, b| b.priority.total_cmp(&a.priority).then(a.id.cmp(&b.id)));
        candidates.truncate(MOST_CANDIDATES);
        candidates
    }

    /// The scale at a point, raised or lowered by the wish for more or larger labels.
    fn points_per_unit(&self, point: Vec3) -> f32 {
        self.viewer.pixels_per_unit(point) / self.viewer.pixels_per_point * self.settings.density.sqrt()
            / self.settings.size
    }

    fn grace(&self, id: LabelId) -> f32 {
        if (self.was_placed)(id) { HYSTERESIS } else { 1.0 }
    }

    fn in_view(&self, point: Vec3) -> Option<Vec2> {
        self.viewer
            .project(point)
            .filter(|at| at.cmpge(Vec2::ZERO).all() && at.cmple(self.viewer.size_px).all())
    }

    fn region(&self, number: u32) -> Option<Candidate> {
        let (hierarchy, id) = (self.subject.hierarchy, LabelId::Cluster(number));
        let (cluster, anchor) = (hierarchy.cluster(number), self.places.cluster(number));
        let (radius, is_top) = (self.subject.layout.circles[number as usize].radius, cluster.depth == 1);
        let radius_pt = radius * self.points_per_unit(anchor) * self.grace(id);
        let share_of_view = radius * self.viewer.pixels_per_unit(anchor) / self.viewer.size_px.min_element();
        if radius_pt < if is_top { LEAST_TOP_RADIUS } else { LEAST_INNER_RADIUS }
            || share_of_view > MOST_RADIUS_SHARE * self.grace(id)
        {
            return None;
        }

        // Type size follows the cluster's share of its largest sibling, so it never changes.
        let largest = hierarchy.cluster(hierarchy.cluster(cluster.parent).children.start).size();
        let share = (cluster.size() as f32 / largest as f32).sqrt();
        let size_pt = if is_top { (8.5 + 6.5 * share).max(11.0) } else { 11.0 + share };
        let priority = 1000.0 * radius_pt * if is_top { 3.0 } else { 1.0 };
        // Once the node that a cluster is named after can be made out, the name belongs beside it.
        let is_plain = |&rank: &u32| {
            let radius_pt =
                self.marks.radii[rank as usize] * self.points_per_unit(self.places.nodes[rank as usize]);
            self.settings.nodes && radius_pt * self.grace(LabelId::Node(rank)) >= LEAST_NAMESAKE_RADIUS
        };
        if let Some(rank) = self.places.namesakes[number as usize].filter(is_plain) {
            return Some(Candidate { size_pt, is_strong: true, priority, ..self.node(rank)? });
        }

        Some(Candidate {
            id,
            anchor,
            at_px: self.in_view(anchor)?,
            gap_px: 0.0,
            leeway: 0.2 * radius,
            size_pt,
            is_strong: true,
            priority,
        })
    }

    fn node_if_near(&self, rank: u32, cluster: u32) -> Option<Candidate> {
        let room_pt = self.subject.spacing_in(cluster)
            * self.points_per_unit(self.places.nodes[rank as usize])
            * prominence(self.degree(rank));
        let is_near = room_pt * HYSTERESIS >= LEAST_NODE_SPACING
            && room_pt * self.grace(LabelId::Node(rank)) >= LEAST_NODE_SPACING;
        is_near.then(|| self.node(rank)).flatten()
    }

    fn node(&self, rank: u32) -> Option<Candidate> {
        let (id, anchor, radius) =
            (LabelId::Node(rank), self.places.nodes[rank as usize], self.marks.radii[rank as usize]);
        let (at_px, scale, point) =
            (self.in_view(anchor)?, self.viewer.pixels_per_unit(anchor), self.viewer.pixels_per_point);
        let nearness = scale / self.viewer.focal_length_px;
        Some(Candidate {
            id,
            anchor,
            at_px,
            gap_px: NodeMarks::radius_px(radius * scale, point) + 2.5 * point,
            leeway: 2.0 * radius + 4.0 * point / scale,
            size_pt: 11.0,
            is_strong: false,
            priority: ((1.0 + self.degree(rank) as f32) * nearness).sqrt() * self.grace(id).powi(2),
        })
    }

    fn degree(&self, rank: u32) -> usize {
        self.subject.adjacency.degree(self.subject.hierarchy.nodes()[rank as usize])
    }
}

/// Hubs are named from farther away than leaves.
fn prominence(degree: usize) -> f32 {
    0.4 + 0.1 * (degree as f32).min(100.0).sqrt()
}
