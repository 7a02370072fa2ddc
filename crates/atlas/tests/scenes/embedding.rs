//! Graphs that are built in code, and height layers of another program's own.

use orograph_atlas::{Atlas, Column, Graph, Grouping, HeightLayer, Heights, Site, Thing, Values};

use crate::{communities, scene, terrain};

#[test]
fn a_graph_from_code_keeps_its_groups_and_answers_questions() {
    let mut groups = Grouping::new(4);
    for (name, nodes) in [("left", [0, 2]), ("right", [1, 3])] {
        let group = groups.add_group(Grouping::ROOT, name);
        nodes.into_iter().for_each(|node| groups.assign(node, group));
    }
    let mut atlas =
        Atlas::of_graph("chain", Graph::from_edges(4, vec![[0, 1], [1, 2], [2, 3]]), Some(groups)).unwrap();
    let scene = scene(&mut atlas, &[("selection.clusters", "right"), ("path.from", "0"), ("path.to", "3")]);
    let (map, &[selected @ Thing::Cluster(cluster)]) = (scene.map(), scene.selected()) else {
        panic!("one cluster is selected")
    };
    assert_eq!((scene.name(selected), map.hierarchy().members(cluster)), ("right", &[1, 3][..]));
    assert_eq!(Vec::from_iter(scene.path()), [0, 1, 2, 3]);
    let (centre, radius) = map.extent(cluster);
    assert!(radius < 1.0 && [1, 3].iter().all(|&node| map.position(node).distance(centre) < radius));

    let narrowed = crate::scene(&mut atlas, &[("filter.clusters", &scene.reference(selected))]);
    assert_eq!([0, 1, 2, 3].map(|node| narrowed.passes(node)), [false, true, false, true]);
}

#[test]
fn a_graph_whose_parts_do_not_fit_is_refused() {
    let refusal = |change: fn(&mut Graph, &mut Grouping)| {
        let (mut graph, mut groups) = (Graph::from_edges(2, vec![[0, 1]]), Grouping::new(2));
        change(&mut graph, &mut groups);
        Atlas::of_graph("mine", graph, Some(groups)).unwrap_err().to_string()
    };
    assert_eq!(refusal(|graph, _| *graph = Graph::default()), "mine: the graph has no nodes");
    assert_eq!(
        refusal(|graph, _| graph.edges.push([1, 2])),
        "mine: edge 1 ends on a node that does not exist"
    );
    assert_eq!(
        refusal(|graph, _| graph.ids = ["a", "a"].into_iter().collect()),
        "mine: two nodes have the id `a`"
    );
    assert_eq!(
        refusal(|graph, _| graph.weights = vec![1.0; 3]),
        "mine: `weights` has 3 values where 1 belong"
    );
    assert_eq!(
        refusal(|graph, _| graph.node_columns.push(Column::new("age", Values::Numbers(Vec::new())))),
        "mine: `age` has 0 values where 2 belong"
    );
    assert_eq!(refusal(|_, groups| groups.assign(1, 7)), "mine: node 1 is in a group that does not exist");
}

struct Layer(fn(&Site) -> Heights);

impl HeightLayer for Layer {
    fn meaning(&self) -> String {
        "my own".into()
    }

    fn heights(&self, site: &Site) -> Heights {
        self.0(site)
    }
}

#[test]
fn a_layer_of_ones_own_raises_the_land_where_it_says() {
    // Each is high in the east, and unsound in the west.
    let layers = [
        Layer(|site| site.at_points(|point| point.x.sqrt())),
        Layer(|site| {
            site.at_nodes(1.0, |node| if site.position(node).x > 0.0 { 1.0 } else { f32::INFINITY })
        }),
    ];
    let alone =
        [("terrain.density", "0"), ("terrain.sum", "0"), ("terrain.hills", "0"), ("filter.core", "2")];
    for layer in layers {
        let mut atlas = communities(1000);
        assert!(!terrain(&scene(&mut atlas, &alone)).meaning.contains("my own"));
        atlas.add_height_layer(layer);
        let scene = scene(&mut atlas, &alone);
        let mean_height = |side: f32| {
            let heights = Vec::from_iter(
                scene.content.ground.nodes.iter().filter(|at| at.x * side > 0.3).map(|at| at.y),
            );
            heights.iter().sum::<f32>() / heights.len() as f32
        };
        assert!(mean_height(1.0) > 2.0 * mean_height(-1.0), "{} and {}", mean_height(1.0), mean_height(-1.0));
        assert_eq!(scene.content.legend.titles().next(), Some("Height: my own"));
    }
}
