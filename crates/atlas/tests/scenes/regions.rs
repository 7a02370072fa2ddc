//! The regions layout and the names of clusters, through the whole pipeline.

use orograph_atlas::{Map, write_project};
use orograph_draw::shader_constants::{CELL_GRID_EXTENT, IS_LAST_SIDE};
use orograph_query::Thing;

use crate::*;

const REGIONS: (&str, &str) = ("layout.method", "regions");

fn of_bytes(name: &str, bytes: &[u8]) -> Atlas {
    Atlas::new(Source::Memory(name.into(), bytes.into()))
}

#[test]
fn the_bins_of_the_shader_lead_every_node_to_its_own_clusters() {
    let scene = scene(&mut communities(3000), &[REGIONS]);
    let (borders, layout) = (&scene.content.borders, &scene.map.layout);
    let warp = &layout.cells.as_ref().unwrap().warp;
    // The records of clusters are in their order, and sides refer to them.
    let listed = &borders.cells[(borders.side * borders.side + 1) as usize..];
    let owner = |code: u32| borders.records[(code & !IS_LAST_SIDE) as usize][2];
    let owners =
        Vec::from_iter(std::collections::BTreeSet::from_iter(listed.iter().map(|&code| owner(code))));
    assert_eq!(owners.len() + 1, layout.circles.len());
    for (rank, point) in (0..).zip(layout.positions.iter().map(|&position| warp.straighten(position))) {
        let bin = ((point / CELL_GRID_EXTENT + 1.0) * 0.5 * borders.side as f32).as_uvec2();
        let index = (bin.y * borders.side + bin.x) as usize;
        let list = &borders.cells[borders.cells[index] as usize..borders.cells[index + 1] as usize];
        let is_inside = |&code: &u32| {
            let [normal, offset, ..] = borders.records[(code & !IS_LAST_SIDE) as usize];
            let [x, y] = [normal, normal >> 16].map(|part| f32::from(part as i16) / 32767.0);
            f32::from_bits(offset) > x * point.x + y * point.y
        };
        let around =
            list.split_inclusive(|code| code & IS_LAST_SIDE != 0).filter(|sides| sides.iter().all(is_inside));
        let found = around.rev().map(|sides| owners.binary_search(&owner(sides[0])).unwrap() as u32 + 1);
        let hierarchy = &scene.map.hierarchy;
        assert!(found.chain([0]).eq(hierarchy.lineage(hierarchy.lowest_at(rank))));
    }
}

#[test]
fn a_range_rises_inside_each_region_with_valleys_along_its_border() {
    let scene = scene(&mut communities(3000), &[REGIONS]);
    let (layout, level) = (&scene.map.layout, |point: glam::Vec2| terrain(&scene).level_at(point));
    assert!(layout.positions.iter().all(|&position| level(position) > 0.0));
    let large = scene.map.hierarchy.at_depth(1).filter(|&top| scene.map.hierarchy.cluster(top).size() > 30);
    assert!(large.clone().count() > 5);
    for region in large.map(|top| layout.region(top)) {
        let border = region.outline(50);
        let mean = border.iter().map(|&point| level(point)).sum::<f32>() / border.len() as f32;
        assert!(mean > 0.0 && level(region.anchor()) > 2.0 * mean);
    }
}

#[test]
fn regions_survive_a_project_and_a_cluster_taken_alone() {
    let mut atlas = communities(1000);
    let whole = scene(&mut atlas, &[REGIONS]);
    let mut bytes = Vec::new();
    write_project(&mut bytes, &whole).unwrap();
    assert!(scene(&mut of_bytes("work.oro", &bytes), &[REGIONS]).map.layout == whole.map.layout);

    let alone = scene(&mut atlas, &[REGIONS, ("hierarchy.alone", &whole.cluster_names.reference(1))]);
    let Map { layout, hierarchy, .. } = &alone.map;
    assert!(layout.cells.is_some());
    assert!(
        (0..).zip(&layout.positions).all(|(rank, &at)| layout.region(hierarchy.lowest_at(rank)).contains(at))
    );
}

#[test]
fn a_project_of_version_3_opens_whole() {
    let mut atlas = of_bytes("work.oro", &std::fs::read("tests/fixtures/project-3.oro").unwrap());
    let settings = atlas.saved_settings().unwrap().unwrap();
    let Map { layout, hierarchy, .. } = atlas.lay_out(&settings, &Default::default()).unwrap();
    assert!(layout.cells.is_some() && hierarchy.depth() > 0);
    assert!(
        (0..).zip(&layout.positions).all(|(rank, &at)| layout.region(hierarchy.lowest_at(rank)).contains(at))
    );
}

