//! The panels as a user meets them, around a pipeline that answers at once.

mod analysis;
mod finding;
mod import;
mod style;
mod timeline;
mod tours;

use bevy_egui::egui::accesskit::Role;
use bevy_egui::egui::{self, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use orograph_atlas::{Atlas, Scene, Settings};
use orograph_draw::Viewport;
use orograph_formats::{Direction, Source};
use orograph_lod::Budget;
use orograph_query::Thing;
use orograph_scene::{Destination, FrameBuilder, FrameInput, Picked};
use orograph_world::{
    CameraState, CameraView, FileRequest, Files, PanelFocus, Playback, Pointer, RecordingState, Retrace,
    Status, TaskSpawner, Travel,
};

use crate::arrangement::Panels;
use crate::panel_context::{AppState, Request};

struct App {
    atlas: Atlas,
    scene: Scene,
    settings: Settings,
    panels: Panels,
    requests: Vec<Request>,
    claimed: PanelFocus,
    status: Status,
    files: Files,
    pointer: Pointer,
    playback: Playback,
    recording: RecordingState,
    frames: FrameBuilder,
}

type Window = Harness<'static, App>;

/// Three crews of six. All in a crew know each other, and its first knows the last of the next crew.
fn crews() -> String {
    let mut text = String::from("graph [ directed 0\n");
    for node in 0..18 {
        let (worker, post) =
            (["Red", "Green", "Blue"][node / 6], if node % 6 == 0 { "captain" } else { "hand" });
        text +=
            &format!("node [ id {node} label \"{worker}{}\" post \"{post}\" age {} ]\n", node % 6, 20 + node);
        text.extend((node / 6 * 6..node).map(|other| format!("edge [ source {node} target {other} ]\n")));
    }
    text + "edge [ source 0 target 11 kind \"radio\" ] edge [ source 6 target 17 kind \"radio\" ] edge [ source 0 target 1 kind \"mail\" ] ]"
}

fn window_of(size: [f32; 2], changes: &[(&str, &str)]) -> Window {
    window_on(&crews(), size, changes)
}

fn window_on(gml: &str, size: [f32; 2], changes: &[(&str, &str)]) -> Window {
    let (mut atlas, mut settings) =
        (Atlas::new(Source::Memory("crews.gml".into(), gml.as_bytes().into())), Settings::default());
    [("terrain.grid_power", "7")]
        .iter()
        .chain(changes)
        .for_each(|(key, value)| settings.set(key, value).unwrap());
    let (scene, mut files) = (atlas.scene(&settings, &Default::default()).unwrap(), Files::default());
    files.current = "crews.gml".into();
    let (panels, requests, claimed, status, pointer, playback, recording, frames) = Default::default();
    let frame = |ui: &mut egui::Ui, app: &mut App| {
        match app.atlas.scene(&app.settings, &Default::default()) {
            Ok(scene) => app.scene = scene,
            Err(error) => app.status.error = Some(error.to_string()),
        }
        let (scene, size, mut camera_view, mut camera_state) =
            (&app.scene, [1280.0, 720.0].into(), CameraView::default(), CameraState::default());
        let whole = Viewport::whole(size);
        let viewport = Viewport { window: app.claimed.viewport.unwrap_or(whole.window), ..whole };
        camera_state.pose = scene.view_context().start_pose(&Default::default(), &viewport).ok();
        camera_view.camera = camera_state.pose.unwrap().camera(size, 1.0);
        let (context, budget) = (scene.view_context(), Budget { usual: 1000, most: 1000 });
        app.frames.build(&context, FrameInput::still(&context, camera_view.camera, budget, 1000));
        let state = AppState {
            status: &app.status,
            files: &app.files,
            camera_view: &camera_view,
            camera_state: &camera_state,
            pointer: &app.pointer,
            playback: &app.playback,
            recording: &app.recording,
            frame: app.frames.frame(),
            undo_ways: [!app.panels.shows_welcome, false],
            spawner: &TaskSpawner::default(),
            atlas: Some(&app.atlas),
            stills: None,
            viewport: viewport.window,
        };
        app.claimed = app.panels.show(ui.ctx(), Some(scene), state, &mut app.settings, &mut app.requests);
    };
    let app = App {
        atlas,
        scene,
        settings,
        panels,
        requests,
        claimed,
        status,
        files,
        pointer,
        playback,
        recording,
        frames,
    };
    let mut window = Harness::builder().with_size(size).build_ui_state(frame, app);
    window.run_steps(8);
    window
}

fn window(changes: &[(&str, &str)]) -> Window {
    window_of([1280.0, 720.0], changes)
}

fn click(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run_steps(4);
}

fn click_all(window: &mut Window, labels: &[&str]) {
    labels.iter().for_each(|label| click(window, label));
}

/// Opens a drop-down list, and lets it try its choices.
fn open_list(window: &mut Window, name: &str) {
    window.get_by_role_and_label(Role::ComboBox, name).click();
    window.run_steps(4);
}

fn choose(window: &mut Window, list: &str, option: &str) {
    open_list(window, list);
    window.get_all_by_role_and_label(Role::Button, option).last().unwrap().click();
    window.run_steps(4);
}

fn press(window: &mut Window, modifiers: Modifiers, key: Key) {
    window.key_press_modifiers(modifiers, key);
    window.run_steps(4);
}

fn write(window: &mut Window, text: &str) {
    window.event(egui::Event::Text(text.into()));
    window.run_steps(4);
}

fn enter(window: &mut Window, text: &str) {
    write(window, text);
    press(window, Modifiers::NONE, Key::Enter);
}

fn shows(window: &Window, text: &str) -> bool {
    window.query_all_by_label_contains(text).next().is_some()
}

fn requests(window: &mut Window) -> Vec<Request> {
    window.state_mut().requests.drain(..).filter(|request| *request != Request::Redraw).collect()
}

#[test]
fn a_search_selects_flies_and_keeps_its_keys_from_the_camera() {
    let mut window = window(&[]);
    assert!(!window.state().claimed.has_keyboard);
    write(&mut window, "/");
    write(&mut window, "gren3");
    assert!(window.state().claimed.has_keyboard && shows(&window, "Green3, 5 neighbours"));
    press(&mut window, Modifiers::NONE, Key::Enter);
    assert_eq!(*window.state().settings.selection.nodes, ["9"]);
    assert_eq!(requests(&mut window), [Request::Travel(Travel::To(Destination::Thing(Thing::Node(9))))]);
    assert!(!window.state().claimed.has_keyboard);

    write(&mut window, "/");
    write(&mut window, "capt");
    click(&mut window, "captain, post of 3 nodes");
    assert!(
        *window.state().settings.selection.nodes == ["0", "6", "12"] && shows(&window, "3 nodes selected")
    );
    press(&mut window, Modifiers::NONE, Key::Escape);
    assert!(window.state().settings.selection.is_empty());
}

#[test]
fn the_inspector_tells_of_a_node_and_leads_to_its_neighbours() {
    let mut window = window_of([1280.0, 1000.0], &[("selection.nodes", "Red0")]);
    assert!(
        ["captain", "betweenness", "6 neighbours", "Red1 · Red2 · Red3, 6 nodes"]
            .iter()
            .all(|text| shows(&window, text))
    );
    click(&mut window, "Green5, ");
    assert_eq!(*window.state().settings.selection.nodes, ["11"]);
}

#[test]
fn a_cluster_is_renamed_pinned_and_taken_alone() {
    let mut window = window(&[]);
    click(&mut window, "Clusters");
    click(&mut window, "Red1 · Red2 · Red3, 6");
    assert!(
        shows(&window, "6 nodes · 16 edges inside · 1 leading out")
            && shows(&window, "Green1 · Green2 · Green3, 1 edge")
    );
    click(&mut window, "Name of the cluster");
    press(&mut window, Modifiers::COMMAND, Key::A);
    enter(&mut window, "Mutineers");
    ["Colour of the cluster", "Colour as #rrggbb"].into_iter().for_each(|label| click(&mut window, label));
    press(&mut window, Modifiers::COMMAND, Key::A);
    enter(&mut window, "10ab3f");
    assert!(
        window
            .state()
            .scene
            .content
            .nodes
            .colors
            .iter()
            .filter(|color| color.to_string() == "#10ab3f")
            .count()
            == 6
    );
    click(&mut window, "Pin open");
    click(&mut window, "Pin closed");
    let edits = &window.state().settings.hierarchy;
    assert!(
        edits.open.is_empty() && edits.closed.len() == 1 && shows(&window, "Mutineers, pinned closed · 6")
    );

    click(&mut window, "Alone");
    assert!(window.state().scene.content.ground.nodes.len() == 6 && shows(&window, "Mutineers (alone)"));
    click(&mut window, "Whole graph");
    assert_eq!(window.state().scene.content.ground.nodes.len(), 18);
}

#[test]
fn a_path_is_listed_from_end_to_end() {
    let mut window = window(&[("selection.nodes", "Red3")]);
    click(&mut window, "Path from");
    enter(&mut window, "blue2");
    assert!(["5 steps", "Red0, 1", "Green5, 2", "Blue2, 5"].iter().all(|text| shows(&window, text)));
    assert!(
        matches!(&requests(&mut window)[..], [Request::Travel(Travel::To(Destination::Nodes(nodes)))] if nodes.contains(&11))
    );
    click(&mut window, "Reverse");
    assert!(shows(&window, "Red3, 5"));
}

#[test]
fn the_key_for_a_path_starts_it_at_the_selected_node() {
    let mut window = window(&[("selection.nodes", "Red3")]);
    press(&mut window, Modifiers::NONE, Key::P);
    enter(&mut window, "blue2");
    assert!(shows(&window, "5 steps"));
}

#[test]
fn filters_are_dragged_over_histograms_and_ticked() {
    let mut window = window(&[]);
    let left = |window: &Window| window.state().scene.graph_context().mask.map(|mask| mask.node_count);
    ["Filter", "Add a filter", "age"].into_iter().for_each(|label| click(&mut window, label));
    let bars = window.get_by_label("Histogram of age").rect();
    window.hover_at(bars.left_center() + egui::vec2(6.0, 0.0));
    window.drag_at(bars.left_center() + egui::vec2(6.0, 0.0));
    window.hover_at(bars.center());
    window.run_steps(3);
    assert!(window.state().claimed.is_dragging, "a drag is one step");
    window.drop_at(bars.center());
    window.run_steps(3);
    assert_eq!(
        (window.state().settings.filter.ranges.join(" "), left(&window)),
        ("age=29..".into(), Some(9))
    );

    ["Add a filter", "post…", "captain"].into_iter().for_each(|label| click(&mut window, label));
    assert_eq!(left(&window), Some(1));
    click(&mut window, "Remove the filter by age");
    assert_eq!(left(&window), Some(3));
    click(&mut window, "Remove all");
    assert_eq!(left(&window), None);
}

#[test]
fn the_table_sorts_selects_and_exports_the_selection() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    window.state_mut().files.current = folder.path().join("crews.gml");
    click(&mut window, "Table");
    assert!(shows(&window, "Red1") && !shows(&window, "Blue4"));

    click(&mut window, "age");
    assert!(shows(&window, "Blue4") && window.query_by_label("Red1").is_none());
    click(&mut window, "Blue4");
    ["Only the selection", "Export rows…"].into_iter().for_each(|label| click(&mut window, label));
    press(&mut window, Modifiers::NONE, Key::Enter);
    let csv = std::fs::read_to_string(folder.path().join("crews-nodes.csv")).unwrap();
    assert!(csv.lines().count() == 2 && csv.contains("16,Blue4,5,Blue0 · Blue1 · Blue2,hand,36"), "{csv}");
}

