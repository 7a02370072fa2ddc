//! The import sheet and the welcome.

use std::path::{Path, PathBuf};

use egui_kittest::kittest::NodeT;
use orograph_atlas::Opening;
use orograph_formats::Header;

use super::*;

fn file(folder: &Path, name: &str, text: &str) -> PathBuf {
    std::fs::write(folder.join(name), text).map(|()| folder.join(name)).unwrap()
}

/// Opens a file as the command line does, and says whether the sheet came up.
fn asks(window: &mut Window, path: PathBuf) -> bool {
    window.state_mut().status.file = path;
    for is_opening in [true, false] {
        window.state_mut().status.is_opening = is_opening;
        window.run_steps(4);
    }
    shows(window, "Import ")
}

fn drop_files(window: &mut Window, paths: &[PathBuf]) {
    window.state_mut().panels.take_files(paths.into());
    window.run_steps(6);
}

fn confirmed(window: &mut Window) -> Opening {
    click(window, "Open");
    let [Request::File(FileRequest::Open(opening))] = &requests(window)[..] else {
        panic!("no file is opened")
    };
    (**opening).clone()
}

/// Those of some choices that an open list lets the user take.
fn offered<'a>(window: &mut Window, list: &str, choices: &[&'a str]) -> Vec<&'a str> {
    open_list(window, list);
    let is_enabled = |choice: &&str| {
        window
            .query_all_by_role_and_label(Role::Button, choice)
            .any(|node| !node.accesskit_node().is_disabled())
    };
    let offered = choices.iter().copied().filter(is_enabled).collect();
    press(window, Modifiers::NONE, Key::Escape);
    offered
}

#[test]
fn a_file_from_the_command_line_is_asked_about_only_if_its_columns_are_a_guess() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    assert!(!asks(&mut window, file(folder.path(), "plain.csv", "from,to,sum\nAnn,Bo,5\n")));
    let bills = file(folder.path(), "bills.csv", "Shop,Buyer,Seller,Sum\nMay,Ann,Bo,5\nJune,Bo,Cy,7\n");
    assert!(asks(&mut window, bills) && shows(&window, "June"));
    for (column, role) in [("Buyer", "Source"), ("Seller", "Target"), ("Sum", "Weight"), ("Shop", "Label")] {
        choose(&mut window, &format!("Role of {column} in the edges"), role);
    }
    assert!(shows(&window, "3 nodes · 2 edges"));
    let Opening { input, edge_label, .. } = confirmed(&mut window);
    assert_eq!(
        [input.source, input.target, input.weight, edge_label.unwrap()],
        ["Buyer", "Seller", "Sum", "Shop"]
    );
    assert!(!shows(&window, "Import bills"));

    click_all(&mut window, &["File", "Columns and node table…"]);
    choose(&mut window, "Direction", "Directed");
    click(&mut window, "Apply");
    assert!(window.state().settings.input.directed == Direction::Yes && requests(&mut window).is_empty());
}

#[test]
fn the_other_reading_is_one_click_away_and_a_stray_click_closes_nothing() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    assert!(asks(&mut window, file(folder.path(), "trees.csv", "elm,oak\nash,yew\n")));
    window.hover_at([5.0, 700.0].into());
    window.drag_at([5.0, 700.0].into());
    window.drop_at([5.0, 700.0].into());
    window.run_steps(4);
    click(&mut window, "Try its first row as data");
    assert_eq!(confirmed(&mut window).input.header, Header::No);
}

