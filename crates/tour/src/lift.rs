//! How far to raise a leg so that it clears the ground, or to lower one that runs under the surface.
//!
//! The lift is a cubic B-spline, each of whose coefficients is the most that is needed within its reach.
//! So it is smooth, and nowhere less than needed. It tapers to nothing at the ends, which stay exact.

use orograph_draw::smoothstep;

/// The clearance that a leg keeps, as a share of its distance from the focus, unless its ends have less.
pub const MARGIN: f32 = 0.08;
pub const SAMPLES: usize = 600;
const SPANS: usize = 12;
const TAPER: f32 = 0.2;

/// In distances from the focus.
#[derive(Debug, Clone, Default)]
pub struct Lift([f32; SPANS + 3]);

impl Lift {
    /// The lift for a leg with this clearance after each share of its time. Both ends must be on one side.
    pub fn new(clearance: impl Fn(f32) -> f32) -> Self {
        let (ends, mut lift) = ([0.0, 1.0].map(&clearance), Self::default());
        let [first, last] = ends.map(|end| (0.5 * end.abs()).min(MARGIN));
        let side = 1f32.copysign(ends[0]);
        for share in (1..SAMPLES).map(|step| step as f32 / SAMPLES as f32) {
            let margin = MARGIN
                .min(first + MARGIN * taper(share / 2.0))
                .min(last + MARGIN * taper((1.0 - share) / 2.0));
            let need = (margin - side * clearance(share)).max(0.0) / taper(share.min(1.0 - share));
            for coefficient in &mut lift.0[span_of(share).0..][..4] {
                *coefficient = side * coefficient.abs().max(need);
            }
        }
        lift
    }

    pub fn at(&self, share: f32) -> f32 {
        let (span, t) = span_of(share);
        let outer = |t: f32| t * t * t;
        let inner = |t: f32| 4.0 + t * t * (3.0 * t - 6.0);
        let weights = [outer(1.0 - t), inner(t), inner(1.0 - t), outer(t)];
        let sum: f32 =
            weights.iter().zip(&self.0[span..]).map(|(weight, coefficient)| weight * coefficient).sum();
        sum / 6.0 * taper(share.min(1.0 - share))
    }
}

fn taper(from_end: f32) -> f32 {
    smoothstep(0.0, TAPER, from_end)
}

/// The span that a share lies in, and how far along it.
fn span_of(share: f32) -> (usize, f32) {
    let span = ((share * SPANS as f32) as usize).min(SPANS - 1);
    (span, share * SPANS as f32 - span as f32)
}
