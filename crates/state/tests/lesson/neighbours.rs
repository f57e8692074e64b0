//! The second lesson: what each step says, against what its scene does.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{RecordBudget, record_budget};
use twinveil_engine::insider::{Access, InsiderView, Route, blind_recovery};
use twinveil_engine::likeness::Likeness;
use twinveil_engine::math::vector::cosine;
use twinveil_engine::{Simulation, decibels};
use twinveil_state::game::Game;

use crate::played::Played;

impl Played {
    fn insider(&self) -> InsiderView<'_> {
        self.simulation().insider().unwrap()
    }

    fn reads_the_record(&self) -> bool {
        self.insider().recent_recovery > 0.995
    }

    fn is_near_blind(&self) -> bool {
        let blind = blind_recovery(self.simulation().secret().len());
        self.insider().recent_recovery < blind + 0.06
    }

    fn has_learned(&self) -> bool {
        self.msd() < self.levels().baseline - 15.0
    }

    /// For the whole run, as the page shows it.
    fn budget(&self) -> RecordBudget {
        record_budget(self.run.timeline.scenario(), u64::MAX).unwrap()
    }

    fn epsilon(&self) -> f64 {
        self.budget().epsilon_by_node[self.insider().target].unwrap()
    }

    fn game(&self) -> Game {
        Game::new(self.run.timeline.settings(), 0).unwrap()
    }

    /// The level at which the present settings settle with these noises, over enough time to compare.
    fn settled_error(&self, noise: f64, pair_noise: f64) -> f64 {
        let mut simulation = self.what_if(4000, |settings| {
            (settings.records.noise, settings.records.pair_noise) = (noise, pair_noise);
        });
        decibels((0..8000).map(|_| simulation.step().msd).sum::<f64>() / 8000.0)
    }
}

fn percent(share: f64) -> f64 {
    (100.0 * share).round()
}

/// How like the planted picture the main direction of her guesses is, found by power iteration.
fn recovery_from_repeats(mut simulation: Simulation) -> f64 {
    let listen = |_| {
        simulation.step();
        simulation.insider().unwrap().guess.to_vec()
    };
    let guesses: Vec<_> = (0..1000).map(listen).collect();
    let mut direction = guesses[0].clone();
    for _ in 0..12 {
        let mut sum = vec![0.0; direction.len()];
        for guess in &guesses {
            let weight = cosine(guess, &direction);
            sum.iter_mut().zip(guess).for_each(|(total, entry)| *total += weight * entry);
        }
        direction = sum;
    }
    cosine(&direction, simulation.insider().unwrap().record).abs()
}

#[test]
fn a_neighbour_reads_the_shared_record_whatever_the_mask() {
    let mut s = Played::question("record");
    s.says("show Eve only static", s.likeness() == Likeness::Static);
    s.next();
    s.says("All of it", s.reads_the_record());
    s.says("she just reads it", s.insider().route == Some(Route::SharedData));
    s.next();
    s.says("Not in the least", s.reads_the_record());
}

#[test]
fn guesses_give_the_record_away_even_under_the_seal() {
    let mut s = Played::question("raw-data");
    s.says("no record leaves its sensor", s.simulation().traffic().shared_data == 0.0);
    let hears_all = s.insider().neighbours.iter().all(|it| it.access != Access::Unheard);
    s.says("hears all the other neighbours", hears_all);
    s.next();
    s.says("Yes, from one message", s.insider().route == Some(Route::Differences));
    s.says("The nudge is the record, only scaled", s.insider().cosine.abs() > 0.9999);
    s.next();
    s.says(
        "she opens it",
        s.run.timeline.settings().wrap_width().is_some() && s.reads_the_record(),
    );
}

#[test]
fn record_noise_hides_the_picture_at_a_price_but_not_from_every_attack() {
    let mut s = Played::question("record-noise");
    s.says("the insider gets the record", s.reads_the_record());
    s.next();
    let lost = Likeness::of(s.insider().recent_recovery) <= Likeness::Trace;
    s.says("She loses it, and they still learn", lost && s.has_learned());
    s.says("ends less exact", s.msd() > s.curve("reference") + 6.0);
    let before = s.msd();
    s.next();
    s.says("she is close to blind", s.is_near_blind());
    s.says("the error is much higher", s.msd() > before + 6.0);
    let pieced = recovery_from_repeats(s.what_if(1, |_| {}));
    s.says("could piece this picture together", Likeness::of(pieced) >= Likeness::Much);
}

#[test]
fn the_game_has_the_odds_that_epsilon_allows() {
    let mut s = Played::question("odds");
    let promise = s.game().promise().unwrap();
    s.says("Here ε is 4", (promise.epsilon() - 4.0).abs() < 0.01);
    s.says("68 times in 100", percent(promise.odds()) == 68.0);
    s.says("nobody tells two records apart over 68 times in 100", promise.odds() <= 0.68);
    s.next();
    let best = s.game().rival.accuracy().unwrap();
    s.says("The best rule is to pick the nearer one", (best - promise.odds()).abs() < 0.02);
    s.says("only with a tiny chance", promise.delta <= 1e-5);
    s.next();
    s.says("ε is about 50", s.game().promise().unwrap().epsilon().round() == 50.0);
    s.says("you can win almost every round", s.game().rival.accuracy().unwrap() > 0.995);
    let washed_out = &crate::played::step("record-noise").parts[1].scene.settings;
    s.says(
        "enough to wash out a picture",
        washed_out.scenario().records == s.run.timeline.settings().records,
    );
}

