//! Zip and tar archives.

use std::io::{Cursor, Write};

use orograph_formats::{Source, preview};

use crate::samples::GEXF;
use crate::saving::gzipped;
use crate::tables::workbook;
use crate::{document, edges, notes, read_with, set};

type Members<'a> = &'a [(&'a str, &'a [u8])];

pub fn zipped(members: Members) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn tarred(members: Members) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, *bytes).unwrap();
    }
    tar.into_inner().unwrap()
}

const PACKERS: [fn(Members) -> Vec<u8>; 3] = [zipped, tarred, |members| gzipped(&tarred(members))];
const EDGES: &[u8] = b"source,target\n1,2\n";
const NODES: &[u8] = b"id,name\n1,Ann\n2,Bo\n";

#[test]
fn one_graph_is_found_with_its_node_table() {
    let prose = b"This file has the rivers of a county,\nas they were mapped.\nPlease cite it when you use it in a paper.\n";
    let (packed, book) = (gzipped(EDGES), workbook(&[("Sheet1", "from,to\n1,2")]));
    let cases: [(Members, &str); 6] = [
        (
            &[
                ("a/rivers.txt", prose),
                ("a/rivers.gexf", GEXF.as_bytes()),
                ("__MACOSX/a/._rivers.gexf", b"\0\x05"),
            ],
            "Aire>Bure:2 Bure-Cam:1",
        ),
        (
            &[
                ("README", b"A small graph."),
                ("meta.a", b"name: a\ncode: A\n"),
                ("out.a", b"% asym unweighted\n1 2\n"),
            ],
            "1>2",
        ),
        (
            &[("nodes.csv", NODES), ("gprops.csv", b"# name, value\nname,rivers\n"), ("edges.csv", EDGES)],
            "Ann-Bo",
        ),
        (&[("rivers.csv.gz", &packed), ("rivers_attributes.csv", NODES)], "Ann-Bo"),
        (&[("a.xlsx", &book)], "1-2"),
        (&[("data", EDGES)], "1-2"),
    ];
    for (pack, (members, expected)) in PACKERS.iter().flat_map(|pack| cases.map(|case| (pack, case))) {
        assert_eq!(edges(&document("unnamed", pack(members)).graph), expected, "{}", members[0].0);
    }
    let both = zipped(cases[2].0);
    assert!(
        ["`edges.csv`", "`nodes.csv`", "skipped (`gprops.csv`)"]
            .iter()
            .all(|words| notes(&document("a.zip", &both)).contains(words))
    );
    let source = Source::Memory("a.zip".into(), both.into());
    assert_eq!(
        preview(&source, &Default::default()).edges.unwrap().unwrap().sample.names,
        ["source", "target"]
    );
    assert_eq!(preview(&source, &Default::default()).nodes.unwrap().unwrap().sample.names, ["id", "name"]);
}

#[test]
fn among_several_graphs_a_setting_chooses() {
    let members: Members = &[
        ("2020/edges.csv", EDGES),
        ("2020/nodes.csv", NODES),
        ("2021/edges.csv", b"from,to\n2,1\n"),
        ("people.csv", NODES),
    ];
    for archive in PACKERS.map(|pack| pack(members)) {
        let read = |changes: &[(&str, &str)]| {
            read_with("a", &archive, |settings| set(settings, changes))
                .map(|read| edges(&read.graph))
                .map_err(|error| error.to_string())
        };
        assert!(
            read(&[])
                .is_err_and(|error| error.contains("input.member") && error.contains("`2021/edges.csv`"))
        );
        assert_eq!(read(&[("member", "2020/edges.csv")]).unwrap(), "Ann-Bo");
        assert_eq!(read(&[("member", "2020/edges.csv"), ("node_member", "none")]).unwrap(), "1-2");
        assert_eq!(read(&[("member", "2021/edges.csv")]).unwrap(), "2-1");
        assert_eq!(read(&[("member", "2021/edges.csv"), ("node_member", "people.csv")]).unwrap(), "Bo-Ann");
        assert!(read(&[("member", "edges.csv")]).is_err_and(|error| error.contains("names no member")));
        assert_eq!(
            preview(&Source::Memory("a".into(), archive.into()), &Default::default()).members.len(),
            4
        );
    }
}

#[test]
fn damage_is_named_with_its_member_and_the_limits_hold() {
    let bomb = gzipped(&[b'\n'; 1 << 20]).repeat(200);
    for pack in PACKERS {
        let error = |members: Members| read_with("a", pack(members), |_| {}).unwrap_err().to_string();
        assert!(error(&[("b.gml", b"graph [\nnode [ ] ]")]).starts_with("a:2: in `b.gml`, a node has no id"));
        assert!(error(&[("b.txt.gz", &bomb)]).contains("unpacks"));
        assert!(error(&[("b.zip", &zipped(&[("c.csv", EDGES)]))]).contains("another archive"));
        let whole = pack(&[(
            "b.txt",
            String::from_iter((0..3000).map(|node| format!("{node} {}\n", node * 7 % 3001))).as_bytes(),
        )]);
        assert!(read_with("a", &whole[..whole.len() / 2], |_| {}).is_err());
    }
}
