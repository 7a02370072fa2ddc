//! Edges as data: their filters, their kinds, and the rows between two things.

use orograph_query::{EdgeKind, Selection};

use super::*;

/// Teams 0 and 1 meet three times, 1 and 2 twice, and 2 and 3 once. Team 3 also plays itself.
fn league() -> Fixture {
    let mut graph = Graph::from_edges(4, vec![[0, 1], [1, 0], [0, 1], [1, 2], [2, 1], [2, 3], [3, 3]]);
    (graph.weights, graph.directed) = (vec![1.0, 2.0, 4.0, 1.0, 1.0, 8.0, 1.0], vec![true; 7]);
    let texts = |texts: [&str; 7]| Values::Texts(texts.into_iter().collect());
    graph.edge_columns = vec![
        Column::new("town", texts(["Oslo", "Lima", "Rome", "Bonn", "Kiev", "Oslo", "Bern"])),
        Column::new("contest", texts(["cup", "cup", "friendly", "cup", "friendly", "friendly", ""])),
        Column::new("goals", Values::Numbers(vec![0.0, 3.0, 5.0, f64::NAN, 2.0, 2.0, 9.0])),
        Column::new(
            "neutral",
            Values::Flags([true, false, false, false, false, true, false].map(Some).into()),
        ),
    ];
    Fixture::new(graph, &[("North", &[0, 1]), ("South", &[2, 3])])
}

#[test]
fn edge_filters_test_single_rows_before_repeats_are_summed() {
    let league = league();
    let rows = |changes: &[(&str, &str)]| {
        let mask = league.mask(changes, &[]).unwrap().unwrap();
        Vec::from_iter((0..7).filter(|&edge| mask.edges[edge]))
    };
    let cup = ("edge_categories", "contest=cup");
    assert_eq!(rows(&[cup]), [0, 1, 3]);
    assert_eq!(rows(&[("edge_categories", "contest!=cup, town!=Oslo")]), [2, 4, 6]);
    assert_eq!(rows(&[("edge_categories", "neutral=TRUE, goals=2.0")]), [5], "as the file spells them");
    assert_eq!(rows(&[("edge_ranges", "goals=2..5")]), [1, 2, 4, 5]);
    assert_eq!(
        rows(&[("edge_ranges", "goals!=2..5, weight=..1")]),
        [0, 3, 6],
        "a missing value is in no range"
    );
    assert_eq!(rows(&[("edge_ranges", "betweenness=4..")]), [3, 4]);
    assert_eq!(rows(&[("weights", "5..")]), [0, 2, 5]);
    assert_eq!(rows(&[cup, ("weights", "2..")]), [1], "the friendly adds nothing");
    assert_eq!(rows(&[("hidden_edges", "1, 0, North, 2")]), [5, 6]);
    assert_eq!(league.left(&[cup], &[]), [0, 1, 2]);
    assert_eq!(league.left(&[cup, ("keep_isolated", "true")], &[]), [0, 1, 2, 3]);
    for (change, words) in [
        (("edge_categories", "city=Oslo"), "the edge columns are: town, contest"),
        (("edge_ranges", "town=1..2"), "does not hold numbers, but values such as `Oslo`"),
        (("edge_ranges", "goals=2"), "not a range"),
        (("hidden_edges", "1"), "no other end"),
        (("hidden_edges", "1, West"), "no node or cluster is called `West`"),
    ] {
        assert!(league.mask(&[change], &[]).unwrap_err().contains(words), "{change:?}");
    }
}

#[test]
fn a_path_adds_up_the_edges_that_it_may_take() {
    let league = league();
    let length =
        |directed, mask| league.route([0, 1], PathLength::Inverse, directed, mask).unwrap().hops[1].travelled;
    let cup = league.mask(&[("edge_categories", "contest=cup")], &[]).unwrap();
    assert_eq!(
        [length(true, None), length(false, None), length(false, cup.as_ref())],
        [1.0 / 5.0, 1.0 / 7.0, 1.0 / 3.0]
    );
}

#[test]
fn the_rows_between_two_things_have_kinds_and_bridges() {
    let league = league();
    let network = league.network();
    let between = network.between([Thing::Node(1), Thing::Node(0)], None);
    assert_eq!((&between.edges[..], between.directed_from), (&[0, 1, 2][..], [1, 2]));
    let kind = EdgeKind::guess(network.graph).unwrap();
    assert_eq!(
        kind.counts(network.graph, between.edges.into_iter()),
        [("cup".into(), 2), ("friendly".into(), 1)]
    );
    assert_eq!(network.edges_between([Thing::Node(3); 2], None), [6]);

    let tie = Selection::of_edges([Thing::Cluster(1), Thing::Cluster(2)], &network, None);
    assert_eq!((tie.members, tie.between.unwrap().bridges), (vec![1, 2], [vec![(1, 2)], vec![(2, 2)]]));
}