#[test]
fn the_ground_takes_the_colours_of_the_nodes_on_it() {
    let nodes = String::from_iter(
        (0..20).map(|node| format!("node [ id {node} side \"{}\" ] ", ["west", "east"][node / 10])),
    );
    let edges =
        String::from_iter((0..20).map(|node| format!("edge [ source {node} target {} ] ", node / 10 * 10)));
    let mut atlas = of_bytes("sides.gml", format!("graph [ {nodes} {edges} ]").as_bytes());
    let scene = scene(&mut atlas, &[REGIONS, ("nodes.color", "side")]);
    let (marks, hierarchy) = (&scene.content.nodes, &scene.map.hierarchy);
    assert!(marks.colors_ground && marks.colors[0] != marks.colors[19]);
    assert!((0..20).all(|rank| marks.ground_colors[hierarchy.lowest_at(rank) as usize]
        == orograph_draw::ground_tint(marks.colors[rank as usize])));
}

#[test]
fn former_names_and_encoded_labels_still_find_their_things() {
    let edges = "Caf%C3%A9_society Jazz_age\nCaf%C3%A9_society Art_deco\nCaf%C3%A9_society Flapper\nOak Elm\nOak Ash\n";
    let mut atlas = of_bytes("links.txt", edges.as_bytes());
    let scene = scene(
        &mut atlas,
        &[("selection.clusters", "Caf%C3%A9_society"), ("path.from", "Jazz age"), ("path.to", "Art_deco")],
    );
    let network = scene.network();
    assert_eq!(
        (network.name(Thing::Node(0)), network.graph.ids.get(0)),
        ("Café society", "Caf%C3%A9_society")
    );
    assert_eq!(
        (network.name(Thing::Cluster(2)), &scene.selection.things[..]),
        ("Oak · Elm · Ash", &[Thing::Cluster(1)][..])
    );
    let first =
        |query: &str| network.search(query, 1, None).pop().filter(|hit| hit.is_exact).map(|hit| hit.thing);
    assert_eq!(
        [first("cluster:Oak"), first("Oak"), first("café society")],
        [Thing::Cluster(2), Thing::Node(4), Thing::Node(0)].map(Some)
    );
}

fn has_regions(atlas: &mut Atlas, changes: &[(&str, &str)]) -> bool {
    atlas.lay_out(&settings(changes), &Default::default()).unwrap().layout.cells.is_some()
}

#[test]
fn auto_is_regions_in_the_landscape_unless_only_circles_will_do() {
    let mut atlas = communities(300);
    assert!(has_regions(&mut atlas, &[]));
    for change in [("layout.fill", "0.25"), ("edges.shape", "bundles"), ("view.kind", "surfaces")] {
        assert!(!has_regions(&mut atlas, &[change]) && has_regions(&mut atlas, &[change, REGIONS]));
    }
    atlas.prefer_circles();
    assert!(has_regions(&mut atlas, &[REGIONS]));
    let (map, mut bytes) = (atlas.lay_out(&settings(&[]), &Default::default()).unwrap(), Vec::new());
    assert_eq!(map.layout, scene(&mut communities(300), &[("layout.method", "circles")]).map.layout);
    orograph_formats::write_cgl(&mut bytes, map.graph(), &map.hierarchy, &map.layout).unwrap();
    let mut stored = of_bytes("map.cgl", &bytes);
    assert!(!has_regions(&mut stored, &[]) && !has_regions(&mut stored, &[("cluster.method", "louvain")]));
    assert!(has_regions(&mut stored, &[REGIONS]));
}

#[test]
fn a_project_that_was_saved_with_circles_under_auto_keeps_them() {
    let mut atlas = communities(300);
    atlas.prefer_circles();
    let mut saved = scene(&mut atlas, &[("layout.seed", "7")]);
    // No layout with the saved seed is like this one, so it cannot have been made again.
    saved.settings = settings(&[]);
    let mut bytes = Vec::new();
    write_project(&mut bytes, &saved).unwrap();
    let mut project = of_bytes("old.oro", &bytes);
    for view in ["landscape", "surfaces"] {
        assert_eq!(scene(&mut project, &[("view.kind", view)]).whole.layout, saved.map.layout);
    }
    assert!(has_regions(&mut project, &[REGIONS]));
}
