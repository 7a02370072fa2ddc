//! Self-loops, opposite edges, the labels of edges, and selected edges.

use orograph_atlas::Thing;

use super::*;

fn family(changes: &[(&str, &str)]) -> (Scene, Camera) {
    let text =
        "source,target,relation\nAda,Bob,likes\nBob,Ada,likes\nBob,Cy,pays\nCy,Cy,doubts\nCy,Ada,calls\n";
    let scene = scene(
        &mut atlas("family.csv", text),
        &[&[("input.directed", "true"), ("camera.angle", "top")], changes].concat(),
    );
    let camera = framing(&scene).camera(SIZE, 1.0);
    (scene, camera)
}

fn texts(frame: &Frame) -> Vec<&str> {
    frame.list().labels.captions.iter().map(|caption| &*caption.text).collect()
}

#[test]
fn a_self_loop_and_both_directions_of_a_pair_are_drawn_and_picked() {
    let (scene, camera) = family(&[]);
    let frame = frame(&scene, &camera);
    let traces = Vec::from_iter(frame.list().marks.traces(&camera, 0.0, None, &scene.content.look.above));
    assert_eq!((traces.len(), traces.iter().filter(|trace| trace.shift_pt > 1.0).count()), (5, 2));
    let (centre, radius) =
        traces.iter().find_map(|trace| trace.loop_px.filter(|_| trace.opacity > 0.9)).unwrap();
    let picked = pick(&scene, centre - radius * Vec2::ONE.normalize(), &camera);
    assert!(
        matches!(picked, Some(Picked::Line { ends: [Thing::Node(2), Thing::Node(2)], edge: Some(3), .. })),
        "{picked:?}"
    );
}

#[test]
fn edges_are_named_where_they_are_few() {
    let has = |changes, text| {
        let (scene, camera) = family(changes);
        texts(&frame(&scene, &camera)).contains(&text)
    };
    assert!(has(&[], "likes") && has(&[], "pays") && has(&[("edges.label", "weight")], "1"));
    assert!(
        !has(&[("labels.edges", "false")], "pays")
            && !has(&[("filter.edge_categories", "relation!=pays")], "pays")
    );

    let rows =
        (0..30).flat_map(|a| (0..a).map(move |b| format!("n{a},n{b},{}\n", ["knows", "likes"][b % 2])));
    let mut crowd = atlas("crowd.csv", &format!("source,target,relation\n{}", String::from_iter(rows)));
    let [plain, selected] = ["", "n3"].map(|node| {
        let scene = scene(&mut crowd, &[("selection.nodes", node)]);
        texts(&frame(&scene, &framing(&scene).camera(SIZE, 1.0))).contains(&"likes")
    });
    assert_eq!([plain, selected], [false, true]);
}

#[test]
fn a_selected_edge_lights_only_its_own_rows() {
    let lit = |between| {
        family(&[("selection.nodes", "Ada, Bob"), ("selection.between", between)])
            .0
            .content
            .highlight
            .joined
            .len()
    };
    assert_eq!([lit("false"), lit("true")], [4, 2]);
}
