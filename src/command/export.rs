use std::path::PathBuf;

use clap::Args;
use orograph_export::{self as export, FIGURE_EXTENSIONS, Framing, MODEL_EXTENSIONS, PAGE_EXTENSION};
use orograph_formats::stem;

use super::picture::{Picture, tell_findings};
use super::{Options, Series, check_output, interrupt, terminal};

#[derive(Args)]
pub struct Export {
    /// The graph file, or - for standard input [default: the bundled sample]
    file: Option<PathBuf>,
    #[command(flatten)]
    series: Series,
    /// The figure to write (.svg, .pdf, .png), the model (.glb, .obj) or the web page (.html)
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Draw shaded relief and contours under a figure
    #[arg(long)]
    relief: bool,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    options: Options,
}

impl Export {
    pub fn run(self) -> anyhow::Result<()> {
        check_output(&self.output, &[&FIGURE_EXTENSIONS[..], &MODEL_EXTENSIONS, &[PAGE_EXTENSION]].concat())?;
        export::check_size(&self.output, self.picture.size)?;
        let own_flags = [
            &[("figure.relief", self.relief.then(|| "true".into())), self.series.flag()][..],
            &self.picture.flags(),
        ]
        .concat();
        let (mut atlas, settings) = self.options.open(self.file.as_deref(), &own_flags)?;
        let mut settings = settings.fitted_to(self.picture.size.as_vec2());
        if settings.page.title.is_empty() {
            settings.page.title = stem(atlas.source().path());
        }
        let scene = terminal::with_progress(|progress| atlas.scene(&settings, progress))?;
        terminal::warn(atlas.source().path(), &scene.whole.report());
        tell_findings(&scene)?;
        let outputs = terminal::with_progress(|progress| {
            progress.begin("Drawing", 1);
            export::scene(&scene, &self.output, Framing { size: self.picture.size, seen: None }, progress)
        })?;
        export::check_spared(&outputs, atlas.source().path(), &settings)?;
        interrupt::write_all(&outputs)?;
        for output in &outputs {
            output.remarks.contents.iter().for_each(|sentence| eprintln!("{sentence}"));
            output
                .remarks
                .omissions
                .iter()
                .for_each(|sentence| eprintln!("{}: warning: {sentence}", output.path.display()));
        }
        Ok(())
    }
}
