//! How much to draw: what suits the graphics device, corrected by how long frames really take.

use std::time::Duration;

use bevy::prelude::*;
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use orograph_atlas::Scene;
use orograph_draw::Stroke;
use orograph_lod::Budget;

use crate::{CameraView, FramePacing, OrographSystems};

/// The median of this many frames in a row decides, so that one slow upload does not.
const JUDGED_FRAMES: usize = 5;
const SHARES: [f32; 2] = [0.25, 2.0];
/// The camera is at rest once it has not moved for this long, so that a hesitating hand does not make the picture flicker.
const PAUSE: Duration = Duration::from_millis(100);
/// What every graphics device lets a shader read from one buffer, and the most that is worth filling.
const BUFFER_BYTES: [u64; 2] = [128 << 20, 512 << 20];

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<AdaptiveBudget>()
        .add_systems(PreStartup, (choose.run_if(not(resource_exists::<Quality>)), fit_to_device).chain())
        .add_systems(PreUpdate, follow_frame_times)
        .add_systems(PostUpdate, note_motion.after(OrographSystems::Camera).before(OrographSystems::Detail));
}

/// How much detail to draw. Unless one is inserted, it follows the graphics device.
#[derive(Resource, Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// The usual number of triangles in the terrain.
    pub terrain_triangles: usize,
    /// The usual number in a diagram, which is made anew for every frame that moves.
    pub(crate) diagram_triangles: usize,
    /// The usual number of dots and lines.
    pub primitives: usize,
    /// Whether the outlines of hills are smoothed by multisampling.
    pub multisampling: bool,
    /// Whether a picture with land has those outlines smoothed by a filter instead. In software that halves its time.
    pub filters_land: bool,
    /// Whether the ground is shaded in full. Else its slow parts are found at corners, not at pixels.
    pub fine_shading: bool,
    /// The usual number of pixels of the ground that are shaded while the camera moves, if that is limited. It rules out multisampling.
    pub moving_ground_pixels: Option<u32>,
    /// The time that a frame should take. With none, every frame waits for its detail and labels,
    /// so that it does not depend on the frames before it or on the speed of the machine.
    pub frame_seconds: Option<f32>,
}

impl Quality {
    /// For pictures.
    pub const STILL: Self = Self {
        terrain_triangles: 400_000,
        diagram_triangles: 800_000,
        primitives: 400_000,
        multisampling: true,
        filters_land: false,
        fine_shading: true,
        moving_ground_pixels: None,
        frame_seconds: None,
    };
    /// For videos.
    pub const VIDEO: Self =
        Self { terrain_triangles: 200_000, diagram_triangles: 300_000, primitives: 200_000, ..Self::STILL };
    /// For a graphics card.
    pub(crate) const DISCRETE: Self = Self {
        terrain_triangles: 200_000,
        diagram_triangles: 120_000,
        primitives: 300_000,
        multisampling: true,
        filters_land: false,
        fine_shading: true,
        moving_ground_pixels: None,
        frame_seconds: Some(0.025),
    };
    /// For the graphics of a laptop.
    pub(crate) const INTEGRATED: Self =
        Self { terrain_triangles: 140_000, primitives: 120_000, ..Self::DISCRETE };
    /// For software rendering.
    pub(crate) const SOFTWARE: Self = Self {
        terrain_triangles: 22_000,
        diagram_triangles: 36_000,
        primitives: 10_000,
        multisampling: false,
        filters_land: false,
        fine_shading: false,
        moving_ground_pixels: Some(640 * 360),
        frame_seconds: Some(0.04),
    };

    /// Software shades blocks of 16 pixels, however few of them a triangle covers.
    const SOFTWARE_PIXELS_PER_TRIANGLE: usize = 20;

