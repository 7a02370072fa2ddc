//! The world plugin in an app that draws nothing.

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use orograph_atlas::{Atlas, Source};
use orograph_draw::Pose;
use orograph_world::{
    CameraView, CancelWork, ClusterEntity, Detail, FileRequest, Files, Landscape, LayoutTransition,
    NodeEntity, OpenGraph, Openness, PanelFocus, Place, Retrace, Selected, Status, Wanted, WorldPlugin,
};

use crate::villages;

pub fn finish_work(app: &mut App) {
    app.update();
    while app.world().resource::<Status>().progress.is_some() {
        std::thread::sleep(std::time::Duration::from_millis(2));
        app.update();
    }
}

fn count<C: Component>(app: &mut App) -> usize {
    app.world_mut().query::<&C>().iter(app.world()).count()
}

#[test]
fn entities_follow_the_graph_and_survive_a_failed_change() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, WorldPlugin));
    app.world_mut().write_message(OpenGraph(Atlas::new(Source::File(villages(folder.path(), 5)))));
    finish_work(&mut app);
    assert_eq!((count::<ClusterEntity>(&mut app), count::<NodeEntity>(&mut app)), (6, 60));
    let mut nodes = app.world_mut().query_filtered::<(&Name, &ChildOf, &Place), With<NodeEntity>>();
    for (name, parent, place) in nodes.iter(app.world()) {
        assert_eq!(
            name[..2],
            app.world().get::<Name>(parent.parent()).unwrap()[..2],
            "a house lies in its own village"
        );
        assert!(place.0.y > 0.0);
    }

    app.world_mut().resource_mut::<Wanted>().set("cluster.columns", "nonesuch").unwrap();
    finish_work(&mut app);
    assert!(app.world().resource::<Status>().error.as_ref().unwrap().contains("nonesuch"));
    assert_eq!(count::<NodeEntity>(&mut app), 60);

    // A graph that is opened while another still loads wins, and leaves none of the old entities.
    *app.world_mut().resource_mut::<Wanted>() = default();
    app.world_mut().write_message(OpenGraph(Atlas::new(orograph::sample())));
    app.update();
    app.world_mut().write_message(OpenGraph(Atlas::new(Source::File(villages(folder.path(), 3)))));
    finish_work(&mut app);
    assert_eq!(
        (count::<NodeEntity>(&mut app), app.world().resource::<Landscape>().content.ground.nodes.len()),
        (36, 36)
    );
    assert_eq!(app.world().resource::<Status>().error, None);
}

/// Runs frames until something holds, which must be within a minute.
fn run_until(app: &mut App, what: &str, mut holds: impl FnMut(&mut App) -> bool) {
    for _ in 0..60_000 {
        app.update();
        if holds(app) {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    panic!("never saw {what}");
}

#[test]
fn nodes_come_and_go_as_their_cluster_opens_and_closes_by_degrees() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, WorldPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(std::time::Duration::from_millis(20)));
    app.world_mut().write_message(OpenGraph(Atlas::new(Source::File(villages(folder.path(), 4000)))));
    let look_from = |app: &mut App, distance: f32| {
        let focus = app
            .world()
            .get_resource::<Landscape>()
            .map_or(Vec3::ZERO, |landscape| landscape.content.ground.nodes[0]);
        app.world_mut().resource_mut::<CameraView>().camera =
            Pose::new(focus, 0.0, 1.3, distance).camera(Vec2::new(1280.0, 720.0), 1.0);
    };
    look_from(&mut app, 14.0);
    finish_work(&mut app);
    assert_eq!(count::<NodeEntity>(&mut app), 0);

    let lowest = app.world().resource::<Landscape>().map.hierarchy.lowest_at(0);
    let mut clusters = app.world_mut().query::<(Entity, &ClusterEntity)>();
    let village = clusters.iter(app.world()).find(|(_, cluster)| cluster.cluster == lowest).unwrap().0;
    let mut history = vec![0.0];
    for (distance, openness) in [(0.04, 1.0), (14.0, 0.0)] {
        look_from(&mut app, distance);
        run_until(&mut app, "the detail at rest", |app| {
            history.push(app.world().get::<Openness>(village).unwrap().0);
            let detail = app.world().resource::<Detail>().clone();
            history.last() == Some(&openness)
                && detail.transition.is_still
                && count::<NodeEntity>(app) == detail.transition.to.nodes.len()
        });
        let houses = app.world().get::<Children>(village).map_or(0, |children| children.len());
        assert!((houses > 0) == (openness > 0.0) && count::<NodeEntity>(&mut app) < 5000);
    }
    assert!(history.array_windows().all(|[before, after]| (after - before).abs() < 0.1), "{history:?}");
}

