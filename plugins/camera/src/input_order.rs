//! Keeps the meaning of input that comes within one slow frame.
//!
//! The engine and egui know the modifiers, the focus and the buttons only once a frame. So a quick
//! Ctrl+Z would count as a plain Z, what follows an Enter would go to the field that it closed, and a
//! slider would miss a click. What changes any of them waits for the next frame instead.

use bevy::ecs::message::MessageCursor;
use bevy::ecs::system::SystemParam;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use orograph_world::FramePacing;

use crate::gestures::COMMAND;

#[derive(SystemParam)]
pub struct Queue<'w, 's, M: Message> {
    messages: ResMut<'w, Messages<M>>,
    cursor: Local<'s, MessageCursor<M>>,
    waiting: Local<'s, Vec<M>>,
}

impl<M: Message + Clone> Queue<'_, '_, M> {
    /// Lets as many messages through as `count` says. Returns whether that changed anything.
    fn admit(&mut self, count: impl Fn(&[M]) -> usize) -> bool {
        let had_waiting = !self.waiting.is_empty();
        self.waiting.extend(self.cursor.read(&self.messages).cloned());
        let count = count(&self.waiting);
        let is_changed = had_waiting || count < self.waiting.len();
        let admitted = self.waiting.drain(..count);
        if is_changed {
            self.messages.clear();
            self.messages.write_batch(admitted);
            self.cursor.clear(&self.messages);
        }
        is_changed
    }
}

pub fn space_out(
    mut keys: Queue<KeyboardInput>,
    mut buttons: Queue<MouseButtonInput>,
    held: Res<ButtonInput<KeyCode>>,
    mut pacing: ResMut<FramePacing>,
) {
    let up_to_a_press = |buttons: &[MouseButtonInput]| {
        buttons.iter().position(|button| button.state.is_pressed()).map_or(buttons.len(), |press| press + 1)
    };
    if keys.admit(|keys| frame_length(keys, held.any_pressed(COMMAND))) | buttons.admit(up_to_a_press) {
        pacing.request_redraw();
    }
}

/// How many of the keys can share a frame.
fn frame_length(keys: &[KeyboardInput], mut is_chord: bool) -> usize {
    let mut has_pressed = false;
    for (place, key) in keys.iter().enumerate() {
        match key.logical_key {
            // Capitals are text, and need not wait.
            Key::Shift if !is_chord => {}
            Key::Shift | Key::Control | Key::Super | Key::Meta | Key::Alt if has_pressed => return place,
            Key::Shift | Key::Control | Key::Super | Key::Meta | Key::Alt => is_chord = true,
            Key::Enter | Key::Escape if key.state.is_pressed() => return place + 1,
            _ => has_pressed |= key.state.is_pressed(),
        }
    }
    keys.len()
}
