//! The second lesson: what each step says, against what its scene does.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{RecordBudget, laplace_odds, record_budget};
use twinveil_engine::insider::{Access, InsiderView, Route};
use twinveil_engine::likeness::Likeness;
use twinveil_engine::math::vector::{cosine, squared_distance};
use twinveil_engine::{Experiment, Simulation, decibels};
use twinveil_state::State;
use twinveil_state::game::Game;
use twinveil_state::mechanisms::{Nudge, sum};
use twinveil_state::plane::distance;
use twinveil_state::records::Price;
use twinveil_state::records::audit::Audit;

use crate::played::Played;

/// Her recent miss, as a share of the one that the address alone gives.
fn miss_against_blind(simulation: &Simulation) -> f64 {
    let pin = simulation.insider().unwrap().pin.unwrap();
    pin.recent_miss / pin.recent_blind_miss
}

impl Played {
    fn insider(&self) -> InsiderView<'_> {
        self.simulation().insider().unwrap()
    }

    fn finds_him(&self) -> bool {
        self.insider().pin.unwrap().recent_miss < 0.02
    }

    fn knows_only_the_address(&self) -> bool {
        miss_against_blind(self.simulation()) > 0.95
    }

    fn has_learned(&self) -> bool {
        self.msd() < self.levels().baseline - 15.0
    }

    fn pooled_recovery(&self) -> f64 {
        self.insider().patient.unwrap().cosine.abs()
    }

    /// For the whole run, as the page shows it.
    fn budget(&self) -> RecordBudget {
        record_budget(self.run.timeline.scenario(), u64::MAX).unwrap()
    }

    /// To one decimal.
    fn epsilon(&self) -> f64 {
        tenths(self.budget().epsilon_by_node[self.insider().target].unwrap())
    }

    fn epsilon_against(&self, nodes: &[usize]) -> f64 {
        let settings = self.run.timeline.settings().with("insider.nodes", nodes).unwrap();
        tenths(record_budget(&settings, 1).unwrap().epsilon_by_node[0].unwrap())
    }

    fn game(&self) -> Game {
        Game::new(self.run.timeline.settings(), 0).unwrap()
    }

    fn nudge(&self) -> Nudge {
        Nudge::of(self.simulation()).unwrap()
    }

    /// The level at which the present settings settle with these noises, over enough time to compare.
    fn settled_error(&self, noise: f64, pair_noise: f64) -> f64 {
        let mut simulation = self.what_if(10_000, |settings| {
            (settings.records.noise, settings.records.pair_noise) = (noise, pair_noise);
        });
        decibels((0..20_000).map(|_| simulation.step().msd).sum::<f64>() / 20_000.0)
    }

    fn audit<T>(&mut self, read: impl FnOnce(Audit) -> T) -> T {
        let mut state = State::default();
        std::mem::swap(&mut state.run, &mut self.run);
        let found = read(Audit::of(&state).unwrap());
        std::mem::swap(&mut state.run, &mut self.run);
        found
    }
}

fn percent(share: f64) -> f64 {
    (100.0 * share).round()
}

fn tenths(value: f64) -> f64 {
    (10.0 * value).round() / 10.0
}

/// How many dB the shared map is better than going alone.
fn gain_over_alone(scene: &Played) -> f64 {
    let price = Price::of(&scene.run.timeline);
    price.alone.unwrap() - price.ours
}

#[test]
fn a_town_can_map_its_air_only_together() {
    let mut s = Played::question("town");
    let (simulation, town) = (s.simulation(), s.simulation().town().unwrap());
    let at_home = town.homes().iter().enumerate().map(|(node, &home)| {
        (town.value(simulation.estimates().row(node), home) - town.value(simulation.secret(), home))
            .abs()
    });
    s.says("learns the streets near home", at_home.sum::<f64>() / 16.0 < 0.2);
    s.says("and little else", s.msd() > s.levels().baseline - 3.0);
    s.next();
    let worst = (0..16).map(|node| s.simulation().node_deviation(node)).fold(0.0, f64::max);
    s.says("everyone has the whole town", decibels(worst) < s.levels().baseline - 20.0);
}

