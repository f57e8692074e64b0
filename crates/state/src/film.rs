//! A replay of the run on the stage, wound frame by frame, for recording.

use std::mem::swap;

use twinveil_engine::ScenarioError;

use crate::{Interaction, Layout, Notice, Progress, Run, State, outcome};

/// Its own copy of all that the panels read, so that the visitor's run is never touched.
pub struct Film {
    run: Run,
    layout: Layout,
    interaction: Interaction,
    notice: Option<Notice>,
    /// The first and the last iteration shown.
    span: [u64; 2],
}

impl Film {
    pub fn of(state: &State) -> Result<Self, ScenarioError> {
        let live = &state.run;
        let mut run = Run::new(live.timeline.script().clone())?;
        run.show_curves(&live.curves())?;
        (run.pinned, run.rest) = (live.pinned.clone(), live.rest);
        let Interaction { selected, whole_run, .. } = state.interaction;
        let interaction = Interaction { selected, whole_run, ..Interaction::default() };
        Ok(Self { run, layout: state.layout.clone(), interaction, notice: None, span: span(live) })
    }

    /// Winds for one frame's time towards a `share` of the film, and calls `draw` with the film in
    /// the state's place. The progress is `busy` until it is there.
    pub fn show(
        &mut self,
        state: &mut State,
        share: f64,
        clock: &dyn Fn() -> f64,
        draw: &mut dyn FnMut(&State, Progress),
    ) {
        self.trade_places(state);
        let ([first, last], timeline) = (self.span, &mut state.run.timeline);
        let change_before = outcome::last_change(timeline);
        timeline.seek(first + (share * (last - first) as f64).round() as u64);
        let changed = outcome::last_change(timeline) != change_before;
        state.run.playing = false;
        let progress = state.advance(clock(), clock);
        // A scene's film ends paused, as the scene does.
        state.run.playing = share < 1.0 || state.run.rest.is_none();
        draw(state, Progress { changed, ..progress });
        self.trade_places(state);
    }

    fn trade_places(&mut self, state: &mut State) {
        swap(&mut self.run, &mut state.run);
        swap(&mut self.layout, &mut state.layout);
        swap(&mut self.interaction, &mut state.interaction);
        swap(&mut self.notice, &mut state.notice);
    }
}

/// A lesson's scene, or else the run from its start to its stop. A run without a stop is taken in
/// whole widths of the plot, so that the film does not depend on the moment of the click.
fn span(run: &Run) -> [u64; 2] {
    let (timeline, settings) = (&run.timeline, run.timeline.settings());
    let [first, last] = match (run.rest, settings.stop_at) {
        (Some(rest), _) => [rest.at.saturating_sub(rest.after_change), rest.at],
        (_, Some(stop)) if stop >= timeline.end() => [0, stop],
        _ => {
            let last_change = timeline.scenario().changes.last().map(|change| change.at);
            let settled = last_change.max(settings.signal.change_at).unwrap_or(0)
                + settings.iterations.div_ceil(4);
            [0, timeline.end().max(settled).next_multiple_of(settings.iterations)]
        }
    };
    let last = if timeline.main().diverged() { timeline.end() } else { last };
    [first.min(last), last]
}
