//! One reader for each format of text that is no table.

pub mod arrow_list;
mod ascii;
pub mod cgl;
mod dl;
mod dot;
mod gdf;
mod gexf;
mod gml;
mod graphml;
pub mod json;
pub mod matrix_market;
pub mod mermaid;
mod metis;
mod obo;
pub mod pajek;
mod rdf;
mod record;
mod sif;
mod tgf;
mod tokens;
mod xgmml;
mod xml;

use orograph_stage::Choice;

use crate::builder::Builder;
use crate::error::{Fault, Parsed};
use crate::text::Text;
use crate::{Format, InputSettings};

pub fn read(format: Format, text: &mut Text, settings: &InputSettings, builder: &mut Builder) -> Parsed<()> {
    match format {
        Format::ArrowList => arrow_list::read(text, builder),
        Format::Ascii => ascii::read(text, builder),
        Format::Cx => json::cx::read(text, builder),
        Format::Dl => dl::read(text, builder),
        Format::Dot => dot::read(text, builder),
        Format::Gdf => gdf::read(text, builder),
        Format::Gexf => gexf::read(text, builder),
        Format::Gml => gml::read(text, builder),
        Format::GraphMl => graphml::read(text, builder),
        Format::Json | Format::JsonLines => json::read(text, format, settings, builder),
        Format::MatrixMarket => matrix_market::read(text, builder),
        Format::Mermaid => mermaid::read(text, builder),
        Format::Metis => metis::read(text, builder),
        Format::NTriples | Format::Turtle => rdf::read(text, format, builder),
        Format::Obo => obo::read(text, builder),
        Format::Pajek => pajek::read(text, builder),
        Format::Sif => sif::read(text, builder),
        Format::Tgf => tgf::read(text, builder),
        Format::Xgmml => xgmml::read(text, builder),
        _ => {
            Err(Fault::whole(format!("{} has no reader of plain text", format.name()), "leave out --format"))
        }
    }
}
