//! Each challenge is lost by doing nothing, won with its own controls, and not won by a loophole.

use serde_json::{Value, json};
use twinveil_engine::Experiment;
use twinveil_state::lesson::challenge::{Judge, Verdict};
use twinveil_state::lesson::{CourseKind, Step, script};

use crate::courses;
use crate::played::{PANELS, step};

/// The try that counts when the visitor has made these changes on the stage.
fn attempt(step: &Step, changes: &Value) -> Experiment {
    let mut chosen = step.parts[0].scene.settings.clone();
    for (path, value) in changes.as_object().unwrap() {
        chosen.set(path, value).unwrap();
    }
    step.parts[0].challenge.as_ref().unwrap().attempt(&chosen).unwrap()
}

fn judge(step: &Step, changes: &Value) -> Verdict {
    let challenge = step.parts[0].challenge.as_ref().unwrap();
    Judge::begin(challenge, attempt(step, changes)).unwrap().verdict(challenge)
}

#[track_caller]
fn wins(name: &str, changes: Value) -> Verdict {
    let verdict = judge(&step(name), &changes);
    assert!(verdict.is_won(), "{changes}: {verdict:?}");
    verdict
}

#[track_caller]
fn loses(name: &str, changes: Value, reason: &str) -> Verdict {
    let verdict = judge(&step(name), &changes);
    assert!(!verdict.is_won() && verdict.words.contains(reason), "{changes}: {verdict:?}");
    verdict
}

#[test]
fn every_challenge_has_a_role_and_a_hint_and_is_lost_by_doing_nothing() {
    let listed =
        courses().into_iter().find(|course| course.kind == CourseKind::Challenges).unwrap();
    assert_eq!(listed.steps.len(), 5);
    for name in &listed.steps {
        let step = step(name);
        let challenge = step.parts[0].challenge.as_ref().unwrap();
        assert!(!challenge.role.is_empty() && !challenge.hint.is_empty(), "{name}");
        let verdict = judge(&step, &json!({}));
        assert!(!verdict.is_won() && !verdict.words.is_empty(), "{name}: {verdict:?}");
    }
}

#[test]
fn eve_gets_the_picture_from_the_raw_measurements_only() {
    let name = "challenge-eve";
    wins(name, json!({"eavesdropper.strategy": "own-lms"}));
    loses(name, json!({"eavesdropper.strategy": "average"}), "far more messages");
    loses(name, json!({"eavesdropper.strategy": "rebuild-key"}), "the mask still lies");
    loses(name, json!({"eavesdropper.knows_mask": true, "mask.std": 0}), "only static");
}

#[test]
fn version_2_needs_a_hint_of_two_levels_and_may_not_give_up_its_key() {
    let (name, levels) = ("challenge-hint", "algorithm.side_channel.levels");
    wins(name, json!({levels: 2}));
    loses(name, json!({levels: 3}), "With 3 levels");
    loses(name, json!({levels: 2, "algorithm.step_size": 0.005}), "too small");
    loses(name, json!({"algorithm.step_size": 0.001}), "however small the step");
    loses(name, json!({"algorithm.side_channel.noise_var": 0}), "a little wrong");
    let flat = loses(name, json!({"algorithm.gain.strength": 0}), "no veil");
    assert!(flat.rulings[0].is_met);
    let diverged = loses(name, json!({levels: 2, "algorithm.step_size": 20}), "too large");
    assert_eq!(diverged.rulings[0].measured, "none");
}

#[test]
fn only_a_surrounded_walker_is_found() {
    let name = "challenge-walker";
    let watching =
        |nodes: &[usize], target: usize| json!({"insider.nodes": nodes, "insider.target": target});
    assert!(wins(name, watching(&[3, 5], 12)).words.contains("Person 12"));
    assert!(loses(name, watching(&[1, 6, 11, 14], 0), "makes 4 curious").rulings[1].is_met);
    loses(name, json!({"insider.nodes": [], "insider.target": null}), "Nobody is listening");
    // Each of these leaves the target a single honest neighbour.
    for (nodes, target) in [(&[3][..], 12), (&[5], 12), (&[2, 7], 8), (&[7, 9], 8), (&[10, 15], 4)]
    {
        loses(name, watching(nodes, target), "an honest neighbour");
    }
    loses(name, json!({"network.cut": [[0, 6], [0, 11], [0, 14]]}), "an honest neighbour");
}