#[test]
fn bookmarks_and_the_minimap_fly() {
    let mut window = window(&[]);
    click(&mut window, "Bookmarks");
    enter(&mut window, "Start");
    ["Bookmarks", "Start", "Minimap"].into_iter().for_each(|label| click(&mut window, label));
    let [
        Request::Travel(Travel::To(Destination::Pose(_))),
        Request::Travel(Travel::To(Destination::Point(point, _))),
    ] = requests(&mut window)[..]
    else {
        panic!("two flights were asked for");
    };
    assert!(point.length() < 0.02);
    ["Bookmarks", "Delete Start"].into_iter().for_each(|label| click(&mut window, label));
    assert!(window.state().settings.camera.bookmarks.is_empty());
}

#[test]
fn leaving_unsaved_work_asks_first() {
    let mut window = window(&[]);
    press(&mut window, Modifiers::COMMAND, Key::Z);
    press(&mut window, Modifiers::COMMAND, Key::Q);
    assert_eq!(requests(&mut window), [Request::Retrace(Retrace::Undo), Request::File(FileRequest::Quit)]);

    let (files, other) = (&mut window.state_mut().files, FileRequest::open("other.gml"));
    (files.has_unsaved, files.is_project, files.current, files.recent) =
        (true, true, "work.oro".into(), vec![std::path::PathBuf::from("other.gml").into()]);
    for (answer, expected) in [
        ("Cancel", vec![]),
        ("Don't save", vec![other.clone()]),
        ("Save", vec![FileRequest::Save("work.oro".into()), other]),
    ] {
        ["File", "other.gml"].into_iter().for_each(|label| click(&mut window, label));
        assert!(shows(&window, "Save the changes to work.oro?") && requests(&mut window).is_empty());
        click(&mut window, answer);
        assert_eq!(requests(&mut window), Vec::from_iter(expected.into_iter().map(Request::File)));
    }
}