    /// For a video of this size on a graphics device.
    pub fn of_video(size_px: UVec2, adapter: &RenderAdapterInfo) -> Self {
        let is_software = adapter.device_type == wgpu::DeviceType::Cpu;
        let pixels_per_triangle = if is_software { Self::SOFTWARE_PIXELS_PER_TRIANGLE } else { 10 };
        let triangles = size_px.element_product() as usize / pixels_per_triangle;
        Self {
            terrain_triangles: triangles.clamp(50_000, Self::VIDEO.terrain_triangles),
            filters_land: is_software,
            ..Self::VIDEO
        }
    }

    /// Whether the picture of a scene is multisampled.
    pub fn multisamples(&self, scene: &Scene) -> bool {
        self.multisampling && !(self.filters_land && scene.content.look.terrain)
    }

    /// Whether frames go on while detail is still being prepared.
    pub fn is_live(&self) -> bool {
        self.frame_seconds.is_some()
    }
}

/// How much of the usual [`Quality`] this machine can bear at present.
#[derive(Resource, Debug, Clone, Copy, PartialEq)]
pub struct AdaptiveBudget {
    /// While the camera moves.
    share: f32,
    /// At rest. It never falls, so a view that the user comes back to shows no less than before.
    rest_share: f32,
    is_moving: bool,
    buffer_bytes: u64,
}

/// All of it, within what every graphics device can hold.
impl Default for AdaptiveBudget {
    fn default() -> Self {
        Self { share: 1.0, rest_share: 1.0, is_moving: false, buffer_bytes: BUFFER_BYTES[0] }
    }
}

impl AdaptiveBudget {
    fn present_share(&self) -> f32 {
        if self.is_moving { self.share } else { self.rest_share }
    }

    /// About how many pixels of the ground are shaded at present, if that is limited.
    fn ground_pixels(&self, quality: &Quality) -> Option<f32> {
        let usual = quality.moving_ground_pixels.filter(|_| self.is_moving && !quality.multisampling);
        usual.map(|usual| usual as f32 * self.share.max(0.5))
    }

    /// How many pixels of a picture, along each side, share one shaded pixel of the ground.
    pub fn ground_reduction(&self, quality: &Quality, size_px: Vec2) -> u32 {
        self.ground_pixels(quality)
            .map_or(1, |most| (size_px.element_product() / most).sqrt().round().max(1.0) as u32)
    }

    /// The budget of dots and lines. It decides which clusters are open, and so stays as it is while the camera moves.
    pub fn budget(&self, quality: &Quality) -> Budget {
        // A transition holds two visible sets.
        let most = self.buffer_bytes as usize / size_of::<Stroke>() / 2;
        Budget { usual: (quality.primitives as f32 * self.rest_share) as usize, most }
    }

    /// The budget that decides how many of the lines are drawn.
    pub(crate) fn line_budget(&self, quality: &Quality) -> Budget {
        Budget { usual: (quality.primitives as f32 * self.present_share()) as usize, ..self.budget(quality) }
    }

    /// The budget of terrain triangles. It yields less, since coarse land is worse than fewer lines.
    pub fn triangles(&self, quality: &Quality) -> usize {
        let usual = quality.terrain_triangles as f32 * self.present_share().sqrt();
        self.ground_pixels(quality)
            .map_or(usual, |pixels| usual.min(pixels / Quality::SOFTWARE_PIXELS_PER_TRIANGLE as f32))
            as usize
    }

    /// The budget of a diagram.
    pub(crate) fn diagram_triangles(&self, quality: &Quality) -> usize {
        (quality.diagram_triangles as f32 * self.present_share().max(0.5)) as usize
    }

    /// Frames between 70% of the target and the target change nothing, so the share settles.
    fn adapt(&mut self, seconds: f32, target: f32) {
        let factor = match seconds / target {
            1.0.. => (0.9 * target / seconds).max(0.6),
            0.7.. => 1.0,
            _ => 1.15,
        };
        self.share = (self.share * factor).clamp(SHARES[0], SHARES[1]);
        self.rest_share = self.rest_share.max(self.share);
    }
}