#[test]
fn a_neighbour_finds_the_walker_whatever_the_mask() {
    let mut s = Played::question("record");
    assert!(s.has_learned());
    s.says("Eve gets little from a single message", s.likeness() <= Likeness::Trace);
    s.next();
    s.says("to within about ten metres", s.insider().pin.unwrap().recent_miss < 0.014);
    s.says("neighbours share their", s.insider().route == Some(Route::SharedData));
    s.next();
    s.says("Not in the least", s.finds_him());
}

#[test]
fn maps_give_the_visit_away_even_under_the_seal() {
    let mut s = Played::question("raw-data");
    s.says("no reading leaves its sensor", s.simulation().traffic().shared_data == 0.0);
    let hears_all = s.insider().neighbours.iter().all(|it| it.access != Access::Unheard);
    s.says("hears all the other neighbours", hears_all);
    s.next();
    s.says("From every message", s.insider().route == Some(Route::Differences) && s.finds_him());
    s.next();
    s.says("she opens it", s.run.timeline.settings().wrap_width().is_some() && s.finds_him());
}

#[test]
fn the_arrow_lies_along_the_record_until_it_is_clipped_and_blurred() {
    let mut s = Played::question("arrow");
    let nudge = s.nudge();
    let length = |arrow| distance(arrow, [0.0; 2]);
    s.says("points along the record", cosine(&nudge.raw, &nudge.record).abs() > 0.9999);
    s.next();
    let radius = nudge.radius.unwrap();
    s.says(
        "may not leave this circle",
        length(nudge.raw) > radius && length(nudge.clipped) < 1.001 * radius,
    );
    s.says("hides nothing yet", cosine(&nudge.clipped, &nudge.record).abs() > 0.9999);
    s.next();
    s.says(
        "Many records could have led",
        cosine(&sum(nudge.clipped, nudge.noise), &nudge.record).abs() < 0.9,
    );
}

#[test]
fn enough_record_noise_hides_the_walker_and_leaves_the_map() {
    let mut s = Played::question("record-noise");
    s.says("the insider finds her target", s.finds_him());
    s.next();
    s.says("He hides, the map forms", s.knows_only_the_address() && s.has_learned());
    let noiseless = s.what_if(7000, |settings| settings.records.noise = 0.0).reading().msd;
    s.says("less exactly", s.msd() > decibels(noiseless) + 6.0);
    s.next();
    s.says("she finds him again", miss_against_blind(s.simulation()) < 0.3);
}

#[test]
fn the_odds_of_the_game_belong_to_its_noise_and_not_to_epsilon() {
    let mut s = Played::question("odds");
    let promise = s.game().promise().unwrap();
    s.says("With this noise ε is 4", (promise.epsilon() - 4.0).abs() < 0.01);
    s.says("68 in 100", percent(promise.odds()) == 68.0);
    let town = &crate::played::step("record-noise").parts[1].scene.settings;
    assert_eq!(town.scenario().records, s.run.timeline.settings().records, "as the notes say");
    s.next();
    let best = s.game().rival.accuracy().unwrap();
    s.says("wrong about one time in three", (best - 2.0 / 3.0).abs() < 0.03);
    s.says("ε = 4 alone allows 98", percent(promise.odds_allowed()) == 98.0);
    s.says("the same ε reaches 93", percent(laplace_odds(promise.epsilon())) == 93.0);
    s.next();
    s.says("ε is about 50", s.game().promise().unwrap().epsilon().round() == 50.0);
    s.says("you can win almost every round", s.game().rival.accuracy().unwrap() > 0.995);
    let mut quiet =
        Simulation::of(&town.with("records.noise", s.game().noise()).unwrap(), 0).unwrap();
    (0..3000).for_each(|_| _ = quiet.step());
    s.says("already spoils the insider's pin", miss_against_blind(&quiet) > 0.5);
}