#[test]
fn saving_takes_a_half_typed_name_and_replaces_no_file_unasked() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[("selection.clusters", "Red0")]));
    std::fs::write(folder.path().join("thesis.oro"), "").unwrap();
    window.state_mut().files.current = folder.path().join("crews.gml");
    click(&mut window, "Name of the cluster");
    press(&mut window, Modifiers::NONE, Key::End);
    write(&mut window, "s");
    press(&mut window, Modifiers::COMMAND, Key::S);
    assert!(window.state().scene.cluster_names.all().contains(&"Red1 · Red2 · Red3s".into()));
    press(&mut window, Modifiers::COMMAND, Key::A);
    enter(&mut window, "thesis");
    press(&mut window, Modifiers::NONE, Key::Enter);
    assert!(requests(&mut window).is_empty() && shows(&window, "already exists"));
}

#[test]
fn a_bookmark_leads_back_to_the_landscape_that_it_was_made_in() {
    let mut window = window(&[("hierarchy.alone", "Red0")]);
    click(&mut window, "Bookmarks");
    enter(&mut window, "Deck");
    ["Whole graph", "Bookmarks", "Deck"].into_iter().for_each(|label| click(&mut window, label));
    assert!(window.state().scene.content.ground.nodes.len() == 6 && requests(&mut window).len() == 1);
}