#[test]
fn pair_noise_halves_epsilon_at_the_same_error() {
    let mut s = Played::question("pairs");
    s.says("ε = 8, against any", (s.budget().epsilon_any_coalition - 8.0).abs() < 0.01);
    let (own, before) = (s.run.timeline.settings().records.noise, s.msd());
    s.next();
    let now = s.run.timeline.settings().records;
    let [alone, paired] = [s.settled_error(own, 0.0), s.settled_error(now.noise, now.pair_noise)];
    assert!((now.noise / own - 0.5).abs() < 0.03, "half the own noise is left");
    s.says(
        "Similar error, smaller ε",
        (alone - paired).abs() < 1.0 && (s.msd() - before).abs() < 2.0,
    );
    s.says("ε falls from 8 to about 4", s.epsilon().round() == 4.0);
    let [there, back] = [[0, 6], [6, 0]].map(|link| s.simulation().pair_noise(link).unwrap());
    s.says("each pair sums to zero", there.iter().zip(&back).all(|(a, b)| a + b == 0.0));
    s.says("far less harm than own noise", s.settled_error(now.pair_noise, 0.0) > paired + 6.0);
    s.next();
    s.says("ε leaps to 18", s.epsilon().round() == 18.0);
    s.says("The error falls too", s.msd() < paired - 3.0);
}

#[test]
fn a_coalition_removes_the_pair_noise_but_not_a_nodes_own() {
    let mut s = Played::question("coalition");
    s.says("protects the target", s.epsilon().round() == 4.0);
    s.next();
    let (budget, target) = (s.budget(), s.insider().target);
    let members = s.insider().neighbours.iter().filter(|it| it.access == Access::Member);
    assert_eq!((members.count(), s.run.graph.incoming(target).len()), (4, 4));
    s.says("It rises to 18", s.epsilon().round() == 18.0);
    s.says("Only its own noise is left", (s.epsilon() - budget.epsilon_any_coalition).abs() < 1e-6);
    let exposed = budget.epsilon_by_node.iter().flatten().filter(|&&epsilon| epsilon >= 5.0);
    s.says("keep an ε below 5", exposed.count() == 1);
    s.next();
    let all = s.budget().epsilon_by_node;
    s.says("every honest node has ε = 8", all.iter().flatten().all(|it| (it - 8.0).abs() < 0.01));
}

#[test]
fn the_audit_nearly_proves_the_promise_and_catches_half_the_noise() {
    let proved = |s: &Played| s.insider().audit.unwrap().epsilon_lower_bound(s.budget().delta);
    let mut s = Played::question("audit");
    s.says("The promise is ε = 4", (s.epsilon() - 4.0).abs() < 0.01);
    let noise = s.run.timeline.settings().records.noise;
    s.next();
    let tally = s.insider().audit.unwrap();
    s.says(
        "Nearly 4: the promise is tight",
        tally.trials == 20_000 && (3.6..4.0).contains(&proved(&s)),
    );
    s.says("about 68 rounds in 100", percent(tally.accuracy().unwrap()) == 68.0);
    s.next();
    assert_eq!(s.run.timeline.settings().records.noise, noise / 2.0);
    s.says("proves an ε above 8", proved(&s) > 8.0);
    s.says("the promise has moved up too", s.epsilon() > proved(&s));
    let early = s.what_if(300, |_| {}).insider().unwrap().audit.unwrap();
    s.says("At once", early.epsilon_lower_bound(s.budget().delta) > 4.0);
}

#[test]
fn each_listener_needs_a_tool_of_her_own() {
    let mut s = Played::question("tools");
    s.says("little better than a blind guess", s.is_near_blind());
    s.next();
    s.says("No, she gets the secret", s.likeness() == Likeness::Secret);
    s.says("lies close to the network's own", (s.eve_msd() - s.msd()).abs() < 3.0);
    let by_hand = s.what_if(300, |settings| settings.switch_algorithm(Algorithm::Sealed)).reading();
    s.next();
    s.says("Neither.", by_hand.eavesdropper.unwrap().msd > by_hand.baseline);
    s.says("no better off than knowing nothing", s.eve_msd() > s.levels().baseline - 0.5);
    s.says("still near blind, and the network learns", s.is_near_blind() && s.has_learned());
    s.next();
    let sealed_only = s.what_if(300, |settings| settings.records.noise = 0.0);
    s.says("Neither stops a neighbour", sealed_only.insider().unwrap().recent_recovery > 0.99);
    assert_eq!(s.budget().any_coalition().composed(10).epsilon().round(), 36.0, "as the notes say");
}
