//! A camera that is tied to the middle of the unit ball, and always looks through it.

use glam::{Vec2, Vec3};

use crate::camera::pose::Pose;
use crate::camera::viewport::Viewport;

/// The camera stops short of the vertical, which would make the view orthographic.
const STEEPEST: f32 = 1.55;
const LONGEST: f32 = 14.0;
/// The radians by which a drag as long as the picture is high turns the ball.
const TURN_PER_HEIGHT: f32 = 2.6;

/// Keeps a camera looking through the middle of the unit ball.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrbitConstraint {
    /// How far beyond the middle that lies which it looks at: 1 for the far wall.
    reach: f32,
    /// How near to that it may come.
    shortest: f32,
}

impl OrbitConstraint {
    /// `reach` is how far beyond the middle the camera looks, and `shortest` how near to that it may come.
    pub fn new(reach: f32, shortest: f32) -> Self {
        Self { reach, shortest }
    }

    /// A pose tilted short of the vertical, where the view would turn orthographic.
    pub fn upright(pose: Pose) -> Pose {
        Pose { pitch: pose.pitch.clamp(-STEEPEST, STEEPEST), ..pose }
    }

    /// How far the eye is from what it looks at, and how far beside the line of sight that is, as a share of that.
    fn parts(self, pose: Pose) -> (f32, Vec2) {
        let eye = pose.rotation().inverse() * pose.eye();
        let length = (eye.z + self.reach).clamp(self.shortest, LONGEST);
        (length, (eye.truncate() / length).clamp_length_max(0.3))
    }

    /// From outside its focus is the middle, so that an orbit spins the ball.
    fn pose(self, direction: Pose, length: f32, aside: Vec2) -> Pose {
        let (direction, beyond) =
            (Self::upright(direction), if length > 2.2 * self.reach { 0.0 } else { self.reach });
        let focus = direction.rotation() * (aside * length).extend(-beyond);
        Pose { focus, distance: length - self.reach + beyond, ..direction }
    }

    fn at_length(self, direction: Pose, length: f32, viewport: &Viewport) -> Pose {
        let aside = (viewport.size_px / 2.0 - viewport.window.centre()) * Vec2::new(1.0, -1.0)
            / focal_length_px(viewport);
        self.pose(
            direction,
            length,
            aside * (1.0 - if length > 2.2 * self.reach { self.reach / length } else { 0.0 }),
        )
    }

    /// The pose in which the ball fills the viewport.
    pub fn holding_ball(self, direction: Pose, viewport: &Viewport) -> Pose {
        let half_view = 0.475 * viewport.window.size().min_element().max(1.0) / focal_length_px(viewport);
        self.at_length(direction, half_view.recip().hypot(1.0) + self.reach, viewport)
    }

    /// The pose in which a cap of the far wall with this angular radius fills the viewport.
    pub fn holding_cap(self, direction: Pose, angle: f32, viewport: &Viewport) -> Pose {
        let half_view = 0.475 * viewport.window.size().min_element().max(1.0) / focal_length_px(viewport);
        let length = 1.0 - angle.cos() + angle.sin() / half_view;
        if angle > 1.5 {
            self.holding_ball(direction, viewport)
        } else {
            self.at_length(direction, length, viewport)
        }
    }

    /// The pose after a drag to the right and down, in heights of the picture. What is in view follows it.
    pub fn dragged(self, pose: Pose, by: Vec2) -> Pose {
        let (length, aside) = self.parts(pose);
        let rate = if self.reach > 0.0 {
            -2.0 * (Pose::FIELD_OF_VIEW / 2.0).tan() * length
        } else {
            TURN_PER_HEIGHT
        };
        self.pose(self.turned(pose, by * rate), length, aside)
    }

    /// The direction turned so that it looks to the right and down by so many radians.
    fn turned(self, pose: Pose, by: Vec2) -> Pose {
        let narrowing = if self.reach > 0.0 { pose.pitch.cos().max(0.3) } else { 1.0 };
        Pose { yaw: pose.yaw - by.x / narrowing, pitch: pose.pitch + by.y, ..pose }
    }

    /// The pose with its distance so many times as long. As it shortens, it swings towards a point of the wall.
    pub fn zoomed(self, pose: Pose, about: Vec3, factor: f32) -> Pose {
        let (length, aside) = self.parts(pose);
        let next = (length * factor).clamp(self.shortest, LONGEST);
        let way = (pose.rotation().inverse() * about).truncate().clamp_length_max(1.0) * Vec2::new(1.0, -1.0);
        self.pose(self.turned(pose, way * self.reach * (1.0 - next / length).max(0.0)), next, aside)
    }

    /// Where a ray meets the far wall, or else the middle.
    pub fn aim_of(self, origin: Vec3, direction: Vec3) -> Vec3 {
        let nearest = origin.reject_from_normalized(direction);
        if nearest.length() < self.reach {
            nearest + direction * (1.0 - nearest.length_squared()).sqrt()
        } else {
            Vec3::ZERO
        }
    }
}

fn focal_length_px(viewport: &Viewport) -> f32 {
    viewport.size_px.y / 2.0 / (Pose::FIELD_OF_VIEW / 2.0).tan()
}
