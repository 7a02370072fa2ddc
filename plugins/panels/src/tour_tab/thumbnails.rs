//! A small picture of each keyframe, drawn in the background one after another.

use bevy::math::UVec2;
use bevy_egui::egui::{self, ColorImage, TextureHandle, TextureOptions};
use orograph_atlas::Settings;
use orograph_draw::Pose;
use orograph_stage::{Progress, Same, same};
use orograph_tour::{Flight, Shot};
use orograph_world::Task;

use crate::panel_context::PanelContext;

const SIZE_PX: UVec2 = UVec2::new(160, 90);
/// The size at which they show, in points.
pub const SIZE: egui::Vec2 = egui::vec2(80.0, 45.0);

/// Where the camera is at a keyframe, and the settings there.
type View = (Pose, Settings);

#[derive(Default)]
pub struct Thumbnails {
    /// The flight, and the view at each of its keyframes.
    views: Option<(Same<Flight>, Vec<View>)>,
    /// A picture outlives its flight, which any change makes anew. One that failed is not tried again.
    drawn: Vec<(View, Option<TextureHandle>)>,
    drawing: Task<(View, Option<ColorImage>)>,
}

impl Thumbnails {
    /// Collects a finished picture, and begins the first that is missing.
    pub fn follow(&mut self, context: &egui::Context, panel: &PanelContext) {
        if let Some((view, picture)) = self.drawing.take() {
            self.drawn.push((
                view,
                picture.map(|own| context.load_texture("keyframe", own, TextureOptions::LINEAR)),
            ));
        }
        let Some(flight) = panel.state.playback.flight.iter().flatten().next() else { return };
        self.views.take_if(|(own, _)| *own != same(flight));
        let (_, views) = self.views.get_or_insert_with(|| {
            let view = |&[_, arrival, _]: &[f32; 3]| (flight.at(arrival).pose, flight.settings_at(arrival));
            let views = Vec::from_iter(flight.times().iter().map(view));
            self.drawn.retain(|(view, _)| views.contains(view));
            (same(flight), views)
        });
        let Some((renderer, atlas)) =
            panel.state.stills.zip(panel.state.atlas).filter(|_| self.drawing.is_idle())
        else {
            return;
        };
        let Some(view) = views.iter().find(|view| self.drawn.iter().all(|(own, _)| own != *view)).cloned()
        else {
            return;
        };
        let (renderer, mut atlas) = (renderer.clone(), atlas.clone());
        self.drawing = panel.state.spawner.run(move || {
            let scene = atlas.scene(&view.1, &Progress::default()).ok();
            let pixels =
                scene.and_then(|scene| renderer.pixels(Shot::thumbnail(scene, view.0, SIZE_PX)).ok());
            (
                view,
                pixels.map(|pixels| {
                    ColorImage::from_rgba_unmultiplied([SIZE_PX.x as usize, SIZE_PX.y as usize], &pixels)
                }),
            )
        });
    }

    /// The picture of the keyframe at a place, once it is drawn.
    pub fn of(&self, place: usize) -> Option<&TextureHandle> {
        let view = self.views.as_ref()?.1.get(place)?;
        self.drawn.iter().find(|(own, _)| own == view)?.1.as_ref()
    }
}
