//! The orbit controller as an embedding app and as fingers steer it, in an app that draws nothing.

use std::time::Duration;

use bevy::camera::RenderTargetInfo;
use bevy::input::InputPlugin;
use bevy::input::gestures::PinchGesture;
use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use orograph::{CameraPlugin, Landscape, OpenGraph, PanOrbitCamera, WorldPlugin};
use orograph_atlas::{Atlas, Source};
use orograph_world::CameraView;

use crate::entities::finish_work;
use crate::villages;

fn explorer() -> App {
    let (folder, mut app) = (tempfile::tempdir().unwrap(), App::new());
    app.add_plugins((MinimalPlugins, InputPlugin, WindowPlugin::default(), WorldPlugin, CameraPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(16)));
    app.update();
    let physical_size = only::<Window>(&mut app).physical_size();
    only::<Camera>(&mut app).computed.target_info =
        Some(RenderTargetInfo { physical_size, scale_factor: 1.0 });
    app.world_mut().write_message(OpenGraph(Atlas::new(Source::File(villages(folder.path(), 12)))));
    finish_work(&mut app);
    come_to_rest(&mut app);
    app
}

fn only<C: Component<Mutability = bevy::ecs::component::Mutable>>(app: &mut App) -> Mut<'_, C> {
    app.world_mut().query::<&mut C>().single_mut(app.world_mut()).unwrap()
}

fn seen(app: &App) -> orograph_draw::Camera {
    app.world().resource::<CameraView>().camera
}

/// Runs frames until the view is exactly still, as it must be for the window to sleep.
fn come_to_rest(app: &mut App) -> PanOrbitCamera {
    (0..200).for_each(|_| app.update());
    let (before, orbit) = (seen(app), *only::<PanOrbitCamera>(app));
    app.update();
    assert_eq!(seen(app), before);
    assert_eq!(
        (orbit.focus, orbit.yaw, orbit.pitch, orbit.radius),
        (orbit.target_focus, Some(orbit.target_yaw), Some(orbit.target_pitch), Some(orbit.target_radius))
    );
    orbit
}

/// Moves fingers from their first pixels to their second, and lifts them.
fn touch(app: &mut App, fingers: &[[Vec2; 2]]) {
    let window = app.world_mut().query_filtered::<Entity, With<Window>>().single(app.world()).unwrap();
    for step in 0..=21 {
        let phase = match step {
            0 => TouchPhase::Started,
            21 => TouchPhase::Ended,
            _ => TouchPhase::Moved,
        };
        for (id, [from, to]) in (0..).zip(fingers) {
            let position = from.lerp(*to, (step as f32 / 20.0).min(1.0));
            app.world_mut().write_message(TouchInput { phase, position, window, force: None, id });
        }
        app.update();
    }
}

#[test]
fn an_app_reads_the_controller_and_steers_it_by_its_targets() {
    let mut app = explorer();
    let home = *only::<PanOrbitCamera>(&mut app);
    let eye = |app: &mut App| {
        app.world_mut().query_filtered::<&Transform, With<Camera>>().single(app.world()).unwrap().translation
    };
    assert!((eye(&mut app).distance(home.focus) / home.radius.unwrap() - 1.0).abs() < 1e-4);

    // Among the nodes of a large graph the whole view is narrower than the controller's own tolerance.
    let node = app.world().resource::<Landscape>().content.ground.nodes[0];
    for radius in [0.5, 0.02] {
        let mut orbit = only::<PanOrbitCamera>(&mut app);
        let yaw = orbit.target_yaw + 1.0;
        (orbit.target_focus, orbit.target_yaw, orbit.target_pitch, orbit.target_radius) =
            (node, yaw, 1.4, radius);
        app.update();
        let eased = only::<PanOrbitCamera>(&mut app).yaw.unwrap();
        assert!(yaw - 1.0 < eased && eased < yaw - 0.5);
        let orbit = come_to_rest(&mut app);
        assert_eq!((orbit.yaw, orbit.radius), (Some(yaw), Some(radius)));
        assert!((eye(&mut app).distance(node) / radius - 1.0).abs() < 0.01);
        assert!(seen(&app).project(node).unwrap().distance(seen(&app).size_px / 2.0) < 2.0);
    }
}

#[test]
fn targets_are_kept_within_limits_and_above_the_ground() {
    let mut app = explorer();
    let mut orbit = only::<PanOrbitCamera>(&mut app);
    (orbit.target_focus, orbit.target_pitch, orbit.target_radius) = (Vec3::new(99.0, -3.0, 0.0), -1.0, 1e6);
    let orbit = come_to_rest(&mut app);
    assert!(orbit.focus.x < 2.0 && orbit.target_pitch > 0.0 && orbit.target_radius < 20.0, "{orbit:?}");
    assert!(!app.world().resource::<CameraView>().is_below);

    let before = seen(&app);
    only::<PanOrbitCamera>(&mut app).target_yaw = f32::NAN;
    come_to_rest(&mut app);
    assert_eq!(seen(&app), before);
}

#[test]
fn one_finger_orbits_and_two_zoom_where_they_are() {
    let mut app = explorer();
    let home = *only::<PanOrbitCamera>(&mut app);
    touch(&mut app, &[[Vec2::new(600.0, 400.0), Vec2::new(800.0, 400.0)]]);
    let turned = come_to_rest(&mut app);
    assert!(turned.target_yaw < home.target_yaw - 0.3 && turned.radius == home.radius);

    let node = app.world().resource::<Landscape>().content.ground.nodes[0];
    let pixel = seen(&app).project(node).unwrap();
    touch(&mut app, &[-1.0, 1.0].map(|side| [40.0, 100.0].map(|gap| pixel + side * gap * Vec2::X)));
    assert!(come_to_rest(&mut app).target_radius < 0.85 * home.target_radius);
    assert!(seen(&app).project(node).unwrap().distance(pixel) < 6.0);
}

#[test]
fn a_pinch_on_a_trackpad_zooms_unless_the_app_forbids_steering() {
    let mut app = explorer();
    only::<Window>(&mut app).set_cursor_position(Some(Vec2::new(640.0, 400.0)));
    let mut pinch = |is_enabled: bool| {
        only::<PanOrbitCamera>(&mut app).enabled = is_enabled;
        let before = only::<PanOrbitCamera>(&mut app).target_radius;
        app.world_mut().write_message(PinchGesture(0.2));
        come_to_rest(&mut app).target_radius / before
    };
    assert!((0.7..0.9).contains(&pinch(true)));
    assert_eq!(pinch(false), 1.0);
}
