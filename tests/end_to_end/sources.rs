//! The source code of the workspace, parsed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use syn::UseTree;

/// The path of a module or an item, by its parts.
pub type Parts = Vec<String>;

/// The folder of every package.
pub fn packages() -> Vec<PathBuf> {
    let inside = |folder: &str| Path::new(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut packages = Vec::from_iter(inside("crates").chain(inside("plugins")).chain([".".into()]));
    packages.sort();
    packages
}

/// The file of each module of a package.
pub fn modules(package: &Path) -> BTreeMap<Parts, syn::File> {
    let root = package.join("src");
    let files = walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
    let module = |file: PathBuf| {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let parts = path
            .iter()
            .map(|part| part.to_str().unwrap().to_owned())
            .filter(|part| part != "mod" && part != "lib");
        (parts.collect(), syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap())
    };
    files.filter(|file| file.extension().is_some_and(|own| own == "rs")).map(module).collect()
}

/// Every path that a `use` brings in.
pub fn used(tree: &UseTree) -> Vec<Parts> {
    match tree {
        UseTree::Path(path) => {
            used(&path.tree).into_iter().map(|rest| [vec![path.ident.to_string()], rest].concat()).collect()
        }
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            vec![vec![ident.to_string()]]
        }
        UseTree::Glob(_) => vec![Vec::new()],
        UseTree::Group(group) => group.items.iter().flat_map(used).collect(),
    }
}

/// Whether a package promises nothing under its own name.
pub fn is_internal(package: &Path) -> bool {
    std::fs::read_to_string(package.join("Cargo.toml")).unwrap().contains("metadata.internal = true")
}
