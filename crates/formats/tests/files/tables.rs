//! Edge tables, node tables and adjacency matrices, as text and as workbooks.

use orograph_formats::{Document, Format, Header, InputSettings, ReadError, Source, preview};

use crate::samples::{MATRIX, TABLE};
use crate::{document, edges, groups, labels, notes, read_with, texts};

pub fn with_nodes(
    edges: &str,
    table: &str,
    change: impl FnOnce(&mut InputSettings),
) -> Result<Document, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nodes.csv");
    std::fs::write(&path, table).unwrap();
    read_with("a.txt", edges, |settings| {
        settings.node_table = path.to_str().unwrap().into();
        change(settings);
    })
}

/// A workbook with a sheet for each name and CSV. Numbers are stored as such.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_table_is_read_by_its_header() {
    let document = document("a.csv", TABLE);
    let graph = &document.graph;
    assert_eq!(labels(graph), ["Zoë", "Ann; Jr", "Bo"]);
    assert_eq!((&graph.weights[..], &graph.directed[..]), (&[1.5, 1.0][..], &[true, false][..]));
    assert!(notes(&document).contains("rows above the table were skipped (line 1)"));
}

#[test]
fn edge_lists_order_numbers_and_say_when_a_header_is_a_guess() {
    let graph = document("a.txt", "# Directed graph\n90000000000\t7\n7\t0\t2.5\n").graph;
    assert_eq!(
        (labels(&graph), &graph.weights[..], graph.is_directed(0)),
        (vec!["0", "7", "90000000000"], &[1.0, 2.5][..], true)
    );
    let unclear = "elm,oak\nash,yew\n";
    assert!(notes(&document("a.csv", unclear)).contains("input.header=no"));
    assert_eq!(
        read_with("a.csv", unclear, |settings| settings.header = Header::No).unwrap().graph.edges.len(),
        2
    );
    assert_eq!(document("a.csv", "elm,oak\noak,yew\n").graph.edges.len(), 2);
}

#[test]
fn a_node_table_adds_labels_columns_and_nodes() {
    let with_table = |table| with_nodes("1 2\n", table, |_| {});
    let mut document = with_table("Name,Id,age\n\"Ng, A\",2,41\nLone,3,NA\n").unwrap();
    assert_eq!(
        (labels(&document.graph), texts(&document.graph, "age")),
        (vec!["1", "Ng, A", "Lone"], ["", "41", ""].map(String::from).into())
    );
    document.drop_isolated(None);
    assert_eq!(document.graph.node_count(), 2);
    assert_eq!(texts(&with_table("1 red\n2 blue\n").unwrap().graph, "column2"), ["red", "blue"]);
    assert!(with_table("id,age\n8,1\n").unwrap_err().to_string().contains("nodes.csv:1: no value"));
}

#[test]
fn columns_are_chosen_by_name_or_number_and_previewed() {
    let text = "When,Payer,Payee,Sum\nMay,Ann,Bo,5\nJune,Bo,Cy,7\n";
    let source = Source::Memory("a.csv".into(), text.as_bytes().into());
    let guess = preview(&source, &Default::default()).edges.unwrap().unwrap();
    assert!(
        guess.doubts.is_empty()
            && guess.ends == [1, 2]
            && guess.has_header
            && guess.sample.names[3] == "Sum"
            && guess.sample.rows[1][2] == "Cy"
    );
    let chosen = |source: &str| {
        read_with("a.csv", text, |settings| {
            (settings.source, settings.target, settings.weight) = (source.into(), "3".into(), "4".into())
        })
    };
    assert_eq!(edges(&chosen("payer").unwrap().graph), "Ann-Bo:5 Bo-Cy:7");
    assert!(chosen("Payor").unwrap_err().to_string().contains("`Payer`"));
}

