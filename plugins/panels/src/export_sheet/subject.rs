//! What is exported, and the work that draws it.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::math::UVec2;
use orograph_atlas::Scene;
use orograph_draw::Rect;
use orograph_export::{self as export, Framing};
use orograph_formats::{stem, write_file};
use orograph_stage::Progress;
use orograph_tour::Shot;
use orograph_world::StillRenderer;

use crate::chooser::name_of;
use crate::panel_context::PanelContext;

#[derive(Clone, Copy)]
pub struct Subject {
    /// The size of the picture in pixels.
    pub size: UVec2,
    /// The part of the window that shows the map.
    pub map_area: Rect,
    /// Whether a figure shows the whole graph, and not the place in view.
    pub shows_all: bool,
}

/// The scene on show, with the options of the sheet even if it has not caught up with them.
fn scene_of(panel: &PanelContext) -> Scene {
    let mut scene = panel.scene.clone();
    scene.settings.figure.clone_from(&panel.settings.figure);
    // A web page holds these too.
    scene.settings.page.clone_from(&panel.settings.page);
    scene.settings.camera.bookmarks.clone_from(&panel.settings.camera.bookmarks);
    scene.settings.keyframes.clone_from(&panel.settings.keyframes);
    if scene.settings.page.title.is_empty() {
        scene.settings.page.title = stem(&panel.state.status.file);
    }
    scene
}

impl Subject {
    /// The scene of a figure, a model or a graph, and its framing.
    pub fn figure(&self, panel: &PanelContext) -> (Scene, Framing) {
        let (mut scene, camera_state) = (scene_of(panel), panel.state.camera_state);
        if self.shows_all {
            let bookmarks = std::mem::take(&mut scene.settings.camera.bookmarks);
            scene.settings.camera = Default::default();
            scene.settings.camera.bookmarks = bookmarks;
        }
        let pose = camera_state.pose.filter(|_| !self.shows_all && !camera_state.is_home);
        (scene, Framing { size: self.size, seen: pose.zip(Some(panel.state.camera_view.camera.size_px)) })
    }

    fn shot(&self, panel: &PanelContext) -> impl FnOnce() -> Result<(StillRenderer, Shot), String> + use<> {
        let (scene, frame, Self { size, map_area, .. }) =
            (Arc::new(scene_of(panel)), panel.state.frame.clone(), *self);
        let able = panel.state.stills.cloned().zip(panel.state.camera_state.pose);
        move || {
            let (renderer, pose) = able.ok_or("this program has no way to draw pictures")?;
            Ok((renderer, Shot::of_frame(scene, &frame, pose, map_area, size)))
        }
    }

    /// The work that draws what the window shows.
    pub fn pixels(&self, panel: &PanelContext) -> impl FnOnce() -> Result<Vec<u8>, String> + use<> {
        let shot = self.shot(panel);
        move || shot().and_then(|(renderer, shot)| renderer.pixels(shot))
    }

    /// The work that writes that as PNG, and says what it wrote.
    pub fn write_picture(
        &self,
        path: PathBuf,
        panel: &PanelContext,
        progress: Arc<Progress>,
    ) -> impl FnOnce() -> Result<String, String> + use<> {
        let (shot, source) = (self.shot(panel), panel.state.status.file.clone());
        move || {
            let (renderer, shot) = shot()?;
            export::check_not_read(&path, &source, &shot.scene.settings)
                .map_err(|error| error.to_string())?;
            renderer.write_png(shot, path.clone(), progress).map(|()| format!("Wrote {}", name_of(&path)))
        }
    }

    /// The work that writes a figure, a model, a web page or the graph, and says what it wrote.
    pub fn write_files(
        &self,
        path: PathBuf,
        panel: &PanelContext,
        progress: Arc<Progress>,
    ) -> impl FnOnce() -> Result<String, String> + use<> {
        let ((scene, framing), source) = (self.figure(panel), panel.state.status.file.clone());
        move || {
            let made = export::scene(&scene, &path, framing, &progress).and_then(|outputs| {
                export::check_spared(&outputs, &source, &scene.settings).map(|()| outputs)
            });
            let outputs = made.map_err(|error| error.to_string())?;
            for output in &outputs {
                write_file(&output.path, |out| output.write(out)).map_err(|error| error.to_string())?;
            }
            let names = Vec::from_iter(outputs.iter().rev().map(|output| name_of(&output.path))).join(", ");
            let remarks = outputs.iter().flat_map(|output| output.remarks.all().cloned());
            Ok(Vec::from_iter([format!("Wrote {names}")].into_iter().chain(remarks)).join("\n"))
        }
    }
}
