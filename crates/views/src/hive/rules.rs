//! The rules that send each node to an axis, such as `source` or `clustering < 0.5 & kind = gene`.

use orograph_measure::edges_at;
use orograph_query::{Network, Numbers};
use orograph_stage::{Progress, StageError};

const KEY: &str = "hive.axes";
const REMEDY: &str = "write source, sink, both, rest, or a comparison such as degree >= 10 or kind = gene, and join them with &";
/// Operators of two characters come first, since the others are parts of them.
const RELATIONS: [(&str, fn(f64, f64) -> bool); 7] = [
    ("<=", |a, b| a <= b),
    (">=", |a, b| a >= b),
    ("!=", |a, b| a != b && !a.is_nan()),
    ("==", |a, b| a == b),
    ("<", |a, b| a < b),
    (">", |a, b| a > b),
    ("=", |a, b| a == b),
];
/// A default rule is of use only if each of its axes gets this share of the nodes.
const LEAST_SHARE: f64 = 0.005;

/// The axis of a node that meets no rule.
pub const NO_AXIS: u8 = u8::MAX;

/// Answers what rules ask about the nodes.
pub struct RuleEvaluator<'a> {
    pub network: &'a Network<'a>,
    pub progress: &'a Progress,
}

impl<'a> RuleEvaluator<'a> {
    /// A measure or a numeric column.
    pub fn numbers(&self, name: &str, key: &'static str) -> Result<Numbers<'a>, StageError> {
        self.network.numbers(name, None, key, self.progress)
    }

    /// For each node, the first rule that it meets.
    pub fn axes(&self, rules: &[String]) -> Result<Vec<u8>, StageError> {
        let mut axes = vec![NO_AXIS; self.network.graph.node_count()];
        for (axis, rule) in rules.iter().enumerate().rev() {
            let terms: Vec<Vec<bool>> =
                rule.split('&').map(|term| self.meets(term.trim())).collect::<Result<_, _>>()?;
            for (node, own) in axes.iter_mut().enumerate() {
                *own = if terms.iter().all(|term| term[node]) { axis as u8 } else { *own };
            }
        }
        Ok(axes)
    }

    fn meets(&self, term: &str) -> Result<Vec<bool>, StageError> {
        let (graph, unknown) =
            (self.network.graph, || StageError::setting(KEY, format!("`{term}` is not a rule"), REMEDY));
        if let Some(denied) = term.strip_prefix("not ") {
            return Ok(self.meets(denied.trim())?.into_iter().map(|meets| !meets).collect());
        }
        let by_ends = |wanted: [bool; 2]| {
            let counts = edges_at(self.network.subgraph(None), 0)
                .into_iter()
                .zip(edges_at(self.network.subgraph(None), 1));
            Ok(counts.map(|counts| <[f64; 2]>::from(counts).map(|count| count > 0.0) == wanted).collect())
        };
        match term.to_lowercase().as_str() {
            "source" => return by_ends([true, false]),
            "sink" => return by_ends([false, true]),
            "both" => return by_ends([true, true]),
            "rest" => return Ok(vec![true; graph.node_count()]),
            _ => {}
        }
        let found = RELATIONS.iter().filter_map(|&(sign, holds)| Some((term.find(sign)?, sign, holds)));
        let (place, sign, holds) = found.min_by_key(|&(place, ..)| place).ok_or_else(unknown)?;
        let (name, value) = (term[..place].trim(), term[place + sign.len()..].trim());
        if let Some(column) = graph.node_column(name).filter(|column| column.numbers().is_none()) {
            let is_equal = |node: usize| column.text(node) == value;
            return match sign {
                "=" | "==" | "!=" => {
                    Ok((0..graph.node_count()).map(|node| is_equal(node) != (sign == "!=")).collect())
                }
                _ => Err(StageError::setting(
                    KEY,
                    format!("`{name}` does not hold numbers"),
                    "compare it with = or !=",
                )),
            };
        }
        let numbers = self.numbers(name, KEY)?;
        let not_a_number =
            || StageError::setting(KEY, format!("`{value}` in `{term}` is not a number"), REMEDY);
        let limit: f64 = value.parse().ok().filter(|limit: &f64| !limit.is_nan()).ok_or_else(not_a_number)?;
        Ok(numbers.iter().map(|&own| holds(own, limit)).collect())
    }

    /// The first of a few sets of rules that fills all its axes: by direction, by clustering, by degree, or just one axis.
    pub fn usual_rules(&self) -> Result<Vec<String>, StageError> {
        let (adjacency, count) = (self.network.adjacency, self.network.graph.node_count());
        let mut degrees = Vec::from_iter((0..count as u32).map(|node| adjacency.degree(node)));
        degrees.sort_unstable();
        let low = degrees[count / 3];
        let above = &degrees[degrees.partition_point(|&degree| degree <= low)..];
        let high = above.get(above.len() * 2 / 3).map_or(low + 1, |&degree| degree).max(low + 1);
        let [few, many] = [format!("degree <= {low}"), format!("degree >= {high}")];
        let sets: [&[&str]; 5] = [
            &["source", "both", "sink"],
            &["degree <= 1", "clustering < 0.5", "clustering >= 0.5"],
            &["clustering < 0.25", "clustering >= 0.25 & clustering < 0.5", "clustering >= 0.5"],
            &[&few, &format!("degree > {low} & degree < {high}"), &many],
            &[&few, &format!("degree > {low}")],
        ];
        for rules in sets.map(|rules| Vec::from_iter(rules.iter().map(|&rule| rule.to_owned()))) {
            let axes = self.axes(&rules)?;
            let is_filled = |axis: u8| {
                axes.iter().filter(|&&own| own == axis).count() as f64 > LEAST_SHARE * count as f64
            };
            if (0..rules.len() as u8).all(is_filled) {
                return Ok(rules);
            }
        }
        Ok(vec!["rest".into()])
    }
}
