//! How much to draw: what suits the graphics device, corrected by how long frames really take.

use bevy::prelude::*;
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use orograph_draw::Stroke;
use orograph_lod::Budget;

use crate::FramePacing;

/// The median of this many frames in a row decides, so that one slow upload does not.
const JUDGED_FRAMES: usize = 5;
const SHARES: [f32; 2] = [0.5, 2.0];
/// What every graphics device lets a shader read from one buffer, and the most that is worth filling.
const BUFFER_BYTES: [u64; 2] = [128 << 20, 512 << 20];

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<AdaptiveBudget>()
        .add_systems(PreStartup, (choose.run_if(not(resource_exists::<Quality>)), read_limits))
        .add_systems(PreUpdate, follow_frame_times);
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
    /// Whether the ground is shaded in full. Else its slow parts are found at corners, not at pixels.
    pub fine_shading: bool,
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
        fine_shading: true,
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
        fine_shading: true,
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
        fine_shading: false,
        frame_seconds: Some(0.12),
    };

    /// Whether frames go on while detail is still being prepared.
    pub fn is_live(&self) -> bool {
        self.frame_seconds.is_some()
    }
}

/// How much of the usual [`Quality`] this machine can bear at present.
#[derive(Resource, Debug, Clone, Copy, PartialEq)]
pub struct AdaptiveBudget {
    share: f32,
    buffer_bytes: u64,
}

/// All of it, within what every graphics device can hold.
impl Default for AdaptiveBudget {
    fn default() -> Self {
        Self { share: 1.0, buffer_bytes: BUFFER_BYTES[0] }
    }
}

impl AdaptiveBudget {
    /// The budget of dots and lines.
    pub fn budget(&self, quality: &Quality) -> Budget {
        // A transition holds two visible sets.
        let most = self.buffer_bytes as usize / size_of::<Stroke>() / 2;
        Budget { usual: (quality.primitives as f32 * self.share) as usize, most }
    }

    /// The budget of terrain triangles. It yields less, since coarse land is worse than fewer lines.
    pub fn triangles(&self, quality: &Quality) -> usize {
        (quality.terrain_triangles as f32 * self.share.sqrt()) as usize
    }

    /// The budget of a diagram.
    pub(crate) fn diagram_triangles(&self, quality: &Quality) -> usize {
        (quality.diagram_triangles as f32 * self.share) as usize
    }

    /// Frames between 70% of the target and the target change nothing, so the share settles.
    fn adapt(&mut self, seconds: f32, target: f32) {
        let factor = match seconds / target {
            1.0.. => (0.9 * target / seconds).max(0.6),
            0.7.. => 1.0,
            _ => 1.15,
        };
        self.share = (self.share * factor).clamp(SHARES[0], SHARES[1]);
    }
}

fn choose(mut commands: Commands, adapter: Option<Res<RenderAdapterInfo>>) {
    commands.insert_resource(match adapter.map(|adapter| adapter.device_type) {
        None | Some(wgpu::DeviceType::Cpu) => Quality::SOFTWARE,
        Some(wgpu::DeviceType::DiscreteGpu) => Quality::DISCRETE,
        Some(_) => Quality::INTEGRATED,
    });
}

fn read_limits(mut adaptive_budget: ResMut<AdaptiveBudget>, device: Option<Res<RenderDevice>>) {
    if let Some(limits) = device.map(|device| device.limits()) {
        adaptive_budget.buffer_bytes =
            limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(BUFFER_BYTES[1]);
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
    let Some(target) =
        quality.frame_seconds.filter(|_| pacing.was_just_requested() && status.progress.is_none())
    else {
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
}
