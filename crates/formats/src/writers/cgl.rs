//! Writes the thesis's Clustered Graph Layout, which [`crate::cgl`] describes.

use crate::row_writing::{push_number, write_rows};
use glam::Vec2;
use orograph_graph::{Graph, Hierarchy};
use orograph_layout::Layout;
use rayon::prelude::*;
use std::io::{self, Write};

/// Writes a layout. Nodes and edges keep the order of the graph.
pub fn write_cgl(
    out: &mut dyn Write,
    graph: &Graph,
    hierarchy: &Hierarchy,
    layout: &Layout,
) -> io::Result<()> {
    // Overlapping circles could not say what lies in them.
    let depth = if layout.is_nested() && layout.cells.is_none() { hierarchy.depth() } else { 0 };
    let levels: Vec<Vec<u32>> = (1..=depth).rev().map(|depth| hierarchy.cut(depth).collect()).collect();
    write!(out, "{}\n{}", levels.len(), graph.node_count())?;
    levels.iter().try_for_each(|level| write!(out, " {}", level.len()))?;
    out.write_all(b"\n\n")?;

    let weights = graph.node_column("weight").and_then(|column| column.numbers());
    let positions: Vec<Vec2> =
        hierarchy.ranks().par_iter().map(|&rank| layout.positions[rank as usize]).collect();
    write_rows(out, positions.len(), |node, row| {
        let weight = weights.map(|weights| weights[node]).filter(|weight| weight.is_finite());
        push_triple(row, positions[node], weight.unwrap_or(1.0));
    })?;
    for level in levels {
        out.write_all(b"\n")?;
        write_rows(out, level.len(), |index, row| {
            let circle = layout.circles[level[index] as usize];
            push_triple(row, circle.centre, f64::from(circle.radius) * 0.5);
        })?;
    }
    out.write_all(b"\n")?;
    write_rows(out, graph.edges.len(), |edge, row| {
        push_number(row, graph.edges[edge][0], b' ');
        push_number(row, graph.edges[edge][1], b'\n');
    })
}

fn push_triple(row: &mut Vec<u8>, point: Vec2, third: f64) {
    let point = point.as_dvec2() * 0.5 + 0.5;
    for (value, end) in [(point.x, b' '), (point.y, b' '), (third, b'\n')] {
        push_decimal(row, value);
        row.push(end);
    }
}

/// Appends a number. Those from 0 to 1, which is nearly all, get ten decimals by a fast path.
fn push_decimal(row: &mut Vec<u8>, value: f64) {
    const ONE: u64 = 10_000_000_000;
    if (0.0..=1.0).contains(&value) {
        let units = (value * ONE as f64).round() as u64;
        row.extend_from_slice(if units == ONE { b"1." } else { b"0." });
        row.extend_from_slice(&itoa::Buffer::new().format(ONE + units % ONE).as_bytes()[1..]);
    } else {
        row.extend_from_slice(value.to_string().as_bytes());
    }
}
