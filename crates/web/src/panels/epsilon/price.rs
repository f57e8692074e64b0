//! Three bars: the error without privacy, with it, and when every node goes alone.

use twinveil_state::records::{Price, Winner};
use twinveil_state::{State, text};

use super::Conditions;
use crate::widgets::sheet::Sheet;

/// In decibels, a bar of no length stands this far below the best of the three.
const MARGIN_DB: f64 = 6.0;

pub(super) fn tell(sheet: &Sheet, state: &State, is_wanted: bool) -> Conditions {
    let (settings, price) = (state.settings(), Price::of(&state.run.timeline));
    let (in_town, protected) =
        (state.experiment().map().is_some(), settings.records.clip.is_some());
    let (cost, winner) = (price.decibels().filter(|_| protected), price.winner());
    sheet.value("#record-price", cost);
    sheet.value("#alone-msd", price.alone);
    sheet.fact("price", &text::fixed(cost.unwrap_or_default().abs(), 0));
    sheet.fact("lead", &text::fixed(winner.map_or(0.0, |(_, lead)| lead), 0));

    let levels = [("plain", price.plain), ("ours", Some(price.ours)), ("alone", price.alone)];
    let best = levels.iter().filter_map(|(_, level)| *level).fold(price.nothing, f64::min);
    for (name, level) in levels {
        let Some(level) = level else { continue };
        let (words, length) = if in_town {
            (price.percent(level), price.share(level))
        } else {
            (text::db(level), (level - best + MARGIN_DB) / (price.nothing - best + MARGIN_DB))
        };
        sheet.fact(name, &words);
        sheet.share(name, length.min(1.0));
    }
    // Before any protection, a town shows what cooperating is worth.
    let has_news = cost.is_some() || (in_town && !protected && winner.is_some());
    let leader = winner.map(|(leader, _)| leader);
    vec![
        ("price", is_wanted && has_news && settings.profile().cooperates),
        ("protected", protected),
        ("noisy", settings.records.noise + settings.records.pair_noise > 0.0),
        ("settled", price.is_settled),
        ("cheaper", cost.is_some_and(|cost| cost <= -0.5)),
        ("alone", winner.is_some()),
        ("together-wins", leader == Some(Winner::Together)),
        ("alone-wins", leader == Some(Winner::Alone)),
    ]
}
