//! A graph on its way from Python's objects and arrays into the pipeline.

use std::path::PathBuf;

use orograph_formats::{Attribute, Attributes, MemoryGraph, Topology};
use orograph_graph::Texts;
use orograph_stage::Progress;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyDict, PyMapping, PyString, PyTuple};

use crate::attributes;
use crate::error::Error;

/// Loops that hold the GIL let other threads and signal handlers run after this many rows.
const ROWS_PER_PAUSE: u32 = 1 << 14;

/// The ends of the edges.
enum Ends {
    /// Places among the ids.
    Listed(Vec<[u32; 2]>),
    /// Pairs of `int64`: places among the ids if there are any, and else the ids themselves.
    Packed(PyBackedBytes),
}

/// What has been taken from Python. Arrays are still packed, so that they are unpacked without the GIL.
pub struct Parts {
    name: PathBuf,
    ids: Option<Texts>,
    is_ordered: bool,
    node_count: u64,
    ends: Ends,
    is_directed: bool,
    /// One `float64` for each edge.
    weights: Option<PyBackedBytes>,
    node_attributes: Attributes,
    edge_attributes: Attributes,
}

impl Parts {
    fn new(name: PathBuf, ids: Option<Texts>, ends: Ends, is_directed: bool) -> Self {
        let (node_attributes, edge_attributes) = Default::default();
        let (is_ordered, node_count, weights) = (true, 0, None);
        Self {
            name,
            ids,
            is_ordered,
            node_count,
            ends,
            is_directed,
            weights,
            node_attributes,
            edge_attributes,
        }
    }

    pub fn unpack(self, progress: &Progress) -> Result<MemoryGraph, Error> {
        let Self { name, is_ordered, node_count, is_directed, node_attributes, mut edge_attributes, .. } =
            self;
        let weights = self.weights.as_deref().unwrap_or_default().as_chunks().0;
        progress.begin("Reading", weights.len() as u64);
        for (edge, &bytes) in (0..).zip(weights) {
            let weight = Attribute::Real(f64::from_ne_bytes(bytes));
            edge_attributes.set("weight", edge, weight).map_err(Error::Input)?;
            progress.advance(1)?;
        }
        let topology = match (self.ids, self.ends) {
            (ids, Ends::Listed(edges)) => {
                Topology::Listed { ids: ids.unwrap_or_default(), edges, is_ordered }
            }
            (Some(ids), Ends::Packed(bytes)) => {
                // The reader refuses a place that is out of range.
                let edges =
                    pairs(&bytes).map(|ends| ends.map(|end| end.try_into().unwrap_or(u32::MAX))).collect();
                Topology::Listed { ids, edges, is_ordered }
            }
            (None, Ends::Packed(bytes)) => Topology::Numbered { node_count, edges: pairs(&bytes).collect() },
        };
        Ok(MemoryGraph { name, topology, is_directed, node_attributes, edge_attributes })
    }
}

fn pairs(bytes: &[u8]) -> impl Iterator<Item = [i64; 2]> {
    bytes.as_chunks::<8>().0.as_chunks::<2>().0.iter().map(|ends| ends.map(i64::from_ne_bytes))
}

/// It is used up once it is read.
#[pyclass(module = "orograph._native")]
pub struct Graph(Option<Parts>);

#[pymethods]
impl Graph {
    /// Packed pairs of ends: places among `ids`, or else ids. Then the nodes below `node_count` exist in any case.
    #[staticmethod]
    fn of_arrays(
        name: PathBuf,
        ids: Option<&Bound<PyAny>>,
        node_count: u64,
        ends: PyBackedBytes,
        weights: Option<PyBackedBytes>,
        is_directed: bool,
    ) -> PyResult<Self> {
        let parts = Parts::new(name, ids.map(texts).transpose()?, Ends::Packed(ends), is_directed);
        Ok(Self(Some(Parts { node_count, weights, ..parts })))
    }

    /// Edges as tuples of two keys of `places` and, optionally, a weight or a mapping of attributes.
    #[staticmethod]
    fn of_tuples(
        name: PathBuf,
        ids: &Bound<PyAny>,
        places: &Bound<PyDict>,
        edges: &Bound<PyAny>,
        is_ordered: bool,
        is_directed: bool,
    ) -> PyResult<Self> {
        let (mut ends, mut edge_attributes) = (Vec::new(), Attributes::default());
        for_each_row(edges, |row, edge| {
            let edge = edge.cast::<PyTuple>()?;
            let place = |end: usize| places.as_any().get_item(edge.get_item(end)?)?.extract::<u32>();
            ends.push([place(0)?, place(1)?]);
            match edge.iter().nth(2) {
                Some(values) if values.cast::<PyMapping>().is_ok() => {
                    attributes::set_all(&mut edge_attributes, row, &values)
                }
                Some(weight) => attributes::set(&mut edge_attributes, "weight", row, &weight),
                None => Ok(()),
            }
        })?;
        let parts = Parts::new(name, Some(texts(ids)?), Ends::Listed(ends), is_directed);
        Ok(Self(Some(Parts { is_ordered, edge_attributes, ..parts })))
    }

    /// Takes a mapping of attributes for each node.
    fn add_node_rows(&mut self, rows: &Bound<PyAny>) -> PyResult<()> {
        let own = &mut self.parts()?.node_attributes;
        for_each_row(rows, |row, values| attributes::set_all(own, row, values))
    }

    /// Takes one attribute of all nodes.
    fn add_node_column(&mut self, name: &str, values: &Bound<PyAny>) -> PyResult<()> {
        let own = &mut self.parts()?.node_attributes;
        for_each_row(values, |row, value| attributes::set(own, name, row, value))
    }

    /// Takes one attribute of all edges.
    fn add_edge_column(&mut self, name: &str, values: &Bound<PyAny>) -> PyResult<()> {
        let own = &mut self.parts()?.edge_attributes;
        for_each_row(values, |row, value| attributes::set(own, name, row, value))
    }
}

impl Graph {
    fn parts(&mut self) -> Result<&mut Parts, Error> {
        self.0.as_mut().ok_or_else(used_up)
    }

    pub fn take(&mut self) -> Result<Parts, Error> {
        self.0.take().ok_or_else(used_up)
    }
}

fn used_up() -> Error {
    Error::Internal("the graph has been read already".into())
}

fn texts(items: &Bound<PyAny>) -> PyResult<Texts> {
    let mut texts = Texts::default();
    for_each_row(items, |_, item| item.cast::<PyString>()?.to_str().map(|text| texts.push(text)))?;
    Ok(texts)
}

fn for_each_row(
    items: &Bound<PyAny>,
    mut take: impl FnMut(u32, &Bound<PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    for (row, item) in items.try_iter()?.enumerate() {
        let row = u32::try_from(row).map_err(|_| Error::Input("there are too many nodes or edges".into()))?;
        if row % ROWS_PER_PAUSE == ROWS_PER_PAUSE - 1 {
            items.py().detach(|| ());
            items.py().check_signals()?;
        }
        take(row, &item?)?;
    }
    Ok(())
}
