//! Camera poses that frame the landscape, or one place in it.

use glam::{Mat4, Quat, Vec2, Vec3};
use orograph_graph::Hierarchy;
use orograph_layout::Circle;
use orograph_stage::{choice, section};

use crate::{Rect, SceneryError, Subject, Terrain, Viewer, plane_from_world, thinned, world_from_plane};

/// The flattest and the steepest oblique view, in degrees.
const OBLIQUE: [f32; 2] = [36.0, 54.0];

choice! {
    /// Where the camera looks from.
    View {
        /// Obliquely from the south.
        Overview = "overview",
        /// Straight down, with north up.
        Top = "top",
        /// From just above the sea.
        Side = "side",
        /// Obliquely from under the surface.
        Below = "below",
    }
}

section! {
    /// Where the camera starts, and where Home takes it.
    CameraSettings {
        /// Where the camera looks from.
        view: View = View::Overview;
        /// The name of a cluster, or the label or id of a node, to frame; empty frames everything.
        focus: String = String::new();
        /// Degrees to walk anticlockwise around the landscape, from the south.
        turn: f32 = 0.0, -180.0..=180.0;
        /// Moves closer than the framing would.
        zoom: f32 = 1.0, 0.25..=100.0;
    }
}

/// The part of a picture that the landscape should fill.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// The size of the picture.
    pub size_px: Vec2,
    /// The part to fill.
    pub window: Rect,
    /// A corner on the left to keep the land out of.
    pub avoid: Rect,
}

impl Stage {
    /// All of a picture.
    pub fn whole(size_px: Vec2) -> Self {
        Self { size_px, window: Rect::at(Vec2::ZERO, size_px), avoid: Rect::default() }
    }
}

/// A camera that orbits a point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    /// The point that it looks at.
    pub focus: Vec3,
    /// Radians anticlockwise from the south.
    pub yaw: f32,
    /// Radians above the horizon.
    pub pitch: f32,
    /// The distance from the focus.
    pub distance: f32,
}

impl Pose {
    /// The vertical field of view, in radians.
    pub const FIELD_OF_VIEW: f32 = 0.7;

    /// The camera's turn. Unturned, it looks along negative z.
    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.yaw) * Quat::from_rotation_x(-self.pitch)
    }

    /// Where the camera is.
    pub fn eye(&self) -> Vec3 {
        self.focus + self.rotation() * Vec3::Z * self.distance
    }

    /// What the camera sees in a picture of this size.
    pub fn viewer(&self, size_px: Vec2, pixels_per_point: f32) -> Viewer {
        let clip_from_view =
            Mat4::perspective_infinite_reverse_rh(Self::FIELD_OF_VIEW, size_px.x / size_px.y, 1e-4);
        Viewer::new(
            Mat4::from_rotation_translation(self.rotation(), self.eye()),
            clip_from_view,
            size_px,
            pixels_per_point,
        )
    }

    /// The pose that fills the stage with what the settings name.
    pub fn framing(
        subject: &Subject,
        terrain: &Terrain,
        settings: &CameraSettings,
        stage: &Stage,
    ) -> Result<Self, SceneryError> {
        let is_whole = settings.focus.is_empty();
        let points =
            if is_whole { outline(terrain) } else { surroundings(subject, terrain, &settings.focus)? };
        let degrees: f32 = match settings.view {
            View::Overview if is_whole => 37.0,
            View::Overview => 52.0,
            View::Top => 89.99,
            View::Side => 17.5,
            View::Below => -42.0,
        };
        let (low, high) = points
            .iter()
            .fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(low, high), &at| (low.min(at), high.max(at)));
        let span = low.distance(high).max(1e-4);
        let mut pose = Self {
            focus: low.midpoint(high),
            yaw: settings.turn.to_radians(),
            pitch: degrees.to_radians(),
            distance: 2.0 * span,
        };

        let may_tilt = is_whole && matches!(settings.view, View::Overview | View::Below);
        let mut window = stage.window;
        let margin = if settings.view == View::Side { 1.0 } else { 0.95 };
        for step in 0..64 {
            let viewer = pose.viewer(stage.size_px, 1.0);
            let is_covered = |&point: &Vec3| {
                viewer.project(point).is_some_and(|at| stage.avoid.holds(&Rect::at(at, Vec2::ZERO)))
            };
            if is_whole && (16..48).contains(&step) && points.iter().any(is_covered) {
                window.min.x += stage.avoid.max.x.min(0.14 * stage.size_px.x) / 32.0;
            }
            let filled = window.size().max(Vec2::ONE) * margin;
            let seen = Rect::around(points.iter().filter_map(|&point| viewer.project(point)));
            let shift = (seen.centre() - window.centre()) * pose.distance / viewer.focal_length_px;
            pose.focus += pose.rotation() * Vec3::new(shift.x, -shift.y, 0.0) * 0.6;
            pose.distance = (pose.distance * (seen.size() / filled).max_element().powf(0.5)).max(0.6 * span);
            if may_tilt {
                // Tilt until the island has the shape of the window.
                let share = seen.size() / filled;
                let tilt = (pose.pitch.abs() * (share.x / share.y).powf(0.3))
                    .clamp(OBLIQUE[0].to_radians(), OBLIQUE[1].to_radians());
                pose.pitch = tilt.copysign(pose.pitch);
            }
        }
        // Slide the focus along the line of sight to the level of the land, so that orbits turn about it.
        let (back, level) = (pose.rotation() * Vec3::Z, low.y + 0.3 * (high.y - low.y));
        let slide = ((level - pose.focus.y) / back.y).clamp(-0.3 * span, 0.3 * span);
        pose.focus += back * slide;
        pose.distance = (pose.distance - slide) / settings.zoom;
        while settings.view != View::Below
            && terrain.clearance(pose.eye()) < 0.05 * pose.distance
            && pose.pitch < 1.5
        {
            pose.pitch += 0.02;
        }
        Ok(pose)
    }
}

