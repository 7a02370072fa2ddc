/// Cells along each side of the repeating tile.
const PERIOD: usize = 64;

/// Smooth, seeded gradient noise in the plane that repeats every 64 units.
#[derive(Debug, Clone)]
pub struct Noise {
    slopes: Vec<[f32; 2]>,
}

impl Noise {
    /// The distance after which the pattern repeats.
    pub const PERIOD: f32 = PERIOD as f32;

    /// Draws a new pattern.
    pub fn new(rng: &mut fastrand::Rng) -> Self {
        let slopes = std::iter::repeat_with(|| [rng.f32() * 2.0 - 1.0, rng.f32() * 2.0 - 1.0])
            .map(|[x, y]| (x, y, (x * x + y * y).sqrt()))
            .filter(|&(_, _, length)| (0.1..=1.0).contains(&length))
            .map(|(x, y, length)| [x / length, y / length])
            .take(PERIOD * PERIOD)
            .collect();
        Self { slopes }
    }

    /// The value at a point, within -1 to 1. Features are about one unit wide.
    #[inline]
    pub fn at(&self, x: f32, y: f32) -> f32 {
        // `floor` is a library call on the baseline x86 target.
        let [column, row] = [x, y].map(|at| (at as i32).wrapping_sub(i32::from(at < 0.0)));
        let (u, v) = (x - column as f32, y - row as f32);
        let corner = |right: i32, up: i32| {
            let wrap = |cell: i32, step: i32| cell.wrapping_add(step) as usize % PERIOD;
            let [slope_x, slope_y] = self.slopes[wrap(row, up) * PERIOD + wrap(column, right)];
            slope_x * (u - right as f32) + slope_y * (v - up as f32)
        };
        let blend = |a: f32, b: f32, t: f32| a + (b - a) * t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
        let low = blend(corner(0, 0), corner(1, 0), u);
        let high = blend(corner(0, 1), corner(1, 1), u);
        blend(low, high, v) * std::f32::consts::SQRT_2
    }
}
