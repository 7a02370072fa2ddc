//! Walks the modules of a crate, and notes each item with the names that it mentions.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Context;
use syn::visit::Visit;

/// A crate, or a module in one.
pub struct Module {
    pub name: String,
    pub parent: Option<usize>,
    /// The module that is its crate.
    pub root: usize,
}

pub struct Item {
    pub name: String,
    pub kind: &'static str,
    pub module: usize,
    pub mentions: Mentions,
}

/// How often each name is used.
#[derive(Default)]
pub struct Mentions {
    pub counts: BTreeMap<String, u32>,
    /// What `Self` stands for.
    own_type: String,
}

#[derive(Default)]
pub struct SourceTree {
    pub modules: Vec<Module>,
    pub items: Vec<Item>,
    /// Implementations of traits, under the name of the type that they are for.
    pub impls: Vec<Item>,
    /// For each crate, the text of its manifest.
    pub manifests: BTreeMap<usize, String>,
}

impl SourceTree {
    pub fn add_crate(&mut self, manifest: &Path) -> anyhow::Result<()> {
        let text = std::fs::read_to_string(manifest).with_context(|| manifest.display().to_string())?;
        let package = text.lines().skip_while(|line| line.trim() != "[package]");
        let Some(name) =
            package.filter(|line| line.starts_with("name")).find_map(|line| line.split('"').nth(1))
        else {
            return Ok(());
        };
        let (root, sources) = (self.modules.len(), manifest.with_file_name("src"));
        self.modules.push(Module { name: name.into(), parent: None, root });
        for entry in
            ["lib.rs", "main.rs"].map(|file| sources.join(file)).iter().filter(|entry| entry.is_file())
        {
            self.add_file(entry, &sources, root);
        }
        self.manifests.insert(root, text);
        Ok(())
    }

    /// `folder` is where the files of the module's children are.
    fn add_file(&mut self, path: &Path, folder: &Path, module: usize) {
        match std::fs::read_to_string(path)
            .map_err(anyhow::Error::from)
            .and_then(|text| Ok(syn::parse_file(&text)?))
        {
            Ok(file) => self.add_items(&file.items, folder, module),
            Err(error) => eprintln!("{}: skipped: {error}", path.display()),
        }
    }

    fn add_items(&mut self, items: &[syn::Item], folder: &Path, module: usize) {
        for item in items {
            let (name, kind) = match item {
                syn::Item::Mod(inner) => {
                    self.add_module(inner, folder, module);
                    continue;
                }
                syn::Item::Impl(block) => {
                    self.add_impl(block, module);
                    continue;
                }
                syn::Item::Struct(item) => (Some(&item.ident), "struct"),
                syn::Item::Enum(item) => (Some(&item.ident), "enum"),
                syn::Item::Union(item) => (Some(&item.ident), "union"),
                syn::Item::Trait(item) => (Some(&item.ident), "trait"),
                syn::Item::Type(item) => (Some(&item.ident), "type"),
                syn::Item::Fn(item) => (Some(&item.sig.ident), "function"),
                syn::Item::Const(item) => (Some(&item.ident), "constant"),
                syn::Item::Static(item) => (Some(&item.ident), "constant"),
                syn::Item::Macro(item) => (item.ident.as_ref(), "macro"),
                _ => continue,
            };
            if let Some(name) = name.filter(|&name| name != "_") {
                let mut mentions = Mentions::default();
                mentions.visit_item(item);
                self.items.push(Item { name: name.to_string(), kind, module, mentions });
            }
        }
    }

    /// The methods of an inherent `impl` are items. An `impl` of a trait counts as part of its type.
    fn add_impl(&mut self, block: &syn::ItemImpl, module: usize) {
        let syn::Type::Path(own) = &*block.self_ty else { return };
        let Some(owner) = own.path.segments.last().map(|last| last.ident.to_string()) else { return };
        if block.trait_.is_some() {
            let mut mentions = Mentions::of_type(&owner);
            mentions.visit_item_impl(block);
            return self.impls.push(Item { name: owner, kind: "impl", module, mentions });
        }
        for item in &block.items {
            if let syn::ImplItem::Fn(method) = item {
                let mut mentions = Mentions::of_type(&owner);
                mentions.add(&owner);
                mentions.visit_impl_item_fn(method);
                self.items.push(Item {
                    name: format!("{owner}::{}", method.sig.ident),
                    kind: "method",
                    module,
                    mentions,
                });
            }
        }
    }

    fn add_module(&mut self, inner: &syn::ItemMod, folder: &Path, parent: usize) {
        let is_test = |attribute: &syn::Attribute| matches!(&attribute.meta, syn::Meta::List(list) if list.tokens.to_string() == "test");
        if inner.attrs.iter().any(is_test) {
            return;
        }
        let (module, name) = (self.modules.len(), inner.ident.to_string().replace("r#", ""));
        let own_folder = folder.join(&name);
        self.modules.push(Module { name, parent: Some(parent), root: self.modules[parent].root });
        let files = [own_folder.with_extension("rs"), own_folder.join("mod.rs")];
        match (&inner.content, files.iter().find(|file| file.is_file())) {
            (Some((_, items)), _) => self.add_items(items, &own_folder, module),
            (None, Some(file)) => self.add_file(file, &own_folder, module),
            (None, None) => {}
        }
    }
}

impl Mentions {
    fn of_type(own_type: &str) -> Self {
        Self { own_type: own_type.into(), ..Self::default() }
    }

    fn add(&mut self, name: &impl ToString) {
        *self.counts.entry(name.to_string()).or_default() += 1;
    }

    /// In unparsed tokens only a capital tells an item from a variable.
    fn add_tokens(&mut self, tokens: proc_macro2::TokenStream) {
        for token in tokens {
            match token {
                proc_macro2::TokenTree::Group(group) => self.add_tokens(group.stream()),
                proc_macro2::TokenTree::Ident(name) if name.to_string().starts_with(char::is_uppercase) => {
                    self.add(&name)
                }
                _ => {}
            }
        }
    }
}

impl<'a> Visit<'a> for Mentions {
    fn visit_path(&mut self, path: &'a syn::Path) {
        // What follows the first capitalised segment is a variant or an associated item.
        let is_capitalised =
            |segment: &&syn::PathSegment| segment.ident.to_string().starts_with(char::is_uppercase);
        if let Some(segment) = path.segments.iter().find(is_capitalised).or(path.segments.last()) {
            self.add(&segment.ident);
        }
        if let [.., owner, last] = path.segments.iter().collect::<Vec<_>>()[..] {
            let owner = if owner.ident == "Self" { self.own_type.clone() } else { owner.ident.to_string() };
            self.add(&format!("{owner}::{}", last.ident));
        }
        syn::visit::visit_path(self, path);
    }

    /// Without types, only a call on `self` is sure of its method.
    fn visit_expr_method_call(&mut self, call: &'a syn::ExprMethodCall) {
        if matches!(&*call.receiver, syn::Expr::Path(receiver) if receiver.path.is_ident("self")) {
            self.add(&format!("{}::{}", self.own_type, call.method));
        }
        syn::visit::visit_expr_method_call(self, call);
    }

    fn visit_macro(&mut self, call: &'a syn::Macro) {
        self.visit_path(&call.path);
        self.add_tokens(call.tokens.clone());
    }

    /// Derives are left out: nearly every item would link to the same few traits.
    fn visit_attribute(&mut self, _: &'a syn::Attribute) {}
}
