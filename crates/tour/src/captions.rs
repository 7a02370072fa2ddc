//! When each caption shows: through its hold, and a little of the travels on either side.

use std::sync::Arc;

use orograph_atlas::Keyframe;
use orograph_draw::smoothstep;

const FADE_SECONDS: f32 = 0.35;
/// The most that a caption shows before its keyframe and after it: in seconds, and as a share of the travel.
const LEAD: (f32, f32) = (1.1, 0.4);
const LAG: (f32, f32) = (0.7, 0.3);

#[derive(Debug, Clone)]
struct Caption {
    text: Arc<str>,
    /// When it begins to fade in, and how long that takes.
    coming: [f32; 2],
    /// When it has faded out, and how long that took.
    going: [f32; 2],
}

#[derive(Debug, Clone, Default)]
pub struct Captions(Vec<Caption>);

impl Captions {
    /// `times` has for each keyframe the start of its travel, of its hold, and the end of that.
    pub fn new(keyframes: &[Keyframe], times: &[[f32; 3]]) -> Self {
        let mut captions: Vec<Caption> = Vec::new();
        for (place, (keyframe, &[start, arrival, end])) in keyframes.iter().zip(times).enumerate() {
            let camera_override = LEAD.0.min(LEAD.1 * (arrival - start));
            let lag = times.get(place + 1).map_or(f32::INFINITY, |next| LAG.0.min(LAG.1 * (next[1] - end)));
            let going = [end + lag, lag.min(FADE_SECONDS)];
            match captions.last_mut().filter(|last| *last.text == keyframe.caption) {
                Some(last) => last.going = going,
                None => captions.push(Caption {
                    text: keyframe.caption.as_str().into(),
                    coming: [arrival - camera_override, camera_override.min(FADE_SECONDS)],
                    going,
                }),
            }
        }
        Self(captions)
    }

    /// The caption at a time, and how much of it shows.
    pub fn at(&self, seconds: f32) -> (Arc<str>, f32) {
        let Caption { text, coming, going } =
            &self.0[self.0.partition_point(|caption| caption.coming[0] <= seconds).saturating_sub(1)];
        let faded = |passed: f32, fade: f32| if passed >= fade { 1.0 } else { smoothstep(0.0, fade, passed) };
        (text.clone(), faded(seconds - coming[0], coming[1]).min(faded(going[0] - seconds, going[1])))
    }
}
