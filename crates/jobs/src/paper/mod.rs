//! Everything that the Paper view computes or draws, so that none of it weighs on the first view.
//!
//! Workers keep nothing between jobs. The page holds each study's results as a log of bytes, to
//! which it appends the replies to [`Ask::Run`] in order. It never reads them.

mod article;

use serde::{Deserialize, Serialize};
use twinveil_engine::monte_carlo::RunCurve;
use twinveil_studies::{Figure, Results, Study, Task, write};

pub const NAME: &str = "paper";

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
    /// Plays the task with this number. The reply's bytes are an entry for the log.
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
    Sum(Results),
    Run(Task, Box<RunCurve>),
}

pub fn run(request: Request) -> Result<Reply, Failure> {
    let (study, ask) = match request {
        Request::Article(width) => return Ok((article::markup(width), Bytes::default())),
        Request::Study(figure, settings, ask) => (Figure::find(&figure, &settings)?, ask),
    };
    let (text, bytes) = match ask {
        Ask::Run(number) => {
            let plan = study.plan();
            let task = plan.tasks().nth(number).ok_or("the study has no such run")?;
            (String::new(), postcard::to_stdvec(&Entry::Run(task, plan.run(task)?.into()))?)
        }
        Ask::Draw(log, width) => {
            let results = sum_up(&log)?;
            let markup = write::html::results(&study.report(&results), width);
            (markup, postcard::to_stdvec(&Entry::Sum(results))?)
        }
        Ask::Svg(log) => (study.svg(&sum_up(&log)?)?, Vec::new()),
        Ask::Csv(log) => (study.csv(&sum_up(&log)?)?, Vec::new()),
        Ask::Label(png) => (String::new(), write::png::with_scenarios(&png.0, &study.scenarios())?),
    };
    Ok((text, Bytes(bytes)))
}

fn sum_up(log: &Bytes) -> postcard::Result<Results> {
    let (mut results, mut rest) = (Results::default(), log.0.as_slice());
    while !rest.is_empty() {
        let entry;
        (entry, rest) = postcard::take_from_bytes(rest)?;
        match entry {
            Entry::Sum(sum) => results = sum,
            Entry::Run(task, curve) => results.add(task, &curve),
        }
    }
    Ok(results)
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
        assert_eq!(whole.lines().count(), 1 + 5 * 2000);
        assert!(whole == ask(Ask::Csv(Bytes([summed, runs[3..].concat()].concat()))).0);
    }
}
