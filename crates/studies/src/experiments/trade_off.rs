//! Accuracy against privacy, as the noise grows.

use twinveil_engine::Overlay;

use super::scheme::Scheme;
use crate::lab::Outcome;
use crate::model::{Axis, Body, Chart, Level, Pen, Point, Report, Series};
use crate::{Lab, words};

const DEVIATIONS: [f64; 10] = [0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 1000.0];
const ITERATIONS: u64 = 400;
const RUNS: u64 = 6;

pub fn report(lab: &Lab) -> Report {
    let schemes = [Scheme::ClassicNoise, Scheme::MaskOnly, Scheme::DoublePrivate];
    let lines = schemes.map(|scheme| {
        DEVIATIONS.map(|deviation| {
            let mut scenario = scheme.scenario(ITERATIONS, RUNS);
            scenario.mask.std = deviation;
            lab.measure(scenario)
        })
    });
    let pens = [Pen::Gold, Pen::Green, Pen::Blue];
    let series = schemes.iter().zip(&lines).zip(pens).map(|((scheme, line), pen)| {
        let points = line.iter().filter_map(point).collect();
        Series { name: scheme.name().to_owned(), pen, scenario: None, points }
    });
    let alone = lab.measure(Overlay::ALONE.of(&Scheme::Plain.scenario(ITERATIONS, RUNS).into()));
    let origin = Some(Box::new(("which sends nothing".to_owned(), alone.scenario.clone())));
    let points = vec![Point { x: 0.0, level: alone.level(), band: None, origin }];
    let name = Overlay::ALONE.label().to_owned();
    let series = series.chain([Series { name, pen: Pen::Grey, scenario: None, points }]);
    let x = Axis {
        label: "Eve’s similarity (falls as the noise grows)".to_owned(),
        key: "similarity".to_owned(),
        range: [-0.1, 1.0],
        logarithmic: false,
    };
    let chart =
        Chart { x, y_label: "Network MSD (dB)", series: series.collect(), marks: Vec::new() };
    let mut report = Report::new("Accuracy against privacy", Body::Chart(chart));
    report.caveat =
        "Eve is an outsider who reads single messages; one who averages them gets more.".to_owned();
    report.notes.push(format!(
        "From right to left, the noise’s deviation takes the values {}. Each point is the mean of \
         {RUNS} runs of {ITERATIONS} iterations. This Eve is an outsider who reads single \
         messages; the table shows what the others recover. A node that goes alone sends nothing, \
         so it stands at a similarity of 0, and takes the step that suits it best.",
        words::list(&DEVIATIONS.map(words::short))
    ));

    if let [Some((classic, first)), _, Some((shared, second))] =
        lines.each_ref().map(|line| price(line))
    {
        let cost =
            |db: f64| if db < 0.5 { "next to nothing".to_owned() } else { words::decibels(db) };
        let [dear, cheap] = [classic, shared].map(cost);
        report.title = format!(
            "Hiding one message costs {dear} with classic noise, and {cheap} with a shared mask"
        );
        let [classic, shared] = [classic, shared].map(words::decibels);
        report.finding = format!(
            "To bring her similarity under 0.5, classic noise needs a deviation of {first}, and the \
             double-private mask {second}. The network’s MSD changes by {classic} and by {shared} \
             from that at the smallest noise."
        );
        if let [Some([plain, _]), Some([keyed, _])] = [1, 2].map(|line| lines[line][0].power_db()) {
            let extra = words::decibels(keyed - plain);
            report.finding +=
                &format!(" The key adds {extra} of signal power to that of the mask alone.");
        }
        report.finding.extend(against_alone(&alone, &lines));
    }
    report
}

fn point(outcome: &Outcome) -> Option<Point> {
    let similarity = outcome.summary.eavesdropper.similarity?;
    let (deviation, cosine) =
        (words::short(outcome.scenario.mask.std), words::fixed(similarity, 2));
    let origin = (format!("deviation {deviation}, similarity {cosine}"), outcome.scenario.clone());
    Some(Point {
        x: similarity,
        level: outcome.level(),
        band: None,
        origin: Some(Box::new(origin)),
    })
}

fn is_blind(outcome: &&Outcome) -> bool {
    outcome.summary.eavesdropper.similarity.is_some_and(|cosine| cosine < 0.5)
}

/// Who wins, where each scheme has just enough noise.
fn against_alone(alone: &Outcome, [classic, _, shared]: &[[Outcome; 10]; 3]) -> Option<String> {
    let db = alone.level().db()?;
    let standing = |line: &[Outcome]| {
        let gap = line.iter().find(is_blind)?.level().db()? - db;
        let side = if gap < 0.0 { "better" } else { "worse" };
        Some(format!("{} {side}", words::decibels(gap.abs())))
    };
    let (classic, shared, alone) = (standing(classic)?, standing(shared)?, words::decibels(db));
    Some(format!(
        " Going alone ends at {alone}: the double-private mask does {shared}, and classic noise {classic}."
    ))
}

/// The rise in MSD at the least noise that leaves Eve under half the secret, and that noise.
fn price(line: &[Outcome]) -> Option<(f64, String)> {
    let blind = line.iter().find(is_blind)?;
    let Level::Db(quiet) = line[0].level() else { return None };
    Some((blind.final_db() - quiet, words::short(blind.scenario.mask.std)))
}
