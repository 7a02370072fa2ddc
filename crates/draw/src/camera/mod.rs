//! Where the camera is, what it sees from there, and its way from one pose to another.

pub(crate) mod flight_path;
pub(crate) mod orbit_constraint;
pub(crate) mod pivot;
pub(crate) mod pose;
pub(crate) mod projection;
pub(crate) mod settings;
pub(crate) mod viewport;
