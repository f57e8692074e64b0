//! The page's one state and its frame loop.
//!
//! Events change the [`State`] through [`update`] or an action. Each frame then advances the run
//! and hands the state, read-only, to every panel.

use std::cell::{Cell, RefCell};

use twinveil_state::State;
use wasm_bindgen::prelude::*;

use crate::browser::canvas::Canvas;
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Palette;

/// Numbers that change faster than this cannot be read.
const TEXT_INTERVAL_MS: f64 = 250.0;
/// After a longer frame than this, what moves does not jump.
const LONGEST_MOVE_MS: f64 = 50.0;
const DARK: &str = "(prefers-color-scheme: dark)";
const CALM: &str = "(prefers-reduced-motion: reduce)";

/// What a panel needs to know to do as little as possible.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// Milliseconds since the page began to load, or since a film began.
    pub now: f64,
    /// Milliseconds for which the run has been seen to play.
    pub played: f64,
    /// The state is a film's, and the frame is for recording only.
    pub is_film: bool,
    /// Something besides the run's progress is new: a setting, the view, a size or the theme.
    pub changed: bool,
    /// Pictures of the run are out of date.
    pub redraw: bool,
    /// Text about the run is out of date, and has stood long enough to be read.
    pub retell: bool,
    /// The visitor has asked for less motion.
    pub calm: bool,
    pub palette: Palette,
}

impl Frame {
    /// Sizes and clears a canvas if it is visible and out of date, and tells whether it was.
    pub fn begin(&self, canvas: &mut Canvas) -> bool {
        if self.changed {
            canvas.measure();
        }
        let due = self.redraw && canvas.is_visible();
        if due {
            canvas.clear(self.palette.surface);
        }
        due
    }
}

type Painter = Box<dyn FnMut(&State, &Frame)>;

#[derive(Default)]
struct Screen {
    /// Each with whether it is in the very first frame.
    panels: Vec<(Painter, bool)>,
    has_started: bool,
    frame: Frame,
    /// When text was last written, and whether the run has moved since.
    told_at: f64,
    untold: bool,
    /// The theme that the palette was read for.
    theme: Option<(String, bool)>,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::default());
    static SCREEN: RefCell<Screen> = RefCell::default();
    static FRAME_REQUESTED: Cell<bool> = const { Cell::new(false) };
    static CHANGED: Cell<bool> = const { Cell::new(true) };
    static TOUCHED: Cell<bool> = const { Cell::new(false) };
    static SUSPENDED: Cell<bool> = const { Cell::new(false) };
    static AWAITED: Cell<u32> = const { Cell::new(0) };
    static ON_FRAME: JsValue = Closure::<dyn FnMut()>::new(on_frame).into_js_value();
    static RESIZES: Option<web_sys::ResizeObserver> = {
        let on_resize = Closure::<dyn FnMut()>::new(refresh).into_js_value();
        web_sys::ResizeObserver::new(on_resize.unchecked_ref()).ok()
    };
}

pub(super) fn mount() {
    dom::listen(&dom::window(), "resize", |_| refresh());
    for query in [DARK, CALM] {
        if let Ok(Some(list)) = dom::window().match_media(query) {
            dom::listen(&list, "change", |_| refresh());
        }
    }
}

/// Adds something to draw each frame, after those added before. Call it while mounting.
pub fn add_panel(panel: impl FnMut(&State, &Frame) + 'static) {
    SCREEN.with_borrow_mut(|screen| screen.panels.push((Box::new(panel), false)));
}

/// As [`add_panel`], for the few that also make the very first frame. Code runs slowly the first
/// time, so leaving the others to the second frame gets the network moving sooner.
pub fn add_first_panel(panel: impl FnMut(&State, &Frame) + 'static) {
    SCREEN.with_borrow_mut(|screen| screen.panels.push((Box::new(panel), true)));
}

/// A canvas in the markup, whose resizing brings a new frame.
pub fn canvas(selector: &str) -> Canvas {
    watch_canvas(dom::find(selector))
}

pub fn watch_canvas(element: web_sys::Element) -> Canvas {
    RESIZES.with(|observer| observer.as_ref().map(|observer| observer.observe(&element)));
    Canvas::new(element)
}

