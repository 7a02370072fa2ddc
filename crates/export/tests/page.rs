//! What a web page holds, judged by unpacking its blocks. `tests/web` opens pages in a browser.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::UVec2;
use orograph_atlas::{Atlas, Column, Graph, Keyframe, Progress, Scene, Settings, Target, Values};
use orograph_export::{ExportError, Framing};

/// A ring of groups of ten. Each node has an `email`, a `team`, and `extra` edges to far nodes.
fn scene_of(count: u32, extra: u32, changes: &[(&str, &str)]) -> Scene {
    let far =
        |node: u32, step: u32| (node.wrapping_mul(2_654_435_761).wrapping_add(step * 40_503) >> 7) % count;
    let edges = (0..count).flat_map(|node| {
        let near = (node / 10 * 10..node).chain([(node + 1) % count]);
        near.chain((0..extra).map(move |step| far(node, step * step * 977))).map(move |other| [node, other])
    });
    let mut graph = Graph::from_edges(count, edges.collect());
    let texts = |name: &str, text: &dyn Fn(u32) -> String| {
        Column::new(name, Values::Texts((0..count).map(text).collect()))
    };
    graph.node_columns = vec![
        texts("email", &|node| {
            format!("secret{node}-{:x}@example.org", u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15))
        }),
        texts("team", &|node| ["red", "blue"][(node / 10 % 2) as usize].into()),
    ];
    let mut settings = Settings::default();
    for (key, value) in [("terrain.grid_power", "7")].iter().chain(changes) {
        settings.set(key, value).unwrap();
    }
    Atlas::of_graph("ring", graph, None).unwrap().scene(&settings, &Progress::default()).unwrap()
}

struct Page {
    html: String,
    remarks: String,
    blocks: BTreeMap<String, Vec<u8>>,
}

impl Page {
    fn with_progress(scene: &Scene, progress: &Progress) -> Result<Self, ExportError> {
        let framing = Framing { size: UVec2::new(960, 540), seen: None };
        let (output, mut html) =
            (orograph_export::scene(scene, Path::new("map.html"), framing, progress)?.remove(0), Vec::new());
        output.write(&mut html).unwrap();
        let html = String::from_utf8(html).unwrap();
        let block = |text: &str| {
            let (name, data) = text.split_once("</script>").unwrap().0.split_once("\">").unwrap();
            let mut bytes = Vec::new();
            flate2::read::ZlibDecoder::new(&STANDARD.decode(data).unwrap()[..])
                .read_to_end(&mut bytes)
                .unwrap();
            (name.into(), bytes)
        };
        Ok(Self {
            blocks: html.split(" id=\"block:").skip(1).map(block).collect(),
            remarks: output.remarks.all().map(|sentence| format!("{sentence}\n")).collect(),
            html,
        })
    }

    fn of(scene: &Scene) -> Result<Self, ExportError> {
        Self::with_progress(scene, &Progress::default())
    }

    fn holds(&self, text: &str) -> bool {
        self.html.contains(text)
            || self.blocks.values().any(|bytes| String::from_utf8_lossy(bytes).contains(text))
    }

    fn labels(&self) -> Vec<String> {
        serde_json::from_slice(&self.blocks["nodes.label"]).unwrap()
    }

    fn integers(&self, name: &str) -> Vec<i32> {
        let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, byte| word << 7 | u32::from(byte & 127));
        self.blocks[name]
            .split_inclusive(|&byte| byte < 128)
            .map(word)
            .map(|word| (word >> 1) as i32 ^ -((word & 1) as i32))
            .collect()
    }

    /// The ends of each edge, by the numbers that they have in the graph.
    fn edges(&self) -> Vec<[u32; 2]> {
        let (nodes, mut gaps) = (
            Vec::from_iter(self.labels().iter().map(|label| label.parse::<u32>().unwrap())),
            self.integers("edges.gap").into_iter(),
        );
        let mut edges = Vec::new();
        for (low, count) in self.integers("edges.count").into_iter().enumerate() {
            let mut high = low;
            for gap in gaps.by_ref().take(count as usize) {
                high += gap as usize;
                edges.push([nodes[low].min(nodes[high]), nodes[low].max(nodes[high])]);
            }
        }
        edges.sort_unstable();
        edges
    }
}

fn distinct_edges(scene: &Scene) -> Vec<[u32; 2]> {
    let passing = scene.map().graph().edges.iter().filter(|ends| ends.iter().all(|&end| scene.passes(end)));
    let mut edges = Vec::from_iter(passing.map(|&[a, b]| [a.min(b), a.max(b)]));
    edges.sort_unstable();
    edges.dedup();
    edges
}

