//! The command palette, the list of settings, and use by keyboard.

use egui_kittest::kittest::NodeT;

use super::*;

fn run(window: &mut Window, query: &str) {
    press(window, Modifiers::COMMAND, Key::K);
    enter(window, query);
}

#[test]
fn the_palette_runs_commands_and_changes_settings() {
    let mut window = window(&[]);
    press(&mut window, Modifiers::COMMAND, Key::K);
    assert!(shows(&window, "Export a picture") && window.state().claimed.has_keyboard);
    press(&mut window, Modifiers::NONE, Key::Escape);
    for query in ["color post", "night", "contour", "shw evrythng"] {
        run(&mut window, query);
    }
    let Settings { nodes, look, keyframes, .. } = &window.state().settings;
    assert!(
        nodes.color == "post"
            && look.theme == orograph_draw::Theme::Night
            && look.contours
            && keyframes.is_empty()
    );
    assert!(requests(&mut window) == [Request::Travel(Travel::Home)] && !window.state().claimed.has_keyboard);

    run(&mut window, "terrain.erosion");
    press(&mut window, Modifiers::NONE, Key::ArrowRight);
    assert!(window.state().settings.terrain.erosion > 1.0, "the setting has the keyboard");
}

#[test]
fn settings_are_searched_marked_and_reset_and_keys_of_clusters_stay_hidden() {
    let mut window = window(&[("terrain.sigma", "2"), ("look.contours", "true")]);
    click_all(&mut window, &["Settings", "3 changed"]);
    assert!(shows(&window, "Smoothing") && shows(&window, "terrain.sigma") && !shows(&window, "Erosion"));
    click(&mut window, "Reset Smoothing");
    assert!(window.state().settings.terrain.sigma == 1.0 && window.state().settings.look.contours);
    click_all(&mut window, &["2 changed", "Search the settings"]);
    write(&mut window, "gullies");
    assert!(shows(&window, "Erosion") && !shows(&window, "Contour lines"));

    let app = window.state_mut();
    app.settings.selection.select([Thing::Cluster(1)], false, &app.scene.network());
    run(&mut window, "selection.clusters");
    let has_key = |window: &Window| {
        let mut nodes = window.query_all_by(|_| true);
        nodes.any(|node| {
            [node.accesskit_node().label(), node.value()].iter().flatten().any(|text| text.contains('@'))
        })
    };
    assert!(shows(&window, "Copy its key") && !has_key(&window));
    click(&mut window, "Show 1 item with cluster keys");
    assert!(has_key(&window));
}

#[test]
fn the_keyboard_alone_colours_the_nodes_and_gets_back_to_the_map() {
    let mut window = window(&[("selection.nodes", "Red0")]);
    let tab_to = |window: &mut Window, role: Role, name: &str| {
        let is_there =
            |window: &Window| window.query_all_by_role_and_label(role, name).any(|node| node.is_focused());
        assert!(
            (0..60).any(|_| is_there(window) || {
                press(window, Modifiers::NONE, Key::Tab);
                false
            }),
            "Tab never reaches {name}"
        );
        press(window, Modifiers::NONE, Key::Enter);
    };
    tab_to(&mut window, Role::ComboBox, "Colour");
    tab_to(&mut window, Role::Button, "post");
    assert!(window.state().settings.nodes.color == "post" && !shows(&window, "PageRank"));
    press(&mut window, Modifiers::NONE, Key::Tab);
    press(&mut window, Modifiers::NONE, Key::Escape);
    assert!(!window.state().claimed.has_keyboard && !window.state().settings.selection.is_empty());
    press(&mut window, Modifiers::SHIFT, Key::F10);
    tab_to(&mut window, Role::Button, "Select with neighbours");
    assert_eq!(window.state().settings.selection.grow, 1);
}
