use serde_json::{Value, json};
use twinveil_engine::scenario::{Control, PARAMETERS, Parameter};
use twinveil_state::records::{self, Promise};
use twinveil_state::{Budgets, Fit, State, Target, Tone, Tool};
use twinveil_state::{coalition, editor, narration, presets};

use crate::play;

#[test]
fn in_every_preset_a_number_out_of_range_is_refused_and_changes_nothing() {
    for index in 0..presets::presets().len() {
        let mut state = State::default();
        presets::open(&mut state, index);
        let before = state.settings().clone();
        for parameter in PARAMETERS {
            let (Control::Number { allowed, .. } | Control::Whole { allowed }) = parameter.control
            else {
                continue;
            };
            let outside = [-1_i64, 0, 1_000_000_000].into_iter();
            for number in outside.filter(|&x| !(allowed[0]..=allowed[1]).contains(&(x as f64))) {
                assert!(!state.set(parameter.path, number.into()), "{} {number}", parameter.path);
                assert_eq!(state.notice.as_ref().map(|notice| notice.tone), Some(Tone::Error));
                assert_eq!(*state.settings(), before);
            }
        }
    }
}

#[test]
fn random_actions_leave_a_valid_scenario_that_its_link_reopens() {
    for seed in 1..=12 {
        let (mut state, mut visitor) = (State::default(), Visitor(seed));
        for action in 0..150 {
            visitor.act(&mut state);
            let (scenario, place) = (state.run.timeline.scenario(), (seed, action));
            assert_eq!(scenario.validate(), Ok(()), "{place:?}");
            let words = everything_said(&state);
            assert!(!words.contains("NaN") && !words.contains(" inf "), "{place:?}: {words}");
            if let (link, Fit::Whole) = state.fragment(&state.options) {
                let mut other = State::default();
                other.open_link(&link);
                assert_eq!(other.run.timeline.scenario(), scenario, "{place:?}");
            }
        }
    }
}

fn everything_said(state: &State) -> String {
    let run = &state.run;
    let epsilon = match records::promise(state) {
        Promise::Wanted(scenario) => Budgets::work_out(scenario.scenario()).ok(),
        _ => None,
    };
    let epsilon =
        epsilon.map(|(budget, _)| records::guarantee(state.settings(), &budget).epsilon());
    let sentences =
        [narration::sentence(run), narration::budget_sentence(run), coalition::sentence(run)];
    format!("{sentences:?} {epsilon:?}")
}

/// Works the controls by a seeded sequence.
struct Visitor(u64);

impl Visitor {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % end
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn value_for(&mut self, parameter: &Parameter) -> Value {
        let typed = json!([0, 1, 2, 3, 7, 40, 0.5, 0.001, 1e-9, 1_000_000_000, -1, null]);
        match parameter.control {
            Control::Switch => self.pick(&[true, false]).into(),
            Control::Menu(items) => self.pick(items).0.into(),
            _ => self.pick(typed.as_array().expect("a list")),
        }
    }

    fn act(&mut self, state: &mut State) {
        let node = self.below(state.settings().network.nodes);
        match self.below(24) {
            0 => presets::open(state, self.below(presets::presets().len())),
            1 => coalition::switch(state),
            2 => coalition::toggle(state, node),
            3 => coalition::watch(state, node),
            4 => records::switch_noise(state),
            5 => records::switch_pair_noise(state),
            6 => records::switch_audit(state),
            7 => records::choose_epsilon(state, self.pick(&[0.5, 8.0, 50.0])),
            8 => state.undo(),
            9 => state.redo(),
            10 => {
                let timeline = &mut state.run.timeline;
                timeline.seek(self.below(timeline.end() as usize + 1) as u64);
            }
            11..=13 => {
                let edges = state.settings().network.edge_list().into_owned();
                let mut targets = vec![None, Some(Target::Node(node))];
                if !edges.is_empty() {
                    targets.push(Some(Target::Link(self.pick(&edges))));
                }
                state.interaction.editor.tool =
                    self.pick(&[Tool::Node, Tool::Link, Tool::Remove, Tool::Cut]);
                editor::apply(state, self.pick(&targets), [0.5, 0.5]);
            }
            _ => {
                let parameter = &PARAMETERS[self.below(PARAMETERS.len())];
                state.set(parameter.path, self.value_for(parameter));
            }
        }
        play(state, self.pick(&[0, 1, 5]));
    }
}
