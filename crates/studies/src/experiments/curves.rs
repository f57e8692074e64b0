//! Figures 1 and 2: MSD against iteration.

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::theory;

use crate::lab::{ALIKE_DB, LEARNED_DB, Outcome};
use crate::model::{Axis, Body, Cell, Chart, Level, Mark, Point, Report, Series, Table};
use crate::settings::{
    self, DLMS, Entrant, ONE_BIT, ORACLE, PGCDLMS, PP_PART, PP_WHOLE, ROBUST, V1, V2,
};
use crate::{Lab, Settings, words};

pub const CHANGE_AT: u64 = 1000;

/// The paper's first experiment, in which the secret changes halfway.
pub fn tracking(entrant: Entrant, settings: Settings) -> Scenario {
    let mut scenario = entrant.scenario(settings, 2 * CHANGE_AT, 20);
    scenario.signal.change_at = Some(CHANGE_AT);
    scenario
}

/// The paper's second experiment.
pub fn comparison(entrant: Entrant, settings: Settings) -> Scenario {
    entrant.scenario(settings, 800, 10)
}

/// A sentence to follow any comparison of a keyed scheme that learns with one that has no key.
pub fn extra_power(keyed: Entrant, ours: &Outcome, plain: Entrant, theirs: &Outcome) -> String {
    let powers = ours.power_db().zip(theirs.power_db()).filter(|_| ours.learns());
    let Some(([high, _], [low, _])) = powers else { return String::new() };
    let (subject, extra) = (words::capitalised(&keyed.noun()), words::decibels(high - low));
    format!(" {subject} sends {extra} more signal power than {}.", plain.noun())
}

pub fn figure1(lab: &Lab, settings: Settings) -> Report {
    let entrants = [ORACLE, V1, V2, PGCDLMS, DLMS, ONE_BIT];
    let field = entrants.map(|entrant| (entrant, lab.measure(tracking(entrant, settings))));
    let change = Mark { x: CHANGE_AT as f64, label: "the secret changes".to_owned() };
    let mut report = learning_curves("Tracking a secret that changes", &field, vec![change]);
    report.notes.push(
        "Dividing by the key makes each message larger, so equally noisy links harm it less. \
         Read the oracle’s distance from DLMS together with the transmit power. With the \
         paper’s numbers that power varies widely, as a few tiny entries of the key rule it."
            .to_owned(),
    );

    let [(_, oracle), v1, v2, _, (_, dlms), (_, one_bit)] = &field;
    if one_bit.is_pending() {
        return report;
    }
    let standing = |(entrant, outcome): &(Entrant, Outcome)| {
        let (name, gap) = (entrant.name, outcome.final_db() - oracle.final_db());
        match outcome.level() {
            Level::Diverged => format!("{name} diverges"),
            _ if !outcome.learns() => format!("{name} does not learn"),
            _ if gap <= ALIKE_DB => format!("{name} matches the oracle"),
            _ => format!("{name} trails by {}", words::decibels(gap)),
        }
    };
    report.title = format!("With {}, {} and {}", settings.label(), standing(v2), standing(v1));
    report.title += repair(&v2.1, one_bit);
    report.caveat =
        extra_power(ORACLE, oracle, DLMS, dlms) + &extra_power(ONE_BIT, one_bit, DLMS, dlms);
    report.finding += &report.caveat;
    report
}

pub fn figure2(lab: &Lab, settings: Settings) -> Report {
    let entrants = [V1, V2, ROBUST, PP_PART, PP_WHOLE, ONE_BIT];
    let field = entrants.map(|entrant| (entrant, lab.measure(comparison(entrant, settings))));
    let mut report = learning_curves("Against other algorithms", &field, Vec::new());
    let [v1, v2, (_, robust), (_, part), (_, whole), (_, one_bit)] = &field;
    let caveat = |outcome: &Outcome| outcome.scenario.profile().caveat.unwrap_or_default();
    let deviation = words::short(whole.scenario.algorithm.own_noise_std);
    report.notes.extend([
        format!("RPRDLMS substitute. {} The paper gives no step for it.", caveat(robust)),
        format!(
            "PP-DLMS, with its own noise deviation at {deviation}. {} Link noise enters each of \
             its rounds.",
            caveat(whole)
        ),
    ]);
    report.caveat = format!(
        "The comparison algorithms are Twinveil’s versions; PP-DLMS has noise of deviation {deviation}."
    );

    if one_bit.is_pending() {
        return report;
    }
    report.finding += &extra_power(V2, &v2.1, PP_WHOLE, whole);
    let power = extra_power(ONE_BIT, one_bit, PP_WHOLE, whole);
    report.finding += &power;
    report.caveat += &power;
    let rival = part.final_db().min(whole.final_db());
    let below = [v1, v2].into_iter().filter(|(_, outcome)| outcome.final_db() < rival);
    let lesson = match below.map(|(entrant, _)| entrant.name).collect::<Vec<_>>()[..] {
        [] => "neither version ends".to_owned(),
        [name] => format!("only {name} ends"),
        _ => "both versions end".to_owned(),
    };
    report.title = format!("With {}, {lesson} below PP-DLMS", settings.label());
    report.title += repair(&v2.1, one_bit);
    report
}

