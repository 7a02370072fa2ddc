//! Labels that were made for a URL, such as `Caf%C3%A9_society`, as people read them.

use std::borrow::Cow;

use orograph_stage::thinned;
use percent_encoding::percent_decode_str;

use crate::{Graph, Texts};

const SAMPLED: usize = 4000;
/// Underscores stand for spaces if this share of the labels that have any are titles. Names in code are not.
const TITLE_SHARE: f32 = 0.7;

fn decoded(label: &str) -> Cow<'_, str> {
    let decoded = percent_decode_str(label).decode_utf8().ok();
    decoded.filter(|text| !text.contains(char::is_control)).unwrap_or(label.into())
}

#[doc(hidden)]
impl Graph {
    /// The label of each node without percent-encoding and with spaces for underscores, if the labels as a whole were
    /// encoded so. Labels that have spaces were not.
    pub fn readable_labels(&self) -> Option<Texts> {
        let nodes = Vec::from_iter(0..self.node_count() as u32);
        let sample = Vec::from_iter(thinned(&nodes, SAMPLED).map(|&node| self.label(node)));
        if sample.iter().any(|label| label.contains(' ')) {
            return None;
        }
        let joined = Vec::from_iter(sample.iter().filter(|label| label.contains('_')));
        let is_title = |label: &&&&str| {
            let starts_so =
                label.starts_with(char::is_uppercase) && label.chars().nth(1).is_some_and(char::is_lowercase);
            starts_so
                && !label.contains("::")
                && label.rsplit('_').next().is_some_and(|word| word.contains(char::is_alphabetic))
        };
        let has_titles = joined.iter().filter(is_title).count() as f32 > TITLE_SHARE * joined.len() as f32;
        let readable = |node: u32| {
            let label = decoded(self.label(node));
            if has_titles && label.trim_matches('_') == label {
                label.replace('_', " ").into()
            } else {
                label
            }
        };
        (has_titles || sample.iter().any(|label| decoded(label) != *label))
            .then(|| nodes.into_iter().map(readable).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readable(labels: &[&str]) -> Option<String> {
        let mut graph = Graph::from_edges(labels.len() as u32, Vec::new());
        graph.labels = labels.iter().collect();
        graph.readable_labels().map(|labels| Vec::from_iter(labels.iter()).join("|"))
    }

    #[test]
    fn titles_from_urls_are_decoded_and_other_labels_are_left_alone() {
        let titles = ["Caf%C3%A9_society", "New_York", "100%", "Bad_%FF", "Bell_%07"];
        assert_eq!(readable(&titles).unwrap(), "Café society|New York|100%|Bad %FF|Bell %07");
        assert_eq!(readable(&["a%20b", "read_file"]).unwrap(), "a b|read_file");
        for labels in [
            ["read_file", "Vec"],
            ["Vec::from_iter", "Map::into_keys"],
            ["TP53_HUMAN", "MDM2_HUMAN"],
            ["Node_1", "Node_2"],
            ["50%25 off", "New_York"],
        ] {
            assert_eq!(readable(&labels), None);
        }
    }
}
