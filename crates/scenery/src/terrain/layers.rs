//! The layers of the relief, each scaled so that its usual peaks are at 1, and their weighted sum.

use glam::Vec2;
use orograph_layout::Circle;
use rayon::prelude::*;

use super::{Field, SigmaUnit, TerrainSettings, average, gaussian};
use crate::{SceneryError, Subject, quantile, thinned};

/// The ratio between the sigma of a layer and those of its detail.
const DETAIL_STEP: f32 = 2.6;
/// When tails are compressed, a layer is linear up to the height that this share of nodes stay below.
const KNEE_SHARE: f32 = 0.98;

/// The relief from 0 to 1 on a grid of `side`, and what it stands for.
pub fn relief(
    subject: &Subject,
    settings: &TerrainSettings,
    side: usize,
) -> Result<(Field, String), SceneryError> {
    let unit = unit_length(subject, settings.sigma_unit)? * settings.sigma;
    let points = &subject.layout.positions;
    let layers = Layers { points, settings, side };
    let (mut fields, mut meanings) = (Vec::new(), Vec::new());
    let mut add = |weight: f32, meaning: String, parts: Vec<Field>| {
        fields.extend(parts);
        meanings.push((weight, meaning));
    };

    if settings.density > 0.0 {
        add(
            settings.density,
            "node density".into(),
            layers.sums(|_| 1.0, settings.density_sigma * unit, settings.density),
        );
    }
    if settings.sum > 0.0 {
        let values = compressed(subject.values(&settings.sum_value, "terrain.sum_value")?, settings.compress);
        let parts = layers.sums(|rank| values[rank].max(0.0), settings.sum_sigma * unit, settings.sum);
        add(settings.sum, format!("summed {}", settings.sum_value), parts);
    }
    if settings.average > 0.0 {
        let values =
            compressed(subject.values(&settings.average_value, "terrain.average_value")?, settings.compress);
        let sigma = settings.average_sigma * unit;
        // The borders between plains are far sharper than the sigma.
        let field =
            average::average(points, &values, sigma, gaussian::side_for(sigma, side).max(side / 2 + 1));
        add(
            settings.average,
            format!("average {}", settings.average_value),
            vec![layers.scaled(field, settings.average)],
        );
    }
    if settings.hills > 0.0 && subject.layout.is_nested() {
        let cone =
            |circle: Circle, distance: f32| circle.radius * hill_profile(distance / circle.radius.max(1e-9));
        let field = over_circles(subject, HILL_REACH, settings.hills_sigma * unit, side, cone);
        add(settings.hills, "cluster size".into(), vec![layers.scaled(field, settings.hills)]);
    }
    if settings.terraces > 0.0 && subject.layout.is_nested() {
        let sigma = settings.terraces_sigma * unit;
        let cell = Field::cell_for(gaussian::side_for(sigma, side));
        let step = |circle: Circle, distance: f32| ((circle.radius - distance) / cell + 0.5).clamp(0.0, 1.0);
        let field = over_circles(subject, 1.0, sigma, side, step);
        add(settings.terraces, "cluster depth".into(), vec![layers.scaled(field, settings.terraces)]);
    }

    let mut relief = Field::sum(fields, side);
    let peak = relief.largest().max(f32::MIN_POSITIVE);
    // Valleys stay low and summits grow steep, as in real mountains.
    let steepening = 2.0 * settings.compress.min(0.4);
    relief.change(|_, value| value / peak * (1.0 - steepening + steepening * value / peak));
    meanings.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok((relief, meanings.into_iter().map(|(_, meaning)| meaning).collect::<Vec<_>>().join(" + ")))
}

/// The length in the layout that sigmas are multiples of.
fn unit_length(subject: &Subject, unit: SigmaUnit) -> Result<f32, SceneryError> {
    match unit {
        SigmaUnit::Auto => Ok(natural_sigma(subject)),
        SigmaUnit::Radius => Ok(1.0),
        SigmaUnit::Given => subject.layout.frame.map(|frame| frame.unit_length()).ok_or_else(|| {
            SceneryError::setting(
                "terrain.sigma_unit",
                "only a given layout has given units",
                "add --layout given, or use auto",
            )
        }),
    }
}

