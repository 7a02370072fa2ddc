//! The keyboard. Movement goes by the place of a key, so that WASD is one shape on every layout.

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use orograph_atlas::Scene;
use orograph_draw::{CameraAngle, CameraMode, Pose};
use orograph_scene::Backdrop;
use orograph_world::{CurrentFrame, FramePacing, Landscape, PanelFocus, Travel, Wanted};

use crate::gestures::{COMMAND, SHIFT};
use crate::pointer::zoomed;
use crate::rig::{FARTHEST, Rig, frame_seconds, with_eye};

const ALT: [KeyCode; 2] = [KeyCode::AltLeft, KeyCode::AltRight];
const VIEW_KEYS: [(KeyCode, CameraAngle); 4] = [
    (KeyCode::Digit1, CameraAngle::Overview),
    (KeyCode::Digit2, CameraAngle::Top),
    (KeyCode::Digit3, CameraAngle::Side),
    (KeyCode::Digit4, CameraAngle::Below),
];
/// Flight leads no farther from the middle of the island than this.
const FLYING_RADIUS: f32 = 2.2;

/// The keys that are tapped.
pub fn switch(
    mut rig: Rig,
    keys: Res<ButtonInput<KeyCode>>,
    letters: Res<ButtonInput<Key>>,
    panels: Res<PanelFocus>,
    landscape: Res<Landscape>,
    mut wanted: ResMut<Wanted>,
    mut travels: MessageWriter<Travel>,
    mut pacing: ResMut<FramePacing>,
) {
    use KeyCode::*;
    if !rig.is_enabled()
        || panels.has_keyboard
        || keys.any_pressed(COMMAND)
        || keys.get_just_pressed().len() == 0
    {
        return;
    }
    pacing.request_redraw();
    let is_alt = keys.any_pressed(ALT);
    let journeys = [
        (Home, false, Travel::Home),
        (Backspace, false, Travel::Up),
        (ArrowLeft, true, Travel::Back),
        (ArrowRight, true, Travel::Forward),
    ];
    let asked =
        journeys.into_iter().filter(|&(key, with_alt, _)| keys.just_pressed(key) && with_alt == is_alt);
    travels.write_batch(asked.map(|(.., travel)| travel));

    let is_letter =
        |key: &Key, letter: &str| matches!(key, Key::Character(text) if text.eq_ignore_ascii_case(letter));
    let typed = |letter: &str| !is_alt && letters.get_just_pressed().any(|key| is_letter(key, letter));
    let (pose, is_free) = (rig.goal(), landscape.content.capabilities.constraint.is_none());
    let angles = VIEW_KEYS.into_iter().filter(|&(key, _)| keys.just_pressed(key));
    travels.write_batch(angles.map(|(_, angle)| Travel::Angle(angle)));
    if typed("t") {
        wanted.look.terrain ^= true;
    }
    if typed("v") {
        wanted.camera.mode =
            if wanted.camera.mode == CameraMode::Fly { CameraMode::Orbit } else { CameraMode::Fly };
    }
    if typed("b") && is_free {
        let is_below =
            if rig.is_afloat { pose.pitch } else { landscape.content.ground.clearance(pose.eye()) } < 0.0;
        let pitch = pose.pitch.abs().clamp(0.5, 1.5) * if is_below { 1.0 } else { -1.0 };
        rig.fly_to(landscape.content.ground.cleared(Pose { pitch, ..pose }));
    }
}

