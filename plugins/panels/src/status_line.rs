//! How much of the graph is drawn.

use bevy_egui::egui::{self, Align2, Area, Margin, RichText};
use orograph_scenery::Selection;

use crate::style;

/// Shows the line, `right_margin` points from the right of the window, and returns its area.
pub fn show(
    context: &egui::Context,
    selection: &Selection,
    node_count: usize,
    right_margin: f32,
) -> egui::Rect {
    let area = Area::new("status line".into()).anchor(Align2::RIGHT_BOTTOM, [-right_margin.max(10.0), -10.0]);
    let shown = area.fade_in(false).interactable(false).show(context, |ui| {
        style::card(context).inner_margin(Margin::symmetric(8, 3)).show(ui, |ui| {
            ui.add(egui::Label::new(RichText::new(text(selection, node_count)).small()).extend());
        })
    });
    shown.response.rect
}

fn text(selection: &Selection, node_count: usize) -> String {
    let nodes = match selection.nodes.len() {
        shown if shown == node_count => format!("all {}", counted(node_count, "node")),
        shown => format!("{} of {}", grouped(shown), counted(node_count, "node")),
    };
    let others = [
        (selection.closed.len(), "closed cluster"),
        (selection.edge_count, "edge"),
        (selection.lines.len() - selection.edge_count, "link"),
    ];
    let mut parts = vec![format!("Showing {nodes}")];
    parts
        .extend(others.into_iter().filter(|&(count, _)| count > 0).map(|(count, what)| counted(count, what)));
    parts.extend((selection.dropped > 0).then(|| format!("{} fainter left out", grouped(selection.dropped))));
    parts.join(" · ")
}

/// `12,345 nodes`.
pub fn counted(count: usize, what: &str) -> String {
    format!("{} {what}{}", grouped(count), if count == 1 { "" } else { "s" })
}

fn grouped(count: usize) -> String {
    let digits = count.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_says_what_is_shown_and_what_is_not() {
        let mut selection = Selection::default();
        selection.nodes = (0..1200).collect();
        assert_eq!(text(&selection, 1200), "Showing all 1,200 nodes");
        (selection.closed, selection.dropped) = (vec![Default::default()], 7);
        assert_eq!(
            text(&selection, 1_000_000),
            "Showing 1,200 of 1,000,000 nodes · 1 closed cluster · 7 fainter left out"
        );
    }
}
