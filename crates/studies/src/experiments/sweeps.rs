//! The final MSD as one setting varies.

use twinveil_engine::analysis::{mean_step_limit, theory};
use twinveil_engine::scenario::Parameter;
use twinveil_engine::{Choice, Experiment, Scenario};

use crate::lab::Outcome;
use crate::model::{
    Axis, Body, Cell, Chart, Level, Mark, Origin, Pen, Point, Report, Series, Table,
};
use crate::settings::{self, DLMS, Entrant, ORACLE, V1, V2};
use crate::{Lab, Settings, Study, StudyError, words};

const ITERATIONS: u64 = 800;
const RUNS: u64 = 4;
const MOST_VALUES: usize = 200;

pub struct Sweep {
    label: &'static str,
    key: &'static str,
    pub symbol: &'static str,
    values: &'static [f64],
    set: fn(&mut Scenario, f64, Settings),
    entrants: &'static [Entrant],
    /// What the paper says about this setting.
    mark: fn(&Scenario) -> Option<Mark>,
    lesson: fn(&Line) -> Option<String>,
    /// Adds what the theory says of DLMS with this scenario's other settings.
    add_theory: fn(&mut Report, Scenario),
    note: &'static str,
}

pub const ALPHA: Sweep = Sweep {
    label: "Kernel shape α",
    key: "alpha",
    symbol: "α",
    values: &[0.75, 1.0, 1.25, 1.5, 2.0, 3.0, 4.0],
    set: |scenario, alpha, settings| {
        let before = scenario.typical_gain();
        scenario.algorithm.gain.alpha = alpha;
        if settings == Settings::Working {
            scenario.algorithm.step_size *= before / scenario.typical_gain();
        }
    },
    entrants: &[ORACLE, V1, V2],
    mark: |scenario| mark(scenario.algorithm.gain.alpha, "the paper’s choice"),
    lesson: |line| Some(format!("ends lowest at α = {}", words::short(line.best()?.0))),
    add_theory: |_, _| (),
    note: "The typical gain is L to the power −1/α, so α also sets the transmit power and the \
           effective step. The paper’s numbers keep μ as α varies; with quiet links we keep \
           the effective step.",
};

pub const BETA: Sweep = Sweep {
    label: "Kernel width β",
    key: "beta",
    symbol: "β",
    values: &[1.0, 3.0, 10.0, 30.0, 100.0],
    set: |scenario, beta, _| scenario.algorithm.gain.beta = beta,
    mark: |scenario| mark(scenario.algorithm.gain.beta, "the paper’s choice"),
    lesson: |line| {
        Some(format!("moves by {} as β goes from 1 to 100", words::decibels(line.spread()?)))
    },
    note: "β enters the gain through one small term, (μ/β) to the power α.",
    ..ALPHA
};

pub const STEP: Sweep = Sweep {
    label: "Step size μ",
    key: "step_size",
    symbol: "μ",
    values: &[0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 1.9, 5.0],
    set: |scenario, step, _| scenario.algorithm.step_size = step,
    entrants: &[ORACLE, V1, V2, DLMS],
    mark: |scenario| mark(mean_step_limit(scenario)?, "the paper’s limit"),
    lesson: |line| Some(format!("ends lowest at a step of {}", words::short(line.best()?.0))),
    add_theory: exact_theory,
    note: "The paper’s limit concerns the mean and leaves out the gain, so it does not say where \
           the MSD diverges. The exact theory does, but only for DLMS. We add it, and it gives the \
           steady state. At the smallest steps, learning is still under way when the run ends.",
};

fn mark(x: f64, label: &str) -> Option<Mark> {
    Some(Mark { x, label: label.to_owned() })
}

/// The steady state of DLMS at each step, up to the limit beyond which it has none.
fn exact_theory(report: &mut Report, mut dlms: Scenario) {
    let (Body::Chart(chart), Ok(known)) = (&mut report.body, theory(&dlms)) else { return };
    let limit = known.mean_square_step_limit;
    let swept = STEP.values.iter().copied().filter(|&step| step < 0.6 * limit);
    let points = swept.chain([0.6, 0.8, 0.9, 0.98].map(|share| share * limit)).filter_map(|step| {
        dlms.algorithm.step_size = step;
        let level = Level::Db(theory(&dlms).ok()?.steady_state_msd_db?);
        Some(Point { x: step, level, band: None, origin: None })
    });
    let name = "DLMS, exact theory".to_owned();
    chart.series.push(Series { name, pen: DLMS.pen, scenario: None, points: points.collect() });
    chart.marks.extend(mark(limit, "DLMS’s true limit"));
    report.finding += &format!(
        " By the exact theory, DLMS diverges from a step of {}, where the paper’s limit is {}.",
        words::short(limit),
        words::short(known.mean_step_limit)
    );
}

