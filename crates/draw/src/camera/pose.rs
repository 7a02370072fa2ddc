use std::f32::consts::FRAC_PI_2;
use std::fmt;
use std::str::FromStr;

use glam::{Quat, Vec3};
use orograph_query::Thing;

use crate::camera::pivot::Pivot;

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
    /// What lies in the middle of the hyperbolic view.
    pub pivot: Pivot,
}

impl Pose {
    /// The vertical field of view, in radians.
    pub const FIELD_OF_VIEW: f32 = 0.7;

    /// The pose with no pivot.
    pub fn new(focus: Vec3, yaw: f32, pitch: f32, distance: f32) -> Self {
        Self { focus, yaw, pitch, distance, pivot: Pivot::default() }
    }

    /// The camera's turn. Unturned, it looks along negative z.
    pub fn rotation(&self) -> Quat {
        Quat::from_rotation_y(self.yaw) * Quat::from_rotation_x(-self.pitch)
    }

    /// Where the camera is.
    pub fn eye(&self) -> Vec3 {
        self.focus + self.rotation() * Vec3::Z * self.distance
    }

    /// Whether it looks straight down, which makes the view orthographic.
    pub fn is_orthographic(&self) -> bool {
        self.pitch > FRAC_PI_2 - 1e-4
    }
}

/// The x, y and z of the focus, the yaw and the pitch in degrees, and the distance. A pivot follows as `node N`
/// or `cluster N`.
impl fmt::Display for Pose {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { focus: Vec3 { x, y, z }, yaw, pitch, distance, pivot } = self;
        write!(out, "{x} {y} {z} {} {} {distance}", yaw.to_degrees(), pitch.to_degrees())?;
        match pivot.thing() {
            Some(Thing::Node(node)) => write!(out, " node {node}"),
            Some(Thing::Cluster(cluster)) => write!(out, " cluster {cluster}"),
            None => Ok(()),
        }
    }
}

impl FromStr for Pose {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let words = Vec::from_iter(text.split_whitespace());
        let (numbers, pivot) = words.split_at_checked(6).ok_or(())?;
        let pivot = Pivot::on(match pivot {
            [] => None,
            ["node", number] => Some(Thing::Node(number.parse().or(Err(()))?)),
            ["cluster", number] => Some(Thing::Cluster(number.parse().or(Err(()))?)),
            _ => return Err(()),
        });
        let numbers: Vec<f32> =
            numbers.iter().map(|word| word.parse()).collect::<Result<_, _>>().or(Err(()))?;
        let [x, y, z, yaw, pitch, distance] = numbers[..] else { return Err(()) };
        let focus = Vec3::new(x, y, z);
        let is_sound = focus.length() < 100.0
            && yaw.is_finite()
            && pitch.abs() < 90.001
            && (1e-7..100.0).contains(&distance);
        is_sound
            .then(|| Self { focus, yaw: yaw.to_radians(), pitch: pitch.to_radians(), distance, pivot })
            .ok_or(())
    }
}
