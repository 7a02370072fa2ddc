//! Gives a new keyframe the look that is on screen.
//!
//! A tour starts from the present settings, which the user goes on changing. So a setting that has changed
//! since the last keyframe was added goes into the new one, and its old value into the first.

use orograph_atlas::{Keyframe, Loaded, Settings};
use orograph_stage::{Same, same};

use crate::panel_context::PanelContext;

/// Nobody changes these to animate them.
const LASTING: [&str; 4] = ["input.", "figure.", "hierarchy.names", "hierarchy.colors"];

/// The graph, and its settings when it was opened or last got a keyframe.
#[derive(Default)]
pub struct Capture(Option<(Same<Loaded>, Settings)>);

impl Capture {
    pub fn follow(&mut self, panel: &PanelContext) {
        let graph = same(&panel.scene.whole.loaded);
        if panel.settings.keyframes.is_empty() || self.0.as_ref().is_none_or(|(known, _)| *known != graph) {
            self.0 = Some((graph, panel.settings.clone()));
        }
    }

    /// Inserts a keyframe, and leaves the look of all others as it was.
    pub fn insert(&mut self, place: usize, mut keyframe: Keyframe, settings: &mut Settings) {
        let remembered = self.0.as_mut().map(|(_, before)| std::mem::replace(before, settings.clone()));
        let (old, now) = (remembered.as_ref().unwrap_or(settings).values(), settings.values());
        let (keyframes, given) = (&mut settings.keyframes, std::mem::take(&mut keyframe.changes));
        for ((key, old), (_, now)) in old.into_iter().zip(now) {
            if !Keyframe::can_change(&key) || LASTING.iter().any(|start| key.starts_with(start)) {
                continue;
            }
            if let Some(first) = keyframes.first_mut().filter(|_| old != now) {
                first.changes.entry(key.clone()).or_insert(old);
            }
            let wanted = given.get(&key).unwrap_or(&now);
            let before = keyframes[..place]
                .iter()
                .rev()
                .find_map(|keyframe| keyframe.changes.get(&key))
                .unwrap_or(&now)
                .clone();
            if before != *wanted {
                keyframe.changes.insert(key.clone(), wanted.clone());
                if let Some(next) = keyframes.get_mut(place) {
                    next.changes.entry(key).or_insert(before);
                }
            }
        }
        keyframes.insert(place, keyframe);
    }
}
