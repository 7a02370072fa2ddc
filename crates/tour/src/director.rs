use glam::Vec2;
use orograph_atlas::{Atlas, AtlasError};
use orograph_scenery::Budget;
use orograph_stage::Progress;

use crate::take::{Studio, Take};
use crate::{Flight, Shot};

/// One frame of a video.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Frame {
    /// What it shows.
    pub shot: Shot,
    /// During a dissolve, the shot that is going, and how much of the picture it still has.
    pub fading: Option<(Shot, f32)>,
}

/// Says what the frames of a flight show. A frame depends on its time alone, and not on those asked for
/// before it. They come quickest in order.
pub struct Director {
    studio: Studio,
    atlas: Atlas,
    /// The one or two that were last needed.
    takes: Vec<Take>,
}

impl Director {
    /// `atlas` is the pipeline that the flight was planned with.
    pub fn new(atlas: Atlas, flight: Flight, size_px: Vec2, budget: Budget) -> Self {
        Self { studio: Studio { flight, size_px, budget }, atlas, takes: Vec::new() }
    }

    /// The frame at a time.
    pub fn frame(&mut self, seconds: f32, progress: &Progress) -> Result<Frame, AtlasError> {
        let (number, cover) = self.studio.flight.changes.take_at(seconds);
        let numbers = number - usize::from(cover < 1.0)..=number;
        if let Some(latest) = self.takes.last() {
            self.atlas = latest.atlas().clone();
        }
        self.takes.retain(|take| numbers.contains(&take.number) && !take.has_passed(seconds));
        let mut shot_of = |number: usize| {
            let place = self.takes.iter().position(|take| take.number == number).unwrap_or_else(|| {
                self.takes.push(Take::new(number, self.atlas.clone(), &self.studio.flight));
                self.takes.len() - 1
            });
            self.takes[place].shot(seconds, &self.studio, progress)
        };
        let fading = (cover < 1.0).then(|| shot_of(number - 1)).transpose()?;
        Ok(Frame { shot: shot_of(number)?, fading: fading.map(|shot| (shot, 1.0 - cover)) })
    }
}
