//! The commands of the toolbar, and the keys that give them. The camera reads its own keys.

use bevy_egui::egui::{self, Event, Key, KeyboardShortcut, Modifiers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Open,
    Save,
    SaveAs,
    Export,
    Record,
    Keyframe,
    OpenTour,
    SaveTour,
    Columns,
    Quit,
    Undo,
    Redo,
    Search,
    Table,
    Statistics,
    Hide,
    KeepOnly,
    Grow,
    Lasso,
    Path,
    PinLens,
    LetGo,
    Report,
    Help,
}

const BOTH: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Shortcuts with Shift come first, since egui lets a shortcut without it match as well. The last flag
/// says whether it also works while the user types.
const SHORTCUTS: &[(Modifiers, Key, Command, bool)] = &[
    (BOTH, Key::S, Command::SaveAs, true),
    (BOTH, Key::Z, Command::Redo, false),
    (Modifiers::COMMAND, Key::O, Command::Open, true),
    (Modifiers::COMMAND, Key::S, Command::Save, true),
    (Modifiers::COMMAND, Key::E, Command::Export, true),
    (Modifiers::COMMAND, Key::R, Command::Record, true),
    (Modifiers::COMMAND, Key::Q, Command::Quit, true),
    (Modifiers::COMMAND, Key::Z, Command::Undo, false),
    (Modifiers::COMMAND, Key::Y, Command::Redo, false),
    (Modifiers::COMMAND, Key::F, Command::Search, true),
    (Modifiers::COMMAND, Key::T, Command::Table, true),
    (Modifiers::COMMAND, Key::I, Command::Statistics, true),
    (Modifiers::SHIFT, Key::H, Command::KeepOnly, false),
    (Modifiers::NONE, Key::H, Command::Hide, false),
    (Modifiers::NONE, Key::G, Command::Grow, false),
    (Modifiers::NONE, Key::F1, Command::Help, true),
    (Modifiers::NONE, Key::L, Command::Lasso, false),
    (Modifiers::NONE, Key::K, Command::Keyframe, false),
    (Modifiers::NONE, Key::P, Command::Path, false),
    (Modifiers::NONE, Key::X, Command::PinLens, false),
    (Modifiers::NONE, Key::Escape, Command::LetGo, false),
];

/// Takes the commands that were typed out of this frame's input.
pub fn take(context: &egui::Context, mut is_typing: bool) -> Vec<Command> {
    let mut commands = Vec::new();
    context.input_mut(|input| {
        // The slash goes by its text, since layouts have it on different keys. What follows it in
        // the same frame is already the query.
        let slash = input.events.iter().position(|event| matches!(event, Event::Text(text) if text == "/"));
        if let Some(place) = slash.filter(|_| !is_typing) {
            input.events.remove(place);
            commands.push(Command::Search);
            is_typing = true;
        }
        for &(modifiers, key, command, _) in
            SHORTCUTS.iter().filter(|&&(.., works_in_fields)| works_in_fields || !is_typing)
        {
            commands.extend(std::iter::repeat_n(command, input.count_and_consume_key(modifiers, key)));
        }
        // A key that gave a command must not also be typed into the field that it opens.
        input.events.retain(|event| is_typing || commands.is_empty() || !matches!(event, Event::Text(_)));
    });
    commands
}

/// The keys of a command, as a menu shows them.
pub fn keys_of(command: Command, context: &egui::Context) -> String {
    let shortcut = SHORTCUTS.iter().rfind(|&&(_, _, own, _)| own == command);
    shortcut
        .map(|&(modifiers, key, ..)| context.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
        .unwrap_or_default()
}