#[test]
fn a_cancel_goes_back_to_the_last_landscape_and_its_settings() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, path) = (App::new(), villages(folder.path(), 5));
    app.add_plugins((MinimalPlugins, WorldPlugin))
        .world_mut()
        .write_message(OpenGraph(Atlas::new(Source::File(path.clone()))));
    finish_work(&mut app);

    app.world_mut().write_message(OpenGraph(Atlas::new(orograph::sample())));
    app.world_mut().resource_mut::<Wanted>().layout.steps = 5000;
    app.update();
    app.world_mut().write_message(CancelWork);
    app.update();
    let status = app.world().resource::<Status>();
    assert!(status.progress.is_none() && status.error.is_none() && status.file == path);
    assert_eq!(*app.world().resource::<Wanted>(), default());

    app.world_mut().resource_mut::<Wanted>().terrain.height = 2.0;
    finish_work(&mut app);
    let landscape = app.world().resource::<Landscape>();
    assert_eq!((landscape.settings.terrain.height, landscape.content.ground.nodes.len()), (2.0, 60));
}

fn opened(graph: &std::path::Path) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, WorldPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(std::time::Duration::from_millis(50)));
    app.world_mut().write_message(FileRequest::open(graph));
    finish_work(&mut app);
    app
}

fn change(app: &mut App, key: &str, value: &str) {
    app.world_mut().resource_mut::<Wanted>().set(key, value).unwrap();
    finish_work(app);
}

#[test]
fn a_drag_is_one_step_and_entities_follow_the_undo() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = opened(&villages(folder.path(), 5));
    change(&mut app, "selection.clusters", "v0h0");
    assert_eq!(count::<Selected>(&mut app), 13);
    app.world_mut().resource_mut::<PanelFocus>().is_dragging = true;
    ["1.5", "2", "2.5"].into_iter().for_each(|height| change(&mut app, "terrain.height", height));
    app.world_mut().resource_mut::<PanelFocus>().is_dragging = false;

    for (step, expected) in [
        // A selection is undone like any step, but is no unsaved change.
        (Retrace::Undo, (1.0, 13, false)),
        (Retrace::Undo, (1.0, 0, false)),
        (Retrace::Redo, (1.0, 13, false)),
        (Retrace::Redo, (2.5, 13, true)),
    ] {
        app.world_mut().write_message(step);
        app.update();
        finish_work(&mut app);
        let (height, has_unsaved) = (
            app.world().resource::<Landscape>().settings.terrain.height,
            app.world().resource::<Files>().has_unsaved,
        );
        assert_eq!((height, count::<Selected>(&mut app), has_unsaved), expected);
    }
}

#[test]
fn a_failed_open_or_save_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let (graph, broken) = (villages(folder.path(), 5), folder.path().join("broken.gml"));
    std::fs::write(&broken, "graph [ node [").unwrap();
    let mut app = opened(&graph);
    change(&mut app, "selection.nodes", "v1h1");
    change(&mut app, "terrain.height", "2");
    for (requests, words) in [
        (vec![FileRequest::open(broken)], "broken.gml:1"),
        (
            vec![FileRequest::Save(folder.path().join("nowhere/work.oro")), FileRequest::Quit],
            "cannot write it",
        ),
    ] {
        app.world_mut().write_message_batch(requests);
        run_until(&mut app, words, |app| {
            app.world().resource::<Status>().error.as_ref().is_some_and(|error| error.contains(words))
        });
        (0..5).for_each(|_| app.update());
        let files = app.world().resource::<Files>();
        assert!(files.has_unsaved && files.current == graph && app.should_exit().is_none());
        assert!(
            *app.world().resource::<Wanted>().selection.nodes == ["v1h1"] && count::<Selected>(&mut app) == 1
        );
    }
}

#[test]
fn a_save_never_writes_a_graph_that_was_opened_after_it_was_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, project) = (opened(&villages(folder.path(), 5)), folder.path().join("work.oro"));
    app.world_mut().write_message_batch([
        FileRequest::open(villages(folder.path(), 3)),
        FileRequest::Save(project.clone()),
    ]);
    run_until(&mut app, "the refusal", |app| app.world().resource::<Status>().error.is_some());
    assert!(!project.exists() && count::<NodeEntity>(&mut app) == 36);
}

#[test]
fn quitting_waits_if_the_save_before_it_lacks_a_change() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, project) = (opened(&villages(folder.path(), 5)), folder.path().join("work.oro"));
    change(&mut app, "path.from", "nobody");
    app.world_mut().write_message_batch([FileRequest::Save(project), FileRequest::Quit]);
    run_until(&mut app, "the save", |app| app.world().resource::<Files>().is_project);
    app.update();
    assert!(
        app.should_exit().is_none()
            && app.world().resource::<Status>().error.as_ref().unwrap().contains("not in it")
    );
}

#[test]
fn a_new_clustering_takes_over_while_all_is_sea() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = opened(&villages(folder.path(), 20));
    change(&mut app, "cluster.resolution", "0.05");
    let mut history = Vec::new();
    run_until(&mut app, "the new land", |app| {
        let layout_transition = app.world().resource::<LayoutTransition>();
        history.push((
            layout_transition.rise(),
            app.world().resource::<Landscape>().settings.cluster.resolution,
        ));
        !layout_transition.has_moving_nodes()
    });
    assert!(
        history.len() > 20
            && history.array_windows().all(|[before, after]| (after.0 - before.0).abs() < 0.25)
    );
    let exchange = history.iter().position(|&(_, resolution)| resolution < 1.0).unwrap();
    assert!(history[exchange].0 < 0.2 && history.last() == Some(&(1.0, 0.05)), "{history:?}");
}
