use std::path::PathBuf;

use bevy::prelude::*;
use clap::Args;
use clap::builder::PossibleValuesParser;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use orograph::formats::Source;
use orograph::record::Recorder;
use orograph::scenery::View;
use orograph::world::{Landscape, OpenGraph, Quality, Wanted};

use super::{Options, check_output, engine, interrupt, terminal};

#[derive(Args)]
pub struct Render {
    /// The graph file [default: the bundled sample]
    file: Option<PathBuf>,
    /// The picture to write, as .png
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Where the camera looks from
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(View::NAMES), ignore_case = true)]
    camera: Option<String>,
    /// Frame the cluster or node of this name
    #[arg(long, value_name = "NAME")]
    focus: Option<String>,
    /// The size of the picture in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = parse_size)]
    size: UVec2,
    #[command(flatten)]
    options: Options,
}

pub fn parse_size(text: &str) -> Result<UVec2, &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&pixels: &u32| pixels >= 16);
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    sides.ok_or("give a width and a height of at least 16, as in 1920x1080")
}

impl Render {
    pub fn run(self) -> anyhow::Result<()> {
        let settings =
            self.options.settings_with(&[("camera.view", &self.camera), ("camera.focus", &self.focus)])?;
        check_output(&self.output, "png")?;
        let source = self.file.map_or_else(orograph::sample, Source::File);

        let mut app = engine::offscreen()?;
        app.insert_resource(Wanted(settings))
            .insert_resource(Quality::STILL)
            .world_mut()
            .write_message(OpenGraph(source.clone()));
        let mut recorder = Recorder::new(app, self.size)?;
        let picture = recorder
            .still(|status| status.progress.iter().for_each(|progress| terminal::show_progress(progress)));
        terminal::clear_progress();
        let picture = picture?;
        terminal::warn(source.path(), &recorder.world_mut().resource::<Landscape>().map.report());

        Ok(interrupt::write(&self.output, |out| {
            let encoder = PngEncoder::new_with_quality(out, CompressionType::Level(4), FilterType::Adaptive);
            picture.write_with_encoder(encoder).map_err(std::io::Error::other)
        })?)
    }
}
