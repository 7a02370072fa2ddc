//! The course of each tie: of a few gentle curves, the one that best keeps clear of names, hills and stronger ties.
//!
//! A tie starts well inside its region but short of the middle, on the side of its partner. So the ties of one region never meet
//! in a point, which would look like a hub node.

use std::sync::Arc;

use glam::{Vec2, Vec3};
use orograph_draw::{TieLine, plane_from_world, world_from_plane};
use orograph_layout::Circle;

use crate::anchors::Anchors;
use crate::ground::Ground;
use crate::ties::sums::Tie;
use orograph_lod::GraphContext;

/// The points of a route.
const POINTS: usize = 33;
/// The angles from the straight way at which a tie may leave a region, and the bends of its middle as shares of its length.
const TURNS: [f32; 7] = [0.0, -0.25, 0.25, -0.55, 0.55, -0.9, 0.9];
const BENDS: [f32; 6] = [-0.1, 0.1, -0.24, 0.24, -0.42, 0.42];
/// The side of the grid of costs: for one tie, and for several, which must tell each other's routes apart.
const GRID_SIDES: [usize; 2] = [24, 64];
/// What a step costs on the highest hill, on a name and on another tie, where one on the open plain costs 1.
const HILL_COST: f32 = 1.5;
const NAME_COST: f32 = 7.0;
const TIE_COST: f32 = 6.0;
/// Ends of ties that are nearer each other than this share of the radius of their region cost up to so many lengths of the tie.
const PORT_SPACING: f32 = 0.25;
const PORT_COST: f32 = 3.0;
/// So many of the largest clusters beside an end have names to avoid.
const MOST_NAMES: usize = 128;

/// What routes are laid over.
#[derive(Clone, Copy)]
pub struct Router<'a> {
    pub context: &'a GraphContext<'a>,
    pub ground: &'a Ground,
    pub anchors: &'a Anchors,
}

impl Router<'_> {
    /// The route of each tie. Later ones give way to earlier ones.
    pub fn route(&self, ties: &[Tie]) -> Vec<Arc<[Vec3]>> {
        if ties.is_empty() {
            return Vec::new();
        }
        let (mut costs, mut taken_ports) = (self.costs(ties), Vec::<Vec2>::new());
        let route = |tie: &Tie| {
            let port = |ends: [u32; 2], turn: f32| {
                let (point, apart) = (self.port(ends, turn), PORT_SPACING * self.disc(ends[0]).radius);
                (
                    point,
                    turn,
                    taken_ports
                        .iter()
                        .map(|other| (1.0 - other.distance(point) / apart).max(0.0))
                        .sum::<f32>(),
                )
            };
            let [starts, ends] =
                [tie.ends, tie.reversed().ends].map(|ends| TURNS.map(|turn| port(ends, turn)));
            let mut best = (f32::INFINITY, [starts[0].0, starts[0].0, ends[0].0]);
            let span = starts[0].0.distance(ends[0].0);
            for ((start, start_turn, start_crowding), (end, end_turn, end_crowding)) in
                starts.into_iter().flat_map(|start| ends.map(|end| (start, end)))
            {
                for bend in BENDS {
                    let curve = [start, start.midpoint(end) + (end - start).perp() * bend, end];
                    // A curve should leave each region heading outwards.
                    let kink = (start_turn - 2.0 * bend).powi(2) + (end_turn + 2.0 * bend).powi(2);
                    let penalty =
                        span * (0.5 * kink + bend * bend + PORT_COST * (start_crowding + end_crowding));
                    // No step costs less than its length, which rules out most curves at once.
                    let cost = penalty
                        + if penalty + start.distance(end) < best.0 {
                            costs.along(curve)
                        } else {
                            f32::INFINITY
                        };
                    best = if cost < best.0 { (cost, curve) } else { best };
                }
            }
            let points = Vec::from_iter(sample(best.1, POINTS));
            costs.add_route(best.1);
            taken_ports.extend([best.1[0], best.1[2]]);
            self.over_land(&points)
        };
        ties.iter().map(route).collect()
    }

    /// The line of a tie or, if its short way leads round the globe, its two straight parts.
    pub fn wrapped(&self, line: TieLine) -> Vec<TieLine> {
        let Some(parts) = self.ground.round_the_globe(line.ends.map(|end| self.anchors.cluster(end))) else {
            return vec![line];
        };
        let part = |(ends, arrowheads): ([Vec3; 2], [bool; 2])| {
            let [from, to] = ends.map(plane_from_world);
            let points = self.over_land(&Vec::from_iter(sample([from, from.midpoint(to), to], POINTS)));
            TieLine { points, arrowheads, ..line.clone() }
        };
        let [at_start, at_end] = line.arrowheads;
        parts.into_iter().zip([[at_start, false], [false, at_end]]).map(part).collect()
    }

    /// The middle of a cluster's name, and the radius of its region.
    fn disc(&self, cluster: u32) -> Circle {
        Circle::new(
            plane_from_world(self.anchors.cluster(cluster)),
            self.context.layout.region(cluster).radius(),
        )
    }

    /// Where a tie ends in the region `own`, if it leaves at an angle from the way to `partner`.
    fn port(&self, [own, partner]: [u32; 2], turn: f32) -> Vec2 {
        let (layout, disc, other) = (self.context.layout, self.disc(own), self.disc(partner));
        let way = Vec2::from_angle(turn).rotate((other.centre - disc.centre).normalize_or(Vec2::X));
        if !layout.is_nested() {
            return disc.centre + way * (0.25 * disc.radius).min(0.2 * disc.centre.distance(other.centre));
        }
        let (mut inside, mut outside) = (0.0, layout.bounds(own).radius);
        for _ in 0..7 {
            let middle = f32::midpoint(inside, outside);
            *(if layout.region(own).contains(disc.centre + way * middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        // Towards a small partner it starts near the border, so that it stays short.
        disc.centre + way * (inside - (0.7 * other.radius).max(0.25 * inside).min(0.5 * inside))
    }

    fn costs(&self, ties: &[Tie]) -> CostGrid {
        let (hierarchy, ends) = (self.context.hierarchy, ties.iter().flat_map(|tie| tie.ends));
        let mut grid = CostGrid::over(
            Circle::around(ends.clone().map(|end| self.disc(end))),
            GRID_SIDES[usize::from(ties.len() > 1)],
        );
        let heights =
            Vec::from_iter((0..grid.costs.len()).map(|index| self.ground.broad_height_at(grid.point(index))));
        let highest = heights.iter().copied().fold(1e-9, f32::max);
        grid.costs
            .iter_mut()
            .zip(heights)
            .for_each(|(cost, height)| *cost += HILL_COST * (height / highest).powi(2));
        let parents = std::collections::BTreeSet::from_iter(ends.map(|end| hierarchy.cluster(end).parent));
        for cluster in
            parents.into_iter().flat_map(|parent| hierarchy.cluster(parent).children.clone().take(MOST_NAMES))
        {
            if !grid.reaches(self.context.layout.bounds(cluster)) {
                continue;
            }
            // The first view is from the south, so names run from west to east.
            let disc = self.disc(cluster);
            grid.add_ellipse(disc.centre, disc.radius * Vec2::new(0.9, 0.5), NAME_COST);
        }
        grid
    }

    /// The points on a smooth line that starts and ends on the ground, and bridges the valleys between.
    fn over_land(&self, points: &[Vec2]) -> Arc<[Vec3]> {
        let [first, last] = [points[0], points[POINTS - 1]].map(|point| self.ground.height_at(point));
        let share = |index: usize| index as f32 / (POINTS - 1) as f32;
        let straight = |index: usize| first + (last - first) * share(index);
        let above = (0..POINTS).map(|index| self.ground.broad_height_at(points[index]) - straight(index));
        let lift = above.fold(0.02 * points[0].distance(points[POINTS - 1]), f32::max);
        let height = |index: usize| straight(index) + 4.0 * lift * share(index) * (1.0 - share(index));
        (0..POINTS).map(|index| world_from_plane(points[index], height(index))).collect()
    }
}

/// Points along a quadratic Bezier curve.
fn sample([start, control, end]: [Vec2; 3], count: usize) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |step| {
        let share = step as f32 / (count - 1) as f32;
        start.lerp(control, share).lerp(control.lerp(end, share), share)
    })
}

