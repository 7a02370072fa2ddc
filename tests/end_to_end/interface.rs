//! What must keep working from release to release, and the manual's pages that are made from the code.
//!
//! With `OROGRAPH_REWRITE=1`, these tests rewrite their files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use orograph_atlas::Settings;
use orograph_stage::Control;
use quote::ToTokens;
use syn::{Attribute, ImplItem, Item, TraitItem, Visibility};

use crate::macro_items::expanded;
use crate::orograph;
use crate::sources::{Parts, is_internal, modules, packages, used};

fn assert_is_written(path: &str, text: &str) {
    if std::env::var_os("OROGRAPH_REWRITE").is_some() {
        std::fs::write(path, text).unwrap();
    }
    let old = std::fs::read_to_string(path).unwrap();
    let [before, now] = [&*old, text].map(|text| BTreeSet::from_iter(text.lines()));
    let [gone, new] = [before.difference(&now), now.difference(&before)].map(Vec::from_iter);
    assert!(
        old.lines().eq(text.lines()),
        "{path} is out of date; if that is meant, set OROGRAPH_REWRITE=1\ngone: {gone:#?}\nnew: {new:#?}"
    );
}

fn text_of(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    let tidying = [
        (" :: ", "::"),
        (" :", ":"),
        (" ,", ","),
        (",)", ")"),
        ("& ", "&"),
        (" < ", "<"),
        (" >", ">"),
        (" (", "("),
        (" ;", ";"),
    ];
    tidying.into_iter().fold(spaced, |text, (from, to)| text.replace(from, to))
}

fn has(attributes: &[Attribute], text: &str) -> bool {
    attributes.iter().any(|attribute| text_of(&attribute.meta) == text)
}

fn is_shown(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !has(attributes, "doc(hidden)")
}

/// The name of an item that the documentation shows, and a line for each of its members.
fn described(item: &Item) -> Option<(String, Vec<String>)> {
    let heading = |kind: &str, attributes: &[Attribute]| {
        let derived = attributes
            .iter()
            .filter(|own| own.path().is_ident("derive") || own.path().is_ident("non_exhaustive"));
        derived.fold(format!("is {kind}"), |text, own| format!("{text}, {}", text_of(&own.meta)))
    };
    let (name, lines): (String, Vec<String>) = match item {
        Item::Fn(own) if is_shown(&own.vis, &own.attrs) => {
            (own.sig.ident.to_string(), vec![text_of(&own.sig)])
        }
        Item::Struct(own) if is_shown(&own.vis, &own.attrs) => {
            let fields = own.fields.iter().filter(|field| is_shown(&field.vis, &field.attrs));
            let fields = fields.map(|field| {
                format!("has {}: {}", field.ident.as_ref().map_or("0".into(), text_of), text_of(&field.ty))
            });
            (own.ident.to_string(), fields.chain([heading("a struct", &own.attrs)]).collect())
        }
        Item::Enum(own) if is_shown(&own.vis, &own.attrs) => {
            let variants = own.variants.iter().filter(|variant| !has(&variant.attrs, "doc(hidden)"));
            let types = |fields: &syn::Fields| {
                Vec::from_iter(fields.iter().map(|field| text_of(&field.ty))).join(", ")
            };
            let variants =
                variants.map(|variant| format!("may be {}({})", variant.ident, types(&variant.fields)));
            (own.ident.to_string(), variants.chain([heading("an enum", &own.attrs)]).collect())
        }
        Item::Trait(own) if is_shown(&own.vis, &own.attrs) => {
            let method = |item: &TraitItem| match item {
                TraitItem::Fn(own) => format!(
                    "{} {}",
                    if own.default.is_some() { "offers" } else { "needs" },
                    text_of(&own.sig)
                ),
                other => text_of(other),
            };
            (own.ident.to_string(), own.items.iter().map(method).collect())
        }
        Item::Impl(own) if has(&own.attrs, "doc(hidden)") => return None,
        Item::Impl(syn::ItemImpl { trait_: Some((_, path, _)), self_ty, items, .. }) => {
            let types = items.iter().filter(|item| matches!(item, ImplItem::Type(_))).map(text_of);
            let heading = format!("implements {}", text_of(path.segments.last()?));
            let line = types.fold(heading, |line, own| format!("{line}, {own}"));
            (text_of(self_ty).split('<').next()?.into(), vec![line])
        }
        Item::Impl(own) => {
            let member = |item: &ImplItem| match item {
                ImplItem::Fn(own) if is_shown(&own.vis, &own.attrs) => Some(text_of(&own.sig)),
                ImplItem::Const(own) if is_shown(&own.vis, &own.attrs) => {
                    Some(format!("const {}: {}", own.ident, text_of(&own.ty)))
                }
                _ => None,
            };
            (text_of(&own.self_ty).split('<').next()?.into(), own.items.iter().filter_map(member).collect())
        }
        _ => return None,
    };
    Some((name, lines))
}

/// The items of each module of a package, by its name as a crate.
fn items_of_packages() -> BTreeMap<String, (bool, BTreeMap<Parts, Vec<Item>>)> {
    let parsed = Vec::from_iter(packages().into_iter().map(|package| (modules(&package), package)));
    let items = parsed.iter().flat_map(|(files, _)| files.values()).flat_map(|file| &file.items);
    let definitions = Vec::from_iter(items.filter_map(|item| match item {
        Item::Macro(own) => Some(own.clone()),
        _ => None,
    }));
    let package = |(files, folder): &(BTreeMap<Parts, syn::File>, std::path::PathBuf)| {
        let name =
            folder.file_name().map_or("orograph".into(), |name| format!("orograph_{}", name.display()));
        let files = files.iter().map(|(module, file)| (module.clone(), expanded(&file.items, &definitions)));
        (name, (is_internal(folder), files.collect()))
    };
    parsed.iter().map(package).collect()
}

