//! The meridian along which a world map is cut open, and the edges that cross it.

use glam::Vec2;
use orograph_graph::Adjacency;

/// The two sides of a world map, which are one meridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Antimeridian {
    /// The x of the western side in the layout.
    pub(crate) west: f32,
    /// The x of the eastern side.
    pub(crate) east: f32,
}

impl Antimeridian {
    /// If the short way between two points crosses it: where that way leaves the map, and where it comes back.
    pub fn crossing(&self, [from, to]: [Vec2; 2]) -> Option<[Vec2; 2]> {
        let (width, eastwards) = (self.east - self.west, to.x - from.x);
        if eastwards.abs() <= width / 2.0 {
            return None;
        }
        let sides = if eastwards > 0.0 { [self.west, self.east] } else { [self.east, self.west] };
        let share = (sides[0] - from.x).abs() / (width - eastwards.abs()).max(f32::EPSILON);
        Some(sides.map(|x| Vec2::new(x, from.y + (to.y - from.y) * share.min(1.0))))
    }
}

/// The longitude that the fewest edges cross when each takes the short way round. Of equals it takes the middle of the
/// widest stretch without nodes. `longitudes` has each placed node, and must not be empty.
pub fn least_crossed(mut longitudes: Vec<(f64, u32)>, adjacency: &Adjacency) -> f64 {
    longitudes.iter_mut().for_each(|(longitude, _)| *longitude = longitude.rem_euclid(360.0));
    longitudes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut places = vec![None; adjacency.node_count()];
    longitudes.iter().enumerate().for_each(|(place, &(_, node))| places[node as usize] = Some(place));

    // Gap `i` lies east of place `i`. `steps` has the change in the number of crossing edges from each gap to the next.
    let mut steps = vec![0i64; longitudes.len()];
    for (west, &(longitude, node)) in longitudes.iter().enumerate() {
        let others = adjacency.neighbours(node).filter_map(|other| places[other as usize]);
        for east in others.filter(|&east| east > west) {
            let goes_round = longitudes[east].0 - longitude > 180.0;
            let sign = if goes_round { -1 } else { 1 };
            steps[west] += sign;
            steps[east] -= sign;
        }
    }
    // Counts are relative to that of the last gap, which is enough to compare them.
    let gaps = steps.iter().enumerate().scan(0, |count, (place, step)| {
        *count += step;
        let east = longitudes.get(place + 1).map_or(longitudes[0].0 + 360.0, |next| next.0);
        Some((*count, [longitudes[place].0, east]))
    });
    let width = |[west, east]: [f64; 2]| east - west;
    let (_, [west, east]) = gaps
        .filter(|&(_, gap)| width(gap) > 0.0)
        .min_by(|a, b| a.0.cmp(&b.0).then(width(b.1).total_cmp(&width(a.1))))
        .expect("the gaps add up to a whole turn");
    west.midpoint(east)
}
