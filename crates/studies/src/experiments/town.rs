//! The price of private records in the town, where no node can learn the whole map alone.

use twinveil_engine::{Experiment, Scenario};

use super::curves::comparison;
use super::epsilon::{Price, usual};
use crate::lab::Outcome;
use crate::model::Report;
use crate::settings::{ORACLE, V2};
use crate::{Lab, Settings, words};

pub const SETTINGS: &str = "a simulated town (ours), with private records on clean links";
const SIDE: usize = 4;
const CAVEATS: &str = "Homes are public. ε covers one visit, and not a habit that fills many \
                       records. The paper’s key is harder to rebuild here.";

fn in_town(scenario: Scenario) -> Experiment {
    let mut experiment = Experiment::from(scenario);
    // Only a side outside 2 to 16 is refused.
    experiment.set("signal.map.side", &SIDE.into()).ok();
    experiment
}

pub fn report(lab: &Lab) -> Report {
    let price = Price::measure(lab, [12_000, 8], in_town);
    let keys = [V2, ORACLE].map(|each| lab.measure(in_town(comparison(each, Settings::Working))));
    let mut report = price.report(lab, "In our simulated town");
    report.caveat = format!("{CAVEATS} {}", report.caveat);
    let town = format!(
        "The town is ours, and simulated. Each node is a person who walks near home with an air \
         sensor, the secret is a pollution map of {SIDE} by {SIDE} values, and a record is where \
         someone stood. {CAVEATS} That is because most entries of a gradient are near zero; the \
         lines above use no key."
    );
    report.notes.insert(0, town);
    if !keys.iter().any(Outcome::is_pending) {
        let [rebuilt, exact] = keys.map(|each| words::level(each.level()));
        report.finding.extend(pins(&price));
        report.finding += &format!(
            " With quiet links, Version 2 ends at {rebuilt} here, where the oracle ends at {exact}."
        );
    }
    report
}

/// How far the insider's guess at a walker's place is off, in widths of the town.
fn pins(price: &Price) -> Option<String> {
    let [open, private] = [&price.unprotected, &price.own].map(|line| usual(line)?.summary.insider);
    let [open, private, blind] = [open?.miss?, private?.miss?, private?.blind_miss?]
        .map(|miss| words::fixed(100.0 * miss, 1));
    Some(format!(
        " A curious neighbour misses a walker’s place by {open}% of the town’s width without \
         privacy, by {private}% with that own noise, and by {blind}% if she does not listen at all."
    ))
}
