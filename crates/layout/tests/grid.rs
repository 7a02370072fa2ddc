//! From random starts, the layout finds the squares of the Generic graph again (the thesis, Fig. 2.14).

use glam::Vec2;
use orograph_graph::generate::{USUAL_DEGREE, grid};
use orograph_graph::{Adjacency, Hierarchy};
use orograph_layout::{LayoutSettings, lay_out};

/// The middle of the square of a name such as `B3.A5`, in the unit square.
fn true_place(name: &str) -> Vec2 {
    let step =
        |part: &str| Vec2::new(f32::from(part.as_bytes()[0] - b'A'), f32::from(part.as_bytes()[1] - b'1'));
    name.rsplit('.').fold(Vec2::splat(0.5), |inner, part| (step(part) + inner) / 5.0)
}

/// How well two sets of points agree once one is turned, mirrored and scaled: 1 at best, 0 by chance.
fn agreement(pairs: &[(Vec2, Vec2)]) -> f32 {
    let middles =
        pairs.iter().fold((Vec2::ZERO, Vec2::ZERO), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
    let centred = || {
        pairs.iter().map(|(a, b)| (a - middles.0 / pairs.len() as f32, b - middles.1 / pairs.len() as f32))
    };
    let fit = |mirror: Vec2| centred().map(|(a, b)| (a * mirror).rotate(b)).sum::<Vec2>().length();
    let spreads: Vec2 = centred().map(|(a, b)| Vec2::new(a.length_squared(), b.length_squared())).sum();
    fit(Vec2::ONE).max(fit(Vec2::new(1.0, -1.0))) / spreads.element_product().sqrt()
}

#[test]
fn the_squares_of_every_level_come_back_in_their_order() {
    for seed in 1..=8 {
        let made = grid(if seed == 1 { 100_000 } else { 20_000 }, USUAL_DEGREE, 5, seed.into());
        let (hierarchy, mut settings) = (Hierarchy::new(made.groups), LayoutSettings::default());
        settings.seed = seed;
        let layout = lay_out(
            &made.graph,
            &Adjacency::of(&made.graph),
            &hierarchy,
            &settings,
            &Default::default(),
            &mut |_, _| {},
        )
        .unwrap();
        let pair = |cluster: u32| {
            (true_place(&hierarchy.cluster(cluster).given_name), layout.circles[cluster as usize].centre)
        };
        let within = |parent: u32| {
            agreement(&hierarchy.cluster(parent).children.clone().map(pair).collect::<Vec<_>>())
        };
        let worst_inner = hierarchy.at_depth(1).map(within).fold(1.0, f32::min);
        assert!(
            within(Hierarchy::ROOT) > 0.97 && worst_inner > 0.93,
            "seed {seed}: {} and {worst_inner}",
            within(Hierarchy::ROOT)
        );

        // Each square must also face the same way as the whole.
        let offset = |cluster: u32| {
            let (own, parent) = (pair(cluster), pair(hierarchy.cluster(cluster).parent));
            (own.0 - parent.0, own.1 - parent.1)
        };
        let facing = agreement(&hierarchy.at_depth(2).map(offset).collect::<Vec<_>>());
        assert!(facing > 0.9, "seed {seed}: {facing}");
    }
}
