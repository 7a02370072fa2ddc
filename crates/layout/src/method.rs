//! Runs the method of layout that the settings ask for.

use orograph_graph::{Adjacency, Graph, Hierarchy};
use orograph_stage::Progress;

use crate::draft::Draft;
use crate::frame::Frame;
use crate::layout::Layout;
use crate::{LayoutError, LayoutMethod, LayoutSettings, circles, enclosure, free, given, regions};

/// Places the nodes with no regard to clusters: by linlog or force, or else as the file does. The result is in the
/// order of the nodes, and has no circles until it is [clustered](Layout::clustered).
pub fn place_nodes(
    graph: &Graph,
    adjacency: &Adjacency,
    settings: &LayoutSettings,
    progress: &Progress,
) -> Result<Layout, LayoutError> {
    if !settings.method.is_free() {
        return given::place_nodes(graph, adjacency, settings);
    }
    let points = Vec::from_iter(free::lay_out(adjacency, settings, progress)?.iter().map(|at| at.as_dvec2()));
    let frame = Frame::around(&points);
    Ok(Layout {
        positions: points.into_iter().map(|point| frame.place(point)).collect(),
        frame: Some(frame),
        ..Layout::default()
    })
}

/// Lays out a clustered graph, and shows `on_depth` the clusters as each depth of them becomes final.
pub fn lay_out(
    graph: &Graph,
    adjacency: &Adjacency,
    hierarchy: &Hierarchy,
    settings: &LayoutSettings,
    progress: &Progress,
    on_depth: &mut dyn FnMut(u32, Draft),
) -> Result<Layout, LayoutError> {
    match settings.method {
        LayoutMethod::Given | LayoutMethod::LinLog | LayoutMethod::Force => {
            Ok(place_nodes(graph, adjacency, settings, progress)?.clustered(hierarchy))
        }
        LayoutMethod::Auto | LayoutMethod::Circles => {
            let starts = given::starting_positions(graph, hierarchy);
            let (positions, circles) =
                circles::lay_out(starts, adjacency, hierarchy, settings, progress, &mut |depth, circles| {
                    on_depth(depth, Draft::Circles(circles))
                })?;
            Ok(Layout::nested(positions, circles))
        }
        LayoutMethod::Regions => {
            let starts = given::starting_positions(graph, hierarchy);
            let (positions, cells) =
                regions::lay_out(starts, adjacency, hierarchy, settings, progress, &mut |depth, cells| {
                    on_depth(depth, Draft::Cells(cells))
                })?;
            Ok(Layout::of_cells(positions, cells, hierarchy))
        }
        LayoutMethod::Enclosure => Ok(enclosure::lay_out(adjacency, hierarchy, settings, progress)?),
        LayoutMethod::Spheres => {
            let (points, spheres) =
                circles::lay_out(None, adjacency, hierarchy, settings, progress, &mut |_, _| {})?;
            Ok(Layout::default().with_places(&points, &spheres, true))
        }
    }
}
