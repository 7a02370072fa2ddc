//! The Tour tab and the dialog that records.

use bevy_egui::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;
use orograph_atlas::{Keyframe, Target};
use orograph_draw::{CameraAngle, Viewport};
use orograph_stage::Value;
use orograph_tour::Flight;
use orograph_world::PlaybackRequest;

use super::{App, Window, click, enter, press, requests, shows, window};
use crate::panel_context::Request;

fn tour_window(changes: &[(&str, &str)]) -> Window {
    let mut window = window(changes);
    click(&mut window, "Tour");
    window
}

#[test]
fn keyframes_take_the_look_on_screen_and_are_edited_reordered_and_deleted() {
    let mut window = tour_window(&[("terrain.height", "0"), ("camera.bookmarks", "Harbour=0 0 0 0 45 1")]);
    click(&mut window, "Add this view");
    window.state_mut().settings.terrain.height = 2.0;
    press(&mut window, Modifiers::NONE, Key::K);
    click(&mut window, "Add…");
    click(&mut window, "Harbour");
    let heights = |window: &Window| {
        Vec::from_iter(
            window
                .state()
                .settings
                .keyframes
                .iter()
                .map(|keyframe| keyframe.changes.values().cloned().collect::<Vec<_>>()),
        )
    };
    assert_eq!(heights(&window), [vec![Value::Number(0.0)], vec![Value::Number(2.0)], vec![]]);

    window.get_by_label("Second line").focus();
    window.run_steps(2);
    enter(&mut window, "at dawn");
    window.get_by_label("Hold").focus();
    window.run_steps(2);
    enter(&mut window, "4.5");
    click(&mut window, "Earlier");
    let moved = window.state().settings.keyframes[1].clone();
    assert_eq!((&*moved.caption, moved.hold), ("Harbour\nat dawn", Some(4.5)));
    assert!(
        matches!(moved.target, Target::Pose(pose) if pose.ends_with(" 1")) && shows(&window, "2. Harbour")
    );
    click(&mut window, "Delete");
    assert_eq!(heights(&window), [[Value::Number(0.0)], [Value::Number(2.0)]]);
}

#[test]
fn a_keyframe_is_named_after_what_it_looks_at() {
    let mut window = tour_window(&[]);
    press(&mut window, Modifiers::NONE, Key::K);
    let App { scene, settings, .. } = window.state_mut();
    let (context, viewport) = (scene.view_context(), Viewport::whole([1280.0, 720.0].into()));
    let mut camera = settings.camera.clone();
    (camera.focus, camera.angle) = ("Green1 · Green2 · Green3".into(), CameraAngle::Top);
    settings
        .keyframes
        .push(Keyframe::at(Target::Pose(context.start_pose(&camera, &viewport).unwrap().to_string())));
    settings.keyframes.push(Keyframe::at(Target::Node("14".into())));
    window.run_steps(3);
    assert!(
        ["1. Everything", "2. Green", ", from the top", "3. Blue2"].iter().all(|name| shows(&window, name))
    );
}

#[test]
fn the_automatic_tour_is_played_target_and_taken_over() {
    let mut window = tour_window(&[]);
    assert!(requests(&mut window).contains(&Request::Playback(PlaybackRequest::Plan)));
    let App { atlas, settings, playback, .. } = window.state_mut();
    let flight = Flight::new(atlas, settings, [1280.0, 720.0].into(), &Default::default()).unwrap();
    playback.flight = Some(Ok(flight.clone().into()));
    click(&mut window, "Play");
    click(&mut window, "Edit the automatic tour");
    assert_eq!(window.state().settings.keyframes, flight.keyframes());
    window.get_by_label_contains("Below the surface").click();
    window.run_steps(4);
    let arrival = flight.times()[flight.times().len() - 2][1];
    assert_eq!(
        requests(&mut window),
        [PlaybackRequest::Play, PlaybackRequest::Seek(arrival)].map(Request::Playback)
    );
}

#[test]
fn a_recording_is_refused_for_a_bad_size_cancelled_and_asked_about_before_quitting() {
    let mut window = window(&[("video.size", "641x360")]);
    press(&mut window, Modifiers::COMMAND, Key::R);
    assert!(shows(&window, "ask for 640x360"));
    click(&mut window, "GIF");
    assert!(!shows(&window, "ask for"));
    click(&mut window, "Close");

    let progress = std::sync::Arc::new(orograph_stage::Progress::default());
    window.state_mut().recording.running = Some(("crews.gif".into(), progress.clone()));
    press(&mut window, Modifiers::COMMAND, Key::Q);
    click(&mut window, "Go on");
    assert!(
        requests(&mut window).is_empty() && progress.check().is_ok() && shows(&window, "Recording crews.gif")
    );
    click(&mut window, "Cancel");
    assert!(progress.check().is_err());
}
