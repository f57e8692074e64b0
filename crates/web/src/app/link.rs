//! The address bar: `#key=value&…` holds the view, the scenario and how to show them.

use std::cell::{Cell, RefCell};

use twinveil_engine::scenario::{LINK_KEY, percent_decode, percent_encode};
use twinveil_engine::{Scenario, ScenarioError, Variant};
use wasm_bindgen::JsValue;

use super::{Layout, Notice, SPEEDS, State, Tone, View, add_panel, refresh, update};
use crate::browser::{crash, dom};
use crate::text;

/// Safari refuses more than about three address changes a second.
const WRITE_INTERVAL_MS: f64 = 400.0;
/// Options that outlive a move to another view.
const LASTING: [&str; 2] = ["theme", "present"];

thread_local! {
    /// The fragment of the state as last read from or written to the address bar.
    static IN_ADDRESS: RefCell<String> = RefCell::default();
    static WRITE_SCHEDULED: Cell<bool> = const { Cell::new(false) };
    static ON_OPEN: RefCell<Vec<fn(&mut State)>> = RefCell::default();
}

/// A link's options, decoded, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(Vec<(String, String)>);

impl Options {
    pub fn parse(fragment: &str) -> Self {
        let pairs = fragment.trim_start_matches('#').split('&').filter(|pair| !pair.is_empty());
        let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "1")));
        let decode = |text: &str| percent_decode(text).unwrap_or_default();
        Self(pairs.map(|(key, value)| (decode(key), decode(value))).collect())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "0")
    }

    /// The names in a value such as `network,plot`.
    pub fn list(&self, key: &str) -> Option<Vec<String>> {
        let names = self.get(key)?.split(',').filter(|name| !name.is_empty());
        Some(names.map(str::to_owned).collect())
    }

    pub fn set(&mut self, key: &str, value: Option<&str>) {
        self.0.retain(|(known, _)| known != key);
        self.0.extend(value.map(|value| (key.to_owned(), value.to_owned())));
    }

    /// Each option with `&` before it.
    pub fn encoded(&self) -> String {
        let encode = |(key, value): &(String, String)| {
            format!("&{}={}", percent_encode(key), percent_encode(value))
        };
        self.0.iter().map(encode).collect()
    }
}

/// How much of the run a link can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Whole,
    /// The settings at the cursor, without the changes that led there.
    SettingsOnly,
    Nothing,
}

impl State {
    /// What follows `#` in a link to this view, with the given options.
    pub fn fragment(&self, options: &Options) -> (String, Fit) {
        match self.view {
            View::Explore => self.explore_fragment(options),
            view => (format!("view={}{}", view.id(), options.encoded()), Fit::Whole),
        }
    }

    /// The same for the run on the stage, opened in Explore.
    pub fn explore_fragment(&self, options: &Options) -> (String, Fit) {
        let bare = format!("view={}", View::Explore.id());
        let mut options = options.clone();
        let overlays: Vec<_> = self.run.overlays().iter().map(|variant| variant.id()).collect();
        options.set("compare", Some(overlays.join(",").as_str()).filter(|ids| !ids.is_empty()));
        let whole = self.run.timeline.scenario().to_link().map(|link| (link, Fit::Whole));
        let fitted = whole.or_else(|_| self.settings().to_link().map(|l| (l, Fit::SettingsOnly)));
        let (start, fit) = fitted.unwrap_or((bare, Fit::Nothing));
        (start + &options.encoded(), fit)
    }

    fn open_scenario(&mut self, fragment: &str) {
        match Scenario::from_link(fragment) {
            Ok(scenario) if scenario == *self.run.timeline.scenario() => {}
            Ok(scenario) => {
                self.replace(scenario);
                self.skip_to_last_change();
                self.run.playing = true;
            }
            Err(error) => self.refuse_link(&error),
        }
        let named = self.options.list("compare").unwrap_or_default();
        let overlays = Variant::overlays().filter(|known| named.iter().any(|id| id == known.id()));
        if let Err(error) = self.run.set_overlays(overlays.collect()) {
            self.report(Err(error));
        }
    }

    fn refuse_link(&mut self, error: &ScenarioError) {
        let untouched = *self.run.timeline.scenario() == Scenario::default();
        let instead = if untouched { "The defaults are" } else { "Your earlier scenario is" };
        let cause = text::sentence(error);
        let text = format!("This link could not be opened. {cause} {instead} running instead.");
        self.notice = Some(Notice::new(Tone::Error, text));
    }
}

/// Lets a view act on the options of each link that is opened.
pub fn on_open(hook: fn(&mut State)) {
    ON_OPEN.with_borrow_mut(|hooks| hooks.push(hook));
}

/// Shows what the address bar asks for. Without a scenario, the run goes on as it is.
pub fn open(state: &mut State) {
    let fragment = dom::window().location().hash().unwrap_or_default();
    let before = std::mem::replace(&mut state.options, Options::parse(&fragment));
    for key in LASTING {
        if state.options.get(key).is_none() {
            state.options.set(key, before.get(key));
        }
    }
    let view = View::ALL.into_iter().find(|view| Some(view.id()) == state.options.get("view"));
    if view.unwrap_or_default() != state.view {
        dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    }
    state.show(view.unwrap_or_default());
    state.notice = None;
    let (panels, controls) = (state.options.list("panels"), state.options.list("controls"));
    state.layout = Layout { panels, controls, detail: String::new() };

    let has_scenario = state.options.get(LINK_KEY).is_some();
    if has_scenario && state.view == View::Explore {
        state.open_scenario(&fragment);
    }
    let speed = state.options.get("speed").and_then(|speed| speed.parse::<u32>().ok());
    state.run.speed =
        speed.map_or(state.run.speed, |speed| speed.clamp(1, SPEEDS[SPEEDS.len() - 1]));
    state.run.playing &= !state.options.is_on("paused");
    for key in [LINK_KEY, "view", "compare"] {
        state.options.set(key, None);
    }
    ON_OPEN.with_borrow(Vec::clone).iter().for_each(|hook| hook(state));

    // An address that says it all stays as it was typed, even a damaged one, until a change.
    let complete = has_scenario || state.view != View::Explore || fragment.is_empty();
    IN_ADDRESS.set(if complete { state.fragment(&state.options).0 } else { String::new() });
}

pub(super) fn mount() {
    dom::listen(&dom::window(), "hashchange", |_| update(open));
    let mut written_at = f64::NEG_INFINITY;
    let mut rescued: Option<Scenario> = None;
    add_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        let scenario = state.run.timeline.scenario();
        if rescued.as_ref() != Some(scenario) {
            crash::keep_for_rescue(scenario, rescued.as_ref());
            rescued = Some(scenario.clone());
        }
        let wait = written_at + WRITE_INTERVAL_MS - frame.now;
        if wait > 0.0 {
            return come_back_after(wait);
        }
        let (fragment, _) = state.fragment(&state.options);
        if IN_ADDRESS.replace(fragment.clone()) != fragment {
            written_at = frame.now;
            let address = format!("#{fragment}");
            // A sandboxed frame may refuse, which costs only the address.
            let history = dom::window().history();
            history.and_then(|h| h.replace_state_with_url(&JsValue::NULL, "", Some(&address))).ok();
        }
    });
}

fn come_back_after(milliseconds: f64) {
    if !WRITE_SCHEDULED.replace(true) {
        dom::after(milliseconds as i32 + 1, || {
            WRITE_SCHEDULED.set(false);
            refresh();
        });
    }
}
