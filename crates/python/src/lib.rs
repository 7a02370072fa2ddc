//! The native module of the Python package, `orograph._native`. It is internal: the package in `python/orograph` is the
//! interface, and `_native.pyi` there describes this module.

mod arrow;
mod atlas;
mod attributes;
mod error;
mod graph;
mod runner;
mod saving;
mod settings;
mod survey;
mod tables;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MEASURES", orograph_measure::Measure::NAMES)?;
    module.add("Failure", module.py().get_type::<error::Failure>())?;
    module.add_class::<atlas::Atlas>()?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<runner::Runner>()?;
    module.add_class::<settings::Settings>()?;
    module.add_class::<survey::Survey>()
}
