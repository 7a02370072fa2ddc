//! `measure` and `path`. Their numbers are compared with igraph's by `scripts/interop`.

use std::path::Path;

use crate::{orograph, villages};

/// The exit status, standard output and standard error of a subcommand on a file.
fn run(command: &str, file: &Path, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = orograph().arg(command).arg(file).args(arguments).output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

const MATCHES: &str = "source,target,contest\nAda,\"Bo, b\",cup\n\"Bo, b\",Ada,=friendly\n\"Bo, b\",Cy,cup\nCy,Di,cup\nDi,Ed,=friendly\n";

#[test]
fn each_question_takes_one_command() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("matches.csv");
    std::fs::write(&file, MATCHES).unwrap();
    let measure = |arguments: &[&str]| run("measure", &file, arguments).1;
    assert_eq!(
        measure(&["--sort", "betweenness", "--top", "2"]),
        "id,label,betweenness\nCy,Cy,4\n\"Bo, b\",\"Bo, b\",3\n"
    );
    assert_eq!(
        measure(&["--of", "edges", "--between", "Bo, b", "Ada"]),
        "source,target,contest\nAda,\"Bo, b\",cup\n\"Bo, b\",Ada,'=friendly\n"
    );
    assert_eq!(
        measure(&[
            "--of",
            "graph",
            "--measures",
            "nodes,edges",
            "--set",
            "filter.edge_categories=contest=cup"
        ]),
        "measure,value,note\nnodes,4,\nedges,3,with repeats and self-loops\n"
    );
    assert_eq!(
        measure(&["--measures", "degree", "--set", "filter.hidden=Di", "--set", "filter.cut_off=true"]),
        "id,label,degree\nEd,Ed,0\n"
    );
    assert!(measure(&["--of", "graph"]).contains("\ndegree_2_to_3,3,████"));

    let (status, table, warnings) =
        run("measure", &file, &["--measures", "closeness", "--set", "measures.samples=3"]);
    assert!(
        status == Some(0)
            && table.starts_with("id,label,closeness,closeness_estimate\n")
            && warnings.contains("≈ closeness (sample of 3 nodes)")
    );
    for (arguments, expected, words) in [
        (&["--measures", "fame"][..], 2, "it has: degree, indegree"),
        (&["--of", "edges", "--sort", "age"], 2, "it has: source, target, contest"),
        (&["--of", "graph", "--top", "3"], 2, "leave them out"),
        (&["-o", "table.xlsx"], 2, ".csv .json .parquet"),
        (&["--between", "Ada", "Nemo"], 1, "no node or cluster is called `Nemo`"),
        (&["--between", "Di", "Ed"], 1, "are in one cluster"),
        (&["-o", file.to_str().unwrap()], 1, "matches.csv"),
    ] {
        let (status, table, error) = run("measure", &file, arguments);
        assert!(
            status == Some(expected) && table.is_empty() && error.contains(words),
            "{arguments:?}: {error}"
        );
    }
    assert_eq!(std::fs::read_to_string(file).unwrap(), MATCHES);
}

#[test]
fn clusters_ties_and_bridges_agree() {
    let folder = tempfile::tempdir().unwrap();
    let (file, out) = (villages(folder.path(), 5), folder.path().join("out.json"));
    let rows = |arguments: &[&str]| {
        assert_eq!(run("measure", &file, &[arguments, &["-o", out.to_str().unwrap()]].concat()).0, Some(0));
        serde_json::from_slice::<Vec<serde_json::Value>>(&std::fs::read(&out).unwrap()).unwrap()
    };
    let (clusters, ties) = (rows(&["--of", "clusters"]), rows(&["--of", "ties"]));
    assert!(
        clusters.len() == 5
            && clusters.iter().all(|cluster| cluster["size"] == 12 && cluster["edges_out"] == 2)
    );
    assert!(ties.len() == 5 && ties.iter().all(|tie| tie["edges"] == 1));
    let bridges =
        rows(&["--between", ties[0]["source"].as_str().unwrap(), ties[0]["target_key"].as_str().unwrap()]);
    let (_, by_members, warnings) =
        run("measure", &file, &["--between", "v0h0", "v1h0", "--measures", "degree"]);
    assert!(
        by_members.contains("\nv0h3,")
            && by_members.contains("\nv1h7,")
            && warnings.contains("`v0h0` was taken for the cluster")
    );
    let source = bridges.iter().find(|node| node["side"] == ties[0]["source"]).unwrap();
    assert!(
        bridges.len() == 2 && ties[0]["source_bridges"] == format!("{} (1)", source["id"].as_str().unwrap())
    );
}

#[test]
fn a_path_is_printed_and_opposite_edges_add_up_once_direction_is_off() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("letters.dot");
    std::fs::write(&file, "digraph { a -> b [weight=1]; b -> a [weight=3]; c -> b }").unwrap();
    let inverse = ["a", "b", "--set", "path.length=inverse"];
    assert_eq!(run("path", &file, &inverse).1, "a\ta\t0\nb\tb\t1\n");
    assert_eq!(
        run("path", &file, &[&inverse[..], &["--set", "path.directed=false"]].concat()).1,
        "a\ta\t0\nb\tb\t0.25\n"
    );
    let (status, path, error) = run("path", &file, &["a", "c"]);
    assert!(
        status == Some(1)
            && path.is_empty()
            && error.contains("no path leads from a to c\nadd --set path.directed=false"),
        "{error}"
    );
}
