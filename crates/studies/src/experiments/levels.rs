//! Our quantised hint: the final MSD against its number of levels, and what the key still hides.

use twinveil_engine::Scenario;
use twinveil_engine::text::MISSING;

use super::curves::comparison;
use super::sweeps::{Line, draw};
use crate::lab::Outcome;
use crate::model::{Cell, Level, Pen, Report, Table};
use crate::settings::{Entrant, HINT_LEAK, ONE_BIT, ORACLE, V2};
use crate::{Lab, Settings, words};

const LEVELS: [usize; 7] = [2, 3, 4, 8, 16, 64, 256];
/// Variances of the side channel's noise, from the paper's down.
const NOISES: [(f64, &str, Pen); 3] = [
    (0.05, "Noise 0.05 (the paper’s)", Pen::Blue),
    (1e-3, "Noise 0.001", Pen::Gold),
    (1e-5, "Noise 1e-5", Pen::Green),
];

/// Figure 2's experiment. With the mask in Eve's hands, only the key stands in her way.
fn scenario(entrant: Entrant) -> Scenario {
    let mut scenario = comparison(entrant, Settings::Paper);
    scenario.eavesdropper.knows_mask = true;
    scenario
}

pub fn report(lab: &Lab) -> Report {
    let lines = NOISES.map(|(noise, name, pen)| {
        let outcomes = LEVELS.map(|levels| {
            let mut scenario = Scenario { hint_levels: Some(levels), ..scenario(ONE_BIT) };
            scenario.algorithm.side_channel.noise_var = noise;
            (levels as f64, lab.measure(scenario))
        });
        Line { name, pen, outcomes: outcomes.into() }
    });
    let [unquantised, oracle] = [V2, ORACLE].map(|entrant| lab.measure(scenario(entrant)));

    let mut report = draw(lab, "Levels M of the hint (ours)", "levels", "M", &lines, Vec::new());
    report.table = Some(table(&lines));
    report.caveat = "The quantised hint is ours. Each line has its own side-channel noise \
                     variance. A key with few values hides little."
        .to_owned();
    let Scenario { iterations, runs, .. } = oracle.scenario;
    report.notes.push(format!(
        "The quantised hint is ours, not the paper’s. Each point is the mean of {runs} runs of \
         {iterations} iterations of Version 2 with the paper’s numbers, but for the variance of \
         the side channel’s noise. The symbols are evenly spaced from −1 to 1, and a listener takes \
         the nearest. Eve has the mask and no key; a dash means that the network does not learn."
    ));
    report.notes.push(HINT_LEAK.to_owned());
    if !oracle.is_pending()
        && let Some((title, finding)) = conclusion(&lines[0], &unquantised, &oracle)
    {
        (report.title, report.finding) = (title, finding);
    }
    report
}

fn similarity(outcome: &Outcome) -> Option<String> {
    Some(words::fixed(outcome.summary.eavesdropper.similarity?, 2))
}

fn conclusion(noisy: &Line, unquantised: &Outcome, oracle: &Outcome) -> Option<(String, String)> {
    let (levels, best) = noisy.best()?;
    let diverged = noisy.outcomes.iter().find(|(_, each)| each.level() == Level::Diverged);
    let diverged = diverged.map(|(levels, _)| format!(" With {levels} levels it diverges."));
    Some((
        format!("At the paper’s noise, our hint does best with {levels} levels"),
        format!(
            "With {levels} levels Version 2 ends at {}, against {} with the gradient as it is.{} The \
             price is a weaker key: an Eve who has the mask gets a similarity of {}, against {} \
             for the oracle’s key. The symbols also need a power of their own, while a gradient \
             fades as the network learns.",
            words::level(best.level()),
            words::level(unquantised.level()),
            diverged.unwrap_or_default(),
            similarity(best)?,
            similarity(oracle)?
        ),
    ))
}

fn table([noisy, .., quiet]: &[Line; 3]) -> Table {
    let row = |((levels, noisy), (_, quiet)): (&(f64, Outcome), &(f64, Outcome))| {
        let known = |outcome: &Outcome, text: Option<String>| {
            let text = if outcome.is_pending() { Some("…".to_owned()) } else { text };
            Cell::new(text.unwrap_or(MISSING.to_owned()))
        };
        let percent = 100.0 * noisy.summary.traffic.misread_share;
        let misread = format!("{}%", words::fixed(percent, if percent < 0.1 { 4 } else { 1 }));
        vec![
            Cell::new(words::short(*levels)).opens(&noisy.scenario),
            Cell::new(words::short(libm::log2(*levels))),
            known(noisy, Some(misread)),
            Cell::new(words::level(noisy.level())),
            known(quiet, similarity(quiet).filter(|_| quiet.learns())),
        ]
    };
    let rows = noisy.outcomes.iter().zip(&quiet.outcomes).map(row).collect();
    let [loud, .., low] = NOISES.map(|(noise, ..)| format!("at noise {}", words::short(noise)));
    let columns = vec![
        Cell::new("Levels"),
        Cell::new("Bits").detail("for each entry"),
        Cell::new("Misread").detail(&loud),
        Cell::new("Final MSD").detail(loud),
        Cell::new("Eve’s similarity").detail(format!("with the mask, {low}")),
    ];
    Table { name: "What each number of levels gives".to_owned(), columns, rows }
}