#[test]
fn private_cooperation_pays_only_while_nobody_sees_everything() {
    let mut s = Played::question("worth-it");
    s.says("loud enough for ε = 1", tenths(s.budget().epsilon_any_coalition) == 1.0);
    s.next();
    s.says("the shared map is far better", gain_over_alone(&s) > 6.0);
    s.next();
    s.says("going alone wins", gain_over_alone(&s) < -6.0);
    let white = Experiment::from(s.run.timeline.settings().with("records.noise", 1.2005).unwrap());
    let white = white.with("signal.length", 20).unwrap().with("runs", 1).unwrap();
    let level = |it: &Experiment| it.run_all().unwrap().summary().steady_state_msd_db.unwrap();
    s.says(
        "even at ε = 8",
        level(&twinveil_engine::Overlay::ALONE.of(&white)) < level(&white) - 6.0,
    );
}

#[test]
fn the_short_talk_ends_on_a_promise_that_is_worth_its_price() {
    let s = Played::question("promise");
    s.says("by any group of", tenths(s.budget().epsilon_any_coalition) == 4.0);
    s.says("less exact than without noise", s.msd() > s.curve("reference") + 6.0);
    s.says("far better than", gain_over_alone(&s) > 15.0);
}

#[test]
fn a_record_that_is_used_again_comes_back() {
    let mut s = Played::question("repeats");
    s.says("each of the insider's guesses at it into static", s.insider().cosine.abs() < 0.3);
    s.next();
    let all_uses =
        s.budget().of_picture(s.run.timeline.scenario(), s.run.timeline.cursor()).unwrap();
    s.says("After 300 uses she has it back", all_uses.uses == 300 && s.pooled_recovery() > 0.88);
    s.says("One use has ε = 50", s.epsilon().round() == 50.0);
    s.says("an ε of over 7,000", (7000.0..8000.0).contains(&all_uses.guarantee.epsilon()));
    s.next();
    let early = s.what_if(300, |_| {}).insider().unwrap().patient.unwrap().cosine.abs();
    s.says("she needed a few thousand uses", early < 0.8 && s.pooled_recovery() > 0.88);
}

#[test]
fn pair_noise_lowers_epsilon_at_the_same_error_against_some_neighbours() {
    let mut s = Played::question("pairs");
    s.next();
    let [own, other] = s.nudge().pair.unwrap().added;
    s.says("lead back to the start", own != [0.0; 2] && sum(own, other) == [0.0; 2]);
    s.next();
    s.says("ε = 8, against any", tenths(s.budget().epsilon_any_coalition) == 8.0);
    let own = s.run.timeline.settings().records.noise;
    s.next();
    let now = s.run.timeline.settings().records;
    let [unpaired, paired] =
        [s.settled_error(own, 0.0), s.settled_error(now.noise, now.pair_noise)];
    assert!((now.noise / own - 0.5).abs() < 0.03, "half the own noise is left");
    s.says("The map is at least as good", paired < unpaired);
    s.says("ε falls from 8 to 4.4", s.epsilon() == 4.4);
    s.says("Against person 6 alone it would be 7.8", s.epsilon_against(&[6]) == 7.8);
    let surrounded = s.epsilon_against(&[1, 6, 11, 14]);
    s.next();
    s.says("ε leaps to 18", s.epsilon().round() == 18.0);
    s.says("if all the target's neighbours are curious", surrounded == s.epsilon());
}