#[test]
fn a_matrix_is_undirected_if_symmetric_and_bipartite_if_its_names_differ() {
    let symmetric = document("a.csv", MATRIX);
    assert_eq!(
        (symmetric.format, edges(&symmetric.graph)),
        (Format::Matrix, "Aire-Bure:1.5 Bure-Dée:2".into())
    );
    assert_eq!(edges(&document("a.csv", ",a,b\na,0,2\nb,3,0\n").graph), "a>b:2 b>a:3");
    assert_eq!(edges(&document("a.csv", ",tea,jam,ale\nAnn,2,0,0\nBo,0,0,3\n").graph), "Ann-tea:2 Bo-ale:3");
}

#[test]
fn a_hierarchy_comes_from_a_parent_or_a_path_column() {
    let parents = with_nodes("a b\nb c\n", "id,parent\na,north\nb,north\nc,south\nnorth,\n", |_| {}).unwrap();
    assert_eq!(groups(&parents), "north(a b) south(c)");
    let files = with_nodes("a b\nb c\n", "id,path\na,README.md\nb,src/b.rs\nc,src/c.rs\n", |_| {}).unwrap();
    assert_eq!(groups(&files), "src(b c)");
    let table = "id,place\na,x > y\nb,x > y\nc,x > z\nd,w\n";
    let paths = with_nodes("a b\nc d\n", table, |settings| settings.group_path = "place".into()).unwrap();
    assert_eq!(groups(&paths), "x(a b c) w(d) y(a b) z(c)");
}

#[test]
fn a_workbook_gives_edges_and_nodes_from_their_sheets() {
    let sheets = [
        ("Notes", "to do"),
        ("Nodes", "Id,Label\n1,Ann\n2,Bo"),
        ("Edges", "Spring\n\nSource,Target,Weight\n1,2,0.5"),
    ];
    let read = document("unnamed", workbook(&sheets));
    assert!(edges(&read.graph) == "Ann-Bo:0.5" && notes(&read).contains("`Notes`"));
    let source = Source::Memory("a.xlsx".into(), workbook(&sheets).into());
    assert_eq!(preview(&source, &Default::default()).nodes.unwrap().unwrap().sample.names, ["Id", "Label"]);

    assert_eq!(edges(&document("a.xlsx", workbook(&[("A", "\n,,a,b\n,a,0,2\n,b,2,0")])).graph), "a-b:2");
    let odd = workbook(&[
        ("Read me", "Mind\nthe gap"),
        ("Talks", "from,to\n1,2"),
        ("Staff", "id,name\n1,Ann\n2,Bo"),
    ]);
    assert_eq!(
        edges(&read_with("a.xlsx", odd, |settings| settings.node_sheet = "staff".into()).unwrap().graph),
        "Ann-Bo"
    );
    let years = workbook(&[("2020", "from,to\na,b"), ("2021", "from,to,weight\nc,d\nd,e,1,2")]);
    let error =
        read_with("a.xlsx", &years, |settings| settings.sheet = "2021".into()).unwrap_err().to_string();
    assert!(
        error.starts_with("a.xlsx:3: on the sheet `2021`, this row") && error.contains("input.sheet"),
        "{error}"
    );
    assert!(read_with("a.xlsx", &years[..years.len() / 2], |_| {}).is_err());
}

#[test]
fn a_node_table_is_joined_on_the_column_that_fits() {
    let teams =
        |edges: &str, table: &str| texts(&with_nodes(edges, table, |_| {}).unwrap().graph, "team").join(" ");
    assert_eq!(teams("1 2\n2 3\n", ",who,team\n0,1,red\n1,2,green\n2,3,blue\n"), "red green blue");
    assert_eq!(teams("Reno Boise\n", "city,team\nReno,NV\nBoise,ID\n"), "NV ID");
    assert_eq!(
        teams(
            "graph [ node [ id 0 label \"Ann\" ] node [ id 1 label \"Bo\" ] ]",
            "name,team\nBo,red\nAnn,blue\n"
        ),
        "blue red"
    );
}