/// One algorithm at each value.
pub(crate) struct Line<'a> {
    pub name: &'static str,
    pub pen: Pen,
    pub outcomes: Vec<(f64, Outcome<'a>)>,
}

impl<'a> Line<'a> {
    pub fn is_pending(&self) -> bool {
        self.outcomes.iter().any(|(_, outcome)| outcome.is_pending())
    }

    /// The value with the lowest final MSD, if the network learns there.
    pub fn best(&self) -> Option<&(f64, Outcome<'a>)> {
        let learners = self.outcomes.iter().filter(|(_, outcome)| outcome.learns());
        learners.min_by(|a, b| a.1.final_db().total_cmp(&b.1.final_db()))
    }

    /// From the lowest final MSD to the highest, if it learns somewhere and diverges nowhere.
    pub fn spread(&self) -> Option<f64> {
        let highest =
            self.outcomes.iter().map(|(_, outcome)| outcome.final_db()).reduce(f64::max)?;
        Some(highest - self.best()?.1.final_db()).filter(|spread| spread.is_finite())
    }

    fn series(&self, lab: &Lab, symbol: &str) -> Series {
        let is_level = matches!(&self.outcomes[..], [(_, first), .., (_, last)] if first.experiment == last.experiment);
        let point = |(value, outcome): &(f64, Outcome)| {
            let setting = match is_level {
                true => format!("whatever {symbol}"),
                false => format!("{symbol} = {}", words::short(*value)),
            };
            let origin = outcome.plain().map(|it| Box::new((setting.clone(), it.clone())));
            if origin.is_none() {
                let (series, experiment) = (self.name, outcome.experiment.clone());
                let origin = Origin { series, x: *value, setting, experiment };
                lab.annex.borrow_mut().origins.push(origin);
            }
            Point { x: *value, level: outcome.level(), band: None, origin }
        };
        let points = self.outcomes.iter().map(point).collect();
        Series { name: self.name.to_owned(), pen: self.pen, scenario: None, points }
    }

    fn finding(&self, symbol: &str) -> String {
        let Some((value, best)) = self.best() else {
            return format!("{}: learns at none of these values.", self.name);
        };
        let diverged = self.outcomes.iter().filter(|(_, each)| each.level() == Level::Diverged);
        let diverged: Vec<_> = diverged.map(|(value, _)| words::short(*value)).collect();
        let rest = match self.spread() {
            Some(spread) => format!("spread {}", words::decibels(spread)),
            None => format!("diverges at {}", words::list(&diverged)),
        };
        let (level, value) = (words::level(best.level()), words::short(*value));
        format!("{}: lowest at {symbol} = {value} ({level}); {rest}.", self.name)
    }
}

/// The axis is logarithmic where the values are positive and span a factor of 20.
pub(super) fn draw<'a>(
    lab: &Lab,
    label: &str,
    key: &str,
    symbol: &str,
    lines: impl IntoIterator<Item = &'a Line<'a>>,
    marks: Vec<Mark>,
) -> Report {
    let lines = Vec::from_iter(lines);
    let values = lines.iter().flat_map(|line| &line.outcomes).map(|(value, _)| *value);
    let range = [f64::min, f64::max].map(|pick| values.clone().reduce(pick).unwrap_or(0.0));
    let logarithmic = range[0] > 0.0 && range[1] >= 20.0 * range[0];
    let x = Axis { label: label.to_owned(), key: key.to_owned(), range, logarithmic };
    let series = lines.iter().map(|line| line.series(lab, symbol)).collect();
    let chart = Chart { x, y_label: "Final MSD (dB)", series, marks };
    let mut report = Report::new(format!("Final MSD against {symbol}"), Body::Chart(chart));
    if !lines.iter().any(|line| line.is_pending()) {
        report.finding =
            lines.iter().map(|line| line.finding(symbol)).collect::<Vec<_>>().join(" ");
    }
    report
}

