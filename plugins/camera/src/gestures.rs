//! Tells clicks, double clicks, drags and lassos apart. It goes through the events in their order,
//! since a slow frame may hold a whole gesture.

use bevy::diagnostic::FrameCount;
use bevy::input::ButtonState;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};
use orograph_draw::Rect;
use orograph_world::{DragMode, FramePacing, Gesture, PanelFocus, Pointer, Travel};

/// A press that moves farther than this, in points, is a drag.
const SLACK: f32 = 4.0;
const DOUBLE_CLICK_SECONDS: f64 = 0.45;

#[derive(Default)]
pub struct GestureState {
    at: Option<Vec2>,
    press: Option<Press>,
    /// Where the last click was, and its time and frame.
    last_click: Option<(Vec2, f64, u32)>,
}

struct Press {
    button: MouseButton,
    at: Vec2,
    /// What a drag does; nothing for a lasso.
    drag_mode: Option<DragMode>,
    /// The node that a drag moves instead.
    node: Option<u32>,
    has_moved: bool,
}

/// Whether one of some keys is down, or was during this frame.
pub fn is_held<const N: usize>(keys: &ButtonInput<KeyCode>, codes: [KeyCode; N]) -> bool {
    keys.any_pressed(codes) || keys.any_just_released(codes)
}

pub const SHIFT: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
pub const COMMAND: [KeyCode; 4] =
    [KeyCode::ControlLeft, KeyCode::ControlRight, KeyCode::SuperLeft, KeyCode::SuperRight];

pub fn recognise(
    window: Single<(Entity, &Window), With<PrimaryWindow>>,
    mut events: MessageReader<WindowEvent>,
    keys: Res<ButtonInput<KeyCode>>,
    panels: Res<PanelFocus>,
    time: Res<Time<Real>>,
    frame: Res<FrameCount>,
    mut pointer: ResMut<Pointer>,
    mut gestures: MessageWriter<Gesture>,
    mut travels: MessageWriter<Travel>,
    mut pacing: ResMut<FramePacing>,
    mut state: Local<GestureState>,
) {
    let (own, window) = *window;
    let (adds, slack_px) = (is_held(&keys, SHIFT), SLACK * window.scale_factor());
    let is_on_map = |at: &Vec2| {
        !panels.has_pointer && !panels.covered.iter().any(|area| area.overlaps(&Rect::at(*at, Vec2::ZERO)))
    };
    // Events have the time of their frame, so one slow frame must not part two clicks.
    let follows = |(first, seconds, first_frame): (Vec2, f64, u32), at: Vec2| {
        first.distance(at) <= slack_px
            && (time.elapsed_secs_f64() - seconds < DOUBLE_CLICK_SECONDS || frame.0 - first_frame <= 1)
    };
    for event in events.read() {
        match event {
            WindowEvent::CursorMoved(moved) if moved.window == own => {
                let to = moved.position * window.scale_factor();
                let from = state.at.replace(to).unwrap_or(to);
                let Some(press) =
                    state.press.as_mut().filter(|press| press.has_moved || press.at.distance(to) > slack_px)
                else {
                    continue;
                };
                let is_first = !std::mem::replace(&mut press.has_moved, true);
                match press.drag_mode {
                    _ if let Some(node) = press.node => pointer.dragged = Some((node, to)),
                    Some(drag_mode) if is_first => {
                        _ = gestures.write_batch([
                            Gesture::Grab(drag_mode, press.at),
                            Gesture::Drag(drag_mode, [press.at, to]),
                        ])
                    }
                    Some(drag_mode) => _ = gestures.write(Gesture::Drag(drag_mode, [from, to])),
                    None => pointer.lasso.extend(is_first.then_some(press.at).into_iter().chain([to])),
                }
                pacing.request_redraw();
            }
            WindowEvent::CursorLeft(_) if state.press.is_none() => state.at = None,
            WindowEvent::MouseButtonInput(input) if input.state == ButtonState::Pressed => {
                let drag_mode = match input.button {
                    MouseButton::Left if pointer.holds_lasso || is_held(&keys, COMMAND) => None,
                    MouseButton::Left if !adds => Some(DragMode::Turn),
                    MouseButton::Back | MouseButton::Forward => {
                        travels.write(if input.button == MouseButton::Back {
                            Travel::Back
                        } else {
                            Travel::Forward
                        });
                        continue;
                    }
                    _ => Some(DragMode::Pan),
                };
                // The second click of a double-click is the map's, whatever the first has brought up under the pointer.
                let last_click = state.last_click;
                let is_for_map =
                    |at: &Vec2| is_on_map(at) || last_click.is_some_and(|last| follows(last, *at));
                if state.press.is_none() {
                    state.press = state.at.filter(is_for_map).map(|at| Press {
                        button: input.button,
                        at,
                        drag_mode,
                        node: pointer.movable.filter(|_| {
                            drag_mode == Some(DragMode::Turn)
                                && pointer.hovering_at.is_some_and(|rested| rested.distance(at) <= slack_px)
                        }),
                        has_moved: false,
                    });
                }
            }
            WindowEvent::MouseButtonInput(input) => {
                match state.press.take_if(|press| press.button == input.button) {
                    Some(Press { node: Some(_), has_moved: true, .. }) => {
                        gestures
                            .write_batch(pointer.dragged.take().map(|(node, at)| Gesture::Drop(node, at)));
                    }
                    Some(Press { drag_mode: None, has_moved: true, .. }) => {
                        gestures.write(Gesture::Lasso(std::mem::take(&mut pointer.lasso), adds));
                        pointer.holds_lasso = false;
                    }
                    Some(Press { button: MouseButton::Right, has_moved: false, at, .. }) => {
                        gestures.write(Gesture::ContextClick(at));
                        pacing.request_redraw();
                    }
                    Some(Press { button: MouseButton::Left, has_moved: false, at, .. }) => {
                        let is_double = !adds && state.last_click.is_some_and(|last| follows(last, at));
                        state.last_click = (!is_double).then_some((at, time.elapsed_secs_f64(), frame.0));
                        gestures.write(if is_double {
                            Gesture::DoubleClick(at)
                        } else {
                            Gesture::Click(at, adds)
                        });
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    let hovering_at = state.at.filter(|at| state.press.is_none() && is_on_map(at));
    if pointer.hovering_at != hovering_at {
        pointer.hovering_at = hovering_at;
    }
}