fn noisy(own: f64, pair: f64, step: f64) -> Value {
    json!({"records.noise": own, "records.pair_noise": pair, "algorithm.step_size": step})
}

#[test]
fn the_map_is_kept_with_both_noises_and_a_step_that_suits_them() {
    let name = "challenge-epsilon";
    wins(name, noisy(2.5, 5.0, 0.005));
    wins(name, noisy(3.0, 5.0, 0.005));
    loses(name, noisy(2.5, 4.0, 0.002), "still learning");
    loses(name, noisy(2.5, 4.0, 0.03), "this large");
    loses(name, noisy(2.5, 30.0, 0.005), "blurs the map");
    loses(name, noisy(0.0, 30.0, 0.005), "no promise");
    for step in [0.004, 0.0045, 0.005, 0.006] {
        loses(name, noisy(4.0, 0.0, step), "never cancels");
    }
}

#[test]
fn pair_noise_alone_does_not_pass_against_the_best_placed_neighbour() {
    let changes = noisy(1.2, 6.0, 0.005);
    let mut against_node_1 = attempt(&step("challenge-epsilon"), &changes).scenario().clone();
    against_node_1.insider.nodes = vec![1];
    let budget = twinveil_engine::analysis::record_budget(&against_node_1, 1).unwrap();
    assert!(budget.of_node(0).unwrap().epsilon() < 2.1);
    let verdict = loses("challenge-epsilon", changes, "cuts four people off");
    assert!(verdict.rulings[0].measured.parse::<f64>().unwrap() > 3.5);
}

#[test]
fn both_listeners_take_the_seal_and_a_real_promise() {
    let name = "challenge-both";
    let sealed = |noise: f64| json!({"algorithm.kind": "sealed", "records.noise": noise});
    wins(name, sealed(1.3));
    wins(name, sealed(2.0));
    loses(name, sealed(0.0), "misses you by only 1");
    loses(name, sealed(0.3), "a failed attack is no promise");
    loses(name, sealed(3.0), "more noise");
    let other = |kind: &str, step: f64| json!({"algorithm.kind": kind, "algorithm.step_size": step, "algorithm.share_data": false, "records.noise": 1.3});
    loses(name, other("no-cooperation", 0.01), "their own streets");
    loses(name, other("double-private", 0.0635), "Eve averaged");
    loses(name, other("dlms", 0.01), "Eve averaged");
    // On stage she only averages, which would miss this leak.
    assert!(!loses(name, json!({}), "Eve averaged").rulings[2].is_met);
}

#[test]
fn each_mistake_in_a_challenge_is_named_with_its_line() {
    let start = "title: T\n[challenge]\n[goal]\ntext: G\nelse: No\n";
    let mistakes = [
        ("", 3, "text, need and else"),
        ("need: msd < 3", 6, "needs <=, >= or ="),
        ("need: mds <= 3", 6, "also measures msd"),
        ("need: msd <= low", 6, "end in a number"),
        ("need: algorithm.kind = seald", 6, "algorithm.kind"),
        ("need: msd <= 3\nneed: msd >= 1", 7, "only one need"),
        ("need: msd <= 3\nelse if msd = null: {eve}", 7, "also measures"),
        ("need: msd <= 3\nmask.sdt: 3", 7, "did you mean"),
        ("need: msd <= 3\nmask.std: -3", 3, "mask.std must be"),
    ];
    let whole_files = [
        ("title: T\n[challenge]", 2, "needs a [goal]"),
        ("title: T\n[screen a]\n[goal]", 3, "follows a [challenge]"),
        ("title: T\n[challenge]\ncontrols: seed, more", 2, "not more"),
    ];
    let files = mistakes.map(|(end, line, cause)| (format!("{start}{end}"), line, cause));
    let whole_files = whole_files.map(|(file, line, cause)| (file.to_owned(), line, cause));
    for (file, line, cause) in files.into_iter().chain(whole_files) {
        let fault = script::read(&file, PANELS).unwrap_err();
        assert!(fault.0 == line && fault.1.contains(cause), "{file}: {fault:?}");
    }
}
