//! EncCon: near-square rectangles in strips along the sides of their parent in turn.

use glam::DVec2;

/// A rectangle. It has twice the usual precision, so that a tiny part keeps its area.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tile {
    pub low: DVec2,
    pub high: DVec2,
}

impl Tile {
    pub fn size(self) -> DVec2 {
        self.high - self.low
    }

    pub fn centre(self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    /// The same with a margin of a share of its shorter side.
    pub fn inset(self, share: f64) -> Self {
        let margin = share * self.size().min_element();
        Self { low: self.low + margin, high: self.high - margin }
    }

    /// Cuts off a share of it along an axis, from the low or the high end.
    fn take(&mut self, axis: usize, is_from_low: bool, share: f64) -> Self {
        let (mut taken, length) = (*self, self.size()[axis] * share.min(1.0));
        if is_from_low {
            self.low[axis] += length;
            taken.high[axis] = self.low[axis];
        } else {
            self.high[axis] -= length;
            taken.low[axis] = self.high[axis];
        }
        taken
    }

    /// One tile for each weight, with an area in proportion. Neighbours in the list mostly touch.
    pub fn divided(mut self, weights: &[f64]) -> Vec<Self> {
        let (mut tiles, mut left) = (Vec::with_capacity(weights.len()), weights.iter().sum::<f64>());
        // Clockwise from the west: the axis across each side, and whether it is the low end of that.
        let mut sides = [(0, true), (1, false), (0, false), (1, true)].into_iter().cycle();
        // A strip along a long side would be too thin, so such a side misses its turn.
        while tiles.len() < weights.len()
            && let Some((across, is_low)) =
                sides.find(|&(across, _)| self.size()[across] >= self.size()[1 - across])
        {
            let rest = &weights[tiles.len()..];
            let row = &rest[..strip_length(rest, left, self.size()[across] / self.size()[1 - across])];
            let mut in_row: f64 = row.iter().sum();
            let mut strip =
                self.take(across, is_low, if row.len() == rest.len() { 1.0 } else { in_row / left });
            left -= in_row;
            for &weight in row {
                tiles.push(strip.take(1 - across, is_low == (across == 0), weight / in_row));
                in_row -= weight;
            }
        }
        tiles
    }
}

/// How many of some weights make the squarest strip in a rectangle that holds `total` and is `depth` times as deep as the strip is long.
fn strip_length(weights: &[f64], total: f64, depth: f64) -> usize {
    let (mut sum, mut least, mut most, mut best) = (0.0, f64::MAX, 0f64, f64::MAX);
    let improves = |&&weight: &&f64| {
        (sum, least, most) = (sum + weight, least.min(weight), most.max(weight));
        let thickness = depth * sum / total;
        let worst = (thickness * sum / least).max(most / sum / thickness);
        std::mem::replace(&mut best, worst) >= worst
    };
    weights.iter().take_while(improves).count().max(1)
}
