//! The camera entity, and the ways to move it.

use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::render::view::NoIndirectDrawing;
use bevy_panorbit_camera::PanOrbitCamera;
use orograph_atlas::History;
use orograph_draw::{CameraMode, FlightPath, Pivot, Pose};
use orograph_query::Thing;
use orograph_scene::{Backdrop, Ground};
use orograph_world::{CameraOverride, Landscape, MapCamera, MoveCamera};

pub const FARTHEST: f32 = 14.0;
/// Steering stops short of the horizon, and of the vertical that would make the view orthographic.
pub const PITCHES: [f32; 2] = [0.04, 1.55];
/// In flight the view goes no higher above the horizon than this, so that the horizon stays in it.
const LOOKING_UP: f32 = 0.3;
/// The controller reads a drag as the mouse's raw motion, once a frame. It would so miss one that lies within a slow frame or
/// comes from a tablet or a remote desktop, and move on a click. So it gets a button that no mouse has, and `pointer` sets its
/// targets from the window's events.
const NO_BUTTON: MouseButton = MouseButton::Other(u16::MAX);
/// The window before there is a landscape.
const LOADING_BACKDROP: Color = Color::srgb(0.22, 0.47, 0.66);

/// What the camera knows besides its [`PanOrbitCamera`].
#[derive(Component, Default)]
pub struct RigState {
    pivot: Pivot,
    /// The side of the surface that it keeps to. Only a flight or a jump changes it.
    pub is_below: bool,
    /// Whether it is in space, where it may look from any side.
    pub is_afloat: bool,
    /// The flight that is under way, and the seconds since it began.
    pub flight: Option<(FlightPath, f32)>,
    /// Whether the pose is still the one that framing chose, so that it may be chosen again.
    pub is_framed: bool,
    /// What it was last sent to, until the user moves.
    pub visited: Option<Thing>,
    pub history: History<(Pose, Option<Thing>)>,
    /// The controller's target at the end of the last frame.
    pub last_target: Option<Pose>,
}

pub fn spawn(mut commands: Commands) {
    let mut orbit = PanOrbitCamera {
        button_orbit: NO_BUTTON,
        button_pan: NO_BUTTON,
        trackpad_pinch_to_zoom_enabled: true,
        // The picture then grows by as much as the fingers part.
        trackpad_sensitivity: 0.5,
        // Focus and radius must ease alike, or a zoom would not stay on its point.
        pan_smoothness: 0.1,
        zoom_smoothness: 0.1,
        orbit_smoothness: 0.03,
        use_real_time: true,
        initialized: true,
        ..default()
    };
    let pose = Pose::new(Vec3::ZERO, 0.0, 0.6, 3.0);
    set_current(&mut orbit, pose);
    set_target(&mut orbit, pose);
    let output = (Tonemapping::None, DebandDither::Disabled, Msaa::Off, NoIndirectDrawing);
    let camera = Camera { clear_color: LOADING_BACKDROP.into(), ..default() };
    commands.spawn((
        Name::new("Map camera"),
        MapCamera,
        camera,
        Camera3d::default(),
        orbit,
        RigState::default(),
        output,
    ));
}

pub fn set_current(orbit: &mut PanOrbitCamera, Pose { focus, yaw, pitch, distance, .. }: Pose) {
    (orbit.focus, orbit.yaw, orbit.pitch, orbit.radius) = (focus, Some(yaw), Some(pitch), Some(distance));
}

pub fn set_target(orbit: &mut PanOrbitCamera, Pose { focus, yaw, pitch, distance, .. }: Pose) {
    (orbit.target_focus, orbit.target_yaw, orbit.target_pitch, orbit.target_radius) =
        (focus, yaw, pitch, distance);
}

/// The controller and the state of the [`MapCamera`]. It dereferences to the state.
#[derive(SystemParam)]
pub struct Rig<'w, 's>(Single<'w, 's, (&'static mut PanOrbitCamera, &'static mut RigState)>);

impl std::ops::Deref for Rig<'_, '_> {
    type Target = RigState;

    fn deref(&self) -> &RigState {
        &self.0.1
    }
}

impl std::ops::DerefMut for Rig<'_, '_> {
    fn deref_mut(&mut self) -> &mut RigState {
        &mut self.0.1
    }
}

impl Rig<'_, '_> {
    pub fn orbit(&mut self) -> &mut PanOrbitCamera {
        &mut self.0.0
    }

    /// Whether the user may steer. An embedding app can forbid that.
    pub fn is_enabled(&self) -> bool {
        self.0.0.enabled
    }

    /// Where the camera is.
    pub fn pose(&self) -> Pose {
        let (orbit, target) = (&self.0.0, self.target());
        let [yaw, pitch, distance] =
            [(orbit.yaw, target.yaw), (orbit.pitch, target.pitch), (orbit.radius, target.distance)]
                .map(|(current, target)| current.unwrap_or(target));
        Pose { focus: orbit.focus, yaw, pitch, distance, ..target }
    }

