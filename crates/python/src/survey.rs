//! A clustered and laid-out graph. Whatever is by node covers those that pass the filter, in the graph's order.

use orograph_atlas::Settings;
use orograph_measure::Measure;
use orograph_stage::Progress;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList};

use crate::arrow::{self, Columns};
use crate::error::Error;
use crate::runner::Runner;
use crate::tables;

#[pyclass(frozen, module = "orograph._native")]
pub struct Survey {
    survey: orograph_atlas::Survey,
    /// What was skipped, merged or guessed.
    #[pyo3(get)]
    notes: Vec<String>,
}

impl Survey {
    pub fn new(survey: orograph_atlas::Survey, settings: &Settings) -> Self {
        let mut notes = survey.whole.warnings();
        notes.extend(settings.unused_coordinates());
        if survey.filter().is_some_and(|mask| mask.node_count == 0) {
            notes.push("no node passes the filter".into());
        }
        let dormant =
            settings.filter.dormant_key(&survey.whole_cluster_names).filter(|_| !settings.filter.relayout);
        notes.extend(dormant.map(|key| format!("no cluster has the key `{key}`, so the filter ignores it")));
        Self { survey, notes }
    }

    fn shown(&self) -> impl Iterator<Item = u32> {
        (0..self.survey.map().graph().node_count() as u32).filter(|&node| self.survey.passes(node))
    }

    fn shown_ids(&self) -> impl Iterator<Item = &str> {
        self.shown().map(|node| self.survey.map().graph().ids.get(node as usize))
    }

    fn table(
        &self,
        py: Python,
        runner: &Runner,
        make: impl FnOnce(&orograph_atlas::Survey, &Progress) -> Result<Columns, Error> + Send + 'static,
    ) -> PyResult<Vec<u8>> {
        let survey = self.survey.clone();
        runner.run(py, move |progress| arrow::stream(&make(&survey, progress)?, progress))
    }
}

#[pymethods]
impl Survey {
    /// The numbers of nodes, edges and top-level clusters.
    fn counts(&self) -> (usize, usize, usize) {
        let (network, mask) = (self.survey.network(), self.survey.filter());
        let has_nodes =
            |&cluster: &u32| network.hierarchy.members(cluster).iter().any(|&node| self.survey.passes(node));
        let clusters = network.hierarchy.cut(network.hierarchy.depth().min(1)).filter(has_nodes);
        (self.shown().count(), network.subgraph(mask).edges().count(), clusters.count())
    }

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, Vec::from_iter(self.shown_ids()))
    }

    /// The ids as packed `int64`, if that is how all are spelled.
    fn integer_ids<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyByteArray>> {
        let is_plain = |id: &&str| *id == "0" || !id.trim_start_matches('-').starts_with(['0', '+']);
        let packed = |id| Some(Some(id).filter(is_plain)?.parse::<i64>().ok()?.to_ne_bytes());
        let numbers = py.detach(|| self.shown_ids().map(packed).collect::<Option<Vec<_>>>())?;
        Some(PyByteArray::new(py, numbers.as_flattened()))
    }

    /// Whether the layout has three dimensions.
    fn is_spatial(&self) -> bool {
        self.survey.map().layout.is_spatial()
    }

    /// The x, y and z of each node as packed `float32`.
    fn points<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        let packed = |node| self.survey.map().position(node).to_array().map(f32::to_ne_bytes);
        PyByteArray::new(
            py,
            py.detach(|| Vec::from_iter(self.shown().map(packed))).as_flattened().as_flattened(),
        )
    }

    /// The cluster of each node at a level and its connected component, as packed `uint32`.
    fn memberships(&self, py: Python, level: u32, runner: &Runner) -> PyResult<Vec<u8>> {
        let survey = self.survey.clone();
        runner.run(py, move |_| {
            let network = survey.network();
            let (subgraph, mut component_of) =
                (network.subgraph(survey.filter()), vec![0u32; network.graph.node_count()]);
            for (component, nodes) in (0..).zip(subgraph.components().iter()) {
                nodes.iter().for_each(|&node| component_of[node as usize] = component);
            }
            let both = subgraph
                .nodes()
                .flat_map(|node| [network.holder_of(level, node), component_of[node as usize]]);
            Ok(both.flat_map(u32::to_ne_bytes).collect())
        })
    }

    // Each table is in Arrow's stream format.

    fn nodes(&self, py: Python, runner: &Runner) -> PyResult<Vec<u8>> {
        self.table(py, runner, tables::nodes)
    }

    fn edges(&self, py: Python, runner: &Runner) -> PyResult<Vec<u8>> {
        self.table(py, runner, tables::edges)
    }

    fn clusters(&self, py: Python, runner: &Runner) -> PyResult<Vec<u8>> {
        self.table(py, runner, tables::clusters)
    }

    fn measures(&self, py: Python, names: Vec<String>, runner: &Runner) -> PyResult<Vec<u8>> {
        let named = |name: &String| {
            Measure::named(name).ok_or_else(|| Error::Setting(format!("there is no measure `{name}`")))
        };
        let measures = names.iter().map(named).collect::<Result<_, _>>()?;
        self.table(py, runner, move |survey, progress| tables::measures(survey, measures, progress))
    }
}
