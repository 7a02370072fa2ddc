//! Turns one keyframe after another into legs of a course.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::Vec2;
use orograph_atlas::{Keyframe, Scene, Target};
use orograph_draw::Pose;
use orograph_scene::Ground;

use crate::aiming::{self, Aim};
use crate::camera_path::CameraPath;
use crate::leg::Leg;
use crate::lift::MARGIN;

const HOLD_SECONDS: f32 = 2.0;

/// The time for each step of a path, and the least and the most for all of them.
const STEP_SECONDS: f32 = 1.8;

const PATH_SECONDS: [f32; 2] = [4.0, 30.0];

/// The course so far, in the keyframes' own times.
#[derive(Default)]
pub struct PathBuilder {
    pub camera_path: CameraPath,
    last: Option<(Aim, Arc<Ground>)>,
}

impl PathBuilder {
    /// Adds the travel to a keyframe and its hold, and returns their time.
    pub fn add(
        &mut self,
        place: usize,
        keyframe: &Keyframe,
        scene: &Scene,
        size_px: Vec2,
    ) -> Result<f32, String> {
        let steps = scene.route.as_ref().as_ref().filter(|_| matches!(keyframe.target, Target::Path(_)));
        let for_path = steps
            .map(|route| (STEP_SECONDS * route.hops.len() as f32).clamp(PATH_SECONDS[0], PATH_SECONDS[1]));
        let hold = keyframe.hold.or(for_path).unwrap_or(HOLD_SECONDS);
        let before = self.last.as_ref().map(|(aim, _)| aim.pose);
        let yaw = before.map_or(scene.settings.camera.turn.to_radians(), |pose| pose.yaw);
        if let (Target::Node(name), Some(mask)) = (&keyframe.target, &*scene.mask)
            && scene
                .network()
                .find_nodes(std::slice::from_ref(name), "")
                .is_ok_and(|found| !mask.nodes[found[0] as usize])
        {
            return Err(format!("the filter hides `{name}`\nloosen the filter, or choose another node"));
        }
        let (aimed, stays) = self.completed(keyframe, scene);
        let mut poses = match before.filter(|_| stays) {
            Some(pose) => vec![pose],
            None => aiming::poses(&aimed, yaw, hold, scene, size_px)?,
        };
        if hold > 0.0 && poses.len() == 1 {
            poses.push(poses[0]);
        }
        poses.truncate(if hold > 0.0 { usize::MAX } else { 1 });

        let lengths = Vec::from_iter(poses.array_windows().map(|&[from, to]| Leg::natural_seconds(from, to)));
        let (length, orbit) = (lengths.iter().sum::<f32>(), keyframe.orbit.unwrap_or(0.0).to_radians());
        let mut pose = poses[0];
        pose.yaw += TAU * ((yaw - pose.yaw + PI) / TAU).floor();
        let travel =
            before.map_or(0.0, |from| keyframe.travel.unwrap_or_else(|| Leg::natural_seconds(from, pose)));
        if let Some(from) = before {
            self.camera_path.push(Leg::new(from, pose, travel), place, true);
        } else if hold == 0.0 {
            self.camera_path.push(Leg::new(pose, pose, 0.0), place, false);
        }
        let side = 1f32.copysign(scene.content.ground.clearance(pose.eye()));
        for ([last, next], share) in poses.array_windows().zip(lengths.iter().map(|own| own / length)) {
            // On a sphere each place has a direction of its own.
            let turn = next.yaw - last.yaw;
            let mut next =
                Pose { yaw: pose.yaw + orbit * share + turn - TAU * (turn / TAU).round(), ..*next };
            if next != pose {
                // An orbit may end inside a hill.
                next.focus.y += side
                    * (MARGIN * next.distance - side * scene.content.ground.clearance(next.eye())).max(0.0);
            }
            self.camera_path.push(
                Leg::new(std::mem::replace(&mut pose, next), next, hold * share),
                place,
                false,
            );
        }
        self.last = Some((Aim { keyframe: aimed, pose }, scene.content.ground.clone()));
        Ok(travel + hold)
    }

    /// The keyframe with what it takes over from the one before, and whether the camera just stays.
    fn completed(&self, keyframe: &Keyframe, scene: &Scene) -> (Keyframe, bool) {
        let mut completed = keyframe.clone();
        let Some((Aim { keyframe: before, pose }, ground)) =
            self.last.as_ref().filter(|_| keyframe.target == Target::Same)
        else {
            return (completed, false);
        };
        let has_own_tilt = keyframe.angle.is_some() || keyframe.tilt.is_some();
        let stays = !has_own_tilt
            && keyframe.turn.is_none()
            && keyframe.zoom.is_none()
            && Arc::ptr_eq(ground, &scene.content.ground);
        completed.target = match &before.target {
            Target::Path([_, end]) => Target::Node(end.clone()),
            target => target.clone(),
        };
        (completed.turn, completed.zoom) =
            (keyframe.turn.or(Some(pose.yaw.to_degrees())), keyframe.zoom.or(before.zoom));
        if !has_own_tilt {
            (completed.angle, completed.tilt) = (before.angle, before.tilt);
        }
        (completed, stays)
    }
}