#[test]
fn a_page_has_the_nodes_and_edges_that_pass_the_filter_and_no_others() {
    let scene = scene_of(200, 2, &[("filter.categories", "team=red")]);
    let page = Page::of(&scene).unwrap();
    assert_eq!(page.labels().len(), 100);
    assert_eq!(page.edges(), distinct_edges(&scene));
    assert!(page.holds("secret3-") && !page.holds("secret13-"));
    assert!(!page.remarks.contains("room"), "{}", page.remarks);
}

#[test]
fn only_the_chosen_attributes_go_in() {
    let page = |chosen: &str| Page::of(&scene_of(50, 0, &[("page.attributes", chosen)]));
    assert!(page("all").unwrap().remarks.contains("email, team"));
    let (some, none) = (page("team,pagerank,team").unwrap(), page("none").unwrap());
    assert!(
        some.remarks.contains("attributes: team, pagerank.")
            && some.holds("\"blue\"")
            && !some.holds("@example.org")
    );
    assert!(!none.holds("@example.org") && !none.blocks.keys().any(|name| name.starts_with("attribute")));
    let error = page("emial").err().unwrap().to_string();
    assert!(error.contains("page.attributes") && error.contains("email, team"), "{error}");
}

#[test]
fn captions_and_the_account_name_no_node_that_the_page_holds_back() {
    let mut scene = scene_of(
        50,
        0,
        &[("labels.node_text", "team"), ("page.attributes", "none"), ("filter.hidden", "31")],
    );
    let page = Page::of(&scene).unwrap();
    let leaders = ["red and red", "red and blue", "blue and red", "blue and blue"];
    assert!(leaders.iter().any(|leaders| page.holds(&format!("led by {leaders}"))));
    assert!(page.remarks.contains("Check the names of clusters"));

    scene.settings.keyframes = vec![Keyframe::at(Target::Node("31".into()))];
    let page = Page::of(&scene).unwrap();
    assert!(
        page.html.contains("It has no tour.")
            && !page.html.contains("`31`")
            && page.remarks.contains("hides `31`")
    );
}

#[test]
fn a_page_keeps_to_its_budget_and_says_what_it_left_out() {
    let mut scene = scene_of(30_000, 12, &[]);
    let (all, whole) = (distinct_edges(&scene), Page::of(&scene).unwrap());
    assert_eq!(whole.edges(), all);

    scene.settings.page.megabytes = whole.html.len() as f32 / 1e6 - 1.0;
    let page = Page::of(&scene).unwrap();
    let (size, edges) = (page.html.len() as f32 / 1e6, page.edges());
    assert!((0.9..=1.0).contains(&(size / scene.settings.page.megabytes)), "{size}");
    let held = format!(
        "{} of the {} distinct edges",
        orograph_stage::grouped(edges.len()),
        orograph_stage::grouped(all.len())
    );
    for said in [&held, "no room for these attributes: email."] {
        assert!(page.remarks.contains(said) && page.html.contains(said), "{}", page.remarks);
    }
    assert!(
        page.html.contains("not all are in this page") && !whole.html.contains("not all are in this page")
    );
    assert!(edges.iter().all(|edge| all.binary_search(edge).is_ok()));
    let linked = std::collections::BTreeSet::from_iter(edges.as_flattened());
    assert_eq!(linked.len(), page.labels().len(), "every node keeps an edge");

    scene.settings.page.megabytes = 1.0;
    assert!(Page::of(&scene).err().unwrap().to_string().contains("page.megabytes"));
}

#[test]
fn the_title_stays_text_even_if_it_looks_like_a_slot_of_the_template() {
    let page = Page::of(&scene_of(20, 0, &[("page.title", "</title><script>{{script}}")])).unwrap();
    assert!(page.html.contains("<title>&lt;/title&gt;&lt;script&gt;{{script}}</title>"));
}

#[test]
fn a_page_has_the_same_bytes_on_any_number_of_threads() {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Page::of(&scene_of(2000, 1, &[])).unwrap().html)
    };
    assert!(on(1) == on(3));
}

#[test]
fn another_view_is_refused_and_the_work_can_be_cancelled() {
    let error = Page::of(&scene_of(20, 0, &[("view.kind", "treemap")])).err().unwrap().to_string();
    assert!(error.contains("only the landscape"), "{error}");
    let progress = Progress::default();
    progress.cancel();
    assert!(Page::with_progress(&scene_of(20, 0, &[]), &progress).is_err());
}
