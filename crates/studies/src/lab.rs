//! Between a study and its runs.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};
use twinveil_engine::monte_carlo::{self, Aggregate, RunCurve, Summary};
use twinveil_engine::{Experiment, Scenario, ScenarioError, decibels};

use crate::model::{Annex, Level};

/// A network has learned once its MSD is this far below that of its first guess, zero.
pub const LEARNED_DB: f64 = 10.0;
/// Levels this close count as alike: within a factor of two in power.
pub const ALIKE_DB: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
struct Trial {
    experiment: Experiment,
    audited: bool,
}

/// The scenarios that a study needs, each once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan(Vec<Trial>);

/// One run of one scenario of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Task {
    trial: usize,
    run: u64,
}

impl Plan {
    /// The first run of every scenario, then the second, so that a whole picture appears early.
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        let most = self.scenarios().map(|scenario| scenario.runs).max().unwrap_or(0);
        (0..most).flat_map(move |run| {
            let unfinished = self.scenarios().enumerate().filter(move |(_, each)| run < each.runs);
            unfinished.map(move |(trial, _)| Task { trial, run })
        })
    }

    /// Plays one of its own tasks.
    pub fn run(&self, task: Task) -> Result<RunCurve, ScenarioError> {
        let Trial { experiment, audited } = &self.0[task.trial];
        if *audited {
            return monte_carlo::run_audited(experiment.scenario(), task.run);
        }
        experiment.run(task.run)
    }

    /// In the order in which the study asked for them.
    pub fn experiments(&self) -> impl Iterator<Item = &Experiment> {
        self.0.iter().map(|trial| &trial.experiment)
    }

    /// As much of each of [`Self::experiments`] as a `Scenario` holds, which leaves out a town.
    pub fn scenarios(&self) -> impl Iterator<Item = &Scenario> {
        self.experiments().map(Experiment::scenario)
    }

    /// For each task of each plan, a number that it has in common with the other tasks that give
    /// the same curve, if there are any. A caller who has played one of them can skip the rest.
    pub fn repeats(plans: &[Self]) -> Vec<Vec<Option<usize>>> {
        // Each distinct trial, with how many tasks ask for each of its runs.
        let mut known: Vec<(Trial, Vec<usize>)> = Vec::new();
        let mut place_of = |trial: &Trial| {
            let mut one = trial.clone();
            let runs = std::mem::replace(&mut one.experiment.scenario_mut().runs, 1) as usize;
            let place = known.iter().position(|(other, _)| *other == one).unwrap_or_else(|| {
                known.push((one, Vec::new()));
                known.len() - 1
            });
            let demand = &mut known[place].1;
            demand.resize(runs.max(demand.len()), 0);
            demand[..runs].iter_mut().for_each(|count| *count += 1);
            place
        };
        let places: Vec<Vec<usize>> =
            plans.iter().map(|plan| plan.0.iter().map(&mut place_of).collect()).collect();
        let number = |place: usize, run: usize| {
            (known[place].1[run] > 1).then_some(run * known.len() + place)
        };
        let numbers = |(plan, places): (&Self, &Vec<usize>)| {
            plan.tasks().map(|task| number(places[task.trial], task.run as usize)).collect()
        };
        plans.iter().zip(&places).map(numbers).collect()
    }
}

/// The runs so far. Added in the order of [`Plan::tasks`], they give the same bits on any machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results(Vec<Aggregate>);

impl Results {
    /// Takes in what [`Plan::run`] gave for `task`.
    pub fn add(&mut self, task: Task, curve: &RunCurve) {
        if self.0.len() <= task.trial {
            self.0.resize_with(task.trial + 1, Aggregate::default);
        }
        self.0[task.trial].add(curve);
    }
}

/// Hands a study its results, and notes what it asks for. Those notes are its plan, so a study
/// must ask for the same scenarios in the same order whatever the answers are.
pub struct Lab<'a> {
    results: &'a Results,
    asked: RefCell<Plan>,
    no_runs: Aggregate,
    pub(crate) annex: RefCell<Annex>,
}

impl<'a> Lab<'a> {
    /// A lab that answers from these results.
    pub fn new(results: &'a Results) -> Self {
        let (asked, no_runs, annex) = Default::default();
        Self { results, asked, no_runs, annex }
    }

    /// What it has been asked for.
    pub fn into_plan(self) -> Plan {
        self.asked.into_inner()
    }

    pub(crate) fn measure(&self, experiment: impl Into<Experiment>) -> Outcome<'_> {
        self.look_up(Trial { experiment: experiment.into(), audited: false })
    }

    /// As [`Self::measure`], with the statistics of the key's errors.
    pub(crate) fn audit(&self, scenario: Scenario) -> Outcome<'_> {
        self.look_up(Trial { experiment: scenario.into(), audited: true })
    }

    fn look_up(&self, trial: Trial) -> Outcome<'_> {
        let Plan(asked) = &mut *self.asked.borrow_mut();
        let index = asked.iter().position(|known| *known == trial).unwrap_or_else(|| {
            asked.push(trial.clone());
            asked.len() - 1
        });
        let runs = self.results.0.get(index).unwrap_or(&self.no_runs);
        let scenario = trial.experiment.scenario().clone();
        Outcome { experiment: trial.experiment, scenario, runs, summary: runs.summary() }
    }
}

/// What is known of one experiment.
pub(crate) struct Outcome<'a> {
    pub experiment: Experiment,
    /// The part of it that a `Scenario` holds.
    pub scenario: Scenario,
    pub runs: &'a Aggregate,
    pub summary: Summary,
}

impl Outcome<'_> {
    /// Its scenario, if that is the whole experiment.
    pub fn plain(&self) -> Option<&Scenario> {
        Some(&self.scenario).filter(|&scenario| self.experiment == scenario.clone().into())
    }

    pub fn is_pending(&self) -> bool {
        self.summary.runs == 0
    }

    /// The final MSD.
    pub fn level(&self) -> Level {
        match self.summary.steady_state_msd_db {
            Some(db) => Level::Db(db),
            None if self.is_pending() => Level::Pending,
            None => Level::Diverged,
        }
    }

    /// The final MSD for comparisons, in which divergence is above everything.
    pub fn final_db(&self) -> f64 {
        self.level().db().unwrap_or(f64::INFINITY)
    }

    /// The MSD under which the network has learned.
    pub fn learned_db(&self) -> f64 {
        decibels(self.scenario.signal.length as f64) - LEARNED_DB
    }

    pub fn learns(&self) -> bool {
        self.final_db() <= self.learned_db()
    }

    /// How many iterations the mean curve takes to fall to `db`.
    pub fn iterations_to(&self, db: f64) -> Option<usize> {
        self.runs.msd_db().iter().position(|&level| level <= db).map(|index| index + 1)
    }

    /// The mean square of a transmitted entry in dB: without the mask, and with it.
    pub fn power_db(&self) -> Option<[f64; 2]> {
        let traffic = self.summary.traffic;
        self.level().db().map(|_| [traffic.signal_power, traffic.transmit_power].map(decibels))
    }
}
