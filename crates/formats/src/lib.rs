//! Reads graph files into a graph, and writes layouts.
//!
//! `input` opens a file or a member of an archive, and `detect` names its format. A `table`, or one of the
//! `readers`, then streams it into one `builder`, so that ids, attributes, weights and groups follow the same
//! rules in every format.

mod builder;
mod cluster_files;
mod column_roles;
mod columns;
mod detect;
mod document;
mod error;
mod escaping;
mod file_names;
mod heading_words;
mod in_memory;
mod input;
mod limits;
mod node_table_search;
mod notation;
mod number;
mod output;
mod preview;
mod readers;
mod reading;
mod report;
mod row_writing;
mod series;
mod settings;
mod skeleton;
mod source;
mod table;
mod text;
mod time;
mod unpack;
mod writers;

pub use error::ReadError;
pub use output::WriteError;
pub use settings::{Decimal, Direction, Format, Header, InputSettings, TimeFormat};
pub use source::Source;

// For Orograph's own crates.
#[doc(hidden)]
pub use {
    builder::look_like_paths,
    cluster_files::read_cluster_files,
    column_roles::{ColumnRoles, NodeSample, Sample},
    document::Document,
    escaping::XmlText,
    file_names::{has_extension, stem},
    in_memory::{Attribute, Attributes, MemoryGraph, Topology},
    node_table_search::node_table_beside,
    output::{PendingFile, check_writable, write_file},
    preview::{Preview, Previews, preview},
    reading::{read_file, read_text},
    report::{Note, Report},
    series::{look_like_series, read},
    skeleton::{SkeletonFormat, write_cluster_file},
    table::{Doubt, Reading},
    time::holds_times,
    writers::cgl::write_cgl,
    writers::{GraphFormat, LaidOut, table::TableFormat},
};
