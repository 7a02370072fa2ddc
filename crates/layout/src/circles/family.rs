//! Arranges the children of one cluster in the unit circle: forces first, then the blow-up.

use fastrand::Rng;
use glam::{Vec2, Vec3};
use orograph_graph::Link;
use orograph_stage::{Cancelled, Progress};

use super::blow_up::{self, Bounds};
use super::{levelling, smoothing};
use crate::forces::{Anchor, Facing, System};
use crate::{Ball, Circle, LayoutSettings};

/// Pulls are scaled to this sum for each child, so that every family meets the centre force alike.
const PULL_PER_CHILD: f32 = 1.5;
/// Uncles pull this much harder on clusters than on nodes, whose neighbours matter more.
const CLUSTER_UNCLE_FACTOR: f32 = 3.0;
/// The share of a cluster's repulsion that comes from its links and not from its size.
const MASS_BY_LINKS: f32 = 0.4;

/// Families of fewer or more children than these get fewer steps.
const FEW: usize = 8;
const MANY: usize = 2000;

/// The plane or space, and the steps that only the plane needs.
pub trait Room: Facing {
    /// The children of the root as islands.
    fn islands(
        _: &Family<Self>,
        _: &LayoutSettings,
        _: &mut Rng,
        _: &Progress,
    ) -> Result<Option<Vec<Ball<Self>>>, Cancelled> {
        Ok(None)
    }

    /// Takes the twists out of random starts. In space the forces do.
    fn unfold(_: &mut [Self], _: &[Link]) {}
}

impl Room for Vec3 {}

impl Room for Vec2 {
    fn islands(
        family: &Family<Self>,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Option<Vec<Circle>>, Cancelled> {
        family.archipelago(settings, rng, progress).map(Some)
    }

    fn unfold(positions: &mut [Self], links: &[Link]) {
        smoothing::smooth(positions, links, 0.8);
    }
}

/// The children of one cluster, and what pulls on them.
pub struct Family<P> {
    /// The number of nodes in each child.
    pub sizes: Vec<f32>,
    /// Where the file put each child, or nothing.
    pub starts: Vec<P>,
    pub links: Vec<Link>,
    pub anchors: Vec<Anchor<P>>,
    pub is_root: bool,
    pub is_lowest: bool,
}

impl<P: Room> Family<P> {
    /// The circle of each child. For nodes only the centres matter.
    pub fn arrange(
        self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<Ball<P>>, Cancelled> {
        if self.is_lowest {
            let mut positions = self.settle(settings, rng, progress)?;
            if positions.len() <= MANY {
                return blow_up::space_nodes(&positions, progress);
            }
            levelling::level(&mut positions, 0.99, rng);
            return Ok(positions.into_iter().map(|position| Ball::new(position, 0.0)).collect());
        }
        let fill = Some(settings.fill).filter(|&fill| fill > 0.0);
        if self.is_root
            && let Some(mut circles) = P::islands(&self, settings, rng, progress)?
            && blow_up::fit(&mut circles, fill)
        {
            return Ok(circles);
        }
        let mut circles = blow_up::pack(
            &self.settle(settings, rng, progress)?,
            &self.sizes,
            &self.links,
            &self.anchors,
            Bounds::Round(fill),
            progress,
        )?;
        blow_up::fit(&mut circles, fill);
        // Packing moves large circles a long way, so the best turn has to be found again.
        let turn = P::facing(&self.anchors, |child| circles[child].centre);
        circles.iter_mut().for_each(|circle| circle.centre = turn * circle.centre);
        Ok(circles)
    }

    /// Positions in the unit circle at which the forces balance.
    pub fn settle(
        &self,
        settings: &LayoutSettings,
        rng: &mut Rng,
        progress: &Progress,
    ) -> Result<Vec<P>, Cancelled> {
        let count = self.sizes.len();
        if count <= 1 {
            return Ok(vec![P::ZERO; count]);
        }
        let (mut links, mut anchors) = (self.links.clone(), self.anchors.clone());
        if self.is_lowest {
            // Weights of single edges span orders of magnitude; undamped they would pile their nodes up.
            links
                .iter_mut()
                .map(|link| &mut link.weight)
                .chain(anchors.iter_mut().map(|a| &mut a.weight))
                .for_each(|weight| *weight = weight.sqrt());
        }
        let total: f32 = if links.is_empty() {
            anchors.iter().map(|a| a.weight).sum()
        } else {
            links.iter().map(|l| l.weight).sum()
        };
        let scale = PULL_PER_CHILD * count as f32 / total;
        links.iter_mut().for_each(|link| link.weight *= scale);
        let uncle_scale =
            scale * settings.uncle_pull * if self.is_lowest { 1.0 } else { CLUSTER_UNCLE_FACTOR };
        anchors.iter_mut().for_each(|anchor| anchor.weight *= uncle_scale);

        let mut positions = self.first_positions(rng);
        if self.starts.is_empty() && !self.is_lowest && count >= FEW && !links.is_empty() {
            P::unfold(&mut positions, &links);
        }
        let steps = self.steps(settings);
        System { masses: &self.masses(&links), links: &links, anchors: &anchors }.settle(
            &mut positions,
            steps,
            progress,
        )?;
        Ok(positions)
    }

    /// A few children settle in few steps. A vast cluster of nodes is a star or the like, which no number of
    /// steps would give a shape.
    fn steps(&self, settings: &LayoutSettings) -> u32 {
        let count = self.sizes.len() as f32;
        let factor = if self.is_lowest { (MANY as f32 / count).sqrt().clamp(0.15, 1.0) } else { 2.0 };
        (settings.steps as f32 * factor * (count / FEW as f32).min(1.0)).ceil() as u32
    }

    /// How hard each child repels, 1 on average. The thesis weighs by node count alone, which
    /// drives large clusters with few links to the rim; counting links too keeps them among their peers.
    fn masses(&self, links: &[Link]) -> Vec<f32> {
        let mut strengths = vec![0.0; self.sizes.len()];
        links.iter().for_each(|link| {
            [link.from, link.to].into_iter().for_each(|end| strengths[end as usize] += link.weight)
        });
        let by_links = if links.is_empty() || self.is_lowest { 0.0 } else { MASS_BY_LINKS };
        let count = self.sizes.len() as f32;
        let (size, strength) =
            (self.sizes.iter().sum::<f32>(), strengths.iter().sum::<f32>().max(f32::MIN_POSITIVE));
        let mass = |(own_size, own_strength): (&f32, f32)| {
            (1.0 - by_links) * own_size / size + by_links * own_strength / strength
        };
        self.sizes.iter().zip(strengths).map(mass).map(|share| share * count).collect()
    }

    /// The file's positions if it has any, with enough noise to part equal ones; else just noise.
    fn first_positions(&self, rng: &mut Rng) -> Vec<P> {
        let points = self.starts.iter().map(|&start| Ball::new(start, 0.0));
        let bounds = Ball::around(points.clone());
        if bounds.radius < 1e-6 {
            return self.sizes.iter().map(|_| Ball::<P>::UNIT.random_point(rng) * 0.8).collect();
        }
        points.map(|point| Ball::new(bounds.inward(point).centre * 0.7, 0.1).random_point(rng)).collect()
    }
}
