//! Everything that the Paper view and the `figure` panel compute or draw, so that none of it weighs
//! on the first view.
//!
//! Workers keep no results between jobs. The page holds each study's as a log of bytes, to which it
//! appends the replies to [`Ask::Run`] in order. It never reads them.

mod article;
mod plans;

use serde::{Deserialize, Serialize};
use twinveil_engine::monte_carlo::RunCurve;
use twinveil_engine::text::escape;
pub use twinveil_studies::write::Cut;
use twinveil_studies::{Exhibit, Plan, Results, Settings, Study, write};

pub const NAME: &str = "paper";
const NO_SUCH_RUN: &str = "the study has no such run";

#[derive(Default, Serialize, Deserialize)]
pub struct Bytes(#[serde(with = "crate::wire::bytes")] pub Vec<u8>);

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// The view's markup, for this width, with every figure still empty.
    Article(f64),
    /// The ids of a figure and its settings. The reply has a word for each of its runs: the number
    /// from [`Plan::repeats`], or a dash.
    Repeats(String, String),
    /// The same ids.
    Study(String, String, Ask),
}

#[derive(Serialize, Deserialize)]
pub enum Ask {
    /// Plays the task with this number. The reply's bytes are an entry for the log of any study
    /// that has the same run.
    Run(usize),
    /// The markup of a log's results. The reply's bytes are that log, summed up.
    Draw(Bytes, Form),
    Svg(Bytes),
    Csv(Bytes),
    /// Stores the study's scenarios in this PNG file.
    Label(Bytes),
}

#[derive(Serialize, Deserialize)]
pub enum Form {
    /// For the article, at this width.
    Card(f64),
    /// For a projector, at this width and height.
    Slide(Cut, [f64; 2]),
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

pub fn run(request: Request) -> Result<Reply, Failure> {
    let text = match request {
        Request::Article(width) => article::markup(width),
        Request::Repeats(figure, settings) => {
            plans::repeats(Exhibit::find(&figure)?, Settings::find(&settings)?)
        }
        Request::Study(figure, settings, ask) => {
            return answer(Exhibit::find(&figure)?, Settings::find(&settings)?, ask);
        }
    };
    Ok((text, Bytes::default()))
}

fn answer(exhibit: Exhibit, settings: Settings, ask: Ask) -> Result<Reply, Failure> {
    let (study, plan) = (exhibit.with(settings), plans::of(exhibit, settings));
    let (text, bytes) = match ask {
        Ask::Run(number) => {
            let task = plan.tasks().nth(number).ok_or(NO_SUCH_RUN)?;
            (String::new(), postcard::to_stdvec(&Entry::Run(plan.run(task)?.into()))?)
        }
        Ask::Draw(log, form) => {
            let (played, results) = sum_up(&log, &plan)?;
            let full = study.full_report(&results);
            let markup = match form {
                Form::Card(width) => full.html(width),
                Form::Slide(cut, size) => format!(
                    r#"<h3 class="slide-title">{}</h3><div class="slide-body">{}</div><p class="slide-source">{}</p>"#,
                    escape(&full.report().title),
                    full.slide(&cut, size)?,
                    escape(&exhibit.source(settings))
                ),
            };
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
    use super::{Ask, Bytes, Form, Reply, Request, run};

    fn ask(ask: Ask) -> Reply {
        run(Request::Study("figure1".into(), "working".into(), ask)).unwrap()
    }

    #[test]
    fn summing_a_log_up_midway_changes_no_number() {
        let runs: Vec<Vec<u8>> = (0..7).map(|number| ask(Ask::Run(number)).1.0).collect();
        let (_, Bytes(summed)) = ask(Ask::Draw(Bytes(runs[..3].concat()), Form::Card(600.0)));
        let (whole, _) = ask(Ask::Csv(Bytes(runs.concat())));
        assert_eq!(whole.lines().count(), 1 + 6 * 2000);
        assert!(whole == ask(Ask::Csv(Bytes([summed, runs[3..].concat()].concat()))).0);
    }
}