/// What a step costs at each point of a square.
struct CostGrid {
    side: usize,
    corner: Vec2,
    cell: f32,
    costs: Vec<f32>,
}

impl CostGrid {
    fn over(circle: Circle, side: usize) -> Self {
        let radius = (1.1 * circle.radius).max(1e-9);
        Self {
            side,
            corner: circle.centre - radius,
            cell: 2.0 * radius / side as f32,
            costs: vec![1.0; side * side],
        }
    }

    fn point(&self, index: usize) -> Vec2 {
        self.corner + (Vec2::new((index % self.side) as f32, (index / self.side) as f32) + 0.5) * self.cell
    }

    fn place(&self, point: Vec2) -> [usize; 2] {
        ((point - self.corner) / self.cell).to_array().map(|at| (at as usize).min(self.side - 1))
    }

    fn reaches(&self, circle: Circle) -> bool {
        circle.centre.clamp(self.corner, self.corner + self.side as f32 * self.cell).distance(circle.centre)
            < circle.radius
    }

    /// Adds a cost that falls off from the middle of an ellipse to its rim.
    fn add_ellipse(&mut self, centre: Vec2, radii: Vec2, cost: f32) {
        let ([left, bottom], [right, top]) = (self.place(centre - radii), self.place(centre + radii));
        for index in (bottom..=top).flat_map(|row| row * self.side + left..=row * self.side + right) {
            self.costs[index] +=
                cost * (1.0 - ((self.point(index) - centre) / radii).length_squared()).max(0.0);
        }
    }

    fn steps(&self, curve: [Vec2; 3]) -> impl Iterator<Item = Vec2> + use<> {
        sample(curve, ((curve[0].distance(curve[2]) / self.cell) as usize).clamp(6, 2 * self.side))
    }

    fn add_route(&mut self, curve: [Vec2; 3]) {
        self.steps(curve)
            .for_each(|point| self.add_ellipse(point, Vec2::splat(2.0 * self.cell), 0.4 * TIE_COST));
    }

    fn along(&self, curve: [Vec2; 3]) -> f32 {
        let add = |(sum, from): (f32, Vec2), to: Vec2| {
            let [column, row] = self.place(from.midpoint(to));
            (sum + from.distance(to) * self.costs[row * self.side + column], to)
        };
        self.steps(curve).fold((0.0, curve[0]), add).0
    }
}
