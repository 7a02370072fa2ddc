//! Writes the map as GraphML, with a nested graph for each crate and module.

use std::io::{Result, Write};

use quick_xml::escape::escape;

use crate::collect::SourceTree;
use crate::resolve::Edges;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="l" for="node" attr.name="label" attr.type="string"/>
<key id="k" for="node" attr.name="kind" attr.type="string"/>
<key id="w" for="edge" attr.name="weight" attr.type="int"><default>1</default></key>
<graph edgedefault="directed">"#;

pub fn write(out: &mut dyn Write, tree: &SourceTree, edges: &Edges) -> Result<()> {
    let mut items_in = vec![Vec::new(); tree.modules.len()];
    tree.items.iter().enumerate().for_each(|(index, item)| items_in[item.module].push(index));
    writeln!(out, "{HEAD}")?;
    write_modules(out, tree, &items_in, None)?;
    for (&(source, target), &count) in edges {
        let rest = if count == 1 { "/>".into() } else { format!(r#"><data key="w">{count}</data></edge>"#) };
        writeln!(out, r#"<edge source="{source}" target="{target}"{rest}"#)?;
    }
    writeln!(out, "</graph>\n</graphml>")
}

fn write_modules(
    out: &mut dyn Write,
    tree: &SourceTree,
    items_in: &[Vec<usize>],
    parent: Option<usize>,
) -> Result<()> {
    for (index, module) in tree.modules.iter().enumerate().filter(|(_, module)| module.parent == parent) {
        let mut inner = Vec::new();
        for &number in &items_in[index] {
            let item = &tree.items[number];
            writeln!(
                inner,
                r#"<node id="{number}"><data key="l">{}</data><data key="k">{}</data></node>"#,
                escape(&item.name),
                item.kind
            )?;
        }
        write_modules(&mut inner, tree, items_in, Some(index))?;
        // An empty group would be read as a node.
        if !inner.is_empty() {
            writeln!(
                out,
                r#"<node id="m{index}"><data key="l">{}</data><graph edgedefault="directed">"#,
                escape(&module.name)
            )?;
            out.write_all(&inner)?;
            writeln!(out, "</graph></node>")?;
        }
    }
    Ok(())
}
