//! Python's values as the attributes of nodes and edges.

use orograph_formats::{Attribute, Attributes};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};

use crate::error::Error;

/// Mappings that lie deeper, as one that holds itself does, are kept as text.
const DEEPEST: u32 = 3;

/// Sets the attributes of one row from a mapping.
pub fn set_all(attributes: &mut Attributes, row: u32, values: &Bound<PyAny>) -> PyResult<()> {
    set_nested(attributes, None, row, values, 0)
}

/// Sets one attribute. The values of a mapping become the attributes `name.key`, as in GML and JSON files.
pub fn set(attributes: &mut Attributes, name: &str, row: u32, value: &Bound<PyAny>) -> PyResult<()> {
    set_at_depth(attributes, name, row, value, 0)
}

fn set_nested(
    attributes: &mut Attributes,
    outer: Option<&str>,
    row: u32,
    values: &Bound<PyAny>,
    depth: u32,
) -> PyResult<()> {
    if values.is_empty()? {
        return Ok(());
    }
    // A list of the items, since the `__str__` of a value could change the mapping.
    for item in values.cast::<PyMapping>()?.items()? {
        let (key, value): (Bound<PyAny>, Bound<PyAny>) = item.extract()?;
        let key = key.str()?;
        let key = key.to_string_lossy();
        let name = outer.map_or(key.clone(), |outer| format!("{outer}.{key}").into());
        set_at_depth(attributes, &name, row, &value, depth)?;
    }
    Ok(())
}

fn set_at_depth(
    attributes: &mut Attributes,
    name: &str,
    row: u32,
    value: &Bound<PyAny>,
    depth: u32,
) -> PyResult<()> {
    let mut store = |value: Attribute| Ok(attributes.set(name, row, value).map_err(Error::Input)?);
    if let Ok(text) = value.cast::<PyString>() {
        store(Attribute::Text(&text.to_string_lossy()))
    } else if let Ok(number) = value.cast::<PyFloat>() {
        store(Attribute::Real(number.value()))
    } else if let Ok(flag) = value.cast::<PyBool>() {
        store(Attribute::Flag(flag.is_true()))
    } else if value.is_instance_of::<PyInt>() {
        // One that is too large for 64 bits keeps its digits as text.
        match value.extract() {
            Ok(number) => store(Attribute::Integer(number)),
            Err(_) => store(Attribute::Text(&value.str()?.to_string_lossy())),
        }
    } else if is_missing(value)? {
        Ok(())
    } else if value.is_instance_of::<PyDict>() && depth < DEEPEST {
        set_nested(attributes, Some(name), row, value, depth + 1)
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        let items = value.try_iter()?.map(|item| Ok(item?.str()?.to_string_lossy().into_owned()));
        store(Attribute::Text(&items.collect::<PyResult<Vec<_>>>()?.join("; ")))
    } else if let Ok(bytes) = value.cast::<PyBytes>() {
        store(Attribute::Text(&String::from_utf8_lossy(bytes.as_bytes())))
    } else {
        let text = value.str()?;
        let text = text.to_string_lossy();
        store(scalar(value, &text)?.unwrap_or(Attribute::Text(&text)))
    }
}

/// Whether it is `None`, or one of the missing values of pandas.
fn is_missing(value: &Bound<PyAny>) -> PyResult<bool> {
    Ok(value.is_none() || matches!(value.get_type().name()?.to_str()?, "NAType" | "NaTType"))
}

/// The value of a scalar of NumPy, a `Decimal` or a `Fraction`, which prints as `text`.
fn scalar(value: &Bound<PyAny>, text: &str) -> PyResult<Option<Attribute<'static>>> {
    let py = value.py();
    Ok(if let Ok(flag) = value.extract() {
        Some(Attribute::Flag(flag))
    } else if let Ok(number) = text.parse() {
        value.hasattr(intern!(py, "__float__"))?.then_some(Attribute::Integer(number))
    } else if let Ok(number) = text.parse() {
        // By its digits, so that a float32 of 0.1 stays 0.1.
        value.hasattr(intern!(py, "__float__"))?.then_some(Attribute::Real(number))
    } else if text == "NaT" {
        Some(Attribute::Real(f64::NAN))
    } else if text.contains('/') && value.hasattr(intern!(py, "denominator"))? {
        Some(Attribute::Real(value.extract()?))
    } else {
        None
    })
}
