//! Records a tour. Three threads work at once, a frame apart: one chooses what the next frame shows, one
//! draws, and one encodes.

use std::ops::Range;
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::time::Duration;

use bevy::prelude::*;
use image::RgbImage;
use orograph_atlas::{Atlas, Settings};
use orograph_stage::Progress;
use orograph_tour::{Flight, Sequencer, VideoFrame};
use orograph_video::{Identity, Video, Writer};
use orograph_world::{AdaptiveBudget, Quality};

use crate::{RecordError, Recorder};

/// A video whose tour has been planned and checked.
pub struct Recording {
    video: Video,
    identity: Identity,
    sequencer: Sequencer,
}

impl Recording {
    /// Plans the video of the keyframes in the settings, or else of the automatic tour. This needs no graphics device.
    pub fn plan(
        mut atlas: Atlas,
        settings: &Settings,
        video: Video,
        progress: &Progress,
    ) -> Result<Self, RecordError> {
        let (mut settings, size_px) = (settings.clone(), video.size.as_vec2());
        let flight = Flight::new(&mut atlas, &settings, size_px, progress)?;
        settings.keyframes = flight.keyframes().into();
        let identity =
            Identity::new(video, flight.seconds(), &atlas.lay_out(&settings, progress)?, &settings);
        let budget = AdaptiveBudget::default().budget(&Quality::VIDEO);
        Ok(Self { video, identity, sequencer: Sequencer::new(atlas, flight, size_px, budget) })
    }

    /// How many frames the whole video has.
    pub fn frame_count(&self) -> u32 {
        self.identity.frame_count
    }

    /// Refuses frames that it does not have.
    pub fn check(&self, frames: &Range<u32>) -> Result<(), RecordError> {
        Ok(self.identity.check(frames)?)
    }

    /// Begins the output for some of those.
    pub fn begin(&self, path: &Path, frames: Range<u32>) -> Result<Writer, RecordError> {
        Ok(Writer::new(path, self.video, self.identity, frames)?)
    }

    /// Draws the frames that the output lacks, and finishes it. `app` has Orograph's plugins and no window,
    /// and must not have run yet. `progress` counts the frames.
    pub fn run(self, app: App, mut writer: Writer, progress: &Progress) -> Result<(), RecordError> {
        let (Self { video, mut sequencer, .. }, numbers) = (self, writer.lacking().to_vec());
        progress.begin("Recording", numbers.len() as u64);
        let mut recorder = Recorder::new(app, video.size)?;
        let quality = Quality::of_video(video.size, recorder.world_mut().resource());
        recorder.world_mut().insert_resource(quality);
        let (planning, numbers) = (&Progress::default(), &numbers);
        let writer = std::thread::scope(|scope| {
            let ((planned, frames), (drawn, pictures)) = (sync_channel(0), sync_channel(1));
            scope.spawn(move || {
                let time_of = |number: u32| (f64::from(number) / f64::from(video.fps)) as f32;
                numbers.iter().all(|&number| planned.send(sequencer.frame(time_of(number), planning)).is_ok())
            });
            let encoding = scope.spawn(move || {
                let written = numbers
                    .iter()
                    .zip(pictures)
                    .try_for_each(|(&number, picture)| writer.write(number, &picture));
                written.map(|()| writer)
            });
            let mut draw_all = || {
                for _ in numbers {
                    let frame = loop {
                        progress.check()?;
                        match frames.recv_timeout(Duration::from_millis(100)) {
                            Err(RecvTimeoutError::Timeout) => {}
                            frame => break frame.map_err(|_| RecordError::Render)??,
                        }
                    };
                    // The encoder has stopped, and says why.
                    if drawn.send(picture_of(frame, &mut recorder)?).is_err() {
                        break;
                    }
                    progress.advance(1)?;
                }
                Ok::<_, RecordError>(())
            };
            let outcome = draw_all();
            planning.cancel();
            drop((frames, drawn));
            let writer = encoding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            outcome.map(|()| writer)
        })?;
        Ok(writer.finish()?)
    }
}

fn picture_of(frame: VideoFrame, recorder: &mut Recorder) -> Result<RgbImage, RecordError> {
    let mut picture = recorder.draw(frame.shot)?;
    if let Some((shot, share)) = frame.fading {
        for (new, &old) in picture.iter_mut().zip(&*recorder.draw(shot)?) {
            *new = (f32::from(*new).lerp(f32::from(old), share) + 0.5) as u8;
        }
    }
    Ok(picture)
}
