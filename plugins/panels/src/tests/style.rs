//! The Style tab, the legend, the views and the map's own controls.

use orograph_draw::{CameraAngle, ColorScheme};
use orograph_stage::Choice;

use super::*;

#[test]
fn colour_size_label_and_height_are_picked_from_columns_and_measures() {
    let mut window = window(&[]);
    for (list, option) in [
        ("Colour", "age"),
        ("Palette", "Viridis"),
        ("Size", "Betweenness"),
        ("Label", "post"),
        ("Height", "age"),
    ] {
        choose(&mut window, list, option);
    }
    click(&mut window, "Colour range, highest");
    enter(&mut window, "30");
    let Scene { settings: Settings { nodes, labels, .. }, content, .. } = &window.state().scene;
    assert_eq!(
        [&nodes.color, &nodes.color_range, &nodes.size, &labels.node_text],
        ["age", "..30", "betweenness", "post"]
    );
    assert!(
        nodes.palette == ColorScheme::Viridis
            && content.legend.titles().next() == Some("Height: average age")
    );

    open_list(&mut window, "Size");
    assert!(window.query_by_role_and_label(Role::Button, "post").is_none(), "a size is a number");
    press(&mut window, Modifiers::NONE, Key::Escape);
    choose(&mut window, "Colour", "post");
    choose(&mut window, "Height", "Degree and clusters");
    let Settings { nodes, terrain, .. } = &window.state().settings;
    assert!(nodes.color_range.is_empty() && terrain.hills > 0.0 && terrain.average == 0.0);
    window.state_mut().settings.labels = Default::default();
    window.set_size([1280.0, 900.0].into());
    window.run_steps(3);
    choose(&mut window, "Group by", "post");
    assert!(window.state().scene.cluster_names.all().contains(&"captain".into()));
}

#[test]
fn an_entry_of_the_legend_selects_or_filters() {
    let mut window = window(&[("nodes.color", "post"), ("edges.color", "kind")]);
    click(&mut window, "Legend: captain");
    assert_eq!(*window.state().settings.selection.nodes, ["0", "6", "12"]);
    window.get_by_label("Legend: captain").click_secondary();
    window.run_steps(4);
    click(&mut window, "Hide these");
    assert!(window.state().scene.filter().unwrap().node_count == 15 && !shows(&window, "Legend: captain"));

    window.state_mut().settings.filter = Default::default();
    window.run_steps(3);
    for left in [Some(2), None] {
        click(&mut window, "Legend: radio");
        assert_eq!(window.state().scene.filter().map(|mask| mask.edge_count), left);
    }
    window.state_mut().settings.nodes.color = "age".into();
    window.run_steps(3);
    click(&mut window, "Legend: age from 33.6");
    assert_eq!(*window.state().settings.selection.nodes, ["14", "15", "16", "17"]);
}

#[test]
fn a_world_map_is_offered_for_nodes_with_coordinates() {
    assert!(!shows(&window(&[]), "Make a world map"));
    let gml = "graph [ node [ id 0 lat 51 lon 0 ] node [ id 1 lat 41 lon -74 ] node [ id 2 lat 36 lon 140 ] edge [ source 0 target 1 ] ]";
    let mut window = window_on(gml, [1280.0, 900.0], &[]);
    click(&mut window, "Make a world map");
    assert!(window.state().scene.map.layout.frame.unwrap().is_geographic() && shows(&window, "Cut at"));
    assert_eq!(window.state().settings.camera.angle, orograph_draw::CameraAngle::Top);
    window.state_mut().settings.terrain.height = 0.7;
    choose(&mut window, "Layout", "Nested circles");
    let Settings { nodes, terrain, .. } = &window.state().settings;
    assert_eq!((nodes.scale, terrain.height), (1.0, 0.7), "only what the user set outlasts the map");
    assert!(window.state().scene.map.layout.frame.is_none() && !shows(&window, "not used"));
    window.state_mut().settings.layout.x = "lon".into();
    window.run_steps(3);
    assert!(shows(&window, "The coordinates are not used, since the layout is circles"));
}

#[test]
fn views_are_chosen_from_a_strip_with_their_questions() {
    let mut window = window(&[]);
    click_all(&mut window, &["View: Landscape", "Treemap: How is a quantity shared out?"]);
    assert!(window.state().scene.settings.view.kind.name() == "treemap" && !shows(&window, "What surrounds"));
    assert!(shows(&window, "Box area by") && !shows(&window, "Smoothing"));
}

#[test]
fn the_buttons_on_the_map_steer() {
    let mut window = window(&[]);
    click_all(&mut window, &["Zoom in", "Turn to the north", "Look from the top", "Look from below"]);
    let expected = [
        Travel::Zoom(0.625),
        Travel::North,
        Travel::Angle(CameraAngle::Top),
        Travel::Angle(CameraAngle::Below),
    ];
    assert_eq!(requests(&mut window), expected.map(Request::Travel));
}

#[test]
fn a_right_click_gives_the_menu_of_what_is_under_it() {
    let mut window =
        window(&[("labels.nodes", "false"), ("labels.clusters", "false"), ("camera.angle", "top")]);
    let right_click = |window: &mut Window, find: &dyn Fn(Picked) -> bool| {
        let App { scene, frames, panels, .. } = window.state_mut();
        let mut pixels = (0..128 * 360).map(|place: u16| {
            bevy::math::Vec2::new(f32::from(place % 128) * 10.0, f32::from(place / 128) * 2.0)
        });
        panels.context_click =
            pixels.find(|&pixel| frames.frame().pick(&scene.view_context(), pixel).is_some_and(find));
        window.run_steps(4);
    };
    right_click(&mut window, &|picked| picked == Picked::Mark(Thing::Node(3)));
    click(&mut window, "Path from here");
    assert!(window.state().settings.path.from == "3" && !shows(&window, "Path to here"));
    right_click(&mut window, &|picked| matches!(picked, Picked::Line { edge: Some(_), .. }));
    assert!(shows(&window, "List its edges"));
    click(&mut window, "Hide");
    assert_eq!(window.state().settings.filter.hidden_edges.len(), 2);
    right_click(&mut window, &|picked| matches!(picked, Picked::Ground(_, Some(_))));
    click(&mut window, "Keep only this");
    assert_eq!(window.state().scene.filter().unwrap().node_count, 6);
}
