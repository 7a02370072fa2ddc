//! The camera's way from one pose to the next.
//!
//! It is a [`FlightPath`], eased in and out, plus the tangent terms of a cubic Hermite curve. Those let it pass
//! through a pose without stopping, and with no jump in speed.

use glam::{FloatExt, Vec3};
use orograph_draw::{FlightPath, Pose, smoothstep};

use crate::aiming::STEEPEST;

/// How fast a pose changes, by the second.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Velocity {
    /// Of the focus, in distances, which is about how the ground moves on screen.
    pan: Vec3,
    pub yaw: f32,
    pitch: f32,
    /// Of the logarithm of the distance.
    zoom: f32,
}

impl Velocity {
    /// What to pass with from a leg of this mean velocity into one of the next. It is their harmonic mean,
    /// which never overshoots, and nothing if either rests or they are opposed.
    pub fn meeting(self, next: Self) -> Self {
        let mean = |a: Vec3, b: Vec3| {
            (a * b.length() + b * a.length()) / (a.length() + b.length()).max(f32::MIN_POSITIVE)
        };
        let single = |a: f32, b: f32| mean(Vec3::X * a, Vec3::X * b).x;
        Self {
            pan: mean(self.pan, next.pan),
            yaw: single(self.yaw, next.yaw),
            pitch: single(self.pitch, next.pitch),
            zoom: single(self.zoom, next.zoom),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Leg {
    /// Their yaws differ by as much as it turns, which may be more than a circle.
    pub ends: [Pose; 2],
    pub seconds: f32,
    pub velocities: [Velocity; 2],
    flight_path: FlightPath,
}

impl Leg {
    /// A leg from rest to rest.
    pub fn new(from: Pose, to: Pose, seconds: f32) -> Self {
        Self {
            ends: [from, to],
            seconds,
            velocities: Default::default(),
            flight_path: FlightPath::new(from, to),
        }
    }

    /// The time in which it would be pleasant to watch.
    pub fn natural_seconds(from: Pose, to: Pose) -> f32 {
        let turn = (to.yaw - from.yaw).hypot(to.pitch - from.pitch);
        1.2 + (0.85 * FlightPath::new(from, to).length()).hypot(1.5 * turn).min(7.0)
    }

    pub fn mean_velocity(&self) -> Velocity {
        let ([from, to], rate) = (self.ends, if self.seconds > 0.0 { self.seconds.recip() } else { 0.0 });
        Velocity {
            // Over a long way the glide climbs, and hardly pans near its ends.
            pan: ((to.focus - from.focus) / from.distance.max(to.distance)).clamp_length_max(1.0) * rate,
            yaw: (to.yaw - from.yaw) * rate,
            pitch: (to.pitch - from.pitch) * rate,
            zoom: (to.distance / from.distance).ln() * rate,
        }
    }

    /// The pose after a share of its time, whatever the ground.
    pub fn at(&self, share: f32) -> Pose {
        let ([from, to], [start, end], eased) = (self.ends, self.velocities, smoothstep(0.0, 1.0, share));
        if from == to && start == end && start == Velocity::default() {
            return from;
        }
        let [early, late] = [1.0 - share, -share].map(|weight| weight * share * (1.0 - share) * self.seconds);
        let (pose, direct) =
            (self.flight_path.along(eased), from.distance * (to.distance / from.distance).powf(eased));
        Pose {
            focus: pose.focus + (early * start.pan + late * end.pan) * direct,
            yaw: from.yaw + (to.yaw - from.yaw) * eased + early * start.yaw + late * end.yaw,
            pitch: (from.pitch.lerp(to.pitch, eased) + early * start.pitch + late * end.pitch).min(STEEPEST),
            distance: pose.distance * (early * start.zoom + late * end.zoom).exp(),
            pivot: pose.pivot,
        }
    }
}