/// A line for everything that the documentation of the packages shows. An item of an internal crate is listed under the
/// package that re-exports it.
fn rust_items() -> BTreeSet<String> {
    let (packages, mut lines) = (items_of_packages(), BTreeSet::new());
    for (name, (_, files)) in packages.iter().filter(|(_, (is_internal, _))| !is_internal) {
        // Each offered name, with the package that has its members.
        let mut offered = BTreeSet::new();
        let open = files[&Vec::new()].iter().filter_map(|item| match item {
            Item::Mod(own) if is_shown(&own.vis, &own.attrs) => Some(vec![own.ident.to_string()]),
            _ => None,
        });
        for module in open.chain([Vec::new()]) {
            let paths = files[&module].iter().flat_map(|item| match item {
                Item::Use(own) if is_shown(&own.vis, &own.attrs) => used(&own.tree),
                Item::Impl(_) => Vec::new(),
                _ => Vec::from_iter(described(item).map(|(name, _)| vec![name])),
            });
            for path in paths {
                let (own, home) = (path.last().unwrap(), packages.get_key_value(&path[0]));
                lines.insert(format!(
                    "{} offers {own}",
                    [std::slice::from_ref(name), &module].concat().join("::")
                ));
                let internal_home = home.filter(|(_, (is_internal, _))| *is_internal);
                offered.insert((internal_home.map_or(name, |(home, _)| home), own.clone()));
            }
        }
        for (home, (_, files)) in &packages {
            let items = files.values().flatten().filter_map(described);
            for (item, members) in items.filter(|(item, _)| offered.contains(&(home, item.clone()))) {
                lines.extend(members.iter().map(|member| format!("{name}::{item} {member}")));
            }
        }
    }
    // A trait that no package offers is not promised, and neither are its impls.
    let items = packages.values().flat_map(|(_, files)| files.values().flatten());
    for item in items {
        if let Item::Trait(syn::ItemTrait { ident, .. }) = item
            && !lines.iter().any(|line| line.ends_with(&format!(" offers {ident}")))
        {
            let heading = format!(" implements {ident}");
            lines.retain(|line| !line.split([',', '<']).next().unwrap().ends_with(&heading));
        }
    }
    lines
}

/// A line for each flag of each subcommand, as the completions of the fish shell list them.
fn flags() -> BTreeSet<String> {
    let script = String::from_utf8(
        orograph().args(["completions", "fish"]).assert().success().get_output().stdout.clone(),
    )
    .unwrap();
    let flag = |line: &str| {
        let words = Vec::from_iter(line.split(" -d ").next()?.split([' ', '"']));
        let after =
            |mark: &str| words.iter().position(|word| word.ends_with(mark)).map(|place| words[place + 1]);
        let short = after("-s").map_or(String::new(), |short| format!(" -{short}"));
        Some(format!("command {} --{}{short}", after("using_subcommand").unwrap_or("orograph"), after("-l")?))
    };
    script.lines().filter(|line| line.starts_with("complete ")).filter_map(flag).collect()
}

#[test]
fn the_interface_changes_only_on_purpose() {
    let mut lines = &rust_items() | &flags();
    for (section, _, fields) in Settings::default().sections() {
        for field in fields {
            let values = match &field.control {
                Control::Choice(choice) => choice.names().iter().map(|name| format!("`{name}`")).collect(),
                other => vec![other.accepts()],
            };
            lines.extend(values.iter().map(|value| format!("setting {section}.{} takes {value}", field.key)));
        }
    }
    assert_is_written(
        "tests/fixtures/interface.txt",
        &lines.into_iter().map(|line| line + "\n").collect::<String>(),
    );
}

#[test]
fn the_settings_reference_follows_the_code() {
    let mut page = String::from(
        "<!-- Made from the declarations of the settings, by tests/end_to_end/interface.rs. -->\n\n# Settings\n\n\
        Give any of these as `--set section.key=value`, or in a [settings file](usage.md#settings-files). `orograph settings`\n\
        prints them all as such a file. On the command line, commas divide a list, and `\\,` is a comma inside an item.\n\n\
        A *measure* is one of [these](measures.md), and the *key* of a cluster is [a name that follows its members](exploring.md#clusters).\n",
    );
    for (section, help, fields) in Settings::default().sections() {
        _ = write!(
            page,
            "\n## {section}\n\n{help}\n\n| Setting | In the window | Default | Values | Meaning |\n|---|---|---|---|---|\n"
        );
        for field in fields {
            let default = serde_json::to_string(&field.control.value()).unwrap();
            let default = if ["[]", "\"\""].contains(&&*default) {
                "empty".into()
            } else {
                format!("`{}`", default.trim_matches('"'))
            };
            let values = field
                .control
                .accepts()
                .replace("a number from ", "")
                .replace("a whole number from ", "whole, ")
                .replace("one of ", "");
            _ = writeln!(
                page,
                "| `{}` | {} | {default} | {values} | {} |",
                field.key,
                field.title,
                field.help.replace('<', "&lt;")
            );
        }
    }
    assert_is_written("docs/settings.md", &page);
}
