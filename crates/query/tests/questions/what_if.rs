//! Hiding, keeping and growing a selection, two-mode projection, and notes.

use orograph_query::{EditSettings, Edits, TwoModeSettings};

use super::*;

#[test]
fn a_selection_is_grown_hidden_or_kept() {
    let (fixture, mut settings) = (clubs(), SelectionSettings::default());
    let network = fixture.network();
    settings.select([Thing::Node(4), Thing::Cluster(2)], false, &network);
    settings.grow = 2;
    let selection = Selection::new(&network, &settings).unwrap().along_edges(&network, None, &settings);
    assert_eq!(selection.members, [2, 3, 4, 5, 6, 7]);
    let left = |change: fn(&mut FilterSettings, &Selection, &Network)| {
        let mut filter = FilterSettings::default();
        change(&mut filter, &selection, &network);
        let mask =
            FilterMask::new(&network, &Selection::default(), &filter, &Progress::default()).unwrap().unwrap();
        Vec::from_iter((0..8).filter(|&node| mask.nodes[node as usize]))
    };
    assert_eq!(left(FilterSettings::hide), [0, 1]);
    assert_eq!(left(FilterSettings::keep_only), selection.members);

    assert_eq!(
        fixture.left(&[("hidden", "3"), ("cut_off", "true")], &[]),
        [4],
        "the pair and the lone node were apart before"
    );
    assert_eq!(fixture.left(&[("categories", "town!=Oslo"), ("ranges", "born!=..0")], &[]), [2, 3, 5, 7]);
    assert!(fixture.mask(&[("hidden", "Nemo")], &[]).unwrap_err().contains("no node is called `Nemo`"));
}

#[test]
fn a_projection_counts_shared_neighbours_within_its_limits() {
    // Nodes 0 to 3 are people. Club 4 has the first three, and club 5 the first two, of whom one is listed twice.
    let mut graph = Graph::from_edges(6, vec![[0, 4], [1, 4], [2, 4], [0, 5], [1, 5], [1, 5]]);
    graph.node_columns.push(Column::new(
        "type",
        Values::Texts(["person", "person", "person", "person", "club", "club"].into_iter().collect()),
    ));
    assert_eq!(TwoModeSettings::sides_of(&graph), [("type=person".into(), 4), ("type=club".into(), 2)]);
    assert_eq!(TwoModeSettings::sides_of(&club()), []);
    let project = |changes: &[(&str, &str)]| {
        let mut settings = TwoModeSettings::default();
        for (key, value) in [("keep", "type=person")].iter().chain(changes) {
            settings
                .fields()
                .into_iter()
                .find(|field| field.key == *key)
                .unwrap()
                .control
                .set(value)
                .unwrap();
        }
        let projected = settings
            .project(&graph, &Adjacency::of(&graph), &Progress::default())
            .map_err(|error| error.to_string())?;
        Ok::<_, String>((projected.nodes, projected.graph.edges, projected.graph.weights))
    };
    assert_eq!(project(&[]), Ok((vec![0, 1, 2, 3], vec![[0, 1], [0, 2], [1, 2]], vec![2.0, 1.0, 1.0])));
    assert_eq!(project(&[("keep", "targets")]), Ok((vec![4, 5], vec![[0, 1]], vec![2.0])));
    assert_eq!(project(&[("min_shared", "2"), ("max_pairs", "1")]).unwrap().2, [2.0]);
    assert_eq!(project(&[("max_degree", "2")]).unwrap().2, [1.0]);
    assert!(project(&[("max_pairs", "2")]).unwrap_err().contains("more than 2 edges"));
    assert!(project(&[("keep", "type=hero")]).unwrap_err().contains("its sides are: type=person, type=club"));
}

#[test]
fn notes_and_moves_name_things_whatever_they_say() {
    let (fixture, mut settings) = (clubs(), EditSettings::default());
    let network = fixture.network();
    settings.notes = vec!["=1+1=is a = b?".into(), "Outsiders=old".into()];
    settings.set_note(Thing::Cluster(2), " new ", &network);
    settings.set_move(3, Some([0.5, -0.25]), &network);
    let edits = Edits::new(&network, &settings).unwrap();
    assert_eq!(edits.notes, [(Thing::Node(4), "is a = b?".into()), (Thing::Cluster(2), "new".into())]);
    assert_eq!(edits.moves, [(3, [0.5, -0.25])]);
    settings.moves.push("Bo=1".into());
    assert!(Edits::new(&network, &settings).unwrap_err().to_string().contains("NODE=EAST NORTH"));
}