/// Changes the state, and brings everything up to date in the next frame.
pub fn update(change: impl FnOnce(&mut State) + 'static) {
    apply(Box::new(change), true);
}

/// As [`update`], for changes that only pictures show, such as a moving pointer.
pub fn touch(change: impl FnOnce(&mut State) + 'static) {
    apply(Box::new(change), false);
}

pub fn refresh() {
    CHANGED.set(true);
    request_frame();
}

/// Runs something that a panel waits for, and then draws again. A film waits for it too.
pub fn spawn(task: impl Future<Output = ()> + 'static) {
    AWAITED.set(AWAITED.get() + 1);
    wasm_bindgen_futures::spawn_local(async move {
        task.await;
        AWAITED.set(AWAITED.get() - 1);
        refresh();
    });
}

/// Stops the loop and lends its state to a film, until [`resume`].
pub(super) fn suspend(lend: &mut dyn FnMut(&mut State)) {
    SUSPENDED.set(true);
    STATE.with_borrow_mut(lend);
}

pub(super) fn resume() {
    SUSPENDED.set(false);
    refresh();
}

/// Draws a frame of a film. Returns whether it is whole, with no panel still waiting.
pub(super) fn draw_film(state: &State, now: f64, changed: bool) -> bool {
    SCREEN.with_borrow_mut(|screen| {
        let (palette, retell) = (screen.frame.palette, changed);
        let (played, is_film, redraw, calm) = (now, true, true, false);
        let frame = Frame { now, played, is_film, changed, redraw, retell, calm, palette };
        screen.panels.iter_mut().for_each(|(panel, _)| panel(state, &frame));
    });
    AWAITED.get() == 0
}

fn apply(change: Box<dyn FnOnce(&mut State)>, in_full: bool) {
    STATE.with(|state| match state.try_borrow_mut() {
        Ok(mut state) => {
            change(&mut state);
            if in_full { &CHANGED } else { &TOUCHED }.set(true);
            request_frame();
        }
        // The DOM fires some events, such as blur, in the middle of our own work.
        Err(_) => dom::after(0, move || apply(change, in_full)),
    });
}

fn request_frame() {
    if !FRAME_REQUESTED.replace(true) {
        ON_FRAME
            .with(|callback| dom::window().request_animation_frame(callback.unchecked_ref()).ok());
    }
}

fn on_frame() {
    FRAME_REQUESTED.set(false);
    if SUSPENDED.get() {
        return;
    }
    let now = dom::now();
    let progress = STATE.with_borrow_mut(|state| state.advance(now, &dom::now));
    let (changed, touched) = (CHANGED.take() | progress.changed, TOUCHED.take());
    STATE.with_borrow(|state| {
        SCREEN.with_borrow_mut(|screen| {
            if changed {
                screen.follow_theme(state);
            }
            screen.untold |= progress.moved;
            let readable = !progress.busy || now - screen.told_at >= TEXT_INTERVAL_MS;
            let retell = changed || (screen.untold && readable);
            if retell {
                (screen.told_at, screen.untold) = (now, false);
            }
            let redraw = retell || touched || (progress.moved && !screen.frame.calm);
            let moved = (now - screen.frame.now).min(LONGEST_MOVE_MS);
            let played = screen.frame.played + if state.run.playing { moved } else { 0.0 };
            screen.frame = Frame { now, played, changed, redraw, retell, ..screen.frame };
            let all = std::mem::replace(&mut screen.has_started, true);
            for (panel, _) in screen.panels.iter_mut().filter(|(_, is_first)| all || *is_first) {
                panel(state, &screen.frame);
            }
            if !all {
                refresh();
            }
        });
    });
    if progress.busy {
        request_frame();
    }
}

impl Screen {
    fn follow_theme(&mut self, state: &State) {
        self.frame.calm = dom::media_matches(CALM);
        let chosen = state.options.get("theme").unwrap_or_default();
        let theme = Some((chosen.to_owned(), dom::media_matches(DARK)));
        if self.theme != theme {
            dom::find("html").set("data-theme", chosen);
            (self.theme, self.frame.palette) = (theme, Palette::read());
        }
    }
}
