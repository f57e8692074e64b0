//! The audit: her score at calling a coin, and the ε that it proves against the one claimed.

use twinveil_jobs::plot::{CLAIMED, PROVED};
use twinveil_state::records::audit::{self, Audit};
use twinveil_state::text::{self, short_name};
use twinveil_state::{State, coalition, records};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Palette;
use crate::widgets::chart::{Chart, Line};
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| coalition::exists(state) && state.settings().records.clip.is_some(),
    ..Panel::tab("audit", "Audit", "", mount)
};

/// No score that a visitor will wait for proves more than this.
const HIGHEST_EPSILON: f64 = 75.0;

fn mount() {
    app::on_action("audit", |state, _| records::switch_audit(state));
    app::on_action("audit-bug", |state, _| audit::switch_bug(state));
    // Each point of the curve takes a search, so it is drawn only as often as text.
    sheet::mount("audit", |sheet, state, frame| {
        if frame.retell {
            let audit = Audit::of(state);
            tell(sheet, state, audit.as_ref());
            audit.inspect(|audit| draw(sheet, state, audit, frame));
        }
    });
}

fn tell(sheet: &Sheet, state: &State, audit: Option<&Audit>) {
    let settings = state.settings();
    sheet.show(&[
        ("running", audit.is_some()),
        ("scored", audit.is_some_and(|audit| audit.score.trials > 0)),
        ("claim", audit.is_some_and(|audit| audit.claim.is_some())),
        ("weakened", audit.is_some_and(|audit| audit.is_weakened)),
        ("over", audit.is_some_and(Audit::is_caught)),
    ]);
    dom::find("#audit-switch").set_checked(settings.insider.audit);
    let target = settings.insider_target().map(|node| short_name(&settings.network, node));
    sheet.fact("target", &target.unwrap_or_default());
    let claim = audit.and_then(|audit| audit.claim);
    sheet.value("#audit-bound", audit.map(|audit| audit.bound));
    sheet.value("#audit-claim", claim.map(|claim| claim.epsilon()));

    let Some(audit) = audit else { return };
    let [low, high] = audit.score.range_of_luck();
    let (accuracy, odds) = (audit.score.accuracy(), claim.map(|claim| claim.odds()));
    for (name, share) in
        [("accuracy", accuracy), ("low", Some(low)), ("high", Some(high)), ("odds", odds)]
    {
        sheet.fact(name, &text::fixed(100.0 * share.unwrap_or(f64::NAN), 1));
    }
    sheet.fact("trials", &text::count(audit.score.trials));
    sheet.fact("bound", &text::fixed(audit.bound, 2));
    sheet.fact("claim", &text::short(claim.map_or(f64::NAN, |claim| claim.epsilon())));
}

/// The rounds that the axis spans. It grows in steps at first, and then with the run.
fn width(state: &State, audit: &Audit) -> f64 {
    let rounds = audit.rounds(state);
    rounds.max(state.settings().iterations.min(10 * rounds)).max(100) as f64
}

/// The chart's lines, for the screen and for its export.
pub fn lines(state: &State, audit: &Audit, palette: &Palette) -> Vec<Line> {
    let line = |name: &str, points, color, width, dash| Line {
        name: name.to_owned(),
        points,
        color,
        width,
        dash,
    };
    let mut lines = vec![line(PROVED, audit.curve(state), palette.insider, 2.2, &[][..])];
    let claim = audit.claim.map(|claim| claim.epsilon());
    if let Some(level) = claim.filter(|&level| level < HIGHEST_EPSILON) {
        let points = vec![(0.0, level), (width(state, audit), level)];
        lines.push(line(CLAIMED, points, palette.ink, 1.4, &[5.0, 3.0]));
    }
    lines
}

fn draw(sheet: &mut Sheet, state: &State, audit: &Audit, frame: &Frame) {
    let Some(canvas) = sheet.canvases.first_mut() else { return };
    // The canvas may have come into sight with this frame's words.
    canvas.measure();
    if !frame.begin(canvas) {
        return;
    }
    let lines = lines(state, audit, &frame.palette);
    let top =
        lines.iter().flat_map(|line| &line.points).fold(1.0, |top: f64, point| top.max(point.1));
    let ranges = [[0.0, width(state, audit)], [0.0, 1.2 * top]];
    let chart = Chart::new(canvas, &frame.palette, ranges[0], ranges[1], 72.0);
    chart.draw_lines(&lines);
    chart.label_ends(&lines);
    canvas.describe(&audit.finding());
}
