//! The places of routed edges, or of smaller bundles, in the cross-section of a bundle (3.3.2).

use std::f32::consts::TAU;

use glam::Vec2;
use orograph_layout::Circle;

/// The middles of strips as wide as their weights, in their order.
pub fn side_by_side(weights: &[f32]) -> Vec<Vec2> {
    let mut edge = -weights.iter().sum::<f32>() / 2.0;
    let middle = |weight: &f32| {
        edge += weight;
        Vec2::X * (edge - weight / 2.0)
    };
    weights.iter().map(middle).collect()
}

/// The middles of discs whose areas are their weights, drawn together until all have the area of the sum.
pub fn in_bands(weights: &[f32]) -> Vec<Vec2> {
    let mut order = Vec::from_iter(0..weights.len());
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let circles = bands(&Vec::from_iter(order.iter().map(|&place| weights[place].sqrt() / 2.0)));
    let (around, radius) =
        (Circle::around(circles.iter().copied()), weights.iter().sum::<f32>().sqrt() / 2.0);
    let mut middles = vec![Vec2::ZERO; weights.len()];
    for (place, circle) in order.into_iter().zip(circles) {
        let outwards = (circle.centre - around.centre) / (around.radius - circle.radius).max(1e-6 * radius);
        middles[place] = outwards * (radius - circle.radius).max(0.0);
    }
    middles
}

/// Circles of falling radii that do not overlap: the first in the middle and the others in concentric
/// bands around it, or all in one ring if that is tighter.
fn bands(radii: &[f32]) -> Vec<Circle> {
    let (mut circles, mut reach) = (vec![Circle::new(Vec2::ZERO, radii[0])], radii[0]);
    while let Some(&widest) = radii.get(circles.len()) {
        circles.extend(band(&radii[circles.len()..], reach + widest));
        reach += 2.0 * widest;
    }
    let rings = [1.0, 1.16, 1.42, 1.71]
        .into_iter()
        .map(|ring| ring * radii[0])
        .filter(|ring| ring + radii[0] < reach);
    rings.map(|ring| band(radii, ring)).find(|ring| ring.len() == radii.len()).unwrap_or(circles)
}

/// As many of the circles as fit on a ring, spread all round it.
fn band(radii: &[f32], ring: f32) -> Vec<Circle> {
    let (mut angles, mut used) = (Vec::new(), 0.0);
    for angle in radii.iter().map(|radius| 2.0 * (radius / ring).min(1.0).asin()) {
        if used + angle > TAU + 1e-5 {
            break;
        }
        angles.push(used + angle / 2.0);
        used += angle;
    }
    angles
        .into_iter()
        .zip(radii)
        .map(|(angle, &radius)| Circle::new(Vec2::from_angle(angle * TAU / used) * ring, radius))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_do_not_overlap_and_are_drawn_together_to_the_summed_weight() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in (1..40).chain([300]) {
            let mut weights = Vec::from_iter(
                (0..count).map(|_| if count % 2 == 0 { 1.0 } else { 0.2 + 9.0 * rng.f32().powi(4) }),
            );
            weights.sort_by(|a, b| b.total_cmp(a));
            let circles = bands(&Vec::from_iter(weights.iter().map(|weight| weight.sqrt() / 2.0)));
            for (place, own) in circles.iter().enumerate() {
                assert!(
                    circles[..place]
                        .iter()
                        .all(|other| own.centre.distance(other.centre) > 0.999 * (own.radius + other.radius))
                );
            }
            let reach = in_bands(&weights)
                .iter()
                .zip(&circles)
                .map(|(at, circle)| at.length() + circle.radius)
                .fold(0.0, f32::max);
            assert!((4.0 * reach * reach / weights.iter().sum::<f32>() - 1.0).abs() < 1e-3, "{count}");
        }
    }

    #[test]
    fn a_few_equal_routes_need_no_middle_one() {
        assert!(bands(&[1.0; 3]).iter().all(|circle| circle.centre.length() > 1.0));
        assert_eq!(bands(&[1.0; 7])[0].centre, Vec2::ZERO);
    }
}