/// The keys that are held.
pub fn steer(
    mut rig: Rig,
    keys: Res<ButtonInput<KeyCode>>,
    panels: Res<PanelFocus>,
    (landscape, current): (Res<Landscape>, Res<CurrentFrame>),
    wanted: Res<Wanted>,
    time: Res<Time<Real>>,
    mut pacing: ResMut<FramePacing>,
    mut is_muted: Local<bool>,
) {
    use KeyCode::*;
    // A key that went down for a field or a shortcut stays theirs until it comes up.
    let is_taken = panels.has_keyboard || keys.any_pressed(COMMAND) || keys.any_pressed(ALT);
    *is_muted = is_taken || (*is_muted && keys.get_pressed().len() > 0 && keys.get_just_pressed().len() == 0);
    // A tap within one slow frame counts too.
    let is_down = |codes: &[KeyCode]| {
        f32::from(codes.iter().any(|&code| keys.pressed(code) || keys.just_pressed(code)))
    };
    let axis = |less: &[KeyCode], more: &[KeyCode]| is_down(more) - is_down(less);
    let walk = Vec3::new(
        axis(&[KeyA, ArrowLeft], &[KeyD, ArrowRight]),
        axis(&[KeyC], &[Space]),
        axis(&[KeyW, ArrowUp], &[KeyS, ArrowDown]),
    );
    let turn = Vec2::new(axis(&[KeyQ], &[KeyE]), axis(&[KeyF], &[KeyR]));
    let approach = axis(&[Minus, NumpadSubtract, PageDown], &[Equal, NumpadAdd, PageUp]);
    if *is_muted || !rig.is_enabled() || (walk, turn, approach) == (Vec3::ZERO, Vec2::ZERO, 0.0) {
        return;
    }

    let seconds = frame_seconds(&time) * if keys.any_pressed(SHIFT) { 3.0 } else { 1.0 };
    pacing.request_redraw();
    if let Some(constraint) = landscape.content.capabilities.constraint {
        let dragged = constraint.dragged(rig.target(), (turn - walk.xz()) * 0.5 * seconds);
        return rig.hold(constraint.zoomed(dragged, Vec3::ZERO, (1.4 * (walk.y - approach) * seconds).exp()));
    }
    let mode = if rig.target().is_orthographic() { CameraMode::Orbit } else { wanted.camera.mode };
    let (pose, approach) = match mode {
        CameraMode::Fly => (
            flown(rig.turned(turn * -0.8 * seconds, mode), (walk - Vec3::Z * approach) * seconds, &landscape),
            0.0,
        ),
        _ => (
            walked(
                rig.turned(turn * Vec2::new(1.2, 0.8 * rig.side()) * seconds, mode),
                walk * seconds,
                &landscape,
            ),
            approach - walk.y,
        ),
    };
    rig.steer_in(
        mode,
        zoomed(pose, pose.focus, (-1.4 * approach * seconds).exp(), &landscape, current.frame()),
    );
}

/// An orbit whose focus has moved over the ground. `way` is in seconds along each axis of the view.
fn walked(mut pose: Pose, way: Vec3, scene: &Scene) -> Pose {
    let step = Quat::from_rotation_y(pose.yaw) * way.with_y(0.0) * 0.5 * pose.distance;
    pose.focus += step;
    if scene.content.ground.backdrop == Backdrop::Space {
        return pose;
    }
    // The focus sinks or climbs to the ground as it travels, so that the camera follows the hills.
    pose.focus.y -= scene.content.ground.clearance(pose.focus).clamp(-step.length(), step.length()) * 0.5;
    pose
}

/// A pose that has flown where it looks, at a speed that follows its altitude.
fn flown(pose: Pose, way: Vec3, scene: &Scene) -> Pose {
    let eye = pose.eye();
    if scene.content.ground.backdrop == Backdrop::Space {
        // The speed follows the distance to what lies ahead.
        let ahead = scene
            .view_context()
            .aim_of(eye, pose.rotation() * Vec3::NEG_Z, FARTHEST)
            .map_or(pose.distance, |aim| aim.distance(eye));
        let distance =
            pose.distance.lerp(ahead.max(scene.view_context().nearest()), (4.0 * way.length()).min(1.0));
        let next = eye + (pose.rotation() * way.with_y(0.0) + Vec3::Y * way.y) * distance;
        return with_eye(Pose { distance, ..pose }, next.clamp_length_max(eye.length().max(FLYING_RADIUS)));
    }
    let altitude = scene.content.ground.clearance(eye).abs().max(scene.view_context().nearest());
    let next = eye + (pose.rotation() * way.with_y(0.0) + Vec3::Y * way.y) * 1.2 * altitude;
    let level = next.xz().clamp_length_max(eye.xz().length().max(FLYING_RADIUS));
    // Near the ground a dive flattens out, or the view would end on a blank slope.
    let lowness = (1.5 - altitude / (8.0 * scene.view_context().nearest())).clamp(0.0, 1.0)
        * f32::from(next.y < eye.y && pose.pitch > 0.3);
    let pose = Pose { pitch: pose.pitch.lerp(0.3, (1.5 * lowness * way.length()).min(1.0)), ..pose };
    // The focus stays about where the view meets the ground, ready for an orbit.
    let distance = (altitude / pose.pitch.sin().abs().max(0.35)).min(FARTHEST);
    with_eye(Pose { distance, ..pose }, Vec3::new(level.x, next.y.clamp(-FARTHEST, FARTHEST), level.y))
}
