//! The price of private records: the final MSD against a record's ε, on white data and in the town.

use twinveil_engine::analysis::{
    RECORD_LIMITS, any_coalition_guarantee, record_budget, with_target_epsilon,
};
use twinveil_engine::network::Weights;
use twinveil_engine::text::{count, significant};
use twinveil_engine::{Experiment, Overlay, Scenario};

use super::scheme::{Scheme, USUAL_EPSILON, with_insider};
use super::sweeps::{Line, draw};
use crate::lab::Outcome;
use crate::model::{Cell, Pen, Report, Table};
use crate::{Lab, words};

pub const SETTINGS: &str = "private records (ours) with LMS on clean links";
const EPSILONS: [f64; 6] = [1.0, 2.0, 4.0, USUAL_EPSILON, 16.0, 32.0];
/// Clipped gradients learn slowly, and only a small step averages their noise away.
const STEP: f64 = 0.01;
/// The deviation of the pair noise over that of a node's own.
const PAIR_RATIO: f64 = 5.0;
/// What CSV and JSON have always called two of the lines.
const ALONE: &str = "No cooperation";
const OWN: &str = "Own noise alone";

/// One kind of data, with and without protection.
pub struct Price<'a> {
    alone: Line<'a>,
    pub own: Line<'a>,
    paired: Line<'a>,
    pub unprotected: Line<'a>,
}

impl<'a> Price<'a> {
    /// `place` puts a scenario among its data.
    pub fn measure(
        lab: &'a Lab,
        [iterations, runs]: [u64; 2],
        place: fn(Scenario) -> Experiment,
    ) -> Self {
        // Before its noise is scaled to an ε. Pair noise cancels only under Metropolis weights.
        let base = |pair_ratio: f64| {
            let mut scenario = with_insider(Scheme::Records.scenario(iterations, runs));
            scenario.algorithm.step_size = STEP;
            (scenario.network.weights, scenario.link_noise_var) = (Weights::Metropolis, 0.0);
            scenario.records.pair_noise = pair_ratio * scenario.records.noise;
            scenario
        };
        let private = |name, pen, base: Scenario| {
            let outcome = |&epsilon: &f64| {
                let (scenario, _) = with_target_epsilon(&base, epsilon).ok()?;
                Some((epsilon, lab.measure(place(scenario))))
            };
            Line { name, pen, outcomes: EPSILONS.iter().filter_map(outcome).collect() }
        };
        let level = |name, pen, overlay: Overlay| {
            let experiment = overlay.of(&place(base(0.0)));
            let outcomes = EPSILONS.map(|epsilon| (epsilon, lab.measure(experiment.clone())));
            Line { name, pen, outcomes: outcomes.into() }
        };
        Self {
            alone: level(ALONE, Pen::Grey, Overlay::ALONE),
            own: private(OWN, Pen::Gold, base(0.0)),
            paired: private("With pair noise", Pen::Blue, base(PAIR_RATIO)),
            unprotected: level(Overlay::REFERENCE.label(), Pen::Green, Overlay::REFERENCE),
        }
    }

    fn lines(&self) -> [&Line<'a>; 4] {
        [&self.alone, &self.own, &self.paired, &self.unprotected]
    }

    /// The chart, table and method. `data` opens the title, as in "On white data".
    pub fn report(&self, lab: &Lab, data: &str) -> Report {
        lab.annex.borrow_mut().labels = vec![(ALONE, Overlay::ALONE.label()), (OWN, "Own noise")];
        let axis = "ε of one record (lower is more private)";
        let mut report = draw(lab, axis, "epsilon", "ε", self.lines(), Vec::new());
        report.title = format!("{data}: the final MSD against ε");
        report.table = Some(self.table());
        let alone = &self.alone.outcomes[0].1.scenario;
        let (runs, iterations) = (alone.runs, count(alone.iterations));
        let (delta, lone_step) =
            (words::short(alone.mask.delta), words::short(alone.algorithm.step_size));
        report.caveat = format!(
            "ε is for one record, at δ = {delta}, and assumes secret randomness. With pair noise it \
             holds against one named insider only."
        );
        report.notes = vec![
            format!(
                "Private records are ours, after DP-SGD, with the pair noise of Allouah et al.’s Decor. \
                 Each point is the mean of {runs} simulated runs of {iterations} iterations of DLMS at a \
                 step of {STEP}, with Metropolis weights, clean links and no raw data shared. Private \
                 gradients are clipped to 1, and pair noise has {PAIR_RATIO} times the deviation of a \
                 node’s own. “No privacy” has no clip and no noise. Nor has a node that goes alone, as it \
                 sends nothing; it takes the step that suits it best, {lone_step}. The other lines’ step \
                 is not tuned to each ε: a smaller one can gain a few dB."
            ),
            format!(
                "ε is that of the worst-off honest node, with node 1 as the insider and a slack δ of \
                 {delta}. The odds are the most often that she, told that a record is one of two equally \
                 likely ones, picks the right one. The first figure holds for our Gaussian noise only; the \
                 second is what ε promises whatever the noise. {}",
                RECORD_LIMITS.join(" ")
            ),
        ];
        if let Some((verdict, levels)) = self.verdict() {
            (report.title, report.finding) = (format!("{data}, {verdict}"), levels);
        }
        report
    }

