//! Centralities and other measures, with igraph's definitions and scaling.
//!
//! All are taken of a [`Subgraph`], without its self-loops and with repeated edges merged. [`Measures`] computes and keeps those
//! of single nodes and edges; [`Structure`] has those of the graph as a whole. Every result is the same on any number of threads.
//!
//! This crate is internal: only the settings that `orograph-atlas` re-exports keep working from release to release.

mod arcs;
mod betweenness;
mod cache;
mod distances;
mod eigenpair;
mod local;
mod measure;
mod search;
mod settings;
mod sources;
mod spectral;
mod structure;
mod subgraph;

pub use cache::Measures;
pub use local::{coreness, edges_at};
pub use measure::{Estimate, Measure, Measured, Quantity};
pub use settings::{EdgeLength, MeasureSettings, Remeasure};
pub use structure::Structure;
pub use subgraph::{Components, Subgraph};
