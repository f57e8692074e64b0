//! The price of private records: the final MSD against a record's ε.

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{RECORD_LIMITS, any_coalition_guarantee, with_target_epsilon};
use twinveil_engine::network::Weights;
use twinveil_engine::text::significant;

use super::scheme::{Scheme, USUAL_EPSILON, with_insider};
use super::sweeps::{Line, draw};
use crate::lab::Outcome;
use crate::model::{Body, Cell, Mark, Pen, Report, Table};
use crate::{Lab, words};

pub const SETTINGS: &str = "private records (ours) with LMS on clean links";
const EPSILONS: [f64; 6] = [1.0, 2.0, 4.0, USUAL_EPSILON, 16.0, 32.0];
/// Clipped gradients learn slowly, and only a small step averages their noise away.
const ITERATIONS: u64 = 8000;
const STEP: f64 = 0.01;
const RUNS: u64 = 4;
/// The deviation of the pair noise over that of a node's own.
const PAIR_RATIO: f64 = 5.0;

/// Before its noise is scaled to an ε. Pair noise cancels only under Metropolis weights.
fn scenario(kind: Algorithm, pair_ratio: f64) -> Scenario {
    let mut scenario = with_insider(Scheme::Records.scenario(ITERATIONS, RUNS));
    (scenario.algorithm.kind, scenario.algorithm.step_size) = (kind, STEP);
    (scenario.network.weights, scenario.link_noise_var) = (Weights::Metropolis, 0.0);
    scenario.records.pair_noise = pair_ratio * scenario.records.noise;
    scenario
}

fn line<'a>(lab: &'a Lab, name: &'static str, pen: Pen, base: &Scenario) -> Line<'a> {
    let outcome = |&epsilon: &f64| {
        let (scenario, _) = with_target_epsilon(base, epsilon).ok()?;
        Some((epsilon, lab.measure(scenario)))
    };
    Line { name, pen, outcomes: EPSILONS.iter().filter_map(outcome).collect() }
}

pub fn report(lab: &Lab) -> Report {
    let lone = scenario(Algorithm::NoCooperation, 0.0);
    let lines = [
        line(lab, "No cooperation", Pen::Grey, &lone),
        line(lab, "Own noise alone", Pen::Gold, &scenario(Algorithm::Dlms, 0.0)),
        line(lab, "With pair noise", Pen::Blue, &scenario(Algorithm::Dlms, PAIR_RATIO)),
    ];
    let silent = lab.measure(Scenario { records: Default::default(), ..lone.clone() });

    let mut report =
        draw(lab, "ε of one record (lower is more private)", "epsilon", "ε", &lines, Vec::new());
    report.table = Some(table(&lines));
    let delta = words::short(lone.mask.delta);
    report.caveat = format!(
        "ε is for one record, at δ = {delta}, and assumes secret randomness. With pair noise it \
         holds against one named insider only."
    );
    report.notes = vec![
        format!(
            "Private records are ours, after DP-SGD, with the pair noise of Allouah et al.’s Decor. \
             Each point is the mean of {RUNS} runs of {ITERATIONS} iterations at a step of {STEP}, \
             with gradients clipped to 1, Metropolis weights, clean links and no raw data shared. \
             Those that cooperate use DLMS. Pair noise has {PAIR_RATIO} times the deviation of a \
             node’s own. The equal accuracy is read off the line between two points."
        ),
        format!(
            "ε is that of the worst-off honest node, with node 1 as the insider and δ = {delta}. \
             The odds are the most often that anyone, told that a record is one of two, picks the \
             right one. {}",
            RECORD_LIMITS.join(" ")
        ),
    ];
    if !silent.is_pending() {
        conclude(&mut report, &lines, &silent);
    }
    report
}

/// The ε of a node whose neighbours are all insiders.
fn surrounded(outcome: &Outcome) -> Option<f64> {
    Some(any_coalition_guarantee(&outcome.scenario, ITERATIONS).ok()?.epsilon())
}

/// What `value` gives at the first place where a line falls to `db`, between the points on either
/// side. It takes the logarithm of the value to be linear in the MSD there.
fn at_level(line: &Line, db: f64, value: fn(&(f64, Outcome)) -> Option<f64>) -> Option<f64> {
    line.outcomes.windows(2).find_map(|pair| {
        let [high, low] = [&pair[0], &pair[1]].map(|(_, outcome)| outcome.level().db());
        let share = (high? - db) / (high? - low?);
        let (from, to) = (value(&pair[0])?, value(&pair[1])?);
        (0.0..=1.0).contains(&share).then(|| from * libm::pow(to / from, share))
    })
}

/// Leaves the report as it is if pair noise nowhere matches own noise at the usual ε.
fn conclude(report: &mut Report, [lone, own, paired]: &[Line; 3], silent: &Outcome) -> Option<()> {
    let usual = |line: &Line| {
        line.outcomes.iter().find(|(epsilon, _)| *epsilon == USUAL_EPSILON)?.1.level().db()
    };
    let level = usual(own)?;
    let equal = at_level(paired, level, |(epsilon, _)| Some(*epsilon))?;
    let surrounded = words::fixed(at_level(paired, level, |(_, each)| surrounded(each))?, 0);
    let [lone, own] = [usual(lone)?, level].map(words::decibels);
    if let Body::Chart(chart) = &mut report.body {
        chart.marks = [equal, USUAL_EPSILON].map(|x| Mark { x, label: significant(x, 2) }).into();
    }
    let equal = significant(equal, 2);
    report.title = format!("At equal accuracy, pair noise takes ε from {USUAL_EPSILON} to {equal}");
    report.finding = format!(
        "At an ε of {USUAL_EPSILON}, a node on its own ends at {lone}, and nodes that cooperate \
         average their noise down to {own}. With pair noise they reach that at an ε of {equal} \
         against one insider, but it is {surrounded} for a node whose neighbours are all insiders. \
         A node that shows its estimate to nobody needs no noise at all, and ends at {}.",
        words::level(silent.level())
    );
    Some(())
}

fn table(lines @ [_, own, paired]: &[Line; 3]) -> Table {
    let row = |index: usize| {
        let ((epsilon, own), (_, paired)) = (own.outcomes.get(index)?, paired.outcomes.get(index)?);
        // Without pair noise, every node has the same guarantee against any coalition.
        let odds = any_coalition_guarantee(&own.scenario, ITERATIONS).ok()?.odds();
        let start = [words::short(*epsilon), format!("{}%", words::fixed(100.0 * odds, 1))];
        let levels = lines.iter().filter_map(|line| line.outcomes.get(index));
        let levels =
            levels.map(|(_, each)| Cell::new(words::level(each.level())).opens(&each.scenario));
        let end = Cell::new(words::short(surrounded(paired)?));
        Some(start.map(Cell::new).into_iter().chain(levels).chain([end]).collect())
    };
    let rows = (0..).map_while(row).collect();
    let [first, second, third] = lines.each_ref().map(|line| line.name);
    let columns = ["ε", "Best odds", first, second, third, "Pair noise’s ε if surrounded"];
    Table::new("Final MSD at each ε", &columns, rows)
}
