use std::path::PathBuf;

use clap::Args;
use orograph::atlas::Atlas;
use orograph::formats::{Source, write_cgl};

use super::{Options, check_output, interrupt, terminal};

#[derive(Args)]
pub struct Layout {
    /// The graph file
    file: PathBuf,
    /// The layout to write, as .cgl
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    options: Options,
}

impl Layout {
    pub fn run(self) -> anyhow::Result<()> {
        let settings = self.options.settings()?;
        check_output(&self.output, "cgl")?;
        let map = terminal::with_progress(|progress| {
            Atlas::new(Source::File(self.file.clone())).lay_out(&settings, progress)
        })?;
        terminal::warn(&self.file, &map.report());
        Ok(terminal::with_progress(|progress| {
            progress.begin("Writing", 1);
            interrupt::write(&self.output, |out| {
                write_cgl(out, &map.loaded.document.graph, &map.hierarchy, &map.layout)
            })
        })?)
    }
}