    /// Who wins, and the levels that say so. Nothing while a run is missing.
    fn verdict(&self) -> Option<(String, String)> {
        if self.lines().iter().any(|line| line.is_pending()) {
            return None;
        }
        let [alone, own, paired, unprotected] = self.lines().map(usual);
        let alone_db = alone?.final_db();
        let wins = |(_, each): &&(f64, Outcome)| each.final_db() < alone_db;
        let winners = self.own.outcomes.iter().chain(&self.paired.outcomes).filter(wins);
        // At the weakest ε a better step could change the winner, so the verdict stops short of it.
        let verdict = match winners.map(|(epsilon, _)| *epsilon).reduce(f64::min) {
            Some(least) if least <= USUAL_EPSILON => {
                format!("private cooperation beats going alone even at ε = {least}")
            }
            _ => format!("going alone beats private cooperation at ε = {USUAL_EPSILON}"),
        };
        let price = words::decibels(own?.final_db() - unprotected?.final_db());
        let [alone, own, paired] = [alone?, own?, paired?].map(|each| words::level(each.level()));
        let levels = format!(
            "A node that goes alone sends nothing, needs no noise, and ends at {alone}. At an ε of \
             {USUAL_EPSILON}, nodes that cooperate end at {own} with their own noise, which is {price} \
             above no privacy, and at {paired} with pair noise."
        );
        Some((verdict, levels))
    }

    /// What pair noise does for ε where it is as accurate as own noise at the usual ε.
    fn equal_accuracy(&self) -> Option<String> {
        let level = usual(&self.own)?.level().db()?;
        let at_level = |value| Some(significant(at_level(&self.paired, level, value)?, 2));
        let named = at_level(|(epsilon, _)| Some(*epsilon))?;
        let any_one = at_level(|(_, each)| against_any_one(&each.scenario))?;
        let all = at_level(|(_, each)| surrounded(&each.scenario))?;
        Some(format!(
            " At equal accuracy, pair noise takes ε from {USUAL_EPSILON} to {named}, but only against \
             node 1. Another single insider can make it {any_one}, and all of a node’s neighbours {all}."
        ))
    }

    fn table(&self) -> Table {
        let row = |index: usize| {
            let (epsilon, own) = self.own.outcomes.get(index)?;
            // Without pair noise, every node has the same guarantee against any coalition.
            let promise = any_coalition_guarantee(&own.scenario, own.scenario.iterations).ok()?;
            let percent = |odds: f64| match 100.0 * odds {
                percent if percent > 99.95 => "over 99.9%".to_owned(),
                percent => format!("{}%", words::fixed(percent, 1)),
            };
            let start =
                [words::short(*epsilon), percent(promise.odds()), percent(promise.odds_allowed())];
            let levels =
                [&self.own, &self.paired].into_iter().filter_map(|line| line.outcomes.get(index));
            let levels = levels.map(|(_, each)| Cell {
                scenario: each.plain().cloned(),
                ..Cell::new(words::level(each.level()))
            });
            let end = words::short(surrounded(&self.paired.outcomes.get(index)?.1.scenario)?);
            Some(start.map(Cell::new).into_iter().chain(levels).chain([Cell::new(end)]).collect())
        };
        let columns = [
            ("ε", "of one record"),
            ("Best odds", "with this noise"),
            ("Odds", "that ε allows"),
            ("Own noise", "final MSD"),
            (self.paired.name, "final MSD"),
            ("Its ε", "if surrounded"),
        ];
        let columns = columns.map(|(text, detail)| Cell::new(text).detail(detail)).into();
        Table {
            name: "Final MSD at each ε".to_owned(),
            columns,
            rows: (0..).map_while(row).collect(),
        }
    }
}

pub fn report(lab: &Lab) -> Report {
    let price = Price::measure(lab, [8000, 4], Experiment::from);
    let mut report = price.report(lab, "On white data");
    report.notes[0] += " The equal accuracy is read off the line between two points.";
    report.finding.extend(price.verdict().and_then(|_| price.equal_accuracy()));
    report
}

/// A line's outcome at the usual ε.
pub fn usual<'a>(line: &'a Line) -> Option<&'a Outcome<'a>> {
    line.outcomes.iter().find(|(epsilon, _)| *epsilon == USUAL_EPSILON).map(|(_, each)| each)
}

/// The ε of a node whose neighbours are all insiders.
fn surrounded(scenario: &Scenario) -> Option<f64> {
    Some(any_coalition_guarantee(scenario, scenario.iterations).ok()?.epsilon())
}

/// The largest ε that any one insider leaves any node with.
fn against_any_one(scenario: &Scenario) -> Option<f64> {
    let against = |node: usize| {
        let mut scenario = scenario.clone();
        (scenario.insider.nodes, scenario.insider.target) = (vec![node], None);
        Some(record_budget(&scenario, scenario.iterations).ok()?.worst().epsilon())
    };
    (0..scenario.network.nodes).filter_map(against).reduce(f64::max)
}

/// What `value` gives at the first place where a line falls to `db`, between the points on either
/// side. It takes the logarithm of the value to be linear in the MSD there.
fn at_level(line: &Line, db: f64, value: fn(&(f64, Outcome)) -> Option<f64>) -> Option<f64> {
    line.outcomes.windows(2).find_map(|pair| {
        let [high, low] = [&pair[0], &pair[1]].map(|(_, outcome)| outcome.level().db());
        let share = Some((high? - db) / (high? - low?)).filter(|it| (0.0..=1.0).contains(it))?;
        let (from, to) = (value(&pair[0])?, value(&pair[1])?);
        Some(from * libm::pow(to / from, share))
    })
}
