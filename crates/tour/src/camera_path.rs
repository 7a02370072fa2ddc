//! The camera's whole way: its legs in order, kept out of the ground unless they dive through it.

use orograph_draw::{Pose, smoothstep};

use crate::leg::Leg;
use crate::lift::{Lift, SAMPLES};

/// The picture darkens for this long before the camera meets the surface, and clears for as long after.
const VEIL_SECONDS: f32 = 0.4;

#[derive(Debug, Clone)]
struct Stretch {
    leg: Leg,
    /// The keyframe that it leads to or belongs to.
    keyframe: usize,
    is_travel: bool,
    is_orbit: bool,
    start: f32,
    lift: Lift,
    /// The shares of its time between which it passes through the surface, if it does.
    dive: Option<[f32; 2]>,
}

#[derive(Debug, Clone, Default)]
pub struct CameraPath(Vec<Stretch>);

impl CameraPath {
    /// Adds the way to a keyframe, or else a part of its hold.
    pub fn push(&mut self, leg: Leg, keyframe: usize, is_travel: bool) {
        let is_orbit = !is_travel && leg.ends[0].yaw != leg.ends[1].yaw;
        // A travel of no time is a cut, and must keep the legs on its two sides apart.
        if leg.seconds > 0.0 || is_travel || self.0.is_empty() {
            self.0.push(Stretch {
                leg,
                keyframe,
                is_travel,
                is_orbit,
                start: 0.0,
                lift: Lift::default(),
                dive: None,
            });
        }
    }

    /// Multiplies all times, and sets the speed with which each leg runs into the next.
    pub fn join(&mut self, factor: f32) {
        let mut clock = 0.0;
        for stretch in &mut self.0 {
            stretch.leg.seconds *= factor;
            stretch.start = clock as f32;
            clock += f64::from(stretch.leg.seconds);
        }
        for next in 1..self.0.len() {
            let pair = [&self.0[next - 1], &self.0[next]];
            let mut velocity = pair[0].leg.mean_velocity().meeting(pair[1].leg.mean_velocity());
            // An orbit keeps an even pace, and the travels take it up, unless they are too short to.
            if let Some(orbit) = (0..2).find(|&own| pair[own].is_orbit && pair[1 - own].is_travel) {
                let (own, other) = (&pair[orbit].leg, &pair[1 - orbit].leg);
                if other.seconds * own.mean_velocity().yaw.abs() < 1.0
                    && (other.seconds > 0.3 || other.seconds == 0.0)
                {
                    velocity.yaw = own.mean_velocity().yaw;
                }
            }
            self.0[next - 1].leg.velocities[1] = velocity;
            self.0[next].leg.velocities[0] = velocity;
        }
    }

    /// Lifts the legs of a keyframe clear of the ground, and finds where they dive. `clearance` gets a
    /// pose, and how much of the travel to the keyframe has passed.
    pub fn clear(&mut self, keyframe: usize, clearance: impl Fn(Pose, f32) -> f32) {
        let first = self.0.partition_point(|stretch| stretch.keyframe < keyframe);
        for stretch in self.0[first..].iter_mut().take_while(|stretch| stretch.keyframe == keyframe) {
            let clearance = |share: f32| {
                let pose = stretch.leg.at(share);
                clearance(pose, if stretch.is_travel { share } else { 1.0 }) / pose.distance
            };
            let is_below = |step: usize| clearance(step as f32 / SAMPLES as f32) < 0.0;
            if is_below(0) == is_below(SAMPLES) {
                stretch.lift = Lift::new(clearance);
            } else {
                let mut crossings = (0..SAMPLES).filter(|&step| is_below(step) != is_below(step + 1));
                let entry = crossings.next().unwrap_or(0);
                stretch.dive = Some(
                    [entry, crossings.next_back().unwrap_or(entry) + 1]
                        .map(|step| step as f32 / SAMPLES as f32),
                );
            }
        }
    }

    /// The pose at a time, and how much of the picture the surface hides.
    pub fn at(&self, seconds: f32) -> (Pose, f32) {
        let Stretch { leg, start, lift, dive, .. } =
            &self.0[self.0.partition_point(|stretch| stretch.start <= seconds).saturating_sub(1)];
        let share = if leg.seconds > 0.0 { ((seconds - start) / leg.seconds).clamp(0.0, 1.0) } else { 1.0 };
        let mut pose = leg.at(share);
        pose.focus.y += lift.at(share) * pose.distance;
        let veil = dive.filter(|_| leg.seconds > 0.0).map_or(0.0, |[entry, exit]| {
            let ramp = (VEIL_SECONDS / leg.seconds).min(0.2);
            let rising = |from: f32, to: f32, share: f32| {
                if share >= to { 1.0 } else { smoothstep(from.max(0.0), to, share) }
            };
            rising(entry - ramp, entry, share).min(rising(1.0 - exit - ramp, 1.0 - exit, 1.0 - share))
        });
        (pose, veil)
    }

    /// When the camera leaves for each keyframe, arrives at it, and leaves it again.
    pub fn times(&self, keyframe_count: usize) -> Vec<[f32; 3]> {
        let end = self.0.last().map_or(0.0, |last| last.start + last.leg.seconds);
        let start_of = |is_before: &dyn Fn(&Stretch) -> bool| {
            self.0.get(self.0.partition_point(is_before)).map_or(end, |stretch| stretch.start)
        };
        let times = |keyframe: usize| {
            [
                start_of(&|stretch| stretch.keyframe < keyframe),
                start_of(&|stretch| {
                    stretch.keyframe < keyframe || (stretch.keyframe == keyframe && stretch.is_travel)
                }),
                start_of(&|stretch| stretch.keyframe <= keyframe),
            ]
        };
        (0..keyframe_count).map(times).collect()
    }
}