/// Points that span the land: nodes, and the coast and peaks near them.
fn outline(terrain: &Terrain) -> Vec<Vec3> {
    let is_dry_plain = terrain.levels.at(Vec2::splat(2.0)) > 0.0;
    let least = if is_dry_plain { 0.9 * terrain.peak_height } else { 0.0 };
    let grid = (0..96 * 96).map(|index| Vec2::new((index % 96) as f32, (index / 96) as f32) / 40.0 - 1.2);
    let land = grid.map(|point| world_from_plane(point, terrain.broad_height_at(point)));
    let margin = Vec3::new(0.03, 0.0, 0.03);
    // A sample could miss a lone islet, so the outermost nodes are added.
    let nodes = thinned(&terrain.nodes, 3000).chain(&terrain.outermost);
    land.filter(|&point| point.y > least && plane_from_world(point).length() < 1.2)
        .chain(nodes.flat_map(|&node| [node - margin, node + margin]))
        .collect()
}

/// Points that span a cluster, or the lowest cluster's worth of ground around a node.
fn surroundings(subject: &Subject, terrain: &Terrain, name: &str) -> Result<Vec<Vec3>, SceneryError> {
    let (graph, hierarchy, wanted) = (subject.graph, subject.hierarchy, name.to_lowercase());
    let find = |matches: &dyn Fn(&str) -> bool| {
        let cluster = subject.names.iter().position(|name| matches(name)).map(|cluster| {
            Circle::around(
                subject.layout.positions[hierarchy.clusters()[cluster].span()]
                    .iter()
                    .map(|&node| Circle::new(node, 0.0)),
            )
        });
        cluster
            .filter(|_| subject.layout.is_nested())
            .map(|circle| {
                (circle.centre, (1.1 * circle.radius).max(2.0 * subject.spacing_in(Hierarchy::ROOT)))
            })
            .or_else(|| {
                let node = (0..graph.node_count() as u32)
                    .find(|&node| matches(graph.label(node)) || matches(graph.ids.get(node as usize)))?;
                let rank = hierarchy.ranks()[node as usize];
                Some((
                    subject.layout.positions[rank as usize],
                    4.0 * subject.spacing_in(hierarchy.lowest_at(rank)),
                ))
            })
    };
    let found = find(&|text| text == name).or_else(|| find(&|text| text.to_lowercase() == wanted));
    let (centre, radius) =
        found.or_else(|| find(&|text| text.to_lowercase().contains(&wanted))).ok_or_else(|| {
            SceneryError::setting(
                "camera.focus",
                format!("no cluster or node is called `{name}`"),
                "give a name that shows on the map, or part of one",
            )
        })?;
    let ring = |share: f32| {
        (0..32).map(move |step| {
            centre + Vec2::from_angle(step as f32 * std::f32::consts::TAU / 32.0) * radius * share
        })
    };
    Ok([0.0, 0.35, 0.7, 1.0].into_iter().flat_map(ring).map(|point| terrain.ground_at(point)).collect())
}
