//! What `render` and `export` share: the flags that frame a picture, and what they say about it.

use bevy::math::UVec2;
use clap::Args;
use orograph_atlas::{Scene, Survey, parse_size};
use orograph_draw::Typesetter;

use super::options::Flag;
use super::path::print_route;

#[derive(Args)]
pub struct Picture {
    /// Frame a bookmark, or the best hit of a search for this
    #[arg(long, value_name = "NAME")]
    focus: Option<String>,
    /// The size of the picture in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = parse_size)]
    pub size: UVec2,
    /// Leave the background transparent
    #[arg(long)]
    transparent: bool,
}

impl Picture {
    pub fn flags(&self) -> [Flag; 2] {
        [
            ("camera.focus", self.focus.clone()),
            ("figure.transparent", self.transparent.then(|| "true".into())),
        ]
    }
}

/// Prints the path, one node in a line, and warns of a loose `--focus` and of a missing font.
pub fn tell_findings(scene: &Scene) -> anyhow::Result<()> {
    let (network, focus) = (scene.network(), &scene.settings.camera.focus);
    let is_bookmark = scene.settings.camera.bookmark(focus)?.is_some();
    if let Some(hit) =
        network.search(focus, 1, scene.graph_context().mask).pop().filter(|hit| !hit.is_exact && !is_bookmark)
    {
        eprintln!(
            "warning: nothing is called `{focus}`; the best hit is `{}`",
            network.text_of(&hit).escape_debug()
        );
    }
    warn_of_missing_font(scene);
    let Some(route) = &*scene.route else { return Ok(()) };
    print_route(route, network.graph)
        .map(|missing| missing.into_iter().for_each(|missing| eprintln!("warning: {missing}")))
}

pub fn warn_of_empty_filter(survey: &Survey) {
    if survey.filter().is_some_and(|mask| mask.node_count == 0) {
        eprintln!("warning: no node passes the filter");
    }
}

pub fn warn_of_missing_font(scene: &Scene) {
    let graph = scene.network().graph;
    let labels = (0..graph.node_count() as u32).map(|node| graph.label(node));
    if let Some(letter) = Typesetter::lacking(labels.filter(|label| !label.is_ascii()).flat_map(str::chars)) {
        eprintln!(
            "warning: no installed font has `{letter}`, so some labels may show boxes; install one, such as Noto"
        );
    }
}
