//! Graphs that settings derive, measures of what is left, and the user's moves and notes.

use orograph_atlas::{Thing, write_project};

use super::*;

fn reopened(scene: &Scene) -> Atlas {
    let mut bytes = Vec::new();
    write_project(&mut bytes, scene).unwrap();
    Atlas::new(Source::Memory("saved.oro".into(), bytes.into()))
}

fn legend_has(scene: &Scene, words: &str) -> bool {
    scene.content.legend.titles().any(|title| title.contains(words))
}

#[test]
fn what_is_left_is_laid_out_anew_saved_and_taken_back() {
    let mut atlas = communities(600);
    let whole = scene(&mut atlas, &[]);
    let (key, hidden) = (whole.reference(Thing::Cluster(1)), whole.map.hierarchy.members(1));
    let gone = whole.reference(Thing::Node(hidden[0]));
    let changes =
        [("filter.hidden_clusters", &*key), ("selection.nodes", &gone), ("filter.relayout", "true")];
    let anew = scene(&mut atlas, &changes);
    assert_eq!(anew.map.graph().node_count(), 600 - hidden.len());
    assert!(anew.filter().is_none() && anew.selected().is_empty() && legend_has(&anew, "laid out anew"));
    assert!(
        Arc::ptr_eq(&scene(&mut atlas, &changes[..2]).map.layout, &whole.map.layout),
        "the way back is kept"
    );
    assert!(
        atlas
            .scene(&settings(&[changes[0], changes[2], ("selection.nodes", "Nemo")]), &Default::default())
            .is_err()
    );

    let finer = ("cluster.resolution", "6");
    let error = atlas.scene(&settings(&[changes[0], changes[2], finer]), &Default::default()).unwrap_err();
    assert!(error.to_string().contains("from another clustering"), "{error}");
    let (masked, mut frozen) = (scene(&mut atlas, &changes[..1]), settings(&[changes[0], finer]));
    frozen.filter.start_relayout(masked.filter().unwrap(), &masked.network());
    assert_eq!(atlas.scene(&frozen, &Default::default()).unwrap().map.graph(), anew.map.graph());
    let by_sample = [("filter.ranges", "betweenness=1.."), ("measures.samples", "20"), changes[2]];
    assert!(legend_has(
        &scene(&mut atlas, &by_sample),
        "≈ The filter rests on an estimate (sample of 20 nodes)"
    ));

    let mut project = reopened(&anew);
    assert_eq!(scene(&mut project, &changes).map.layout, anew.map.layout);
    let back = scene(&mut project, &[]);
    assert_eq!((back.map.graph(), &back.map.layout), (whole.map.graph(), &whole.map.layout));
}

#[test]
fn a_projection_is_saved_with_the_graph_that_it_came_from() {
    let mut atlas =
        atlas("clubs.csv", "source,target\nAda,chess\nBob,chess\nAda,choir\nBob,choir\nCy,choir\n");
    let people = [("two_mode.keep", "sources")];
    let projected = scene(&mut atlas, &people);
    assert!(
        projected.map.graph().weights == [2.0, 1.0, 1.0] && legend_has(&projected, "projection onto sources")
    );
    let mut project = reopened(&projected);
    assert_eq!(scene(&mut project, &people).map.graph(), projected.map.graph());
    assert_eq!(
        Vec::from_iter(scene(&mut project, &[("two_mode.keep", "targets")]).map.graph().ids.iter()),
        ["chess", "choir"]
    );
    assert_eq!(scene(&mut project, &[]).map.graph().edges.len(), 5);
}

#[test]
fn sizes_follow_the_filter_only_on_request_and_an_estimate_is_marked_wherever_it_shows() {
    let mut atlas = communities(300);
    let radii = |scene: Scene| scene.content.nodes.radii.clone();
    let (whole, core) = (radii(scene(&mut atlas, &[])), ("filter.core", "4"));
    assert_eq!(radii(scene(&mut atlas, &[core])), whole);
    assert_ne!(radii(scene(&mut atlas, &[core, ("measures.restyle", "true")])), whole);
    for (view, key, value) in [
        ("landscape", "nodes.size", "betweenness"),
        ("landscape", "nodes.color", "closeness"),
        ("landscape", "edges.size", "betweenness"),
        ("landscape", "edges.color", "betweenness"),
        ("landscape", "terrain.sum_value", "harmonic"),
        ("landscape", "filter.ranges", "betweenness=1.."),
        ("hive", "hive.position", "betweenness"),
        ("hive", "hive.axes", "betweenness > 5, degree > 0"),
        ("treemap", "boxes.size", "betweenness"),
        ("surfaces", "surfaces.weight", "betweenness"),
    ] {
        let [exact, sampled] = ["0", "20"].map(|samples| {
            scene(&mut atlas, &[("view.kind", view), (key, value), ("measures.samples", samples)])
        });
        assert!(
            !legend_has(&exact, "≈")
                && legend_has(&sampled, "≈")
                && legend_has(&sampled, "sample of 20 nodes"),
            "{key}"
        );
    }
}

#[test]
fn questions_cluster_only_if_they_must() {
    let mut atlas = communities(300);
    let mut depth = |changes| {
        atlas.unplaced_survey(&settings(changes), false, &Default::default()).unwrap().map.hierarchy.depth()
    };
    assert_eq!(depth(&[("filter.core", "2"), ("path.from", "1"), ("path.to", "2")]), 0);
    assert!(depth(&[("filter.ranges", "participation=0.1..")]) > 0);
}

#[test]
fn a_node_moves_as_far_as_its_region_lets_it_and_no_other_does() {
    let mut atlas = communities(600);
    for method in ["regions", "circles"] {
        let before = scene(&mut atlas, &[("layout.method", method)]);
        let node = before.network().find_nodes(&["7".into()], "").unwrap()[0];
        let (region, start) = (
            before.map.layout.region(before.map.hierarchy.home_of(node)),
            before.map.position(node).truncate(),
        );
        let (goal, camera) = (start.midpoint(region.anchor()), framing(&before).camera(SIZE, 1.0));
        let pixel = camera.project(before.content.ground.ground_at(goal)).unwrap();
        let (_, [east, north]) = before.drop_point(node, pixel, &camera).unwrap();
        let [near, far] = [format!("7={east} {north}"), "7=5 5".into()]
            .map(|entry| scene(&mut atlas, &[("layout.method", method), ("edits.moves", &entry)]));
        assert!(near.map.position(node).truncate().distance(goal) < 0.003, "{method}");
        let end = far.map.position(node).truncate();
        assert!(region.contains(end) && region.depth(end) < 0.1 * region.radius(), "{method}");
        assert!((0..600).all(|other| other == node || far.map.position(other) == before.map.position(other)));
        assert_eq!(scene(&mut reopened(&far), &[("layout.method", method)]).map.layout, before.map.layout);
    }
}

#[test]
fn a_note_shows_in_every_view() {
    let mut atlas = communities(300);
    let key = scene(&mut atlas, &[]).reference(Thing::Cluster(2));
    for (view, on) in
        orograph_atlas::sections::ViewKind::NAMES.iter().flat_map(|view| [(view, "12"), (view, &key)])
    {
        let scene = scene(
            &mut atlas,
            &[("view.kind", view), ("edits.notes", &format!("{on}=Look here")), ("look.legend", "false")],
        );
        let frame = frame(&scene, &framing(&scene).camera(SIZE, 1.0));
        assert!(
            frame.list().labels.captions.iter().any(|caption| &*caption.text == "Look here"),
            "{on} in {view}"
        );
    }
}