fn choose(mut commands: Commands, adapter: Option<Res<RenderAdapterInfo>>) {
    commands.insert_resource(match adapter.map(|adapter| adapter.device_type) {
        None | Some(wgpu::DeviceType::Cpu) => Quality::SOFTWARE,
        Some(wgpu::DeviceType::DiscreteGpu) => Quality::DISCRETE,
        Some(_) => Quality::INTEGRATED,
    });
}

fn fit_to_device(
    mut adaptive_budget: ResMut<AdaptiveBudget>,
    quality: Res<Quality>,
    device: Option<Res<RenderDevice>>,
) {
    // A slow device would stutter through its first move until the share had fallen.
    if quality.moving_ground_pixels.is_some() {
        adaptive_budget.share = 0.5;
    }
    if let Some(limits) = device.map(|device| device.limits()) {
        adaptive_budget.buffer_bytes =
            limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(BUFFER_BYTES[1]);
    }
}

fn note_motion(
    time: Res<Time<Real>>,
    quality: Res<Quality>,
    camera_view: Res<CameraView>,
    mut adaptive_budget: ResMut<AdaptiveBudget>,
    mut pacing: ResMut<FramePacing>,
    mut rests_from: Local<Duration>,
) {
    if camera_view.is_changed() && quality.is_live() {
        *rests_from = time.elapsed() + PAUSE;
    }
    let is_moving = time.elapsed() < *rests_from;
    // The first frame at rest must be drawn too.
    if std::mem::replace(&mut adaptive_budget.is_moving, is_moving) || is_moving {
        pacing.request_redraw();
    }
}

fn follow_frame_times(
    time: Res<Time<Real>>,
    quality: Res<Quality>,
    pacing: Res<FramePacing>,
    status: Res<crate::Status>,
    mut adaptive_budget: ResMut<AdaptiveBudget>,
    mut times: Local<Vec<f32>>,
) {
    // Only a frame that followed another at once shows how long one takes.
    let is_telling = adaptive_budget.is_moving && pacing.was_just_requested() && status.progress.is_none();
    let Some(target) = quality.frame_seconds.filter(|_| is_telling) else {
        return;
    };
    times.push(time.delta_secs());
    if times.len() == JUDGED_FRAMES {
        times.sort_by(f32::total_cmp);
        adaptive_budget.adapt(times[JUDGED_FRAMES / 2], target);
        times.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_settles_where_frames_meet_their_target() {
        for cost_per_share in [0.05, 0.1, 0.18] {
            let mut adaptive_budget = AdaptiveBudget::default();
            let seconds = |adaptive_budget: AdaptiveBudget| 0.02 + cost_per_share * adaptive_budget.share;
            (0..20).for_each(|_| adaptive_budget.adapt(seconds(adaptive_budget), 0.12));
            let settled = adaptive_budget;
            adaptive_budget.adapt(seconds(adaptive_budget), 0.12);
            assert!(adaptive_budget == settled && (0.08..=0.12).contains(&seconds(settled)), "{settled:?}");
        }
    }

    #[test]
    fn slow_frames_take_nothing_from_the_picture_at_rest() {
        let (quality, size_px) = (Quality::SOFTWARE, Vec2::new(1280.0, 720.0));
        let shown = |own: AdaptiveBudget, is_moving: bool| {
            let own = AdaptiveBudget { is_moving, ..own };
            (
                own.line_budget(&quality).usual,
                own.triangles(&quality),
                own.ground_reduction(&quality, size_px),
            )
        };
        let mut adaptive_budget = AdaptiveBudget::default();
        adaptive_budget.adapt(0.01, 0.12);
        let before = shown(adaptive_budget, false);
        (0..20).for_each(|_| adaptive_budget.adapt(1.0, 0.12));
        assert_eq!((shown(adaptive_budget, false), before.2), (before, 1));
        assert!(
            matches!(shown(adaptive_budget, true), (primitives, _, 3) if primitives < quality.primitives)
        );
    }
}
