//! An app with no window, driven frame by frame.

use std::time::{Duration, Instant};

use bevy::app::MainScheduleOrder;
use bevy::camera::{ImageRenderTarget, RenderTarget, SubCameraView, Viewport};
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::render::render_resource::{PollType, TextureFormat};
use bevy::render::renderer::RenderDevice;
use orograph_tour::Shot;
use orograph_world::{FramePacing, Landscape, MapCamera, Status, Wanted};

use crate::RecordError;

/// Larger pictures are drawn in tiles of this size. Every graphics device holds one, and one holds 4K.
const TILE: UVec2 = UVec2::new(4096, 2304);
/// Beyond this many pixels along a side, places on screen would round visibly.
pub const LONGEST_SIDE: u32 = 65_536;
/// A shader that never compiles would otherwise be waited for without end.
const MOST_FRAMES: u32 = 200;

/// How long a frame took.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FrameTime {
    /// Until the graphics device had finished.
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
    pub(crate) app: App,
    pub(crate) target: ImageRenderTarget,
    pub(crate) size: UVec2,
    pub(crate) tile_size: UVec2,
    /// The top left corner of the picture in the camera's view.
    pub(crate) origin: Vec2,
}

/// A texture for the tiles of a picture, and their size.
fn tile_target(world: &mut World, size: UVec2, scale_factor: f32) -> (ImageRenderTarget, UVec2) {
    let limit = world.resource::<RenderDevice>().limits().max_texture_dimension_2d;
    let tile_size = size.min(TILE).min(UVec2::splat(limit));
    let image = Image::new_target_texture(tile_size.x, tile_size.y, TextureFormat::Rgba8UnormSrgb, None);
    (ImageRenderTarget { handle: world.resource_mut::<Assets<Image>>().add(image), scale_factor }, tile_size)
}

impl Recorder {
    /// Points the app's camera at a picture of the given size, in the scale that [`Wanted`] asks for.
    /// The app must not have run yet.
    pub fn new(mut app: App, size: UVec2) -> Result<Self, RecordError> {
        if size.max_element() > LONGEST_SIDE {
            return Err(RecordError::TooLarge);
        }
        app.finish();
        app.cleanup();
        let scale_factor = app.world().resource::<Wanted>().figure.pixels_per_point(size.as_vec2());
        let (target, tile_size) = tile_target(app.world_mut(), size, scale_factor);
        let first_tile = (tile_size != size).then_some(SubCameraView {
            full_size: size,
            offset: Vec2::ZERO,
            size: tile_size,
        });
        let aimed = RenderTarget::Image(target.clone());
        app.add_systems(Startup, move |camera: Single<(&mut RenderTarget, &mut Camera), With<MapCamera>>| {
            let (mut target, mut camera) = camera.into_inner();
            (*target, camera.is_active, camera.sub_camera_view) = (aimed.clone(), false, first_tile);
        });
        app.world_mut().resource_mut::<MainScheduleOrder>().insert_after(Last, AfterLast);
        app.add_systems(AfterLast, |world: &mut World| world.insert_resource(MainEnded(Instant::now())));
        Ok(Self { app, target, size, tile_size, origin: Vec2::ZERO })
    }

    /// Makes its picture that of a shot, whatever size it had. The app must have run.
    pub(crate) fn fit_to(&mut self, shot: &Shot) -> Result<(), RecordError> {
        if shot.size().max_element() > LONGEST_SIDE {
            return Err(RecordError::TooLarge);
        }
        (self.target, self.tile_size) =
            tile_target(self.app.world_mut(), shot.size(), shot.camera.pixels_per_point);
        (self.size, self.origin) = (shot.size(), shot.crop.min);
        let tile = SubCameraView {
            full_size: shot.camera.size_px.as_uvec2(),
            offset: self.origin,
            size: self.tile_size,
        };
        let world = self.app.world_mut();
        let mut cameras = world.query_filtered::<(&mut RenderTarget, &mut Camera), With<MapCamera>>();
        for (mut target, mut camera) in cameras.iter_mut(world) {
            (*target, camera.sub_camera_view) = (RenderTarget::Image(self.target.clone()), Some(tile));
        }
        Ok(())
    }

    /// The app's world, to open a graph or change settings in.
    pub fn world_mut(&mut self) -> &mut World {
        self.app.world_mut()
    }

    /// Waits until the landscape matches the settings and the next frame would show all of it.
    /// `on_wait` is called now and then while the stages run.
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
        self.settle()
    }

    pub(crate) fn settle(&mut self) -> Result<(), RecordError> {
        // Pipelines and uploads get ready just as well while only one pixel is drawn.
        self.set_drawing(true, Some(Viewport { physical_size: UVec2::ONE, ..default() }));
        self.step_until(|world| world.resource::<FramePacing>().is_settled().then_some(()))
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

    pub(crate) fn set_drawing(&mut self, is_drawing: bool, viewport: Option<Viewport>) {
        self.change_camera(|camera| (camera.is_active, camera.viewport) = (is_drawing, viewport.clone()));
    }

    pub(crate) fn change_camera(&mut self, change: impl Fn(&mut Camera)) {
        let world = self.world_mut();
        world
            .query_filtered::<&mut Camera, With<MapCamera>>()
            .iter_mut(world)
            .for_each(|mut camera| change(&mut camera));
        world.resource_mut::<FramePacing>().request_redraw();
    }

    pub(crate) fn step_until<T>(&mut self, outcome: impl Fn(&World) -> Option<T>) -> Result<T, RecordError> {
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
    pub(crate) fn step(&mut self) -> Result<(), RecordError> {
        self.app.update();
        let finished = self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely());
        match self.status() {
            _ if finished.is_err() || self.app.should_exit().is_some() => Err(RecordError::Render),
            Status { error: Some(error), progress: None, .. } => Err(RecordError::Stage(error.clone())),
            _ => Ok(()),
        }
    }
}
