//! Edges, measures, statistics and what-if, as a user comes to them.

use super::*;

#[test]
fn a_measure_is_added_to_the_table_sorts_it_and_is_marked_if_sampled() {
    let mut window = window(&[]);
    click_all(&mut window, &["Table", "Measures", "betweenness"]);
    assert!(shows(&window, "betweenness ↓") && shows(&window, "Green5") && !shows(&window, "≈"));
    window.state_mut().settings.measures.samples = 5;
    window.run_steps(4);
    assert!(shows(&window, "≈ betweenness (sample of 5 nodes)"));
}

#[test]
fn a_row_of_edges_or_ties_leads_to_all_that_is_behind_it() {
    let mut window = window(&[]);
    click_all(&mut window, &["Filter", "Table", "Edges", "Search the rows"]);
    write(&mut window, "MAIL");
    assert!(shows(&window, "1 edge"));
    click(&mut window, "mail");
    assert!(
        window.state().settings.selection.between && shows(&window, "2 edges") && shows(&window, "By kind")
    );
    click(&mut window, "Ties");
    assert!(shows(&window, "2 ties"));
    click(&mut window, "Red0 (1)");
    assert!(shows(&window, "Bridges in Red1 · Red2 · Red3") && shows(&window, "Red0, 1 edge"));
    click(&mut window, "Hide");
    assert!(shows(&window, "Cut off: 6 nodes in 1 piece") && shows(&window, "Hidden: 1 link"));
}

#[test]
fn edges_are_filtered_by_a_value_or_against_it() {
    let mut window = window(&[]);
    let left = |window: &Window| window.state().scene.filter().map(|mask| (mask.node_count, mask.edge_count));
    click_all(&mut window, &["Filter", "Add a filter", "kind…", "radio"]);
    assert_eq!(left(&window), Some((4, 2)));
    click(&mut window, "Exclude");
    assert_eq!(
        (&window.state().settings.filter.edge_categories[..], left(&window)),
        (&["kind!=radio".to_owned()][..], Some((18, 46)))
    );
}

#[test]
fn hiding_a_node_shows_what_falls_apart_in_the_statistics_and_on_a_new_map() {
    let mut window = window(&[("selection.nodes", "Red1")]);
    click(&mut window, "Statistics");
    assert!(
        ["Of the whole graph", "Diameter", "Modularity", "Plot of the degree"]
            .iter()
            .all(|text| shows(&window, text))
    );
    press(&mut window, Modifiers::NONE, Key::G);
    assert!(shows(&window, "6 nodes selected"));
    window.state_mut().settings.selection.grow = 0;
    window.state_mut().settings.set("selection.nodes", "Red0").unwrap();
    window.run_steps(3);
    press(&mut window, Modifiers::NONE, Key::H);
    assert!(shows(&window, "Of what passes the filter") && shows(&window, "18 →"));
    click(&mut window, "Filter");
    assert!(shows(&window, "5 nodes selected") && shows(&window, "Cut off: 5 nodes in 1 piece"));
    click(&mut window, "Cluster and lay out anew");
    assert_eq!(window.state().scene.map.graph().node_count(), 17);
    click_all(&mut window, &["Back to the whole map", "Undo: Hidden: Red0"]);
    assert!(window.state().scene.filter().is_none() && window.state().scene.map.graph().node_count() == 18);
}

#[test]
fn a_note_is_typed_into_the_inspector() {
    let mut window = window(&[("selection.nodes", "Red0")]);
    click(&mut window, "Note");
    enter(&mut window, "Knows Green, too");
    assert_eq!(window.state().scene.edits.notes, [(Thing::Node(0), "Knows Green, too".into())]);
}
