//! Places nodes along their axis, and finds round values to mark on it.

use orograph_scene::short;
use orograph_stage::choice;

choice! {
    /// How a value becomes a place along an axis.
    AxisScale {
        /// By its rank on that axis, so that nodes are evenly spread.
        Rank = "rank",
        /// In proportion, on one scale for all axes.
        Value = "value",
        /// By its logarithm, on one scale for all axes.
        Log = "log",
    }
}

/// A mark on an axis.
#[derive(Debug, Clone, PartialEq)]
pub struct Tick {
    /// From 0 at the inner end to 1 at the outer.
    pub place: f32,
    pub text: String,
    /// The ends of a scale matter most, and then the roundest values.
    pub priority: f32,
}

/// The values of all axes together.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    low: f64,
    high: f64,
    /// The least that is above 0.
    least: f64,
}

impl Extent {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(
            Self { low: f64::MAX, high: f64::MIN, least: f64::MAX },
            |Self { low, high, least }, value| Self {
                low: low.min(value),
                high: high.max(value),
                least: if value > 0.0 { least.min(value) } else { least },
            },
        )
    }
}

impl AxisScale {
    /// The places of some rising values, from 0 to 1, and the ticks of their axis.
    pub(super) fn spread(self, values: &[f64], Extent { low, high, least }: Extent) -> (Vec<f32>, Vec<Tick>) {
        let (Some(&first), Some(&last)) = (values.first(), values.last()) else { return Default::default() };
        let tick =
            |value: f64, place: f32, priority: f32| Tick { place, text: short(value as f32), priority };
        if self == Self::Rank {
            let place =
                |rank: usize| if values.len() == 1 { 0.5 } else { rank as f32 / (values.len() - 1) as f32 };
            // A value is marked where its run of nodes begins.
            let inner = round_values(first, last, least, true).filter_map(|(value, priority)| {
                let rank = values.partition_point(|&own| own < value);
                let is_whole_run = values[rank] == value || values[rank].fract() != 0.0;
                is_whole_run.then(|| tick(value, place(rank), priority))
            });
            let ends = [tick(first, place(0), 9.0), tick(last, place(values.len() - 1), 10.0)];
            return ((0..values.len()).map(place).collect(), ends.into_iter().chain(inner).collect());
        }
        // What has no logarithm lies one step inside the least that has.
        let (is_log, floor) = (self == Self::Log && least < high, if low > 0.0 { low } else { least / 2.0 });
        let measure = |value: f64| if is_log { value.max(floor).ln() } else { value };
        let span = measure(high) - measure(low);
        let place =
            |value: f64| if span > 0.0 { ((measure(value) - measure(low)) / span) as f32 } else { 0.5 };
        let inner = round_values(low, high, least, is_log)
            .map(|(value, priority)| tick(value, place(value), priority));
        let ends = [tick(low, place(low), 9.0), tick(high, place(high), 10.0)];
        (values.iter().map(|&value| place(value)).collect(), ends.into_iter().chain(inner).collect())
    }
}

/// Round values strictly between two others, each with its priority: by powers of ten, or at even steps.
fn round_values(low: f64, high: f64, least: f64, by_powers: bool) -> impl Iterator<Item = (f64, f32)> {
    let mut values = Vec::new();
    if by_powers && low >= 0.0 && least < high {
        let top = high.log10().floor() as i32;
        for power in ((least.log10().floor() as i32).max(top - 8)..=top).map(|power| 10f64.powi(power)) {
            values.extend(
                [(1.0, 4.0), (2.0, 3.0), (3.0, 1.0), (5.0, 3.0)]
                    .map(|(digit, priority)| (digit * power, priority)),
            );
        }
    } else if high > low {
        let power = 10f64.powf(((high - low) / 3.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|step| (high - low) / step <= 8.0)
            .unwrap_or(5.0 * power);
        values.extend((0..9).map(|count| (((low / step).ceil() + f64::from(count)) * step, 2.0)));
    }
    values.into_iter().filter(move |&(value, _)| low < value && value < high)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spread(scale: AxisScale, values: &[f64]) -> (Vec<f32>, Vec<(String, f32)>) {
        let (places, ticks) = scale.spread(values, Extent::of(values.iter().copied()));
        (places, ticks.into_iter().map(|tick| (tick.text, tick.place)).collect())
    }

    #[test]
    fn places_and_ticks_follow_the_scale() {
        let values = [1.0, 1.0, 2.0, 10.0, 100.0];
        let (places, ticks) = spread(AxisScale::Rank, &values);
        assert_eq!(places, [0.0, 0.25, 0.5, 0.75, 1.0]);
        assert_eq!(
            ticks,
            [("1", 0.0), ("100", 1.0), ("2", 0.5), ("10", 0.75)].map(|(text, at)| (text.into(), at))
        );
        let (places, ticks) = spread(AxisScale::Log, &values);
        assert!(places[3] == 0.5 && ticks.contains(&("10".into(), 0.5)));
        let (places, ticks) = spread(AxisScale::Value, &[-10.0, 0.0, 30.0]);
        assert!(places == [0.0, 0.25, 1.0] && ticks.contains(&("10".into(), 0.5)));
        assert_eq!(spread(AxisScale::Log, &[0.0, 0.0]).0, [0.5; 2]);
    }
}
