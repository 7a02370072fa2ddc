//! What the user can ask of a view, which answers by changing settings.

use glam::Vec2;
use orograph_query::{ClusterNames, HierarchySettings, SelectionSettings};
use orograph_stage::Sections;

use crate::picked::Picked;

/// A gesture or key that a view may give a meaning of its own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    /// A double click at a pixel, on what the first click picked.
    DoubleClick(Vec2, Option<Picked>),
    /// Going up one level.
    Up,
    /// The key that pins, with the pointer at a pixel.
    Pin(Vec2),
}

/// A button on the card of a cluster.
#[derive(Debug, Clone, Copy)]
pub struct ClusterButton {
    /// What it says.
    pub name: &'static str,
    /// Its tooltip.
    pub help: &'static str,
    /// Whether it is on for a cluster.
    pub is_on: fn(&dyn Sections, &ClusterNames, u32) -> bool,
    /// Turns it on or off for a cluster.
    pub set: fn(&mut dyn Sections, &ClusterNames, u32, bool),
}

impl ClusterButton {
    /// The buttons of a view that has none of its own.
    pub const USUAL: &[Self] = &[
        Self {
            name: "Pin open",
            help: "Show its parts from any distance",
            is_on: |settings, cluster_names, cluster| {
                cluster_names.pin_of(settings.get(), cluster) == Some(true)
            },
            set: |settings, cluster_names, cluster, is_on| {
                pin(settings.get_mut(), cluster_names, cluster, is_on.then_some(true))
            },
        },
        Self {
            name: "Pin closed",
            help: "Show it as one ring from any distance",
            is_on: |settings, cluster_names, cluster| {
                cluster_names.pin_of(settings.get(), cluster) == Some(false)
            },
            set: |settings, cluster_names, cluster, is_on| {
                pin(settings.get_mut(), cluster_names, cluster, is_on.then_some(false))
            },
        },
        Self {
            name: "Alone",
            help: "Make it the whole landscape; the breadcrumb leads back",
            is_on: |_, _, _| false,
            set: |settings, cluster_names, cluster, _| {
                settings.get_mut::<HierarchySettings>().alone = cluster_names.reference(cluster);
                settings.get_mut::<SelectionSettings>().clear();
            },
        },
    ];
}

fn pin(edits: &mut HierarchySettings, cluster_names: &ClusterNames, cluster: u32, is_open: Option<bool>) {
    cluster_names.enlist(&mut edits.open, cluster, is_open == Some(true));
    cluster_names.enlist(&mut edits.closed, cluster, is_open == Some(false));
}
