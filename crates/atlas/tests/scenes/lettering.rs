//! What the first frame of the land names and shows, and where zooming ends.

use orograph_draw::TypeStyle;
use orograph_query::Thing;

use crate::*;

fn named(scene: &Scene) -> Vec<(Thing, Rect)> {
    let camera = framing(scene).camera(SIZE, 1.0);
    frame(scene, &camera).labels().placed(&camera).collect()
}

#[test]
fn every_sizeable_region_is_named_with_a_leading_node_at_the_back_as_in_front() {
    let scene = scene(&mut communities(3000), &[]);
    let (context, names) = (scene.graph_context(), named(&scene));
    let degree = |&node: &u32| context.adjacency.degree(node);
    let mut towns = [0, 0];
    for top in context.hierarchy.at_depth(1).filter(|&top| context.shown_in(top).len() > 50) {
        assert!(names.iter().any(|&(thing, _)| thing == Thing::Cluster(top)), "{top}");
        let members = context.hierarchy.members(top);
        let most = members.iter().map(degree).max().unwrap();
        let has_leader = members
            .iter()
            .any(|node| degree(node) + 1 >= most && names.iter().any(|name| name.0 == Thing::Node(*node)));
        towns[usize::from(scene.map.layout.region(top).anchor().y > 0.0)] += usize::from(has_leader);
    }
    assert!(towns[0].min(towns[1]) >= 4, "{towns:?}");
}

#[test]
fn regions_subregions_and_nodes_have_a_style_each() {
    let nodes =
        |name: &str| String::from_iter((0..40).map(|node| format!("{name}{node} -- {name}{};", node / 4)));
    let region = |name: &str| {
        let part = |part: &str| {
            format!(
                "subgraph cluster_{name}{part} {{ label=Part{name}{part}; {} }}",
                nodes(&format!("node{name}{part}"))
            )
        };
        format!("subgraph cluster_{name} {{ label=Land{name}; {} {} }}", part("x"), part("y"))
    };
    let text = format!("graph {{ {} {} nodeax1 -- nodebx1 }}", region("a"), region("b"));
    let scene = scene(&mut atlas("lands.dot", &text), &[]);
    let captions = frame(&scene, &framing(&scene).camera(SIZE, 1.0)).drawing.list.labels.captions;
    for (start, style) in
        [("Land", TypeStyle::Spaced), ("Part", TypeStyle::Oblique), ("node", TypeStyle::Upright)]
    {
        let styles = Vec::from_iter(
            captions.iter().filter(|caption| caption.text.starts_with(start)).map(|caption| caption.style),
        );
        assert!(styles.len() >= 2 && styles.iter().all(|&own| own == style), "{start}: {styles:?}");
    }
}

#[test]
fn the_node_in_focus_is_marked_and_named_and_dims_nothing() {
    let scene = scene(&mut communities(3000), &[("camera.focus", "1234"), ("camera.zoom", "0.25")]);
    let marked = Vec::from_iter(scene.content.highlight.dots().map(|(_, node)| Thing::Node(node)));
    assert_eq!(Vec::from_iter(marked.iter().map(|&node| scene.name(node))), ["1234"]);
    assert!(named(&scene).iter().any(|(thing, _)| *thing == marked[0]) && scene.content.dim == 0.0);
}

#[test]
fn a_graph_whose_nodes_fit_shows_them_all_however_many_edges_it_has() {
    let pairs = (0..337)
        .flat_map(|a| (0..a).filter(move |b| a % 5 == b % 5 || (a + b) % 3 == 0).map(move |b| (a, b)));
    let scene =
        scene(&mut atlas("dense.txt", &String::from_iter(pairs.map(|(a, b)| format!("{a} {b}\n")))), &[]);
    let (far, budget) = (framing(&scene), Budget { usual: 2000, most: 2000 });
    let visible = select(&scene, &far.camera(SIZE, 1.0), budget);
    assert!(visible.nodes.len() == 337 && visible.dropped > 20_000 && visible.lines.len() == 2000 - 337);
    let near = Pose { distance: 0.3, ..far }.camera(SIZE, 1.0);
    assert!(visible.is_outdated_by(Budget { usual: 3000, ..budget }, &far.camera(SIZE, 1.0), 1.0));
    assert!(
        visible.is_outdated_by(budget, &near, 0.3)
            && !visible.is_outdated_by(budget, &far.camera(SIZE, 1.0), 1.0)
    );
}

#[test]
fn zooming_in_ends_among_nodes() {
    for count in [30, 1000, 20_000] {
        for angle in ["overview", "top"] {
            let scene = scene(&mut communities(count), &[("camera.zoom", "100"), ("camera.angle", angle)]);
            let camera = framing(&scene).camera(SIZE, 1.0);
            let in_view =
                scene.content.ground.nodes.iter().filter(|&&node| camera.may_see(node, 0.0)).count();
            assert!((3..=200).contains(&in_view), "{in_view} of {count} from {angle}");
        }
    }
}
