//! Work that cannot fit in memory, and files that a write must leave alone.

use std::path::Path;

use assert_cmd::Command;

use crate::{orograph, villages};

/// The exit status and standard error of a call in a folder, with so many KiB of address space.
fn limited(kibibytes: u32, call: &str, folder: &Path) -> (Option<i32>, String) {
    let script = format!("ulimit -v {kibibytes}; exec \"$0\" {call}");
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_orograph")]).current_dir(folder).output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into())
}

#[test]
fn work_that_cannot_fit_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("wide.csv"), "1,".repeat(20_000_000)).unwrap();
    for (call, words) in [
        ("export --size 10000000x10000000 -o a.svg", "a million pixels"),
        ("export --size 20000x20000 -o a.png", "GB of memory"),
        ("generate planted --nodes 100000000 -o a.graph", "GB of memory"),
        ("info wide.csv", "wide.csv:1: this row has more than"),
    ] {
        let (status, error) = limited(2 << 20, call, folder.path());
        assert!(status == Some(1) && error.contains(words), "{call}: {status:?} {error}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn running_out_of_memory_is_a_message() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.net"), "*Vertices 5000000\n").unwrap();
    let (status, error) = limited(400 << 10, "layout a.net --threads 1 -o a.cgl", folder.path());
    assert!(status == Some(1) && error.contains("not enough memory"), "{status:?} {error}");
}

#[test]
fn a_graphics_device_that_cannot_be_had_is_a_message() {
    let folder = tempfile::tempdir().unwrap();
    // Near 2 GiB the device sometimes opens, and memory then runs out inside the driver or the engine.
    let (status, error) = limited(1300 << 10, "render --size 20000x20000 -o a.png", folder.path());
    assert!(
        status == Some(1) && !error.contains("panic") && error.lines().count() >= 2,
        "{status:?} {error}"
    );
}

#[test]
fn a_file_beside_the_output_is_replaced_only_if_an_export_left_it() {
    let folder = tempfile::tempdir().unwrap();
    let graph = villages(folder.path(), 3);
    for (command, named, beside) in [
        ("layout", "a.csv", "a.edges.csv"),
        ("layout", "a.parquet", "a.edges.parquet"),
        ("export", "a.obj", "a.mtl"),
    ] {
        let (named, beside) = (folder.path().join(named), folder.path().join(beside));
        let write = || orograph().arg(command).arg(&graph).arg("-o").arg(&named).assert();
        std::fs::write(&beside, "mine").unwrap();
        write().code(1);
        assert!(std::fs::read(&beside).unwrap() == b"mine" && !named.exists());
        std::fs::remove_file(&beside).unwrap();
        write().success();
        write().success();
    }
}
