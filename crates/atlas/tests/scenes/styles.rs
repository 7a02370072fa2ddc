//! Palettes, ranges, labels by a column, and a legend that explains only what is drawn.

use orograph_draw::{ColorScheme, Rgb};
use orograph_scene::LegendItem;

use super::*;

fn crew(changes: &[(&str, &str)]) -> (Scene, Frame) {
    let text = "graph { a [post=cook age=20.5]; b [post=cook age=30]; c [post=mate age=60]; d [age=45]; a -- b -- c -- d -- a }";
    let scene = scene(&mut atlas("crew.dot", text), changes);
    let frame = frame(&scene, &framing(&scene).camera(SIZE, 1.0));
    (scene, frame)
}

fn colors(scene: &Scene) -> Vec<Rgb> {
    scene.map().hierarchy().ranks().iter().map(|&rank| scene.content.nodes.colors[rank as usize]).collect()
}

fn legend(frame: &Frame) -> String {
    Vec::from_iter(frame.list().cards.captions.iter().map(|caption| &*caption.text)).join(" ")
}

#[test]
fn a_palette_and_a_range_decide_the_colours() {
    let (scene, frame) =
        crew(&[("nodes.color", "age"), ("nodes.palette", "viridis"), ("nodes.color_range", "30..50")]);
    assert_eq!(colors(&scene), [0.0, 0.0, 1.0, 0.75].map(|place| ColorScheme::Viridis.ramp().at(place)));
    assert!(legend(&frame).contains("≤ 30 ≥ 50") && frame.legend_entries.len() == 5);
    let tableau = ColorScheme::Tableau.categories();
    assert_eq!(colors(&crew(&[("nodes.color", "post"), ("nodes.palette", "tableau")]).0)[1..3], tableau[..2]);
    assert!(colors(&crew(&[("nodes.palette", "tableau")]).0).iter().all(|color| tableau.contains(color)));
}

#[test]
fn the_legend_has_an_entry_for_each_value_that_is_drawn() {
    let values = |filter: &str| {
        let (_, frame) = crew(&[("nodes.color", "post"), ("filter.categories", filter)]);
        assert!(frame.legend_entries.iter().all(|entry| frame.legend_area.holds(&entry.area)));
        let value = |item: &LegendItem| {
            if let LegendItem::Category { value, .. } = item { value.clone() } else { "?".into() }
        };
        Vec::from_iter(frame.legend_entries.iter().map(|entry| value(&entry.item)))
    };
    assert_eq!(values(""), ["cook", "mate", ""]);
    assert_eq!(values("post!=cook"), ["mate", ""]);
}

#[test]
fn the_legend_drops_the_keys_to_what_is_not_in_the_picture() {
    let mut atlas = communities(3000);
    let mut keys = |changes: &[(&str, &str)]| {
        let scene = scene(&mut atlas, changes);
        let text = legend(&frame(&scene, &framing(&scene).camera(SIZE, 1.0)));
        ["Height", "Node size", "Strongest ties"].map(|key| text.contains(key))
    };
    assert_eq!(keys(&[]), [true; 3]);
    assert_eq!(keys(&[("terrain.height", "0"), ("detail.level", "0")]), [false, false, true]);
    assert_eq!(keys(&[("camera.focus", "17"), ("camera.zoom", "3")]), [true, true, false]);
}

#[test]
fn nodes_are_labelled_by_a_column_or_a_measure() {
    let labels = |name: &str| {
        let (_, frame) = crew(&[("labels.node_text", name), ("labels.clusters", "false")]);
        let mut texts =
            Vec::from_iter(frame.list().labels.captions.iter().map(|caption| caption.text.to_string()));
        texts.sort();
        texts.join(" ")
    };
    assert_eq!(["auto", "post", "degree"].map(labels), ["a b c d", "cook cook mate", "2 2 2 2"]);
}

#[test]
fn selecting_is_no_work_unless_a_filter_follows_it() {
    let differs = |base: &[(&str, &str)], change| {
        settings(base).differs_in_work(&settings(&[base, &[change]].concat()))
    };
    assert!(!differs(&[], ("selection.nodes", "a")) && differs(&[], ("selection.dim", "0.1")));
    assert!(differs(&[("filter.distance", "2")], ("selection.nodes", "a")));
}
