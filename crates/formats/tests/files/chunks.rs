//! Readers take short cuts within a chunk of text. A file must read the same wherever its chunks end.

use crate::read_with;
use crate::samples::SAMPLES;

const CHUNK_BYTES: usize = 1 << 16;

#[test]
fn a_file_reads_the_same_wherever_a_chunk_ends() {
    let is_free_form = |name: &str| {
        [".graphml", ".gexf", ".xgmml", ".gml", ".dot", ".json", ".cx"].iter().any(|end| name.ends_with(end))
    };
    let mut count = 0;
    // JSON Lines are recognised by a first line of usual length.
    for (name, text) in SAMPLES.iter().filter(|(name, _)| is_free_form(name) && *name != "apoc.json") {
        // White space may follow the root tag or the first bracket, by which the format is recognised.
        let root = text.find("<g").unwrap_or(0);
        let (head, tail) = text.split_at(root + text[root..].find(['>', '{', '[']).unwrap() + 1);
        let whole = read_with(name, text, |_| {}).unwrap();
        for cut in 0..tail.len() {
            let padding = " ".repeat(CHUNK_BYTES - head.len() - cut);
            let padded = read_with(name, format!("{head}{padding}{tail}"), |_| {})
                .unwrap_or_else(|error| panic!("{cut}: {error}"));
            assert_eq!(
                format!("{:?}", (&padded.graph, &padded.groups)),
                format!("{:?}", (&whole.graph, &whole.groups)),
                "{name} at {cut}"
            );
        }
        count += 1;
    }
    assert!(count >= 6, "{count}");
}

#[test]
fn the_first_fault_of_a_long_file_is_the_one_reported() {
    let edges = String::from_iter((0..30_000).map(|node| format!("edge [ source {node} target 1 ]\n")));
    let error = |middle: &str| {
        read_with("a.gml", format!("graph [\n{edges}{middle}\n{edges}\"open"), |_| {}).unwrap_err()
    };
    assert_eq!([error("node [ ]").line, error("").line], [Some(30_002), Some(60_003)]);
}
