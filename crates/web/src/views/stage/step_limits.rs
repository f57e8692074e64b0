//! The marks on the step slider: the paper's limit, and the true one of DLMS.

use std::cell::Cell;

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::mean_step_limit;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::text::significant;
use twinveil_jobs::theory::LIMIT;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::controls::Scale;
use crate::widgets::theory::{self, Question};

thread_local! {
    /// The true limit takes a worker, which a page that is only watched should not download.
    static APPROACHED: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn mount() {
    for event in ["pointerover", "focusin"] {
        dom::listen(&dom::find("#toolbar"), event, |_| {
            if !APPROACHED.replace(true) {
                app::refresh();
            }
        });
    }
    let mut question = Question::default();
    app::add_first_panel(move |state, frame| {
        if !frame.changed || frame.is_film {
            return;
        }
        let settings = state.settings();
        let is_dlms = settings.algorithm.kind == Algorithm::Dlms;
        let is_wanted = is_dlms || (APPROACHED.get() && settings.profile().cooperates);
        let mut asked = (is_wanted && theory::applies(state)).then(|| settings.clone());
        // The limit does not depend on the step, and its mark should stay while that is dragged.
        asked.iter_mut().for_each(|settings| settings.algorithm.step_size = 1.0);
        question.follow(LIMIT, asked.as_ref());
        let limit = question.answer().first().map(|limit| limit / settings.typical_gain());
        mark(
            "#step-limit",
            mean_step_limit(settings).filter(|_| state.experiment().map().is_none()),
        );
        mark("#true-limit", limit.filter(|_| is_dlms));
        mark("#dlms-limit", limit.filter(|_| !is_dlms));
    });
}

fn mark(selector: &str, step: Option<f64>) {
    let Ok(scale) = Parameter::find("algorithm.step_size").map(Scale::of) else { return };
    let step = step.unwrap_or(0.0);
    let place = (scale.position_of(step) - scale.ends()[0]) / scale.span();
    let mark = dom::find(selector);
    mark.flag("hidden", !(0.01..0.99).contains(&place));
    mark.set("style", &format!("--at:{place}"));
    mark.last_element_child().inspect(|number| number.set_text(&significant(step, 2)));
}
