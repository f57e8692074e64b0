//! Clicks, drags and keys on the network.

use twinveil_state::plane::distance;
use twinveil_state::taps::{select_next, tap, tap_next};
use twinveil_state::town::seating::Seating;
use twinveil_state::{Pointer, State, Target, Tool, coalition, editor};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::listeners::on_selected;
use crate::app;
use crate::browser::canvas::{self, Canvas, Point};
use crate::browser::dom::{self, ElementExt};

/// A press that moves less than this is a click.
const DRAG_FROM: f64 = 6.0;

/// A pointer event in the canvas's units.
#[derive(Clone, Copy)]
struct Touch {
    at: Point,
    size: Point,
    shift: bool,
}

type Handler = fn(&mut State, Touch);

pub(super) fn mount(canvas: &Canvas) {
    let element: &Element = &canvas.element;
    let handlers: [(&str, Handler); 3] =
        [("pointerdown", press), ("pointermove", slide), ("pointerup", release)];
    for (name, handler) in handlers {
        let canvas = element.clone();
        dom::listen(element, name, move |event| {
            let event: &PointerEvent = event.unchecked_ref();
            if name == "pointerdown" {
                if event.button() != 0 {
                    return;
                }
                canvas.set_pointer_capture(event.pointer_id()).ok();
            }
            let (at, size) = canvas::locate(&canvas, event);
            let touch = Touch { at, size, shift: event.shift_key() };
            app::touch(move |state| handler(state, touch));
        });
    }
    for name in ["pointerleave", "pointercancel"] {
        dom::listen(element, name, |_| app::touch(|state| _ = let_go(state)));
    }
    // A finger on a node drags it; anywhere else it scrolls the page.
    let canvas = element.clone();
    dom::listen(element, "touchstart", move |event| {
        if canvas.attribute("style").contains("grab") {
            event.prevent_default();
        }
    });
    dom::listen(element, "keydown", |event| {
        let press = event.unchecked_ref::<KeyboardEvent>();
        let key = press.key();
        let moves = press.shift_key() && key.starts_with("Arrow");
        match key.as_str() {
            _ if moves => {}
            "ArrowDown" | "ArrowUp" | "t" | "T" | "c" | "C" | "w" | "W" => {}
            "ArrowLeft" | "ArrowRight" | "Enter"
                if dom::closest(&event, "[data-editing]").is_some() => {}
            _ => return,
        }
        if press.ctrl_key() || press.meta_key() {
            return;
        }
        app::update(move |state| {
            match key.as_str() {
                _ if moves => return editor::keys::nudge(state, &key),
                "t" | "T" => return tap_next(state),
                "c" | "C" => return on_selected(state, coalition::toggle),
                "w" | "W" => return on_selected(state, coalition::watch),
                "ArrowDown" | "ArrowUp" => select_next(state, key == "ArrowDown"),
                _ => {}
            }
            if editor::tool(state).is_some() {
                editor::keys::press(state, &key);
            }
        });
        event.prevent_default();
        event.stop_propagation();
    });
}

fn press(state: &mut State, touch: Touch) {
    let target = hover(state, touch);
    state.interaction.network.press = Some((target, touch.at));
}

fn hover(state: &mut State, touch: Touch) -> Option<Target> {
    let tool = editor::tool(state);
    let takes_links = !matches!(tool, Some(Tool::Node | Tool::Link));
    let target = Seating::new(state, touch.size).target(state, touch.at);
    let target = target.filter(|target| takes_links || matches!(target, Target::Node(_)));
    state.interaction.network.hover = target;
    let cursor = match target {
        Some(Target::Node(_)) => "cursor:grab",
        Some(Target::Link(_)) => "cursor:pointer",
        None if tool == Some(Tool::Node) => "cursor:copy",
        None => "",
    };
    dom::find("#network").set("style", cursor);
    target
}

fn slide(state: &mut State, touch: Touch) {
    let Some((Some(Target::Node(node)), start)) = state.interaction.network.press else {
        hover(state, touch);
        return;
    };
    state.interaction.network.dragging |= distance(start, touch.at) > DRAG_FROM;
    let position = Seating::new(state, touch.size).position(touch.at);
    if let Some(moved) =
        state.run.positions.get_mut(node).filter(|_| state.interaction.network.dragging)
    {
        *moved = position;
    }
}

/// Ends a press, keeping any move that it made. Returns the press if it was a click.
fn let_go(state: &mut State) -> Option<Option<Target>> {
    let Pointer { press, dragging, .. } = std::mem::take(&mut state.interaction.network);
    if dragging {
        editor::keep_positions(state);
        app::refresh();
    }
    press.filter(|_| !dragging).map(|(target, _)| target)
}

fn release(state: &mut State, touch: Touch) {
    let strayed = |(_, start)| distance(start, touch.at) > DRAG_FROM;
    let strayed = state.interaction.network.press.is_some_and(strayed);
    match let_go(state).filter(|_| !strayed) {
        Some(target) if editor::tool(state).is_some() => {
            state.interaction.selected = None;
            editor::apply(state, target, Seating::new(state, touch.size).position(touch.at));
        }
        Some(Some(Target::Link(link))) => tap(state, link, touch.shift),
        Some(Some(Target::Node(node))) if coalition::is_being_chosen(state) && touch.shift => {
            coalition::watch(state, node);
        }
        Some(Some(Target::Node(node)))
            if coalition::is_being_chosen(state)
                && state.settings().insider_target() != Some(node) =>
        {
            coalition::toggle(state, node);
        }
        Some(Some(Target::Node(node))) => state.interaction.selected = Some(node),
        Some(None) => state.interaction.selected = None,
        None => return,
    }
    app::refresh();
}
