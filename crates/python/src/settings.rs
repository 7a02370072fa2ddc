//! The settings, by their keys.

use std::path::PathBuf;

use orograph_stage::{Control, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::error::Error;

/// The key, the value, the help, the accepted values in words, and the names of any choices.
type Description = (String, Py<PyAny>, &'static str, String, &'static [&'static str]);

#[pyclass(module = "orograph._native")]
#[derive(Clone, Default)]
pub struct Settings(pub orograph_atlas::Settings);

#[pymethods]
impl Settings {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn copy(&self) -> Self {
        self.clone()
    }

    fn set(&mut self, key: &str, text: &str) -> Result<(), Error> {
        Ok(self.0.set(key, text)?)
    }

    fn set_list(&mut self, key: &str, items: Vec<String>) -> Result<(), Error> {
        let assigned = self.0.field(key)?.control.assign(&Value::List(items));
        assigned.map_err(|accepted| Error::Setting(format!("{key} cannot be a list\ngive {accepted}")))
    }

    fn apply_file(&mut self, path: PathBuf) -> Result<(), Error> {
        self.0.apply_file(&path).map_err(|error| Error::Setting(error.to_string()))
    }

    /// Drops a pose of the camera that is left from `earlier` settings, if it would override the framing of these.
    fn drop_stale_pose(&mut self, earlier: &Self) {
        let (camera, earlier) = (&mut self.0.camera, &earlier.0.camera);
        if !camera.frames_like(earlier) && camera.pose == earlier.pose {
            camera.pose.clear();
        }
    }

    fn describe(&self, py: Python) -> PyResult<Vec<Description>> {
        let (mut settings, mut descriptions) = (self.0.clone(), Vec::new());
        for (section, _, fields) in settings.sections() {
            for field in fields {
                let value = match &field.control {
                    Control::Flag(flag) => (**flag).into_py_any(py),
                    // By way of its digits, or 0.3 would become 0.30000001192092896.
                    Control::Number(number, _) => number.to_string().parse::<f64>()?.into_py_any(py),
                    Control::Count(count, _) => (**count).into_py_any(py),
                    Control::Choice(choice) => choice.name().into_py_any(py),
                    Control::Text(text) => text.as_str().into_py_any(py),
                    Control::List(list) => list.items().into_py_any(py),
                }?;
                let choices = if let Control::Choice(choice) = &field.control { choice.names() } else { &[] };
                let key = format!("{section}.{}", field.key);
                descriptions.push((key, value, field.help, field.control.accepts(), choices));
            }
        }
        Ok(descriptions)
    }
}
