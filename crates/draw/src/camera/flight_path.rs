//! A smooth flight between two poses, along the zoom-and-pan path of van Wijk and Nuij (2003): the
//! camera rises just enough for the ground to pass at an even speed on screen.

use std::f32::consts::{PI, TAU};

use glam::FloatExt;

use crate::camera::pivot::Pivot;
use crate::camera::pose::Pose;

/// The paper's balance between zooming and panning.
const RHO: f64 = 1.42;
/// How long a change of pivot feels.
const PIVOT_LENGTH: f32 = 2.0;

/// A flight.
#[derive(Debug, Clone, Copy)]
pub struct FlightPath {
    from: Pose,
    to: Pose,
    /// Where it starts and ends on the paper's hyperbolic curve, unless it only zooms.
    curve: Option<[f64; 2]>,
}

impl FlightPath {
    /// The flight from one pose to another. It turns the short way round.
    pub fn new(mut from: Pose, mut to: Pose) -> Self {
        to.pivot = if from.pivot == to.pivot { to.pivot } else { Pivot::on(to.pivot.thing()) };
        from.yaw = to.yaw + (from.yaw - to.yaw + PI).rem_euclid(TAU) - PI;
        let [start, end, way] = [from.distance, to.distance, from.focus.distance(to.focus)].map(f64::from);
        let reach = RHO * RHO * way;
        let place = |width: f64, sign: f64| {
            -((end * end - start * start + sign * reach * reach) / (2.0 * width * reach)).asinh()
        };
        Self { from, to, curve: (way > 1e-4 * start.min(end)).then(|| [place(start, 1.0), place(end, -1.0)]) }
    }

    /// Where it starts.
    pub fn start(&self) -> Pose {
        self.from
    }

    /// Where it ends.
    pub fn end(&self) -> Pose {
        self.to
    }

    /// The length of its way as the eye feels it, where about 1 is across the picture.
    pub fn length(&self) -> f32 {
        let zoom = f64::from(self.to.distance / self.from.distance).ln().abs();
        let translation = if self.from.pivot == self.to.pivot { 0.0 } else { PIVOT_LENGTH };
        (self.curve.map_or(zoom, |[start, end]| end - start) / RHO) as f32 + translation
    }

    /// How long it should take.
    pub fn seconds(&self) -> f32 {
        (0.55 + 0.3 * self.length()).min(2.5)
    }

    /// The pose after a share of the way, whatever the ground.
    pub fn along(&self, share: f32) -> Pose {
        let Self { from, to, curve } = *self;
        let (travelled, distance) = match curve {
            None => (share, from.distance * (to.distance / from.distance).powf(share)),
            Some([start, end]) => {
                let now = start + (end - start) * f64::from(share);
                let travelled = (now - start).sinh() * end.cosh() / ((end - start).sinh() * now.cosh());
                (travelled as f32, from.distance * (start.cosh() / now.cosh()) as f32)
            }
        };
        let (yaw, pitch) = (from.yaw.lerp(to.yaw, share), from.pitch.lerp(to.pitch, share));
        Pose {
            focus: from.focus.lerp(to.focus, travelled),
            yaw,
            pitch,
            distance,
            pivot: from.pivot.towards(to.pivot, share),
        }
    }
}
