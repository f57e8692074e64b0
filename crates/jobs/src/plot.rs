//! The live plot, or the audit's chart, as a figure, by the writer of the Paper view's figures.

use serde::{Deserialize, Serialize};
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::{Choice, Experiment, Scenario, Variant};
use twinveil_state::records::audit_beginning;
use twinveil_state::{marks, text};
use twinveil_studies::model::{Axis, Body, Chart, Level, Mark, Pen, Point, Report, Series};
use twinveil_studies::{StudyError, words, write};

pub const NAME: &str = "plot";
/// The names of the curves that have a pen of their own.
pub const EVE: &str = "Eve";
pub const THEORY: &str = "Theory";
pub const BASELINE: &str = "knowing nothing";
pub const PROVED: &str = "proved";
pub const CLAIMED: &str = "claimed";

/// About how many letters of a mark's label fit across the frame.
const LETTERS_ACROSS: f64 = 65.0;
const MOST_LISTED: usize = 12;

#[derive(Deserialize)]
pub enum Request {
    /// The lines of the error's plot. The last is the level of knowing nothing, and others without
    /// a name are left out.
    Error(Experiment, Vec<Curve>),
    /// The lines of the audit's chart.
    Audit(Experiment, Vec<Curve>),
    /// Stores the scenario in this PNG file.
    Label(Experiment, #[serde(with = "crate::wire::bytes")] Vec<u8>),
}

/// A name, and iterations and levels in turn. A level that is NaN is a gap.
#[derive(Deserialize)]
pub struct Curve(String, #[serde(with = "crate::wire::floats")] Vec<f64>);

#[derive(Serialize)]
pub struct File(#[serde(with = "crate::wire::bytes")] Vec<u8>);

pub fn run(request: Request) -> Result<File, StudyError> {
    let listed = |run: &Experiment| format!("[{}]", run.to_compact_json());
    let (report, run) = match request {
        Request::Error(run, curves) => (error_report(&run, curves), run),
        Request::Audit(run, curves) => (audit_report(&run, curves), run),
        Request::Label(run, png) => {
            return Ok(File(write::png::with_scenarios(&png, &listed(&run))?));
        }
    };
    let svg = write::svg::headed(&report, &report.caveat, &listed(&run));
    Ok(File(svg.ok_or(StudyError::NoPicture)?.into_bytes()))
}

fn error_report(run: &Experiment, mut curves: Vec<Curve>) -> Report {
    if let Some(Curve(name, _)) = curves.last_mut() {
        BASELINE.clone_into(name);
    }
    let (scenario, mut series) = (run.scenario(), series(run, curves));
    // Grey is the baseline's in every such figure, so the theory must be the one to repeat it.
    series.sort_by_key(|series| series.name == THEORY);

    let x = axis("Iteration", &series);
    let (finding, notes) = (finding(&series), notes(scenario, &series));
    let (marks, changes) = marks_until(scenario, 0, x.range[1]);
    let chart = Chart { x, y_label: "MSD (dB)", series, marks };
    let report = Report::new("Distance from the secret", Body::Chart(chart));
    let caveat = caption(run) + " MSD is the mean square deviation from the secret.";
    Report { finding, caveat: caveat + &notes + &changes, ..report }
}

fn audit_report(run: &Experiment, curves: Vec<Curve>) -> Report {
    let series = series(run, curves);
    let x = axis("Round of the audit", &series);
    let end = |one: &Series| {
        Some(format!("{} ε ends at {}.", one.name, text::short(one.points.last()?.level.db()?)))
    };
    let finding = series.iter().filter_map(end).map(|end| ["The ", &end].concat());
    let finding = finding.collect::<Vec<_>>().join(" ");
    let start = audit_beginning(run.scenario()).map_or(0, |(start, _)| start);
    let (marks, changes) = marks_until(run.scenario(), start, x.range[1]);
    let chart = Chart { x, y_label: "ε of one record", series, marks };
    let report = Report::new("An audit of the promise", Body::Chart(chart));
    let method = " A curious node calls a coin that sets her target's gradient. Her score since the \
                  last change proves the bound, with 95 % confidence at every moment together, if \
                  the noise is Gaussian. The audit is ours, not the paper's.";
    Report { finding, caveat: caption(run) + method + &changes, ..report }
}

fn series(run: &Experiment, curves: Vec<Curve>) -> Vec<Series> {
    let mut series: Vec<Series> = Vec::new();
    for Curve(name, numbers) in curves {
        let point = |&[x, db]: &[f64; 2]| {
            let level = if db.is_finite() { Level::Db(db) } else { Level::Pending };
            Point { x, level, band: None, origin: None }
        };
        let points: Vec<Point> = numbers.as_chunks().0.iter().map(point).collect();
        let pen = match name.as_str() {
            EVE => Pen::Gold,
            THEORY | BASELINE | CLAIMED => Pen::Grey,
            _ if series.iter().all(|earlier| earlier.pen != Pen::Blue) => Pen::Blue,
            _ if name.starts_with(Variant::Reference.label()) => Pen::Green,
            _ => Pen::Purple,
        };
        if !name.is_empty() && points.iter().any(|point| point.level != Level::Pending) {
            series.push(Series { name, pen, scenario: Some(run.scenario().clone()), points });
        }
    }
    series
}

fn axis(label: &str, series: &[Series]) -> Axis {
    let end = series.iter().filter_map(|one| Some(one.points.last()?.x)).fold(10.0, f64::max);
    let (label, key) = (label.to_owned(), "iteration".to_owned());
    Axis { label, key, range: [0.0, end], logarithmic: false }
}

fn finding(series: &[Series]) -> String {
    let end = |one: &Series| {
        Some(format!("{} at {}", one.name, text::db(one.points.last()?.level.db()?)))
    };
    format!("The curves end with {}.", series.iter().filter_map(end).collect::<Vec<_>>().join(", "))
}

/// The settings at the start. Each noise is named for what it covers.
fn caption(run: &Experiment) -> String {
    let scenario = run.scenario();
    let key = scenario.key_rule().map(|rule| format!(" ({})", rule.label())).unwrap_or_default();
    let data = match (&scenario.signal.measurements, run.map()) {
        (Some(_), _) => " on recorded data",
        (None, Some(_)) => " in our simulated town",
        (None, None) => "",
    };
    let records = scenario.records.clip.map(|clip| {
        let [clip, own, pair] =
            [clip, scenario.records.noise, scenario.records.pair_noise].map(text::short);
        format!(" Record noise is {own}, the clip is {clip}, and pair noise is {pair}.")
    });
    format!(
        "One run of {}{key}{data}, from seed {}. It starts with N = {}, L = {}, step size {} and \
         the messages' mask (DP noise) {}.{}",
        scenario.algorithm.kind.label(),
        scenario.seed,
        scenario.network.nodes,
        scenario.signal.length,
        text::short(scenario.algorithm.step_size),
        if scenario.is_masked() { "on" } else { "off" },
        records.unwrap_or_default(),
    )
}

/// What a reader must know about the curves themselves.
fn notes(scenario: &Scenario, series: &[Series]) -> String {
    let mut notes = String::new();
    if series.iter().any(|one| one.points.get(1).is_some_and(|second| second.x > 1.0)) {
        notes += " Each point is a mean over the iterations since the one before.";
    }
    let is_drawn = |kind: &&Algorithm| {
        **kind == scenario.algorithm.kind
            || series.iter().any(|one| one.name.starts_with(kind.label()))
    };
    let ours =
        Algorithm::ALL.iter().filter(|kind| kind.profile().caveat.is_some()).filter(is_drawn);
    let ours: Vec<_> = ours.map(|kind| kind.label()).collect();
    if !ours.is_empty() {
        let names = words::list(&ours);
        notes += &format!(" {names}: ours, or our reading of a paper whose full text we lacked.");
    }
    notes
}

/// Marks say what changed where all have the room. Otherwise they have numbers, which the returned
/// sentence explains. The axis begins at the iteration `start`.
fn marks_until(scenario: &Scenario, start: u64, end: f64) -> (Vec<Mark>, String) {
    let letter = end / LETTERS_ACROSS;
    let mut all: Vec<Mark> = Vec::new();
    for (at, change) in marks::marks(scenario).into_iter().rev() {
        let Some(at) = at.checked_sub(start).filter(|&at| at > 0 || start == 0) else { break };
        // Of changes in quick succession, as from a dragged slider, the last stands for all.
        if at as f64 <= end && all.last().is_none_or(|next| next.x - at as f64 > 2.0 * letter) {
            all.push(Mark { x: at as f64, label: marks::label(change) });
        }
    }
    all.reverse();
    let mut taken = -5.0 * letter;
    let has_room = |mark: &Mark| {
        let half = letter * (mark.label.chars().count() + 1) as f64 / 2.0;
        let middle = mark.x.min(end - half);
        std::mem::replace(&mut taken, middle + half) <= middle - half
    };
    if all.iter().all(has_room) {
        return (all, String::new());
    }
    let mut sentence = " Changes:".to_owned();
    for (index, mark) in all.iter_mut().enumerate() {
        let label = std::mem::replace(&mut mark.label, (index + 1).to_string());
        match index {
            ..MOST_LISTED => sentence += &format!(" ({})\u{a0}{label}.", mark.label),
            MOST_LISTED => sentence += " The scenario in this file has the rest.",
            _ => {}
        }
    }
    (all, sentence)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn svg(scenario: &str, names: &[&str]) -> String {
        let curve = |name: &&str| Curve((*name).to_owned(), vec![0.0, 10.0, 1000.0, -20.0]);
        let request = Request::Error(
            Experiment::from_json(scenario).unwrap(),
            names.iter().map(curve).collect(),
        );
        String::from_utf8(run(request).unwrap().0).unwrap()
    }

    #[test]
    fn the_figure_prints_its_title_its_axes_and_the_name_of_each_curve() {
        let svg = svg("{}", &["Network", EVE, "", ""]);
        for words in ["Distance from the secret", "Iteration", "MSD (dB)", EVE, BASELINE, "1000"] {
            assert!(svg.contains(&format!(">{words}</text>")), "{words}");
        }
    }

    #[test]
    fn the_caption_names_the_record_noise() {
        let private = r#"{"mask": {"enabled": false}, "records": {"clip": 1, "noise": 2.16}}"#;
        let caption = caption(&Experiment::from_json(private).unwrap());
        assert!(caption.contains("mask (DP noise) off. Record noise is 2.16"), "{caption}");
    }

    #[test]
    fn no_two_curves_look_alike() {
        let mut names = vec![THEORY, "Network", Variant::Reference.label()];
        names.extend(Variant::overlays().map(Variant::label).chain([EVE, "Pinned", BASELINE]));
        let svg = svg("{}", &names);
        // A curve's sample line is drawn just before its name.
        let look = |name: &&str| {
            let (before, _) = svg.rsplit_once(&format!(">{name}</text>"))?;
            before.rsplit("<polyline").next()?.split_once("stroke=")?.1.split("/>").next()
        };
        let looks: std::collections::BTreeSet<_> = names.iter().filter_map(look).collect();
        assert_eq!(looks.len(), names.len());
    }

    #[test]
    fn crowded_marks_get_numbers_that_the_caption_explains() {
        let changes = |second: u64| {
            let first = r#"{"at": 300, "set": {"mask.enabled": false}}"#;
            format!(r#"{{"changes": [{first}, {{"at": {second}, "set": {{"signal.draw": 1}}}}]}}"#)
        };
        assert!(svg(&changes(700), &["Network", ""]).contains(">DP noise off</text>"));
        let crowded = svg(&changes(350), &["Network", ""]);
        assert!(crowded.contains(">2</text>") && crowded.contains("(2)\u{a0}New"));
    }
}
