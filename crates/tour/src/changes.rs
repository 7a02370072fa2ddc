//! The settings of a tour over time.
//!
//! A number below the layout glides, and so do lenses that are pinned to points. Any other change would pop, so it begins a new *take*, into which
//! the one before dissolves. Whole numbers of the filter pass through a take for each step that there is time for.

use glam::FloatExt;
use orograph_atlas::Settings;
use orograph_draw::smoothstep;
use orograph_stage::{Control, Value};
use orograph_views::LensSettings;

/// The longest dissolve, and the least time for a step of a whole number, in seconds.
pub const DISSOLVE_SECONDS: f32 = 1.0;
const STEP_SECONDS: f32 = 0.4;
/// The least change in these sections gives another layout, so nothing lies between two values.
const ABRUPT: [&str; 3] = ["input.", "cluster.", "layout."];

/// A part of the tour in which only numbers change.
#[derive(Debug, Clone)]
pub struct Take {
    /// When it begins to show, and when it has covered the one before.
    pub dissolve: [f32; 2],
    settings: Settings,
}

#[derive(Debug, Clone, Default)]
pub struct Changes {
    pub takes: Vec<Take>,
    /// The keys of the numbers that glide at some time.
    gliding: Vec<String>,
    /// For each keyframe, when the travel to it begins and ends, and its settings.
    stops: Vec<([f32; 2], Settings)>,
}

impl Changes {
    /// Adds the settings of the next keyframe, and the time of the travel to it.
    pub fn push(&mut self, [start, end]: [f32; 2], settings: Settings) {
        let Some((_, before)) = self.stops.last() else {
            self.takes.push(Take { dissolve: [0.0; 2], settings: settings.clone() });
            return self.stops.push(([start, end], settings));
        };
        let (mut counts, mut is_abrupt) = (Vec::new(), start == end);
        for ((key, old), (_, new)) in
            before.values().into_iter().zip(settings.values()).filter(|(old, new)| old != new)
        {
            match (old, new) {
                (Value::Number(_), _) if !ABRUPT.iter().any(|section| key.starts_with(section)) => {
                    self.gliding.extend((!self.gliding.contains(&key)).then_some(key))
                }
                (Value::Count(old), Value::Count(new)) if key.starts_with("filter.") => {
                    counts.push((key, old, new))
                }
                _ if key == "lens.foci" && foci_between(before, &settings, 0.0).is_some() => {}
                _ => is_abrupt = true,
            }
        }
        let most_steps =
            counts.iter().map(|(_, old, new)| old.abs_diff(*new)).max().unwrap_or(u32::from(is_abrupt));
        let steps = most_steps.min(((end - start) / STEP_SECONDS).max(1.0) as u32);
        for step in 1..=steps {
            let mut stepped = if 2 * step > steps { &settings } else { before }.clone();
            for (key, old, new) in &counts {
                let count = f64::from(*old).lerp(f64::from(*new), f64::from(step) / f64::from(steps));
                _ = stepped.set(key, &count.round().to_string()); // It lies between two valid values.
            }
            let length = (end - start) / steps as f32;
            let (middle, half) = (start + length * (step as f32 - 0.5), length.min(DISSOLVE_SECONDS) / 2.0);
            self.takes.push(Take { dissolve: [middle - half, middle + half], settings: stepped });
        }
        self.stops.push(([start, end], settings));
    }

    /// The latest take that has begun at a time, and how far it covers the one before.
    pub fn take_at(&self, seconds: f32) -> (usize, f32) {
        let take = self.takes.partition_point(|take| take.dissolve[0] <= seconds).saturating_sub(1);
        let [start, end] = self.takes[take].dissolve;
        (take, if seconds >= end || take == 0 { 1.0 } else { smoothstep(start, end, seconds) })
    }

    /// The settings of a take at a time.
    pub fn settings_at(&self, take: usize, seconds: f32) -> Settings {
        let mut settings = self.takes[take].settings.clone();
        let stop = self.stops.partition_point(|([start, _], _)| *start <= seconds).saturating_sub(1);
        let [start, end] = self.stops[stop].0;
        let share = if seconds >= end { 1.0 } else { smoothstep(start, end, seconds) };
        let mut ends = [stop.saturating_sub(1), stop].map(|stop| self.stops[stop].1.clone());
        if let Some(foci) = foci_between(&ends[0], &ends[1], share) {
            settings.lens.foci = foci;
        } else if self.takes[take].dissolve[0] < start {
            // They may have glided since this take began.
            settings.lens.foci.clone_from(&ends[0].lens.foci);
        }
        for key in &self.gliding {
            let [from, to] = &mut ends;
            let controls =
                [&mut settings, from, to].map(|settings| settings.field(key).map(|field| field.control));
            if let [
                Ok(Control::Number(now, range)),
                Ok(Control::Number(from, _)),
                Ok(Control::Number(to, _)),
            ] = controls
            {
                // A number that cannot be 0 is a scale, and looks even only when it grows by a steady factor.
                let between = if *range.start() > 0.0 {
                    *from * (*to / *from).powf(share)
                } else {
                    *from + (*to - *from) * share
                };
                *now = if share == 1.0 { *to } else { between.clamp(from.min(*to), from.max(*to)) };
            }
        }
        settings
    }
}

/// The pinned lenses after a share of the way, if both settings have as many, and each stays or goes from point to point.
fn foci_between(from: &Settings, to: &Settings, share: f32) -> Option<Vec<String>> {
    let between = |(from, to): (&String, &String)| match from == to {
        true => Some(to.clone()),
        false => Some(LensSettings::focus_at(
            LensSettings::point_of(from)?.lerp(LensSettings::point_of(to)?, share),
        )),
    };
    let (from, to) = (&from.lens.foci, &to.lens.foci);
    from.iter().zip(to).map(between).collect::<Option<_>>().filter(|_| from.len() == to.len())
}
