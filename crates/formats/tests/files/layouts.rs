//! The thesis's layout file, and writing files whole.

use orograph_formats::{write_cgl, write_file};
use orograph_graph::{Adjacency, Graph, Grouping, Hierarchy};
use orograph_layout::{LayoutSettings, lay_out};

use crate::document;

#[test]
fn a_cgl_file_pads_uneven_depth_and_reads_back_as_it_was() {
    let graph = Graph::from_edges(6, vec![[0, 1], [5, 2], [2, 3], [3, 4], [1, 2]]);
    let mut grouping = Grouping::new(6);
    let [deep, shallow] = [(); 2].map(|()| grouping.add_group(Grouping::ROOT, ""));
    let [first, second] = [(); 2].map(|()| grouping.add_group(deep, ""));
    (0..)
        .zip([shallow, shallow, first, first, first, second])
        .for_each(|(node, group)| grouping.assign(node, group));
    let hierarchy = Hierarchy::new(grouping);
    let layout = lay_out(
        &graph,
        &Adjacency::of(&graph),
        &hierarchy,
        &LayoutSettings::default(),
        &Default::default(),
        &mut |_, _| {},
    )
    .unwrap();
    let mut bytes = Vec::new();
    write_cgl(&mut bytes, &graph, &hierarchy, &layout).unwrap();
    assert!(bytes.starts_with(b"2\n6 3 2\n\n0.") && bytes.ends_with(b"\n\n0 1\n5 2\n2 3\n3 4\n1 2\n"));

    let again = document("a.cgl", &bytes);
    let hierarchy_again = Hierarchy::new(again.groups.clone().unwrap());
    let layout_again = again.stored_layout().unwrap();
    assert_eq!((&again.graph.edges, hierarchy_again.nodes()), (&graph.edges, hierarchy.nodes()));
    assert_eq!(layout_again.circles.len(), layout.circles.len());
    assert!(layout.positions.iter().zip(&layout_again.positions).all(|(a, b)| a.distance(*b) < 1e-6));
    assert!(
        layout
            .circles
            .iter()
            .zip(&layout_again.circles)
            .all(|(a, b)| a.centre.distance(b.centre) + (a.radius - b.radius).abs() < 1e-6)
    );
}

#[test]
fn a_cgl_node_beside_a_smaller_circle_gets_a_circle_too() {
    let read = document("a.cgl", "2\n2 2 1\n.5 .5 1\n.88 .5 1\n.5 .5 .4\n.88 .5 .05\n.5 .5 .4\n0 1\n");
    let hierarchy = Hierarchy::new(read.groups.clone().unwrap());
    let layout = read.stored_layout().unwrap();
    assert_eq!(layout.circles.len(), 4);
    for (rank, position) in (0..).zip(&layout.positions) {
        let circle = layout.circles[hierarchy.lowest_at(rank) as usize];
        assert!(position.distance(circle.centre) < circle.radius);
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("layout.cgl");
    std::fs::write(&path, "old").unwrap();
    assert!(
        write_file(&path, |out| out.write_all(&[b'x'; 100_000]).and(Err(std::io::Error::other("disk full"))))
            .is_err()
    );
    assert_eq!(
        (std::fs::read_to_string(&path).unwrap().as_str(), folder.path().read_dir().unwrap().count()),
        ("old", 1)
    );
}
