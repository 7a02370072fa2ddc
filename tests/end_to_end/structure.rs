//! The rules of `docs/architecture.md` on what may depend on what.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use quote::ToTokens;
use syn::visit::Visit;

use crate::sources::{Parts, modules, packages, used};

/// The names of the packages that one needs to be built and tested, down to a depth.
fn needed_by(package: &str, depth: &str) -> BTreeSet<String> {
    let arguments = ["tree", "--frozen", "--prefix", "none", "--depth", depth, "--package", package];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .filter_map(|line| Some(line.split_once(' ')?.0.into()))
        .collect()
}

fn packages_in(folder: &str) -> Vec<String> {
    let inside = packages().into_iter().filter(|package| package.starts_with(folder));
    inside.map(|package| format!("orograph-{}", package.file_name().unwrap().display())).collect()
}

#[test]
fn the_engine_stays_out_of_the_crates() {
    let has_engine = |package: &str| {
        needed_by(package, "99").iter().any(|name| name.starts_with("bevy") || name == "wgpu")
    };
    assert!(has_engine("orograph-world") && packages_in("crates").len() >= 10);
    for package in packages_in("crates") {
        assert!(!has_engine(&package), "{package} depends on the engine");
    }
}

#[test]
fn plugins_meet_only_through_the_world() {
    let plugins = packages_in("plugins");
    for plugin in plugins.iter().filter(|plugin| *plugin != "orograph-world") {
        let others =
            needed_by(plugin, "1").into_iter().filter(|name| plugins.contains(name) && name != plugin);
        assert_eq!(Vec::from_iter(others), ["orograph-world"], "{plugin}");
    }
}

/// The paths that a file names, its inline tests aside.
#[derive(Default)]
struct Named(Vec<Parts>);

impl Visit<'_> for Named {
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.0.extend(used(&item.tree));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.0.extend(
            (path.segments.len() > 1)
                .then(|| path.segments.iter().map(|part| part.ident.to_string()).collect()),
        );
        syn::visit::visit_path(self, path);
    }
}

/// The module that defines what a path names from within another, unless that lies in another crate.
fn home_of(path: &[String], from: &Parts, named: &BTreeMap<Parts, Named>) -> Option<Parts> {
    let mut module = from.clone();
    for (place, part) in path.iter().enumerate() {
        let child = [&module[..], std::slice::from_ref(part)].concat();
        match part.as_str() {
            "crate" => module.clear(),
            "super" => drop(module.pop()),
            "self" => {}
            _ if named.contains_key(&child) => module = child,
            _ if place == 0 => return None,
            _ => {
                let passed_on = named[&module]
                    .0
                    .iter()
                    .find(|own| own.last() == Some(part) && (*own != path || module != *from));
                return passed_on.map_or(Some(module.clone()), |own| home_of(own, &module, named));
            }
        }
    }
    Some(module)
}

/// The modules that depend on themselves through their siblings. A module counts with all that is inside it.
fn in_cycles(files: &BTreeMap<Parts, syn::File>) -> Vec<String> {
    let mut named = BTreeMap::<Parts, Named>::new();
    files.iter().for_each(|(module, file)| named.entry(module.clone()).or_default().visit_file(file));
    let mut needs = BTreeSet::new();
    for (module, paths) in &named {
        for other in paths.0.iter().filter_map(|path| home_of(path, module, &named)) {
            let parting = module.iter().zip(&other).position(|(own, other)| own != other);
            needs.extend(parting.map(|place| [module, &other].map(|parts| parts[..=place].join("::"))));
        }
    }
    loop {
        let before = needs.clone();
        needs.retain(|[from, to]| {
            before.iter().any(|own| own[0] == *to) && before.iter().any(|own| own[1] == *from)
        });
        if needs == before {
            return needs.into_iter().map(|ends| ends.join(" needs ")).collect();
        }
    }
}

#[test]
fn no_module_depends_on_itself() {
    let file = |(name, text): (&str, &str)| {
        (name.split_terminator(' ').map(Into::into).collect(), syn::parse_file(text).unwrap())
    };
    let tangle = [
        ("", "pub use a::A;"),
        ("a", "use crate::b::inner::B;"),
        ("b", ""),
        ("b inner", "fn f(_: crate::A) {}"),
    ];
    assert_eq!(in_cycles(&tangle.map(file).into()), ["a needs b", "b needs a"]);
    for package in packages() {
        assert_eq!(in_cycles(&modules(&package)), [""; 0], "in {}", package.display());
    }
}

/// The places where a file tells views apart: a variant of `ViewKind`, or a comparison or a match of `view.kind`.
fn tests_of_view(file: &syn::File) -> usize {
    let code = file.items.iter().filter(|item| !matches!(item, syn::Item::Mod(_)));
    // As text, since a visitor does not look into `matches!` and other macros.
    let text = String::from_iter(code.map(|item| item.to_token_stream().to_string().replace(' ', "")));
    let variants = text
        .split("ViewKind::")
        .skip(1)
        .filter(|rest| !["NAMES", "CATALOGUE"].iter().any(|list| rest.starts_with(list)))
        .count();
    let by_name = ["view.kind.name()==", "view.kind.name()!=", "view.kind.name(){", "view.kind.name(),\""];
    variants + by_name.iter().map(|pattern| text.matches(pattern).count()).sum::<usize>()
}

#[test]
fn only_the_views_ask_which_view_is_active() {
    let count = |code: &str| tests_of_view(&syn::parse_file(&format!("fn f() {{ {code} }}")).unwrap());
    assert_eq!(count("matches!(kind, ViewKind::Lens | ViewKind::Hive)"), 2);
    assert_eq!(count("use ViewKind::*; settings.view.kind.name() == \"lens\""), 2);
    assert_eq!(count("settings.view.kind.view(); ViewKind::NAMES"), 0);
    for package in packages().into_iter().filter(|package| !package.ends_with("views")) {
        for (module, file) in modules(&package).iter().filter(|(module, _)| !module.contains(&"tests".into()))
        {
            assert_eq!(tests_of_view(file), 0, "in {} {module:?}", package.display());
        }
    }
}