#[test]
fn who_is_curious_decides_what_pair_noise_is_worth() {
    let mut s = Played::question("coalition");
    s.says("ε = 4.4 against person 1", s.epsilon() == 4.4);
    let corner = [0, 1, 11, 14];
    let mut senders =
        corner.iter().flat_map(|&node| s.run.graph.incoming(node)).map(|link| link.sender);
    s.says("the only way from his corner", senders.all(|node| node == 6 || corner.contains(&node)));
    s.next();
    s.says("His ε is 7.8", s.epsilon() == 7.8);
    s.next();
    let budget = s.budget();
    let members = s.insider().neighbours.iter().filter(|it| it.access == Access::Member);
    assert_eq!((members.count(), s.run.graph.incoming(0).len()), (4, 4));
    s.says("and ε is 18", s.epsilon().round() == 18.0);
    s.says("Only his own noise is left", s.epsilon() == tenths(budget.epsilon_any_coalition));
    let exposed = budget.epsilon_by_node.iter().flatten().filter(|&&epsilon| epsilon >= 5.0);
    s.says("keep an ε below 5", exposed.count() == 1);
    s.next();
    let all = s.budget().epsilon_by_node;
    s.says("every honest person has ε = 8", all.iter().flatten().all(|&it| tenths(it) == 8.0));
}

#[test]
fn the_audit_nearly_proves_the_claim_and_crosses_it_when_the_noise_is_halved() {
    let mut s = Played::question("audit");
    s.says("We claim ε = 4", s.epsilon() == 4.0);
    let noise = s.run.timeline.settings().records.noise;
    s.next();
    let (score, bound) = s.audit(|audit| (audit.score, audit.bound));
    s.says("Nearly 4", score.trials == 20_000 && (3.5..4.0).contains(&bound));
    s.says("about 68 rounds in 100", percent(score.accuracy().unwrap()) == 68.0);
    s.next();
    assert_eq!(s.run.timeline.settings().records.noise, noise / 2.0);
    let (claim, bound) = s.audit(|audit| (audit.claim.unwrap().epsilon(), audit.bound));
    s.says("We still claim 4", tenths(claim) == 4.0);
    s.says("about twice as much", (7.5..9.0).contains(&bound));
    let early = s.what_if(1000, |_| {}).insider().unwrap().audit.unwrap();
    s.says("and soon", early.anytime_epsilon_bound(s.budget().delta) > claim);
}

#[test]
fn each_listener_needs_a_tool_of_her_own() {
    let mut s = Played::question("tools");
    s.says("no better than her target's address", s.knows_only_the_address());
    s.next();
    let hers = s.simulation().eavesdropper_estimate().unwrap();
    let is_same = squared_distance(hers, &s.trace().recovered) < 1e-9;
    s.says("Eve gets the same map as the neighbour", is_same && s.likeness() == Likeness::Secret);
    let by_hand = s.what_if(300, |settings| settings.switch_algorithm(Algorithm::Sealed)).reading();
    s.next();
    s.says("Neither.", by_hand.eavesdropper.unwrap().msd > by_hand.baseline);
    s.says("Eve averages in vain", s.eve_msd() > s.levels().baseline - 0.5);
    s.says("the town gets its map", s.knows_only_the_address() && s.has_learned());
    s.next();
    let sealed_only = s.what_if(300, |settings| settings.records.noise = 0.0);
    s.says("Neither stops a neighbour", miss_against_blind(&sealed_only) < 0.2);
    assert_eq!(s.budget().any_coalition().composed(10).epsilon().round(), 16.0, "as the notes say");
}

#[test]
fn the_right_answers_are_spread_over_the_letters() {
    for course in crate::courses() {
        let steps = course.steps.iter().map(|name| crate::played::step(name));
        let letters: Vec<_> =
            steps.filter_map(|step| step.choices.iter().position(|it| it.1)).collect();
        let count = |letter| letters.iter().filter(|&&it| it == letter).count();
        assert!((0..3).all(|letter| count(letter) <= letters.len().div_ceil(2)), "{letters:?}");
        assert!(letters.windows(3).all(|run| run[0] != run[1] || run[1] != run[2]), "{letters:?}");
    }
}
