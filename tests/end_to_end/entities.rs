//! The world plugin in an app that draws nothing.

use bevy::prelude::*;
use orograph::formats::Source;
use orograph::world::{ClusterEntity, Landscape, NodeEntity, OpenGraph, Place, Status, Wanted, WorldPlugin};

use crate::villages;

fn finish_work(app: &mut App) {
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
    app.world_mut().write_message(OpenGraph(Source::File(villages(folder.path(), 5))));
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
    app.world_mut().write_message(OpenGraph(orograph::sample()));
    app.update();
    app.world_mut().write_message(OpenGraph(Source::File(villages(folder.path(), 3))));
    finish_work(&mut app);
    assert_eq!(
        (count::<NodeEntity>(&mut app), app.world().resource::<Landscape>().terrain.nodes.len()),
        (36, 36)
    );
    assert_eq!(app.world().resource::<Status>().error, None);
}
