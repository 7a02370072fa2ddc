//! Tables, the profiles of clusters, and statistics.

use orograph_measure::{Measure, Remeasure};
use orograph_query::{Statistic, Table, TableKind, TableRequest};

use super::*;

fn table(fixture: &Fixture, kind: TableKind, measures: &[Measure], mask: Option<&FilterMask>) -> Table {
    let request =
        TableRequest { kind, measures: measures.into(), has_clusters: true, has_attributes: true, level: 1 };
    Table::new(&fixture.network(), mask, None, &request, &Progress::default()).unwrap()
}

/// The headings, and then each row.
fn lines(table: &Table, fixture: &Fixture) -> Vec<String> {
    let columns = table.to_columns(&fixture.network());
    let rows = (0..table.rows.len())
        .map(|row| Vec::from_iter(columns.iter().map(|column| column.text(row))).join("|"));
    [Vec::from_iter(columns.iter().map(|column| column.name.as_str())).join("|")]
        .into_iter()
        .chain(rows)
        .collect()
}

#[test]
fn rows_are_searched_and_sorted_with_missing_values_last() {
    let fixture = clubs();
    let network = fixture.network();
    let sorted = |kind, heading, is_falling| {
        let mut table = table(&fixture, kind, &[Measure::Degree], None);
        table.sort(&network, &table.column(heading).unwrap().clone(), is_falling);
        table.rows
    };
    assert_eq!(sorted(TableKind::Nodes, "born", false), [4, 7, 0, 2, 1, 5, 6, 3]);
    assert_eq!(sorted(TableKind::Nodes, "born", true), [6, 1, 5, 2, 0, 7, 4, 3]);
    assert_eq!(sorted(TableKind::Nodes, "town", false), [4, 7, 2, 3, 0, 1, 6, 5]);
    assert_eq!(sorted(TableKind::Nodes, "Degree", true)[0], 2);
    assert_eq!(sorted(TableKind::Edges, "target_label", false), [5, 2, 0, 6, 1, 4, 3]);
    let found = |kind, query| {
        let mut table = table(&fixture, kind, &[], None);
        table.search(&network, query);
        table.rows
    };
    assert_eq!(found(TableKind::Nodes, "oslo ADAM"), [1, 6]);
    assert_eq!(found(TableKind::Nodes, "1990"), [1, 5]);
    assert_eq!(found(TableKind::Edges, "ZOË"), [3, 4, 5]);
}

#[test]
fn measures_follow_the_filter_keep_their_names_and_are_marked_if_sampled() {
    let mut graph = club();
    graph.node_columns[1].name = "Degree".into();
    let mut fixture = Fixture::new(graph, &[]);
    let mask = fixture.mask(&[("hidden", "Zoë")], &[]).unwrap();
    let of_noether = |fixture: &Fixture| {
        lines(&table(fixture, TableKind::Nodes, &[Measure::Degree], mask.as_ref()), fixture)
    };
    assert_eq!(
        [0, 3].map(|line| of_noether(&fixture)[line].clone()),
        ["id|label|degree|town|Degree_2", "2|Noether, E|2|Lima|1882"]
    );
    let hubs = fixture.mask(&[("ranges", "strength=10..")], &[]).unwrap();
    assert_eq!(
        lines(&table(&fixture, TableKind::Nodes, &[Measure::Degree], hubs.as_ref()), &fixture)[1..],
        ["2|Noether, E|3|Lima|1882"]
    );
    fixture.measure_settings.filtered = Remeasure::No;
    assert_eq!(of_noether(&fixture)[3], "2|Noether, E|3|Lima|1882");
    fixture.measure_settings.samples = 2;
    let sampled = lines(&table(&fixture, TableKind::Edges, &[Measure::Betweenness], None), &fixture);
    assert!(
        sampled[0].ends_with("|betweenness|betweenness_estimate")
            && sampled[7].ends_with("|1|≈ sample of 2 nodes"),
        "{sampled:?}"
    );
}

#[test]
fn clusters_and_ties_are_counted() {
    let fixture = Fixture::new(club(), &[("Triangle", &[0, 1, 2]), ("Rest", &[3, 4, 5, 6, 7])]);
    let clusters = lines(&table(&fixture, TableKind::Clusters, &[], None), &fixture);
    assert!(clusters[0].starts_with("name|size|edges_inside|edges_out|density|conductance|typical_members"));
    assert!(
        clusters[1].starts_with("Rest|5|2|2|0.2|0.2|")
            && clusters[2].starts_with("Triangle|3|3|2|1|0.2|Ada Byron; Adam; Noether, E|"),
        "{clusters:?}"
    );
    let ties = lines(&table(&fixture, TableKind::Ties, &[], None), &fixture);
    assert!(ties.len() == 2 && ties[1].starts_with("Rest|Triangle|2|4|Zoë (2)|Noether, E (2)|@"), "{ties:?}");
    let neighbours =
        Vec::from_iter(fixture.network().neighbours(2, None).iter().map(|other| (other.node, other.weight)));
    assert_eq!(neighbours, [(0, 5.0), (3, 4.0), (1, 1.0)]);
}

#[test]
fn a_value_is_over_represented_only_beyond_chance() {
    let mut graph = Graph::from_edges(100, Vec::new());
    let column = |name: &str, has: fn(u32) -> bool| {
        Column::new(name, Values::Texts((0..100).map(|node| if has(node) { "yes" } else { "" }).collect()))
    };
    graph.node_columns = vec![
        column("marked", |node| !(15..95).contains(&node)),
        column("chance", |node| node % 4 == 0 || node == 1 || node == 2),
    ];
    let fixture = Fixture::new(graph, &[("Few", &Vec::from_iter(0..20))]);
    let profiles = fixture.network().profiles(1, &[], None, &Progress::default()).unwrap();
    let values = Vec::from_iter(
        profiles
            .groups
            .iter()
            .flat_map(|group| &group.frequent_values)
            .map(|value| format!("{} {}", value.condition, value.comparison())),
    );
    assert_eq!(values, ["marked=yes 75% against 20%"]);
}

#[test]
fn statistics_are_of_what_is_left() {
    use Statistic::*;
    let fixture = clubs();
    let values = |mask| {
        let wanted = [Nodes, Edges, Pairs, Components, LargestComponent, Isolated, Clustering, Diameter];
        let statistics = fixture.network().statistics(&wanted, mask, &Progress::default()).unwrap();
        (
            Vec::from_iter(statistics.figures.iter().map(|figure| (figure.1 * 100.0).round() / 100.0)),
            Vec::from_iter(statistics.degree_bins()),
        )
    };
    assert_eq!(
        values(None),
        (vec![8.0, 7.0, 6.0, 3.0, 5.0, 1.0, 0.5, 3.0], vec![([0, 0], 1), ([1, 1], 3), ([2, 3], 4)])
    );
    let mask = fixture.mask(&[("hidden", "Zoë")], &[]).unwrap();
    assert_eq!(values(mask.as_ref()).0, [7.0, 4.0, 4.0, 4.0, 3.0, 2.0, 1.0, 1.0]);
    for only in ["false", "true"] {
        let mask = fixture.mask(&[("hidden", "Zoë"), ("cut_off", only)], &[]).unwrap();
        assert_eq!(
            fixture.network().statistics(&[CutOff], mask.as_ref(), &Progress::default()).unwrap().figures[0]
                .1,
            1.0
        );
    }
}