/// The end of a title, where our hint makes the difference.
fn repair(v2: &Outcome, one_bit: &Outcome) -> &'static str {
    if one_bit.learns() && !v2.learns() { "; our one-bit hint learns" } else { "" }
}

fn learning_curves(title: &str, field: &[(Entrant, Outcome); 6], marks: Vec<Mark>) -> Report {
    let Scenario { iterations, runs, .. } = field[0].1.scenario;
    let x = Axis {
        label: "Iteration".to_owned(),
        key: "iteration".to_owned(),
        range: [0.0, iterations as f64],
        logarithmic: false,
    };
    let chart = Chart { x, y_label: "MSD (dB)", series: field.iter().map(series).collect(), marks };
    let mut report = Report::new(title, Body::Chart(chart));
    let columns = ["Algorithm", "Step size", "Final MSD", "Settles after", "Transmit power"];
    report.table = Some(Table::new(title, &columns, field.iter().map(row).collect()));
    report.differences = Some(settings::differences(&field.each_ref().map(|entry| entry.0)));
    report.notes.push(format!(
        "Each curve is the mean of {runs} runs on the same data, in its 95% confidence band. The \
         final MSD is the mean over the last quarter of the iterations. A curve has learned if that \
         is {LEARNED_DB} dB below its start, and has settled once it first comes within {ALIKE_DB} \
         dB of it. Transmit power is the mean square of a message’s entries, in dB."
    ));
    report.notes.push(
        "The one-bit hint is ours, not the paper’s: Version 2 with each entry of its gradient \
         replaced by “large” or “small”. It survives a noisy side channel, but a key with only \
         two values hides little from an Eve who has the mask."
            .to_owned(),
    );
    if !field.iter().any(|(_, outcome)| outcome.is_pending()) {
        report.finding = ranking(field);
    }
    report
}

fn ranking(field: &[(Entrant, Outcome)]) -> String {
    let mut ranked: Vec<_> = field.iter().collect();
    ranked.sort_by(|a, b| a.1.final_db().total_cmp(&b.1.final_db()));
    let place = |(entrant, outcome): &(Entrant, Outcome)| match outcome.level() {
        Level::Db(db) => format!("{} at {}", entrant.noun(), words::decibels(db)),
        _ => format!("{}, which diverges", entrant.noun()),
    };
    let places: Vec<String> = ranked.into_iter().map(place).collect();
    format!("From the lowest final MSD to the highest: {}.", places.join("; "))
}

fn series((entrant, outcome): &(Entrant, Outcome)) -> Series {
    let levels = outcome.runs.msd_db().into_iter().zip(outcome.runs.band_db());
    let point = |((db, half_width), iteration): ((f64, f64), u64)| {
        let diverged = outcome.summary.diverged_at == Some(iteration);
        Point {
            x: iteration as f64,
            level: if diverged { Level::Diverged } else { Level::Db(db) },
            band: (!diverged && outcome.summary.runs > 1)
                .then_some([db - half_width, db + half_width]),
            origin: None,
        }
    };
    Series {
        name: entrant.name.to_owned(),
        pen: entrant.pen,
        scenario: Some(outcome.scenario.clone()),
        points: levels.zip(0..).map(point).collect(),
    }
}

fn row((entrant, outcome): &(Entrant, Outcome)) -> Vec<Cell> {
    let nothing = || Cell::new(if outcome.is_pending() { "…" } else { "–" });
    let settled = outcome.iterations_to(outcome.final_db() + ALIKE_DB).filter(|_| outcome.learns());
    let power = outcome.power_db().map(|[signal, whole]| {
        let detail = outcome
            .scenario
            .is_masked()
            .then(|| format!("{} with the mask", words::decibels(whole)));
        Cell { detail, ..Cell::new(words::decibels(signal)) }
    });
    let is_dlms = outcome.scenario.algorithm.kind == Algorithm::Dlms && !outcome.is_pending();
    let predicted = is_dlms.then(|| theory(&outcome.scenario).ok()?.steady_state_msd_db).flatten();
    let detail = predicted.map(|db| format!("{} in theory", words::decibels(db)));
    vec![
        Cell::new(entrant.name).pen(entrant.pen).opens(&outcome.scenario),
        Cell::new(words::short(outcome.scenario.algorithm.step_size)),
        Cell { detail, ..Cell::new(words::level(outcome.level())) },
        settled.map_or_else(nothing, |count| Cell::new(format!("{count} iterations"))),
        power.unwrap_or_else(nothing),
    ]
}