#[test]
fn an_unmet_setting_says_why_and_can_be_taken_back() {
    let mut window = window(&[]);
    window.state_mut().settings.path.from = "Nemo".into();
    window.run_steps(3);
    assert!(shows(&window, "“Start of the path”: no node is called “Nemo”"));
    click(&mut window, "Take the change back");
    assert!(window.state().settings.path.from.is_empty() && requests(&mut window) == [Request::Error(None)]);
}

#[test]
fn keys_report_and_hover_are_explained() {
    let mut window = window(&[]);
    press(&mut window, Modifiers::NONE, Key::F1);
    assert!(shows(&window, "up one level") && window.state().claimed.has_keyboard);
    press(&mut window, Modifiers::NONE, Key::Escape);
    click(&mut window, "1 note");
    assert!(shows(&window, "edges repeat another") && !shows(&window, "up one level"));

    let pointer = &mut window.state_mut().pointer;
    let ends = [Thing::Node(0), Thing::Node(11)];
    (pointer.hovering_at, pointer.picked) =
        (Some([500.0, 600.0].into()), Some(Picked::Line { ends, edge: None, weight: 3.0 }));
    window.run_steps(3);
    assert!(shows(&window, "Red0 – Green5") && shows(&window, "Link of 3 edges"));
}

#[test]
fn panels_keep_apart_from_720_lines_to_4k_and_survive_no_room() {
    let busy = [("selection.nodes", "0"), ("path.from", "3"), ("path.to", "14")];
    for size in [[1280.0, 720.0], [3840.0, 2160.0], [1.0, 1.0], [200.0, 90.0]] {
        let mut window = window(&busy);
        window.set_size(size.into());
        window.run_steps(4);
        press(&mut window, Modifiers::COMMAND, Key::T);
        let claimed = &window.state().claimed;
        if size[0] >= 1280.0 {
            let (covered, viewport) = (&claimed.covered, claimed.viewport.unwrap().grown(-1.0));
            let is_apart = |(place, a): (usize, &orograph_draw::Rect)| {
                !covered[..place].iter().any(|b| a.grown(-1.0).overlaps(b))
            };
            assert!(covered.len() >= 4 && covered.iter().enumerate().all(is_apart), "{covered:?}");
            // Only the minimap lies over it, and that goes when the camera is home.
            assert!(
                covered.iter().filter(|area| area.overlaps(&viewport)).count()
                    <= usize::from(shows(&window, "Minimap")),
                "{covered:?}"
            );
            assert_eq!(claimed.pixels_per_point, Some(if size[0] > 2000.0 { 2.0 } else { 1.0 }));
        }
    }
}