/// A sigma between the spacing of nodes and the size of top-level clusters. Those shrink as the
/// square root of the node count and hardly at all, so this shrinks as the fourth root.
pub fn natural_sigma(subject: &Subject) -> f32 {
    let factor = if subject.layout.is_nested() { 0.27 } else { 0.1 };
    factor * (subject.graph.node_count().max(8) as f32).powf(-0.25)
}

/// Values moved to start at 0 or above and taken to the power `1 - compress`. Unless that is 1, the
/// top percent is put on a logarithmic scale first.
fn compressed(mut values: Vec<f32>, compress: f32) -> Vec<f32> {
    let (low, high) =
        values.iter().fold((0f32, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let above_low = thinned(&values, 4096).map(|value| value - low).filter(|&value| value > 0.0);
    let knee = if compress > 0.0 { quantile(above_low.collect(), 0.99) } else { 0.0 };
    let knee = if knee > 0.0 { knee } else { (high - low).max(f32::MIN_POSITIVE) };
    values.par_iter_mut().for_each(|value| *value = bent((*value - low) / knee, 0.5).powf(1.0 - compress));
    values
}

/// The value itself up to 1, and above that a logarithm that flattens as fast as `bend` says.
fn bent(value: f32, bend: f32) -> f32 {
    if value > 1.0 { 1.0 + (bend * (value - 1.0)).ln_1p() / bend } else { value }
}

struct Layers<'a> {
    points: &'a [Vec2],
    settings: &'a TerrainSettings,
    side: usize,
}

impl Layers<'_> {
    /// A Gaussian sum, with its finer and coarser detail.
    fn sums(&self, value: impl Fn(usize) -> f32 + Sync, sigma: f32, weight: f32) -> Vec<Field> {
        let detail = self.settings.detail;
        let scales = [(1.0 / DETAIL_STEP, 0.3 * detail), (1.0, 1.0), (DETAIL_STEP, 1.2 * detail)];
        let total: f32 = scales.iter().map(|&(_, share)| share).sum();
        let layer = |&(factor, share): &(f32, f32)| {
            self.scaled(gaussian::sum(self.points, &value, sigma * factor, self.side), weight * share / total)
        };
        scales.par_iter().filter(|&&(_, share)| share > 0.0).map(layer).collect()
    }

    /// Scales a layer to `weight`. Above the knee it goes on rising, but only logarithmically.
    fn scaled(&self, mut field: Field, weight: f32) -> Field {
        let usual = quantile(thinned(self.points, 4096).map(|&point| field.at(point)).collect(), KNEE_SHARE);
        let peak = field.largest();
        let knee = if self.settings.compress > 0.0 && usual > 1e-4 * peak { usual } else { peak }.max(1e-30);
        let bend = 1.0 + 6.0 * self.settings.compress;
        field.change(|_, value| weight * bent(value / knee, bend));
        field
    }
}

/// Hills reach past their circles, so that neighbours meet in saddles and not in ditches.
const HILL_REACH: f32 = 1.25;

fn hill_profile(radii_from_centre: f32) -> f32 {
    let rise = (1.0 - radii_from_centre / HILL_REACH).max(0.0);
    rise * rise * (2.0 - rise)
}

/// The blurred sum over all clusters of a shape that ends at `reach` times their radius.
fn over_circles(
    subject: &Subject,
    reach: f32,
    sigma: f32,
    side: usize,
    shape: impl Fn(Circle, f32) -> f32,
) -> Field {
    let mut field = Field::zeros(gaussian::side_for(sigma, side));
    let (side, circles) = (field.side(), &subject.layout.circles);
    // The root counts only if it is the one cluster.
    for &circle in &circles[usize::from(circles.len() > 1)..] {
        let corner = |sign: f32| {
            field
                .place(circle.centre + sign * circle.radius * reach)
                .to_array()
                .map(|at| (at as usize + 1).min(side - 1))
        };
        let ([left, bottom], [right, top]) = (corner(-1.0), corner(1.0));
        for row in bottom - 1..=top {
            for column in left - 1..=right {
                field.values[row * side + column] +=
                    shape(circle, field.point(column, row).distance(circle.centre));
            }
        }
    }
    gaussian::blur(&field, (sigma / field.cell()).max(0.5))
}