impl Sweep {
    pub(crate) fn line<'a>(&self, lab: &'a Lab, entrant: Entrant, settings: Settings) -> Line<'a> {
        let outcome = |&value: &f64| {
            let mut scenario = entrant.scenario(settings, ITERATIONS, RUNS);
            (self.set)(&mut scenario, value, settings);
            (value, lab.measure(scenario))
        };
        Line {
            name: entrant.name,
            pen: entrant.pen,
            outcomes: self.values.iter().map(outcome).collect(),
        }
    }

    pub fn report(&self, lab: &Lab, settings: Settings) -> Report {
        let lines: Vec<_> =
            self.entrants.iter().map(|&each| self.line(lab, each, settings)).collect();
        let marks = (self.mark)(&V2.scenario(settings, ITERATIONS, RUNS)).into_iter().collect();
        let mut report = draw(lab, self.label, self.key, self.symbol, &lines, marks);
        let line_of = |wanted: Entrant| lines.iter().find(|line| line.name == wanted.name);
        if !lines.iter().any(Line::is_pending) {
            // The title speaks of Version 2, or of the oracle where Version 2 does not learn.
            let title = [V2, ORACLE].into_iter().find_map(|subject| {
                let lesson = (self.lesson)(line_of(subject)?)?;
                Some(format!("With {}, {} {lesson}", settings.label(), subject.noun()))
            });
            report.title = title.unwrap_or(report.title);
            report.caveat = line_of(ORACLE).zip(line_of(DLMS)).and_then(powers).unwrap_or_default();
            report.finding += &report.caveat;
            (self.add_theory)(&mut report, DLMS.scenario(settings, ITERATIONS, RUNS));
        }
        let method = format!("Each point is the mean of {RUNS} runs of {ITERATIONS} iterations.");
        report.notes.push(format!("{method} {}", self.note));
        let steps_differ = self.key != STEP.key;
        report.differences =
            Some(settings::differences(if steps_differ { self.entrants } else { &[] }));
        report
    }
}

fn powers((oracle, dlms): (&Line, &Line)) -> Option<String> {
    let power = |line: &Line| Some(words::decibels(line.best()?.1.power_db()?[0]));
    let (keyed, plain) = (power(oracle)?, power(dlms)?);
    Some(format!(
        " At their best steps, the oracle’s signal power is {keyed} and that of DLMS {plain}."
    ))
}

/// Any numeric setting of any scenario.
pub struct CustomSweep {
    parameter: &'static Parameter,
    experiments: Vec<(f64, Experiment)>,
}

impl CustomSweep {
    /// Varies the setting at `path`, such as `algorithm.gain.alpha`, over 1 to 200 values.
    pub fn new(base: &Scenario, path: &str, values: &[f64]) -> Result<Self, StudyError> {
        Self::of(&base.clone().into(), path, values)
    }

    /// The same for an experiment.
    pub fn of(base: &Experiment, path: &str, values: &[f64]) -> Result<Self, StudyError> {
        if !(1..=MOST_VALUES).contains(&values.len()) {
            return Err(StudyError::SweepSize { most: MOST_VALUES, given: values.len() });
        }
        let parameter = Parameter::find(path)?;
        let mut experiments = Vec::new();
        for &value in values {
            experiments.push((value, base.with(path, value)?));
        }
        experiments.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self { parameter, experiments })
    }

    /// False for a setting that the scenario's algorithm ignores.
    pub fn applies(&self) -> bool {
        self.experiments.iter().any(|(_, each)| self.parameter.applies_to(each))
    }
}

impl Study for CustomSweep {
    fn examine(&self, lab: &Lab) -> Report {
        let Parameter { label, path, .. } = self.parameter;
        let outcomes =
            self.experiments.iter().map(|(value, each)| (*value, lab.measure(each.clone())));
        let name = self.experiments[0].1.scenario().algorithm.kind.label();
        let line = Line { name, pen: Pen::Blue, outcomes: outcomes.collect() };
        let row = |(value, outcome): &(f64, Outcome)| {
            let similarity = outcome.summary.eavesdropper.similarity;
            let similarity = similarity.map_or("–".to_owned(), |cosine| words::fixed(cosine, 2));
            [value.to_string(), words::level(outcome.level()), similarity].map(Cell::new).into()
        };
        let rows = line.outcomes.iter().map(row).collect();
        let table = Table::new(*label, &[label, "Final MSD", "Eve’s similarity"], rows);
        Report { table: Some(table), ..draw(lab, label, path, path, &[line], Vec::new()) }
    }

    fn caption(&self) -> String {
        String::new()
    }
}
