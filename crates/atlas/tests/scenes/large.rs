//! What is done for the sake of large graphs must break no script, and change no project.

use orograph_atlas::{Atlas, write_project};
use orograph_formats::Source;
use orograph_graph::generate::hubs;
use orograph_stage::Progress;

use crate::{communities, scene, settings};

#[test]
fn a_script_that_names_an_unrefined_cluster_still_finds_it() {
    let graph = hubs(80_000, 28.0, 1).graph;
    // One pipeline for all, since what it was asked before must not matter.
    let mut atlas = Atlas::of_graph("hubs", graph, None).unwrap();
    let mut survey = |changes: &[(&str, &str)]| {
        atlas.unplaced_survey(&settings(changes), true, &Progress::default()).unwrap()
    };
    let [unrefined, refined] = [survey(&[("cluster.refine_weak", "false")]), survey(&[])];
    assert!(unrefined.map.hierarchy != refined.map.hierarchy);

    let mut names = unrefined.cluster_names.former_names().iter();
    let lost_name = names.find(|name| refined.cluster_names.find(name, "").is_err()).unwrap();
    let renaming = format!("{}=Mine", unrefined.cluster_names.reference(1));
    for change in [("selection.clusters", lost_name), ("hierarchy.names", &renaming)] {
        assert!(survey(&[(change.0, change.1)]).map.hierarchy == unrefined.map.hierarchy, "{change:?}");
    }
    assert!(
        survey(&[("selection.clusters", &refined.cluster_names.reference(1))]).map.hierarchy
            == refined.map.hierarchy
    );
    let nodes = Vec::from_iter((0..2000).map(|node| refined.map.graph().label(node))).join(",");
    assert!(survey(&[("lens.foci", &nodes)]).map.hierarchy == refined.map.hierarchy);
}

#[test]
fn a_script_that_names_a_cluster_of_untuned_forces_gets_that_map() {
    for method in ["linlog", "force"] {
        let mut atlas = communities(2400);
        let mut scene_with = |key, value: &str| scene(&mut atlas, &[("layout.method", method), (key, value)]);
        let [untuned, tuned] = ["false", "true"].map(|value| scene_with("layout.tuned_forces", value));
        let mut keys = (1..untuned.map.hierarchy.clusters().len() as u32)
            .map(|own| untuned.cluster_names.reference(own));
        let lost = keys.find(|key| tuned.cluster_names.find(key, "").unwrap().is_none()).unwrap();
        let found = scene_with("selection.clusters", &lost);
        assert!(found.map.hierarchy == untuned.map.hierarchy, "{method}");
        assert_eq!(found.map.layout.point(7), untuned.map.layout.point(7), "{method}");
        assert!(scene_with("selection.nodes", "1").map.hierarchy == tuned.map.hierarchy, "{method}");
    }
}

#[test]
fn a_scene_to_save_gives_the_same_project_and_the_same_errors() {
    let bytes_of = |scene| {
        let mut bytes = Vec::new();
        write_project(&mut bytes, &scene).map(|()| bytes).unwrap()
    };
    for view in orograph_scenery::ViewKind::NAMES {
        let changes = [("view.kind", *view), ("selection.nodes", "1")];
        let saved = communities(6).into_scene_to_save(&settings(&changes), &Progress::default()).unwrap();
        let bytes = bytes_of(saved);
        assert!(bytes == bytes_of(scene(&mut communities(6), &changes)), "{view}");
        let reopened = scene(&mut Atlas::new(Source::Memory("a.oro".into(), bytes.into())), &changes);
        assert!(reopened.content.edge_index.primitive_count() > reopened.map.graph().node_count());
    }
    for wrong in [("edges.color", "no such column"), ("terrain.sum_value", "no such column")] {
        assert!(communities(6).into_scene_to_save(&settings(&[wrong]), &Progress::default()).is_err());
    }
}
