//! Runs the algorithm that a quantity needs, and keeps the result.

use std::sync::{Arc, Mutex, PoisonError};

use orograph_graph::Hierarchy;
use orograph_stage::{Progress, Same, StageError, same};

use crate::arcs::{Arcs, Direction, Weighting};
use crate::distances::{self, Distances};
use crate::measure::{Measured, Quantity};
use crate::settings::{EdgeLength, MeasureSettings};
use crate::subgraph::Subgraph;
use crate::{betweenness, local, spectral};

/// The measures of one subgraph, each computed when it is first asked for, and again when a setting that it depends on changes.
#[derive(Debug, Default)]
pub struct Measures(Mutex<Vec<(Quantity, Method, Arc<Measured>)>>);

/// All that a quantity depends on besides the subgraph.
#[derive(Debug, Clone, PartialEq)]
struct Method {
    direction: Direction,
    weighting: Weighting,
    samples: u32,
    /// The clusters, for the one measure that needs them.
    hierarchy: Option<Same<Hierarchy>>,
}

impl Method {
    fn of(quantity: Quantity, settings: &MeasureSettings, hierarchy: &Arc<Hierarchy>) -> Self {
        use crate::Measure::*;
        let directed = |direction| if settings.directed { direction } else { Direction::Both };
        let weighted = |weighting| if settings.weighted { weighting } else { Weighting::None };
        let length = weighted(if settings.length == EdgeLength::Inverse {
            Weighting::Inverse
        } else {
            Weighting::Least
        });
        let (direction, weighting, samples) = match quantity {
            Quantity::Node(Degree | Indegree | Outdegree | Strength | Coreness | Clustering | Component) => {
                (Direction::Both, Weighting::None, 0)
            }
            Quantity::Node(PageRank) => (directed(Direction::Backward), Weighting::Relative, 0),
            Quantity::Node(Participation) => (directed(Direction::Forward), weighted(Weighting::Sum), 0),
            Quantity::Node(Eigenvector) => (directed(Direction::Backward), weighted(Weighting::Sum), 0),
            Quantity::Node(Hub | Authority) => (Direction::Forward, weighted(Weighting::Sum), 0),
            Quantity::Node(Closeness | Harmonic) | Quantity::PathLengths => {
                (directed(Direction::Backward), length, settings.samples)
            }
            Quantity::Node(Betweenness) | Quantity::EdgeBetweenness => {
                (directed(Direction::Forward), length, settings.samples)
            }
        };
        Self {
            direction,
            weighting,
            samples,
            hierarchy: (quantity == Participation.into()).then(|| same(hierarchy)),
        }
    }
}

impl Measures {
    /// A quantity, if it has been computed.
    pub fn known(
        &self,
        quantity: Quantity,
        settings: &MeasureSettings,
        hierarchy: &Arc<Hierarchy>,
    ) -> Option<Arc<Measured>> {
        let (method, known) = (
            Method::of(quantity, settings, hierarchy),
            self.0.lock().unwrap_or_else(PoisonError::into_inner),
        );
        known.iter().find(|entry| entry.0 == quantity && entry.1 == method).map(|entry| entry.2.clone())
    }

    /// A quantity of a subgraph, which must always be the same one.
    pub fn get(
        &self,
        quantity: Quantity,
        subgraph: Subgraph,
        settings: &MeasureSettings,
        hierarchy: &Arc<Hierarchy>,
        progress: &Progress,
    ) -> Result<Arc<Measured>, StageError> {
        if let Some(known) = self.known(quantity, settings, hierarchy) {
            return Ok(known);
        }
        let method = Method::of(quantity, settings, hierarchy);
        let found = compute(quantity, subgraph, &method, hierarchy, progress)?;
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.retain(|entry| found.iter().all(|(other, _)| *other != entry.0));
        known.extend(
            found.into_iter().map(|(quantity, measured)| (quantity, method.clone(), measured.into())),
        );
        Ok(known.iter().find(|entry| entry.0 == quantity).expect("it was just computed").2.clone())
    }
}

/// A quantity, and any others that its algorithm gives as well.
fn compute(
    quantity: Quantity,
    subgraph: Subgraph,
    method: &Method,
    hierarchy: &Hierarchy,
    progress: &Progress,
) -> Result<Vec<(Quantity, Measured)>, StageError> {
    use crate::Measure::*;
    let (adjacency, samples) = (subgraph.adjacency, method.samples);
    let arcs = || Arcs::new(subgraph, method.direction, method.weighting, progress);
    let exact = |mut values: Vec<f64>| {
        (0..)
            .zip(&mut values)
            .filter(|(node, _)| !subgraph.has_node(*node))
            .for_each(|(_, value)| *value = f64::NAN);
        Measured { values, estimate: None }
    };
    let measured = match quantity {
        Quantity::Node(Degree) => {
            exact((0..adjacency.node_count() as u32).map(|node| adjacency.degree(node) as f64).collect())
        }
        Quantity::Node(Indegree) => exact(local::edges_at(subgraph, 1)),
        Quantity::Node(Outdegree) => exact(local::edges_at(subgraph, 0)),
        Quantity::Node(Strength) => exact(local::strength(subgraph)),
        Quantity::Node(Coreness) => exact(local::coreness(adjacency, progress)?),
        Quantity::Node(Clustering) => exact(local::clustering(adjacency, progress)?),
        Quantity::Node(Component) => exact(local::component_numbers(subgraph)),
        Quantity::Node(Participation) => exact(local::participation(&arcs()?, hierarchy)),
        Quantity::Node(PageRank) => spectral::page_rank(&arcs()?, progress)?,
        Quantity::Node(Eigenvector) => spectral::eigenvector(&arcs()?.normalised(), progress)?,
        Quantity::Node(Betweenness) => betweenness::of_nodes(&arcs()?, samples, progress)?,
        Quantity::EdgeBetweenness => betweenness::of_edges(subgraph, &arcs()?, samples, progress)?,
        Quantity::Node(Hub | Authority) => {
            let backward = Arcs::new(subgraph, Direction::Backward, method.weighting, progress)?.normalised();
            let [hubs, authorities] =
                spectral::hubs_and_authorities(&arcs()?.normalised(), &backward, progress)?;
            return Ok(vec![(Hub.into(), hubs), (Authority.into(), authorities)]);
        }
        Quantity::Node(Closeness | Harmonic) | Quantity::PathLengths => {
            let Distances { closeness, harmonic, path_lengths } =
                distances::distances(&arcs()?, samples, progress)?;
            return Ok(vec![
                (Closeness.into(), closeness),
                (Harmonic.into(), harmonic),
                (Quantity::PathLengths, path_lengths),
            ]);
        }
    };
    Ok(vec![(quantity, measured)])
}