#[test]
fn a_role_or_a_reading_that_the_reader_rejects_is_not_offered() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    // The word lies below the rows of the preview.
    let rows = String::from_iter((0..90).map(|row| {
        format!(
            "n{row},n{},{row},{},2020-01-0{}\n",
            row / 2,
            if row == 80 { "many".into() } else { row.to_string() },
            1 + row % 9
        )
    }));
    let nodes = file(folder.path(), "nodes.csv", "id,code,team\nn1,A,red\nn2,B,red\nn3,C,blue\n");
    drop_files(
        &mut window,
        &[nodes, file(folder.path(), "calls.csv", &format!("from,to,secs,cost,day\n{rows}"))],
    );
    let roles = ["Weight", "Time", "Id", "Group", "Latitude"];
    assert_eq!(offered(&mut window, "Role of secs in the edges", &roles), ["Weight", "Time"]);
    assert!(!offered(&mut window, "Role of cost in the edges", &roles).contains(&"Weight"));
    assert_eq!(offered(&mut window, "Role of day in the edges", &roles), ["Time"]);
    assert_eq!(offered(&mut window, "Role of code in the nodes", &roles), [""; 0]);
    assert_eq!(offered(&mut window, "Role of team in the nodes", &roles), ["Group"]);
    assert_eq!(offered(&mut window, "A row is", &["An edge", "Matrix row"]), ["An edge"]);
    choose(&mut window, "Role of team in the nodes", "Group");
    assert!(shows(&window, "90 nodes · 90 edges · 2 groups"));
    assert_eq!(confirmed(&mut window).cluster.columns, ["team"]);
}

#[test]
fn the_node_table_its_coordinates_and_its_paths_are_suggested() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    let edges = file(
        folder.path(),
        "routes.csv",
        &String::from_iter((1..30).map(|port| format!("P{port},P{}\n", port - 1))),
    );
    let port = |port: u8| {
        format!(
            "{},P{port},{},{},sea/coast{}/bay{}\n",
            100 + port,
            f32::from(port) * 1.5 + 0.1,
            f32::from(port) * 5.5,
            port / 15,
            port / 5
        )
    };
    file(folder.path(), "ports.csv", &String::from_iter((0..30).map(port)));
    drop_files(&mut window, &[edges]);
    click(&mut window, "Add ports.csv");
    assert!(
        shows(&window, "“column3” and “column4” look like latitude and longitude") && shows(&window, "P0")
    );
    choose(&mut window, "Role of column3 in the nodes", "Latitude");
    assert!(
        shows(&window, "Choose the column of the longitude too")
            && window.get_by_label("Open").accesskit_node().is_disabled()
    );
    choose(&mut window, "Role of column3 in the nodes", "Attribute");
    click_all(&mut window, &["Make a world map", "Group by it"]);
    let opening = confirmed(&mut window);
    let mut settings = Settings::default();
    opening.apply(&mut settings);
    let map = Atlas::new(Source::File(opening.path)).lay_out(&settings, &Default::default()).unwrap();
    assert!(map.layout.frame.unwrap().is_geographic() && map.hierarchy().at_depth(2).len() == 6);
}

#[test]
fn a_graph_that_is_no_table_opens_at_once() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    let path = file(folder.path(), "pair.dot", "graph { a -- b }");
    drop_files(&mut window, std::slice::from_ref(&path));
    assert_eq!(requests(&mut window), [Request::File(FileRequest::open(path))]);
}

#[test]
fn an_archive_with_several_graphs_lists_them() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(&[]));
    let mut archive = tar::Builder::new(Vec::new());
    for (name, text) in [("north.csv", "from,to\nAnn,Bo\n"), ("south.csv", "from,to\nCy,Di\n")] {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    let path = folder.path().join("both.tar");
    std::fs::write(&path, archive.into_inner().unwrap()).unwrap();
    window.state_mut().status.file = path;
    for error in [None, Some("several files could be the graph".into())] {
        let status = &mut window.state_mut().status;
        (status.is_opening, status.error) = (true, error);
        window.run_steps(4);
    }
    assert!(shows(&window, "This archive has several files"));
    click(&mut window, "south.csv");
    assert!(shows(&window, "Cy") && !shows(&window, "Ann"));
    assert_eq!(confirmed(&mut window).input.member, "south.csv");
}

#[test]
fn the_welcome_offers_recent_files_and_goes_with_escape() {
    let mut window = window(&[]);
    let app = window.state_mut();
    (app.panels.shows_welcome, app.files.recent) = (true, vec![PathBuf::from("old/other.gml").into()]);
    window.run_steps(3);
    assert!(shows(&window, "Open a graph…") && shows(&window, "Drag to orbit"));
    click(&mut window, "other.gml");
    assert_eq!(requests(&mut window), [Request::File(FileRequest::open("old/other.gml"))]);
    press(&mut window, Modifiers::NONE, Key::Escape);
    assert!(!shows(&window, "Open a graph…"));
}
