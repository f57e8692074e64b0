//! The guessing game: the visitor plays the insider against the stage's record noise.

use std::cell::{Cell, RefCell};

use twinveil_engine::analysis::laplace_odds;
use twinveil_state::game::Game;
use twinveil_state::{State, text};

use super::Panel;
use crate::app::{self, Frame};
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel =
    Panel { applies: |_| false, ..Panel::tab("game", "Guessing game", "", mount) };

/// A clicker has two buttons. After this many guesses they turn the page again.
const CLICKER_ROUNDS: u64 = 3;
/// The drawing reaches this many deviations beyond each record.
const REACH: f64 = 3.0;

thread_local! {
    static GAME: RefCell<Option<Game>> = const { RefCell::new(None) };
    static CLICKS_LEFT: Cell<u64> = const { Cell::new(0) };
}

fn mount() {
    app::on_action("game-answer", |_, button| {
        CLICKS_LEFT.set(0);
        answer(button.has_attribute("data-high"));
    });
    sheet::mount("game", render);
}

/// Clears the score. The clicker then plays the first rounds, if it is lent.
pub fn restart(with_clicker: bool) {
    GAME.set(None);
    CLICKS_LEFT.set(if with_clicker { CLICKER_ROUNDS } else { 0 });
}

/// Returns whether the game had a use for the press. Forwards guesses the high record.
pub fn takes_click(forwards: bool) -> bool {
    let takes = CLICKS_LEFT.get() > 0 && answer(forwards);
    CLICKS_LEFT.set(CLICKS_LEFT.get() - u64::from(takes));
    takes
}

fn answer(high: bool) -> bool {
    GAME.with_borrow_mut(|game| game.as_mut().map(|game| game.answer(high)).is_some())
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    GAME.with_borrow_mut(|game| {
        if game.as_ref().is_none_or(|game| game.noise() != state.settings().records.noise) {
            // Not from the scenario's seed, or every visitor would get the same coins.
            let deal = getrandom::u32().unwrap_or(frame.now as u32);
            *game = Game::new(state.settings(), deal.into()).ok();
        }
        if let Some(game) = game.as_ref().filter(|_| frame.retell) {
            tell(sheet, game, state.options.is_on("present"));
        }
    });
}

fn tell(sheet: &Sheet, game: &Game, presenting: bool) {
    let (promise, [was_high, said_high]) = (game.promise(), game.last.unwrap_or_default());
    sheet.show(&[
        ("ready", true),
        ("promise", promise.is_some()),
        ("played", game.last.is_some()),
        ("right", was_high == said_high),
        ("high", was_high),
        ("clicker", presenting && CLICKS_LEFT.get() > 0),
    ]);
    let reach = 1.0 + REACH * game.noise();
    sheet.share("gap", 1.0 / reach);
    sheet.share("heard", (0.5 + 0.5 * game.heard() / reach).clamp(0.0, 1.0));
    sheet.fact("heard", &text::fixed(game.heard(), 1));
    sheet.value("#game-heard", Some(game.heard()));
    sheet.fact("epsilon", &text::short(promise.map_or(0.0, |promise| promise.epsilon())));
    let [limit, laplace, allowed] =
        promise.map_or([1.0; 3], |it| [it.odds(), laplace_odds(it.epsilon()), it.odds_allowed()]);
    sheet.value("#game-limit", Some(limit));
    let [yours, rivals] = [game.score, game.rival].map(|tally| tally.accuracy().unwrap_or(0.0));
    for (name, share) in [
        ("yours", yours),
        ("rival", rivals),
        ("limit", limit),
        ("laplace", laplace),
        ("allowed", allowed),
    ] {
        sheet.share(name, share);
        // With any noise at all, no limit is quite certainty.
        let is_nearly_all =
            share > 0.9995 && promise.is_some() && !matches!(name, "yours" | "rival");
        let percent = if is_nearly_all { ">\u{a0}99.9" } else { &text::fixed(100.0 * share, 1) };
        sheet.fact(name, percent);
    }
    for (name, count) in [
        ("right", game.score.right),
        ("rounds", game.score.trials),
        ("rival-rounds", game.rival.trials),
        ("clicks", CLICKS_LEFT.get()),
    ] {
        sheet.fact(name, &text::count(count));
    }
}
