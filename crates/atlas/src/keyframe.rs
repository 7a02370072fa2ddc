//! The stops of a tour, as the user gives them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use orograph_scenery::View;
use orograph_stage::Value;

use crate::{SettingError, Settings};

/// What a keyframe looks at.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Target {
    /// What the keyframe before it does, or else everything.
    #[default]
    Same,
    /// All of the landscape.
    Whole,
    /// The bookmark, cluster, node or attribute value with this name, in that order.
    Named(String),
    /// A cluster, by its name or its key.
    Cluster(String),
    /// A node, by its id or its label.
    Node(String),
    /// What a pose shows, which is written as `camera.pose` is.
    Pose(String),
    /// The shortest path between two nodes, which the camera follows while the keyframe holds.
    Path([String; 2]),
}

/// One stop of a tour.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Keyframe {
    /// What it looks at.
    pub target: Target,
    /// Where it looks from.
    pub view: Option<View>,
    /// Degrees anticlockwise from the south. With none, the camera keeps its direction unless a slope hides the target.
    pub turn: Option<f32>,
    /// Degrees above the horizon, in place of the view's.
    pub tilt: Option<f32>,
    /// How many times as near as would fill the picture.
    pub zoom: Option<f32>,
    /// The seconds from the keyframe before. With none they suit the way, and 0 is a cut.
    pub travel: Option<f32>,
    /// The seconds that it stays. With none they suit the target.
    pub hold: Option<f32>,
    /// The degrees that the camera circles anticlockwise meanwhile.
    pub orbit: Option<f32>,
    /// The text under the picture. Its first line is a title.
    pub caption: String,
    /// The settings that change on the way to it, by `section.key`. They last until another keyframe changes them.
    pub changes: BTreeMap<String, Value>,
}

impl Keyframe {
    /// The most that travel and hold may each take, in seconds.
    pub const LONGEST: f32 = 3600.0;

    /// A keyframe that leaves all but its target to the defaults.
    pub fn at(target: Target) -> Self {
        Self { target, ..Self::default() }
    }

    /// The name, the value and the range of each of its numbers.
    pub fn numbers(&mut self) -> [(&'static str, &mut Option<f32>, RangeInclusive<f32>); 6] {
        [
            ("turn", &mut self.turn, -360.0..=360.0),
            ("tilt", &mut self.tilt, -89.0..=90.0),
            ("zoom", &mut self.zoom, 0.1..=100.0),
            ("travel", &mut self.travel, 0.0..=Self::LONGEST),
            ("hold", &mut self.hold, 0.0..=Self::LONGEST),
            ("orbit", &mut self.orbit, -3600.0..=3600.0),
        ]
    }

    /// Whether a setting can be among the changes. The camera's are the keyframe's own keys, and a video has
    /// one size and pace throughout.
    pub fn can_change(key: &str) -> bool {
        !matches!(key.split('.').next(), Some("camera" | "video"))
    }

    /// Makes its changes, and refuses numbers that are out of range.
    pub fn apply(&self, settings: &mut Settings) -> Result<(), SettingError> {
        for (name, number, range) in self.clone().numbers() {
            if let Some(number) = number.filter(|number| !range.contains(number)) {
                return Err(SettingError::out_of_range(name, &number.to_string(), &range));
            }
        }
        for (key, value) in &self.changes {
            if !Self::can_change(key) {
                return Err(SettingError::fixed_in_tours(key));
            }
            let assigned = settings.field(key)?.control.assign(value);
            assigned.map_err(|accepted| SettingError::wrong_value(key, "what it is", &accepted))?;
        }
        Ok(())
    }
}

impl SettingError {
    pub(crate) fn out_of_range(name: &str, value: &str, range: &RangeInclusive<f32>) -> Self {
        Self::wrong_value(name, value, &format!("a number from {} to {}", range.start(), range.end()))
    }

    pub(crate) fn fixed_in_tours(key: &str) -> Self {
        Self {
            problem: format!("{key} cannot change during a tour"),
            remedy: "set it once, in its own [section] before the keyframes".into(),
        }
    }
}