#[test]
fn every_tab_survives_a_window_that_shrinks_to_nothing() {
    for tab in ["Style", "Clusters", "Filter", "Statistics", "Path", "Tour", "Settings"] {
        let mut window = window(&[]);
        click(&mut window, tab);
        for (size, node) in [([1.0, 1.0], "17"), ([900.0, 150.0], "0"), ([1280.0, 720.0], "17")] {
            window.set_size(size.into());
            window.state_mut().settings.set("selection.nodes", node).unwrap();
            window.run_steps(4);
        }
        assert!(shows(&window, "Blue5"), "{tab}");
    }
}

#[test]
fn a_figure_a_page_and_a_graph_are_exported() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    window.state_mut().files.current = folder.path().join("crews.gml");
    press(&mut window, Modifiers::COMMAND, Key::E);
    click(&mut window, "Figure");
    // A tooltip finds its place in its first frame, in which it could take a click.
    window.get_by_label("Relief").hover();
    window.run_steps(2);
    click(&mut window, "Relief");
    window.get_by_label("Preview");
    assert!(window.state().settings.figure.relief);
    for (steps, name, words) in [
        (&[][..], "crews-map.svg", "id=\"contours\""),
        (&["Web page"], "crews-map.html", "these attributes: id, "),
        (&["Graph", "DOT"], "crews-map.dot", "label=\"Blue4\""),
    ] {
        steps.iter().chain(&["Save…"]).for_each(|label| click(&mut window, label));
        press(&mut window, Modifiers::NONE, Key::Enter);
        assert!(shows(&window, &format!("Wrote {name}")) && window.state().claimed.has_keyboard);
        assert!(std::fs::read_to_string(folder.path().join(name)).unwrap().contains(words), "{name}");
    }
    std::fs::write(folder.path().join("crews-map.edges.csv"), "mine").unwrap();
    ["CSV", "Save…"].into_iter().for_each(|label| click(&mut window, label));
    press(&mut window, Modifiers::NONE, Key::Enter);
    assert!(
        shows(&window, "crews-map.edges.csv: this export would replace it")
            && !folder.path().join("crews-map.csv").exists()
    );
    press(&mut window, Modifiers::COMMAND, Key::R);
    assert!(shows(&window, "Record a video") && !shows(&window, "Save…"));
}
