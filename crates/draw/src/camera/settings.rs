//! The settings of the camera.

use orograph_stage::{StageError, choice, section};

use crate::camera::pose::Pose;

choice! {
    /// Where the camera looks from.
    CameraAngle {
        /// Obliquely from the south.
        Overview = "overview",
        /// Straight down and orthographic, with north up.
        Top = "top",
        /// From just above the sea.
        Side = "side",
        /// Obliquely from under the surface.
        Below = "below",
    }
}

impl CameraAngle {
    /// Radians above the horizon, when looking at the whole land or at a part of it.
    #[doc(hidden)]
    pub fn pitch(self, is_whole: bool) -> f32 {
        let degrees: f32 = match self {
            Self::Overview if is_whole => 37.0,
            Self::Overview => 52.0,
            Self::Top => 90.0,
            Self::Side => 17.5,
            Self::Below => -42.0,
        };
        degrees.to_radians()
    }
}

choice! {
    /// What dragging and the movement keys do.
    CameraMode {
        /// Circle the ground in the middle of the view.
        Orbit = "orbit",
        /// Look around, and fly where you look.
        Fly = "fly",
    }
}

section! {
    /// Where the camera starts, and where Home takes it.
    CameraSettings {
        /// Where the camera looks from.
        #[title = "Camera angle"]
        angle: CameraAngle = CameraAngle::Overview;
        /// A bookmark, or what to search for and frame; empty frames everything.
        #[title = "Place to frame"]
        focus: String = String::new();
        /// Degrees to walk anticlockwise around the landscape, from the south.
        #[title = "Camera turn"]
        turn: f32 = 0.0, -180.0..=180.0;
        /// Moves closer than the framing would.
        #[title = "Camera zoom"]
        zoom: f32 = 1.0, 0.25..=100.0;
        /// Orbit the ground, or fly in first person.
        #[title = "Camera movement"]
        mode: CameraMode = CameraMode::Orbit;
        /// An exact start, as x y z of the focus, turn, tilt and distance; it overrides the framing.
        #[title = "Exact camera position"]
        pose: String = String::new();
        /// Named views, each as NAME=POSE. The key of a cluster to take alone may follow the pose.
        #[title = "Bookmarks"]
        bookmarks: Vec<String> = Vec::new();
    }
}

/// A named view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bookmark<'a> {
    /// Its name.
    pub name: &'a str,
    /// Where the camera is.
    pub pose: Pose,
    /// The key of the cluster that was alone, in whose own layout the pose lies; empty for the whole graph.
    pub alone: &'a str,
}

#[doc(hidden)]
impl CameraSettings {
    /// The bookmarks.
    pub fn bookmarked(&self) -> Result<Vec<Bookmark<'_>>, StageError> {
        let parts = self.bookmarks.iter().map(|entry| entry.rsplit_once('=').unwrap_or((entry, "")));
        let parts = parts.map(|(name, place)| (name, place.split_at(place.find('@').unwrap_or(place.len()))));
        parts
            .map(|(name, (pose, alone))| {
                Ok(Bookmark { name, pose: pose_of_setting(pose, "camera.bookmarks")?, alone })
            })
            .collect()
    }

    /// The bookmark of a name, if there is one.
    pub fn bookmark(&self, name: &str) -> Result<Option<Bookmark<'_>>, StageError> {
        Ok(self.bookmarked()?.into_iter().find(|mark| mark.name == name))
    }

    /// Whether the two frame the same, their poses aside.
    pub fn frames_like(&self, other: &Self) -> bool {
        (self.angle, &self.focus, self.turn, self.zoom) == (other.angle, &other.focus, other.turn, other.zoom)
    }
}

/// The pose that a text gives. An error blames the setting `key`.
pub fn pose_of_setting(text: &str, key: &'static str) -> Result<Pose, StageError> {
    let remedy =
        "give x, y and z of the focus, turn and tilt in degrees, and the distance, as in 0 0 0 0 45 3";
    text.parse().map_err(|()| StageError::setting(key, format!("`{text}` is not a pose"), remedy))
}
