//! The audit: her score at calling a coin, and the ε that it proves against the one promised.

use twinveil_engine::insider::AuditTally;
use twinveil_state::text::{self, short_name};
use twinveil_state::{State, coalition, records};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};
use crate::widgets::chart::{Chart, Line};
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| coalition::exists(state) && state.settings().records.clip.is_some(),
    ..Panel::tab("audit", "Audit", "", mount)
};

/// Each point of the curve takes a search, so it has few, and is drawn only as often as text.
const POINTS: u64 = 40;
/// No score that a visitor will wait for proves more than this.
const HIGHEST_EPSILON: f64 = 100.0;

fn mount() {
    app::on_action("audit", |state, _| records::switch_audit(state));
    sheet::mount("audit", |sheet, state, frame| {
        if frame.retell {
            render(sheet, state, frame);
        }
    });
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (settings, timeline) = (state.settings(), &state.run.timeline);
    let tally = timeline.main().simulation().insider().and_then(|insider| insider.audit);
    let tally = tally.filter(|_| settings.insider.audit);
    let promise = records::shown(state).map(|budgets| records::guarantee(settings, &budgets.run));
    let (score, delta) = (tally.unwrap_or_default(), settings.mask.delta);
    let bound = score.epsilon_lower_bound(delta);
    sheet.show(&[
        ("running", tally.is_some()),
        ("promise", promise.is_some()),
        ("over", promise.is_some_and(|promise| bound > promise.epsilon())),
    ]);
    dom::find("#audit-switch").set_checked(settings.insider.audit);
    let target = settings.insider_target().map(|node| short_name(&settings.network, node));
    sheet.fact("target", &target.unwrap_or_default());
    sheet.fact("trials", &text::count(score.trials));
    sheet.fact("accuracy", &text::fixed(100.0 * score.accuracy().unwrap_or(f64::NAN), 1));
    sheet.fact("odds", &text::fixed(promise.map_or(f64::NAN, |it| 100.0 * it.odds()), 1));
    sheet.fact("bound", &text::fixed(bound, 2));
    sheet.value("#audit-bound", tally.map(|_| bound));

    let Some(canvas) = sheet.canvases.first_mut() else { return };
    if !frame.begin(canvas) {
        return;
    }
    let (history, palette) = (timeline.main().history(), &frame.palette);
    let end = timeline.main().simulation().iteration();
    let width = score.trials.max(settings.iterations.min(10 * score.trials)).max(100);
    let proved = |tally: AuditTally| (tally.trials as f64, tally.epsilon_lower_bound(delta));
    // At whole multiples of a power of two, earlier points hold still as the run goes on.
    let stride = (score.trials / POINTS).next_power_of_two();
    let earlier = (0..score.trials).step_by(stride as usize).skip(1);
    let earlier = earlier.filter_map(|trials| history.at(end - score.trials + trials)?.audit);
    let points: Vec<_> =
        earlier.filter(|it| it.trials < score.trials).chain([score]).map(proved).collect();
    let mut lines = vec![Line {
        name: "proved".to_owned(),
        points,
        color: palette.insider,
        width: 2.2,
        dash: &[],
    }];
    let promised = promise.map(|promise| promise.epsilon());
    if let Some(level) = promised.filter(|&level| level < HIGHEST_EPSILON) {
        let points = vec![(0.0, level), (width as f64, level)];
        lines.push(Line {
            name: "promised".to_owned(),
            points,
            color: palette.ink,
            width: 1.4,
            dash: &[5.0, 3.0],
        });
    }
    let top =
        lines.iter().flat_map(|line| &line.points).fold(1.0, |top: f64, point| top.max(point.1));
    let chart = Chart::new(canvas, palette, [0.0, width as f64], [0.0, 1.2 * top], 72.0);
    chart.draw_lines(&lines);
    chart.label_ends(&lines);
    canvas.describe(&["Her score proves that ε is at least ", &text::fixed(bound, 2)].concat());
}