    /// What the controller is easing it towards.
    pub fn target(&self) -> Pose {
        let PanOrbitCamera { target_focus, target_yaw, target_pitch, target_radius, .. } = *self.0.0;
        Pose {
            focus: target_focus,
            yaw: target_yaw,
            pitch: target_pitch,
            distance: target_radius,
            pivot: self.pivot,
        }
    }

    /// Where it will come to rest.
    pub fn goal(&self) -> Pose {
        self.flight.map_or(self.target(), |(flight, _)| flight.end())
    }

    /// 1 above the surface, and -1 below it.
    pub fn side(&self) -> f32 {
        if self.is_below { -1.0 } else { 1.0 }
    }

    /// Eases towards a pose that the user chose, which ends any flight.
    pub fn steer_to(&mut self, pose: Pose) {
        set_target(self.orbit(), pose);
        (self.pivot, self.flight, self.is_framed, self.visited) = (pose.pivot, None, false, None);
    }

    /// Takes a pose that the user chose at once. Easing would let the ground slip under the pointer, or sway the eye in flight.
    pub fn hold(&mut self, pose: Pose) {
        self.steer_to(pose);
        set_current(self.orbit(), pose);
    }

    /// Takes a pose on either side of the surface at once, as a step of a flight.
    pub fn place(&mut self, pose: Pose, ground: &Ground) {
        set_target(self.orbit(), pose);
        set_current(self.orbit(), pose);
        self.pivot = pose.pivot;
        self.is_below = !pose.is_orthographic() && ground.clearance(pose.eye()) < 0.0;
        self.is_afloat = ground.backdrop == Backdrop::Space;
    }

    /// Takes a pose on either side of the surface at once, and ends any flight.
    pub fn jump_to(&mut self, pose: Pose, ground: &Ground) {
        self.steer_to(pose);
        self.place(pose, ground);
    }

    pub fn fly_to(&mut self, pose: Pose) {
        (self.flight, self.is_framed) = (Some((FlightPath::new(self.pose(), pose), 0.0)), false);
    }

    /// The lowest and the highest pitch that the user can steer to.
    pub fn pitches(&self, mode: CameraMode) -> [f32; 2] {
        let least = match mode {
            _ if self.is_afloat => -PITCHES[1],
            CameraMode::Fly => -LOOKING_UP,
            _ => PITCHES[0],
        };
        if self.is_below { [-PITCHES[1], -least] } else { [least, PITCHES[1]] }
    }

    /// The target turned by so many radians: about its focus in an orbit, where the controller limits it, and about its eye
    /// in flight.
    pub fn turned(&self, by: Vec2, mode: CameraMode) -> Pose {
        let (pose, [lowest, highest]) = (self.target(), self.pitches(mode));
        let turned = Pose { yaw: pose.yaw + by.x, pitch: pose.pitch + by.y, ..pose };
        let pitch = turned.pitch.clamp(lowest.min(pose.pitch), highest.max(pose.pitch));
        if mode == CameraMode::Fly { with_eye(Pose { pitch, ..turned }, pose.eye()) } else { turned }
    }

    /// Goes to a pose as the mode needs it.
    pub fn steer_in(&mut self, mode: CameraMode, pose: Pose) {
        if mode == CameraMode::Fly { self.hold(pose) } else { self.steer_to(pose) }
    }
}

/// The pose moved until its eye is at a point.
pub fn with_eye(pose: Pose, eye: Vec3) -> Pose {
    Pose { focus: pose.focus + eye - pose.eye(), ..pose }
}

/// The time that a frame counts for. The first after a sleep would otherwise be a leap.
pub fn frame_seconds(time: &Time<Real>) -> f32 {
    if time.delta_secs() > 1.0 { 1.0 / 60.0 } else { time.delta_secs().min(0.25) }
}

/// A target that an embedding app has set counts as the user's.
pub fn notice_steering(mut rig: Rig) {
    let target = rig.target();
    match rig.last_target.filter(|last| *last != target) {
        Some(last)
            if !(target.focus.is_finite() && (target.yaw + target.pitch + target.distance).is_finite()) =>
        {
            rig.steer_to(last)
        }
        Some(_) => rig.steer_to(target),
        None => {}
    }
}

pub fn obey(mut rig: Rig, landscape: Res<Landscape>, mut moves: MessageReader<MoveCamera>) {
    if let Some(&MoveCamera(pose)) = moves.read().last() {
        rig.jump_to(pose, &landscape.content.ground);
    }
}

/// Holds the camera where a tour has it, until anything else moves it.
pub fn follow_tour(
    mut rig: Rig,
    landscape: Res<Landscape>,
    mut camera_override: ResMut<CameraOverride>,
    mut held: Local<Option<Pose>>,
) {
    if held.is_some_and(|held| held != rig.target()) {
        camera_override.0 = None;
    }
    *held = camera_override.0.as_ref().map(|moment| moment.pose);
    if let Some(pose) = *held {
        rig.jump_to(pose, &landscape.content.ground);
    }
}
