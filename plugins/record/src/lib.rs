//! Renders the landscape to pictures, with no window and no display.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use bevy::app::MainScheduleOrder;
use bevy::camera::{ImageRenderTarget, RenderTarget, Viewport};
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::render_resource::{PollType, TextureFormat};
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use image::RgbImage;
use orograph_world::{Landscape, MapCamera, Pace, Status};

/// A picture of this size has one pixel to the point. Larger ones scale text and lines with them.
const NOMINAL_SIZE: Vec2 = Vec2::new(1440.0, 810.0);
/// A shader that never compiles would otherwise be waited for without end.
const MOST_FRAMES: u32 = 200;

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RecordError {
    /// The pipeline stopped.
    #[error("{0}")]
    Stage(String),
    /// The adapter cannot hold a picture this large.
    #[error("this graphics adapter draws at most {0} pixels along each side\nask for a smaller --size")]
    TooLarge(u32),
    /// The engine gave up; it has logged why.
    #[error(
        "the graphics adapter failed to draw the picture\ntry a smaller --size, or update the graphics driver"
    )]
    Render,
}

/// How long a frame took.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FrameTime {
    /// Until the adapter had finished.
    pub whole: Duration,
    /// The part of that before rendering began.
    pub main: Duration,
}

/// When the systems of the main world had all run.
#[derive(Resource)]
struct MainEnded(Instant);

#[derive(ScheduleLabel, Debug, Clone, PartialEq, Eq, Hash)]
struct AfterLast;

/// Drives an app that has Orograph's plugins and no window, frame by frame.
pub struct Recorder {
    app: App,
    target: ImageRenderTarget,
}

impl Recorder {
    /// Points the app's camera at a picture of the given size. The app must not have run yet.
    pub fn new(mut app: App, size: UVec2) -> Result<Self, RecordError> {
        app.finish();
        app.cleanup();
        let limit = app.world().resource::<RenderDevice>().limits().max_texture_dimension_2d;
        if size.max_element() > limit {
            return Err(RecordError::TooLarge(limit));
        }
        let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        let handle = app.world_mut().resource_mut::<Assets<Image>>().add(image);
        let target = ImageRenderTarget {
            handle,
            scale_factor: (size.as_vec2() / NOMINAL_SIZE).min_element().max(1.0),
        };
        let aimed = RenderTarget::Image(target.clone());
        app.add_systems(Startup, move |camera: Single<(&mut RenderTarget, &mut Camera), With<MapCamera>>| {
            let (mut target, mut camera) = camera.into_inner();
            (*target, camera.is_active) = (aimed.clone(), false);
        });
        app.world_mut().resource_mut::<MainScheduleOrder>().insert_after(Last, AfterLast);
        app.add_systems(AfterLast, |world: &mut World| world.insert_resource(MainEnded(Instant::now())));
        Ok(Self { app, target })
    }

    /// The app's world, to open a graph or change settings in.
    pub fn world_mut(&mut self) -> &mut World {
        self.app.world_mut()
    }

    /// Waits until the landscape matches the settings and all of it is drawn, and returns the picture.
    /// `on_wait` is called now and then while the stages run.
    pub fn still(&mut self, on_wait: impl FnMut(&Status)) -> Result<RgbImage, RecordError> {
        self.get_ready(on_wait)?;
        self.set_drawing(true, None);
        let (sender, receiver) = mpsc::channel();
        let screenshot = Screenshot(RenderTarget::Image(self.target.clone()));
        self.world_mut()
            .spawn(screenshot)
            .observe(move |captured: On<ScreenshotCaptured>| drop(sender.send(captured.image.clone())));
        self.step()?;
        self.set_drawing(false, None);
        let image = self.step_until(|_| receiver.try_recv().ok())?;
        Ok(image.try_into_dynamic().map_err(|_| RecordError::Render)?.into_rgb8())
    }

    /// Waits until the landscape matches the settings and the next frame would show all of it.
    pub fn get_ready(&mut self, mut on_wait: impl FnMut(&Status)) -> Result<(), RecordError> {
        self.set_drawing(false, None);
        self.step()?;
        while self.status().progress.is_some() {
            on_wait(self.status());
            std::thread::sleep(Duration::from_millis(20));
            self.step()?;
        }
        if !self.app.world().contains_resource::<Landscape>() {
            return Err(RecordError::Stage("no graph is open".into()));
        }

        // Pipelines and uploads get ready just as well while only one pixel is drawn.
        self.set_drawing(true, Some(Viewport { physical_size: UVec2::ONE, ..default() }));
        self.step_until(|world| world.resource::<Pace>().is_settled().then_some(()))
    }

    /// Draws one whole frame as things stand, and says how long that took.
    pub fn time_frame(&mut self) -> Result<FrameTime, RecordError> {
        self.set_drawing(true, None);
        let start = Instant::now();
        self.step()?;
        let ended = self.app.world().resource::<MainEnded>().0;
        Ok(FrameTime { whole: start.elapsed(), main: ended.saturating_duration_since(start) })
    }

    fn status(&self) -> &Status {
        self.app.world().resource()
    }

    fn set_drawing(&mut self, is_drawing: bool, viewport: Option<Viewport>) {
        let world = self.world_mut();
        world
            .query_filtered::<&mut Camera, With<MapCamera>>()
            .iter_mut(world)
            .for_each(|mut camera| (camera.is_active, camera.viewport) = (is_drawing, viewport.clone()));
        world.resource_mut::<Pace>().stir();
    }

    fn step_until<T>(&mut self, outcome: impl Fn(&World) -> Option<T>) -> Result<T, RecordError> {
        for _ in 0..MOST_FRAMES {
            self.step()?;
            if let Some(outcome) = outcome(self.app.world()) {
                return Ok(outcome);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        Err(RecordError::Render)
    }

    /// Runs one frame to its end.
    fn step(&mut self) -> Result<(), RecordError> {
        self.app.update();
        let finished = self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely());
        match self.status() {
            _ if finished.is_err() || self.app.should_exit().is_some() => Err(RecordError::Render),
            Status { error: Some(error), progress: None, .. } => Err(RecordError::Stage(error.clone())),
            _ => Ok(()),
        }
    }
}
