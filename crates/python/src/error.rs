//! Why work stops. The package turns a `Failure` into its own exception of that kind, and rewords flags into keywords.

use std::io;

use orograph_atlas::{AtlasError, ReadError, SettingError, WriteError};
use orograph_export::ExportError;
use orograph_stage::{Cancelled, StageError};
use pyo3::prelude::*;

pyo3::create_exception!(
    orograph._native,
    Failure,
    pyo3::exceptions::PyException,
    "Its arguments are the kind of an error and its message."
);

/// An error that can be made without the GIL.
#[derive(Debug)]
pub enum Error {
    Setting(String),
    Input(String),
    Export(String),
    Write(String),
    /// A panic, or a lack of threads.
    Internal(String),
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        Failure::new_err(match error {
            Error::Setting(message) => ("setting", message),
            Error::Input(message) => ("input", message),
            Error::Export(message) => ("export", message),
            Error::Write(message) => ("write", message),
            Error::Internal(message) => ("internal", message),
        })
    }
}

macro_rules! kinds {
    ($($source:ty => $kind:ident,)*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self::$kind(error.to_string())
            }
        }
    )*};
}

kinds! {
    SettingError => Setting,
    StageError => Setting,
    ReadError => Input,
    WriteError => Write,
    io::Error => Write,
    Cancelled => Internal,
    arrow_schema::ArrowError => Internal,
}

impl From<AtlasError> for Error {
    fn from(error: AtlasError) -> Self {
        match error {
            AtlasError::Read(_) | AtlasError::Graph(_) => Self::Input(error.to_string()),
            _ => Self::Setting(error.to_string()),
        }
    }
}

impl From<ExportError> for Error {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Write(error) => error.into(),
            ExportError::Stage(error) => error.into(),
            _ => Self::Export(error.to_string()),
        }
    }
}
