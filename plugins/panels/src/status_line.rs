//! How much of the graph is drawn.

use bevy_egui::egui::{Label, RichText, Ui};
use orograph_atlas::Scene;
use orograph_scene::{Counts, Frame};
use orograph_stage::{counted, grouped};

pub fn show(ui: &mut Ui, frame: &Frame, scene: &Scene) {
    let line = match frame.is_morphing {
        true => "Rearranging".into(),
        false => text(
            &frame.counts(&scene.view_context()),
            scene.map.graph().node_count(),
            frame.transition.to.dropped,
        ),
    };
    ui.add(Label::new(RichText::new(line).small().weak()).wrap());
}

/// `dropped` is the number of lines that the budget had no room for.
fn text(counts: &Counts, node_count: usize, dropped: usize) -> String {
    let nodes = match counts.nodes {
        shown if shown == node_count => format!("all {}", counted(node_count, "node")),
        shown => format!("{} of {}", grouped(shown), counted(node_count, "node")),
    };
    let mut parts = vec![format!("Showing {nodes}")];
    parts.extend(
        counts.others.iter().filter(|(count, _)| *count > 0).map(|&(count, what)| counted(count, what)),
    );
    parts.extend((dropped > 0).then(|| format!("{} fainter left out", grouped(dropped))));
    parts.join(" · ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use orograph_lod::VisibleSet;

    #[test]
    fn the_line_says_what_is_shown_and_what_is_not() {
        let mut visible = VisibleSet { nodes: (0..1200).collect(), ..VisibleSet::default() };
        assert_eq!(text(&Counts::of(&visible), 1200, 0), "Showing all 1,200 nodes");
        visible.closed.push(Default::default());
        assert_eq!(
            text(&Counts::of(&visible), 1_000_000, 7),
            "Showing 1,200 of 1,000,000 nodes · 1 closed cluster · 7 fainter left out"
        );
    }
}
