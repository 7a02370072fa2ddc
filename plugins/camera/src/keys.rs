//! The keyboard. Movement goes by the place of a key, so that WASD is one shape on every layout.

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use orograph_scenery::{Pose, View};
use orograph_world::{Landscape, Pace, PanelFocus, Wanted};

use crate::frame_seconds;
use crate::framing::Glide;
use crate::pointer::zoomed;
use crate::rig::Rig;

const VIEW_KEYS: [(KeyCode, View); 4] = [
    (KeyCode::Digit1, View::Overview),
    (KeyCode::Digit2, View::Top),
    (KeyCode::Digit3, View::Side),
    (KeyCode::Digit4, View::Below),
];

pub fn steer(
    mut rig: Single<Rig>,
    keys: Res<ButtonInput<KeyCode>>,
    letters: Res<ButtonInput<Key>>,
    panels: Res<PanelFocus>,
    landscape: Res<Landscape>,
    time: Res<Time<Real>>,
    mut wanted: ResMut<Wanted>,
    mut pace: ResMut<Pace>,
) {
    use KeyCode::*;
    if panels.has_keyboard || keys.any_pressed([ControlLeft, ControlRight, AltLeft, SuperLeft, SuperRight]) {
        return;
    }
    let typed = |letter: &str| {
        letters
            .get_just_pressed()
            .any(|key| matches!(key, Key::Character(text) if text.eq_ignore_ascii_case(letter)))
    };
    if let Some(&(_, view)) = VIEW_KEYS.iter().find(|(key, _)| keys.just_pressed(*key)) {
        rig.steering.wants_home = wanted.camera.view == view;
        wanted.camera.view = view;
    }
    rig.steering.wants_home |= keys.just_pressed(Home);
    if typed("t") {
        wanted.look.terrain ^= true;
    }
    if typed("b") {
        let pose = rig.steering.glide.as_ref().map_or(rig.pose(), |glide| glide.to);
        let pitch = -pose.pitch.signum() * pose.pitch.abs().max(0.5);
        (rig.steering.glide, rig.steering.is_framed) =
            (Some(Glide::new(rig.pose(), Pose { pitch, ..pose })), false);
    }

    // A tap within one slow frame counts too.
    let is_down = |codes: &[KeyCode]| {
        f32::from(codes.iter().any(|&code| keys.pressed(code) || keys.just_pressed(code)))
    };
    let axis = |less: &[KeyCode], more: &[KeyCode]| is_down(more) - is_down(less);
    let walk = Vec3::new(
        axis(&[KeyA, ArrowLeft], &[KeyD, ArrowRight]),
        0.0,
        axis(&[KeyW, ArrowUp], &[KeyS, ArrowDown]),
    );
    let turn = Vec2::new(axis(&[KeyQ], &[KeyE]), axis(&[KeyF], &[KeyR]));
    let approach = axis(&[Minus, NumpadSubtract, PageDown], &[Equal, NumpadAdd, PageUp]);
    if (walk, turn, approach) == (Vec3::ZERO, Vec2::ZERO, 0.0) {
        return;
    }

    let seconds = frame_seconds(&time) * if keys.any_pressed([ShiftLeft, ShiftRight]) { 3.0 } else { 1.0 };
    let (mut pose, terrain) = (rig.pose(), &landscape.terrain);
    let step = Quat::from_rotation_y(pose.yaw) * walk.normalize_or_zero() * 0.5 * pose.distance * seconds;
    pose.focus += step;
    // The focus sinks or climbs to the ground as it travels, so that the camera follows the hills.
    pose.focus.y -= terrain.clearance(pose.focus).clamp(-step.length(), step.length()) * 0.5;
    pose.yaw += 1.2 * turn.x * seconds;
    pose.pitch = pose.pitch.signum() * (pose.pitch.abs() + 0.8 * turn.y * seconds).max(0.01);
    rig.steer_to(zoomed(pose, pose.focus, (-1.4 * approach * seconds).exp(), &landscape));
    pace.stir();
}
