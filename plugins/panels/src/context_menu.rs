//! The menu for the node, edge, tie or region under the pointer.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Popup, Ui};
use egui_phosphor::regular as icons;
use orograph_graph::Hierarchy;
use orograph_query::{Selection, TableKind, Thing};
use orograph_scene::Picked;

use crate::command::Command;
use crate::inspector::cluster_actions;
use crate::panel_context::PanelContext;
use crate::theme;
use crate::widgets::{self, menu_item, shortened};

const MOST_LETTERS: usize = 36;

/// What a menu is about.
#[derive(Clone)]
enum Subject {
    Things(Vec<Thing>),
    /// The edges between two things.
    Between([Thing; 2]),
}

/// What the menu asks of other panels.
pub enum Asked {
    Command(Command),
    /// Hiding or keeping something that need not be selected.
    Narrow(Command, Selection),
    /// A node as the start (0) or the end (1) of the path.
    PathEnd(usize, u32),
    /// The selection in the table.
    List(TableKind),
}

#[derive(Default)]
pub struct ContextMenu {
    shown: Option<(egui::Pos2, Subject)>,
    is_new: bool,
    /// Whether its first entry should get the keyboard.
    wants_focus: bool,
}

impl ContextMenu {
    /// Opens it for what lies at a pixel.
    pub fn open_at(&mut self, context: &egui::Context, pixel: Vec2, panel: &PanelContext) {
        let view_context = panel.scene.view_context();
        let subject = match panel.state.frame.pick(&view_context, pixel) {
            Some(Picked::Line { ends, .. }) if !ends.contains(&Thing::Cluster(Hierarchy::ROOT)) => {
                Subject::Between(ends)
            }
            picked => {
                Subject::Things(picked.map(|picked| view_context.things_of(picked)).unwrap_or_default())
            }
        };
        (self.shown, self.is_new) =
            (Some((egui::pos2(pixel.x, pixel.y) / context.pixels_per_point(), subject)), true);
    }

    /// Opens it for the selection.
    pub fn open_for_selection(&mut self, at: egui::Pos2, panel: &PanelContext) {
        let selection = &panel.scene.selection;
        let subject = selection.between.as_ref().map_or_else(
            || Subject::Things(selection.things.clone()),
            |between| Subject::Between(between.ends),
        );
        (self.shown, self.is_new, self.wants_focus) = (Some((at, subject)), true, true);
    }

    pub fn show(&mut self, context: &egui::Context, panel: &mut PanelContext) -> Option<Asked> {
        let ((at, subject), id) = (self.shown.clone()?, egui::Id::new("context menu"));
        let opens = std::mem::take(&mut self.is_new).then_some(egui::SetOpenCommand::Bool(true));
        let popup = Popup::new(id, context.clone(), at, egui::LayerId::background()).open_memory(opens);
        let shown = widgets::as_menu(popup).show(|ui| {
            ui.set_min_width(190.0);
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
                // While nothing has the focus, the next widget takes it.
                ui.memory_mut(|memory| {
                    memory.focused().into_iter().for_each(|id| memory.surrender_focus(id));
                    memory.move_focus(egui::FocusDirection::Next);
                });
            }
            match &subject {
                Subject::Between(ends) => edges(ui, *ends, panel),
                Subject::Things(things) if things.is_empty() => {
                    let commands = [Command::Home, Command::Keyframe, Command::Export];
                    commands
                        .into_iter()
                        .filter_map(|command| command.menu_item(ui))
                        .last()
                        .map(Asked::Command)
                }
                Subject::Things(things) => nodes(ui, things, panel),
            }
        });
        self.shown.take_if(|_| shown.is_none());
        shown?.inner
    }
}

fn heading(ui: &mut Ui, kind: &str, name: &str) {
    ui.label(egui::RichText::new(kind).small().weak());
    ui.add(egui::Label::new(theme::strong(name)).extend());
    ui.separator();
}

fn nodes(ui: &mut Ui, things: &[Thing], panel: &mut PanelContext) -> Option<Asked> {
    let (network, mut asked) = (panel.network(), None);
    let only = if let [thing] = *things { Some(thing) } else { None };
    match only {
        Some(thing @ Thing::Node(_)) => heading(ui, "Node", &shortened(network.name(thing), MOST_LETTERS)),
        Some(thing) => heading(ui, "Region", &shortened(network.name(thing), MOST_LETTERS)),
        None => heading(ui, "Nodes", &orograph_stage::counted(things.len(), "item")),
    }
    let select =
        |panel: &mut PanelContext| panel.settings.selection.select(things.iter().copied(), false, &network);
    if menu_item(ui, icons::CURSOR, "Select", "") {
        select(panel);
    }
    if menu_item(ui, icons::ARROWS_OUT, "Select with neighbours", "") {
        select(panel);
        panel.settings.selection.grow = 1;
    }
    if menu_item(ui, icons::CROSSHAIR, "Fly there", "") {
        panel.fly_to(things);
    }
    if let Some(Thing::Node(node)) = only {
        for (end, symbol, name) in
            [(0, icons::FLAG, "Path from here"), (1, icons::FLAG_CHECKERED, "Path to here")]
        {
            asked = asked.or(menu_item(ui, symbol, name, "").then_some(Asked::PathEnd(end, node)));
        }
    } else if menu_item(ui, icons::TABLE, "List its nodes", "") {
        select(panel);
        asked = Some(Asked::List(TableKind::Nodes));
    }
    ui.separator();
    let narrow = |command| Asked::Narrow(command, Selection::of(things.into(), network.hierarchy));
    asked = asked.or(menu_item(ui, icons::EYE_SLASH, "Hide", "").then(|| narrow(Command::Hide)));
    if !matches!(only, Some(Thing::Node(_))) && menu_item(ui, icons::EYE, "Keep only this", "") {
        asked = Some(narrow(Command::KeepOnly));
    }
    if let Some(thing) = only.filter(|_| menu_item(ui, icons::COPY, "Copy the name", "")) {
        ui.ctx().copy_text(network.name(thing).into());
    }
    if let Some(Thing::Cluster(cluster)) = only {
        ui.separator();
        cluster_actions::buttons(ui, panel, cluster);
    }
    asked
}

fn edges(ui: &mut Ui, ends: [Thing; 2], panel: &mut PanelContext) -> Option<Asked> {
    let (network, mut asked) = (panel.network(), None);
    let names = ends.map(|end| shortened(network.name(end), MOST_LETTERS / 2));
    heading(
        ui,
        if matches!(ends, [Thing::Node(_), Thing::Node(_)]) { "Edge" } else { "Tie" },
        &names.join(" – "),
    );
    if menu_item(ui, icons::CURSOR, "Select", "") {
        panel.settings.selection.select_between(ends, &network);
    }
    if menu_item(ui, icons::TABLE, "List its edges", "") {
        panel.settings.selection.select_between(ends, &network);
        asked = Some(Asked::List(TableKind::Edges));
    }
    for (end, name) in ends.into_iter().zip(names) {
        if menu_item(ui, icons::CROSSHAIR, &format!("Fly to {name}"), "") {
            panel.fly_to(&[end]);
        }
    }
    ui.separator();
    let hide = || Asked::Narrow(Command::Hide, Selection::of_edges(ends, &network, panel.scene.filter()));
    asked.or(menu_item(ui, icons::EYE_SLASH, "Hide", "").then(hide))
}
