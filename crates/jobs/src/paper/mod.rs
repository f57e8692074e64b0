//! Everything that the Paper view computes or draws, so that none of it weighs on the first view.
//!
//! Workers keep no results between jobs. The page holds each study's as a log of bytes, to which it
//! appends the replies to [`Ask::Run`] in order. It never reads them.

mod article;

use std::cell::RefCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use twinveil_engine::monte_carlo::RunCurve;
use twinveil_studies::{Figure, Plan, Results, Study, write};

pub const NAME: &str = "paper";
const NO_SUCH_RUN: &str = "the study has no such run";

#[derive(Default, Serialize, Deserialize)]
pub struct Bytes(#[serde(with = "crate::wire::bytes")] pub Vec<u8>);

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// The view's markup, for this width, with every figure still empty.
    Article(f64),
    /// The ids of a figure and its settings.
    Study(String, String, Ask),
}

#[derive(Serialize, Deserialize)]
pub enum Ask {
    /// Plays the task with this number. The reply's bytes are an entry for the log of any study
    /// that has the same run.
    Run(usize),
    /// The markup of a log's results at this width. The reply's bytes are that log, summed up.
    Draw(Bytes, f64),
    Svg(Bytes),
    Csv(Bytes),
    /// Stores the study's scenarios in this PNG file.
    Label(Bytes),
}

pub type Reply = (String, Bytes);
type Failure = Box<dyn std::error::Error>;

#[derive(Serialize, Deserialize)]
enum Entry {
    /// How many tasks have been played, and their results.
    Sum(usize, Results),
    /// The curve of the next task.
    Run(Box<RunCurve>),
}

/// Of a figure and its settings.
type Ids = [String; 2];

thread_local! {
    /// Working a plan out can take longer than a run.
    static PLANS: RefCell<Vec<(Ids, Rc<Plan>)>> = const { RefCell::new(Vec::new()) };
}

fn plan_of(study: &impl Study, ids: Ids) -> Rc<Plan> {
    PLANS.with_borrow_mut(|plans| match plans.iter().find(|(known, _)| *known == ids) {
        Some((_, plan)) => plan.clone(),
        None => plans.push_mut((ids, study.plan().into())).1.clone(),
    })
}

pub fn run(request: Request) -> Result<Reply, Failure> {
    let (figure, settings, ask) = match request {
        Request::Article(width) => return Ok((article::markup(width), Bytes::default())),
        Request::Study(figure, settings, ask) => (figure, settings, ask),
    };
    let study = Figure::find(&figure, &settings)?;
    let plan = plan_of(&study, [figure, settings]);
    let (text, bytes) = match ask {
        Ask::Run(number) => {
            let task = plan.tasks().nth(number).ok_or(NO_SUCH_RUN)?;
            (String::new(), postcard::to_stdvec(&Entry::Run(plan.run(task)?.into()))?)
        }
        Ask::Draw(log, width) => {
            let (played, results) = sum_up(&log, &plan)?;
            let markup = write::html::results(&study.report(&results), width);
            (markup, postcard::to_stdvec(&Entry::Sum(played, results))?)
        }
        Ask::Svg(log) => (study.svg(&sum_up(&log, &plan)?.1)?, Vec::new()),
        Ask::Csv(log) => (study.csv(&sum_up(&log, &plan)?.1)?, Vec::new()),
        Ask::Label(png) => (String::new(), write::png::with_scenarios(&png.0, &study.scenarios())?),
    };
    Ok((text, Bytes(bytes)))
}

/// How many tasks a log covers, and their results.
fn sum_up(log: &Bytes, plan: &Plan) -> Result<(usize, Results), Failure> {
    let tasks: Vec<_> = plan.tasks().collect();
    let (mut played, mut results, mut rest) = (0, Results::default(), log.0.as_slice());
    while !rest.is_empty() {
        let entry;
        (entry, rest) = postcard::take_from_bytes(rest)?;
        match entry {
            Entry::Sum(count, sum) => (played, results) = (count, sum),
            Entry::Run(curve) => {
                results.add(*tasks.get(played).ok_or(NO_SUCH_RUN)?, &curve);
                played += 1;
            }
        }
    }
    Ok((played, results))
}

#[cfg(test)]
mod tests {
    use super::{Ask, Bytes, Reply, Request, run};

    fn ask(ask: Ask) -> Reply {
        run(Request::Study("figure1".into(), "working".into(), ask)).unwrap()
    }

    #[test]
    fn summing_a_log_up_midway_changes_no_number() {
        let runs: Vec<Vec<u8>> = (0..7).map(|number| ask(Ask::Run(number)).1.0).collect();
        let (_, Bytes(summed)) = ask(Ask::Draw(Bytes(runs[..3].concat()), 600.0));
        let (whole, _) = ask(Ask::Csv(Bytes(runs.concat())));
        assert_eq!(whole.lines().count(), 1 + 6 * 2000);
        assert!(whole == ask(Ask::Csv(Bytes([summed, runs[3..].concat()].concat()))).0);
    }
}
