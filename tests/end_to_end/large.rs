//! `generate`, `bench`, and stopping long work.

use std::path::Path;

use serde_json::Value;

use crate::orograph;

fn generate(kind: &str, nodes: &str, out: &Path) -> String {
    let run = orograph().args(["generate", kind, "--nodes", nodes, "-o"]).arg(out).assert().success();
    String::from_utf8_lossy(&run.get_output().stderr).into()
}

fn json(arguments: &[&str], graph: &Path) -> Value {
    serde_json::from_slice(
        &orograph().args(arguments).arg("--json").arg(graph).assert().success().get_output().stdout,
    )
    .unwrap()
}

#[test]
fn a_generated_grid_opens_with_its_squares() {
    let folder = tempfile::tempdir().unwrap();
    let [nested, plain] = ["grid.graphml", "grid.graph"].map(|name| folder.path().join(name));
    assert_eq!(generate("grid", "8000", &nested), "");
    let hint = generate("grid", "8000", &plain);
    let mut arguments = vec!["info"];
    arguments.extend(hint.split_whitespace().skip_while(|&word| word != "--clusters"));
    for info in [json(&["info"], &nested), json(&arguments, &plain)] {
        assert_eq!([&info["nodes"], &info["groups"]], [8000, 650]);
    }
    for wrong in [["-o", "grid.png"], ["--degree", "nan"], ["--split", "3"]] {
        let out = if wrong[0] == "-o" { vec![] } else { vec!["-o", "hubs.txt"] };
        orograph()
            .current_dir(folder.path())
            .args(["generate", "hubs", "--nodes", "9"])
            .args(wrong)
            .args(out)
            .assert()
            .code(2);
    }
}

#[test]
fn bench_reports_every_stage_and_a_flight_within_the_budget() {
    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("planted.txt");
    generate("planted", "20000", &graph);
    let report =
        json(&["bench", "--frames", "12", "--size", "640x360", "--set", "detail.budget=3000"], &graph);
    assert!(report["nodes"] == 20_000 && report["modularity"].as_f64() > Some(0.8));
    assert!(["read", "cluster", "layout", "scenery"].iter().all(|stage| report["seconds"][stage].is_f64()));
    let frames = &report["frames"];
    assert!(frames["count"] == 12 && frames["frame_ms"]["p95"].is_f64() && frames["empty_ms"].is_f64());
    // A transition holds two visible sets.
    assert!((300..=6000).contains(&frames["most_primitives"].as_u64().unwrap()), "{frames}");
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_in_the_middle_of_writing_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("hubs.graphml.gz");
    std::fs::write(&out, "old").unwrap();
    let mut child = std::process::Command::new(env!("CARGO_BIN_EXE_orograph"))
        .args(["generate", "hubs", "--nodes", "1000000", "-o"])
        .arg(&out)
        .spawn()
        .unwrap();
    let files = || std::fs::read_dir(folder.path()).unwrap().flatten();
    // The unfinished file has no name, and shows only among those that the process has open.
    let open_files = format!("/proc/{}/fd", child.id());
    let is_unfinished = |path: std::path::PathBuf| {
        path.read_link().is_ok_and(|target| target.starts_with(folder.path()))
            && path.metadata().is_ok_and(|file| file.len() > 1000)
    };
    while !std::fs::read_dir(&open_files).unwrap().flatten().map(|entry| entry.path()).any(is_unfinished) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((files().count(), std::fs::read_to_string(&out).unwrap().as_str()), (1, "old"));
}
