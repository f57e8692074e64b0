//! Each panel reads the state and draws one thing. To add one, write its file and list it here.

pub mod audit;
mod costs;
mod epsilon;
pub mod figure;
pub mod game;
mod insider;
mod key;
mod mechanisms;
pub mod message;
mod network;
mod pairs;
pub mod plot;
mod sentence;
pub mod tap;

use twinveil_state::{State, coalition};

/// In the order of the tabs, and of drawing.
pub const ALL: &[Panel] = &[
    epsilon::PANEL,
    network::PANEL,
    plot::PANEL,
    insider::PANEL,
    pairs::PANEL,
    audit::PANEL,
    game::PANEL,
    tap::PANEL,
    key::PANEL,
    costs::PANEL,
    message::PANEL,
    figure::FIGURE,
    figure::METHOD,
    mechanisms::PLANE,
    mechanisms::WRONG_KEY,
    mechanisms::RECORD_PLANE,
    mechanisms::CLOCK,
    sentence::PANEL,
];

pub struct Panel {
    /// Its name in links and lesson steps.
    pub name: &'static str,
    pub label: &'static str,
    /// The contents of its tab, whose id is its name. Without them, it has a place in `stage.html`.
    pub tab: Option<&'static str>,
    /// Whether it has anything to show. A link or a lesson that names it gets it regardless.
    pub applies: fn(&State) -> bool,
    /// Runs once its markup is on the page.
    mount: fn(),
}

impl Panel {
    /// Finds its element on the page.
    pub fn selector(&self) -> String {
        format!("[data{}-panel={}]", self.tab.map_or("", |_| "-detail"), self.name)
    }

    const fn standing(name: &'static str, label: &'static str, mount: fn()) -> Self {
        Self { name, label, tab: None, applies: |_| true, mount }
    }

    const fn tab(
        name: &'static str,
        label: &'static str,
        markup: &'static str,
        mount: fn(),
    ) -> Self {
        Self { tab: Some(markup), ..Self::standing(name, label, mount) }
    }
}

/// An insider brings tabs of her own, so an algorithm without a key gives up those about one.
fn has_room_for_key(state: &State) -> bool {
    !coalition::exists(state) || state.settings().profile().keyed
}

pub fn names() -> Vec<&'static str> {
    ALL.iter().map(|panel| panel.name).collect()
}

pub fn mount() {
    ALL.iter().for_each(|panel| (panel.mount)());
}
