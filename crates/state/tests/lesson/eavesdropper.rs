//! The first lesson: what each step says, against what its scene does.

use twinveil_engine::analysis::mean_step_limit;
use twinveil_engine::likeness::Likeness;
use twinveil_engine::math::vector::{cosine, energy, squared_distance};
use twinveil_engine::{Simulation, decibels};
use twinveil_state::mechanisms::{Journey, Masks, point, scaled};
use twinveil_state::outcome;
use twinveil_state::plane::distance;

use crate::played::Played;

fn eve_similarity(simulation: &Simulation) -> f64 {
    simulation.reading().eavesdropper.unwrap().similarity
}

/// How far a vector is from another, in dB against the other's energy.
fn mismatch(found: &[f64], wanted: &[f64]) -> f64 {
    decibels(squared_distance(found, wanted) / energy(wanted))
}

fn journey(scene: &Played) -> Journey {
    Journey::of(scene.simulation()).unwrap()
}

/// Whether the key stretches the axes unequally, and the mask throws the point well past the secret.
fn wears_both_veils(scene: &Played) -> bool {
    let (journey, secret) = (journey(scene), point(scene.simulation().secret()));
    let thrown = distance(journey.stops[Journey::KEYED], journey.stops[Journey::MASKED]);
    !journey.is_even() && thrown > 5.0 * distance(secret, [0.0; 2])
}

#[test]
fn cooperation_clears_the_picture_until_the_links_are_noisy() {
    let mut s = Played::question("cooperate");
    let alone = s.msd();
    s.says("stay grainy", alone > s.levels().baseline - 3.0);
    s.next();
    let worst = (0..16).map(|node| s.simulation().node_deviation(node)).fold(0.0, f64::max);
    s.says("Every guess clears", decibels(worst) < alone - 10.0);
    let gain = s.curve("no-cooperation") - s.msd();
    s.next();
    s.says("most of the benefit is gone", s.curve("no-cooperation") - s.msd() < gain / 3.0);
}

#[test]
fn any_one_tap_reveals_the_whole_secret() {
    let mut s = Played::question("tap");
    s.says("in orange", s.run.timeline.settings().taps().len() == 1);
    let shown = s.step.parts[0].scene.options.get("network.guesses");
    assert_eq!(shown, Some("hidden"), "it draws her, but not what she gets");
    s.next();
    let neighbour = decibels(squared_distance(&s.trace().recovered, s.simulation().secret()));
    s.says("All of it", s.similarity() > 0.99);
    s.says("as good as being a member", (s.eve_msd() - neighbour).abs() < 1.0);
    s.next();
    s.says("she sees the same picture", s.similarity() > 0.99);
    let simulation = s.simulation();
    let mut guesses = simulation.estimates().rows();
    s.says("No link is safe", guesses.all(|guess| cosine(guess, simulation.secret()) > 0.99));
}

#[test]
fn classic_noise_hurts_the_sensors_as_much_as_eve() {
    let mut s = Played::question("noise");
    s.next();
    s.says("Both, about equally", (s.eve_msd() - s.msd()).abs() < 3.0);
    s.says("Both curves leap together", s.msd() > s.curve("reference") + 20.0);
    s.says("Eve still sees much of the picture", s.likeness() == Likeness::Much);
    s.next();
    s.says("Eve sees static with a trace", s.likeness() == Likeness::Trace);
    s.says("worse than if they knew nothing", outcome::is_lost(&s.run.timeline));
    for size in [0.01, 0.1, 1.0, 10.0] {
        let tried = s.what_if(300, |settings| settings.mask.std = size);
        let reading = tried.reading();
        s.says("There is none", eve_similarity(&tried) > 0.5 || reading.msd > reading.baseline);
    }
}

#[test]
fn a_shared_mask_is_free_but_must_be_loud() {
    let mut s = Played::question("mask");
    s.says("hurts the sensors as much as Eve", (s.eve_msd() - s.msd()).abs() < 3.0);
    s.next();
    let as_reference = |s: &Played| (s.msd() - s.curve("reference")).abs() < 0.5;
    s.says("As well as without noise", as_reference(&s));
    s.says("and sees static", s.likeness() == Likeness::Static);
    let loud = energy(&s.trace().sent);
    s.next();
    s.says("the picture shows through", s.similarity() > 0.6);
    s.says("The sensors never notice", as_reference(&s));
    s.says("does cost power", loud > 100.0 * energy(&s.trace().sent));
}

#[test]
fn the_veils_come_off_in_reverse_order() {
    let mut s = Played::question("key");
    s.says("a walk towards the star", s.simulation().reading().msd < s.levels().baseline / 2.0);
    s.next();
    let t = s.trace();
    s.says("one positive number for each axis", t.key.iter().all(|&entry| entry > 0.0));
    s.next();
    s.says("throws the point far away", wears_both_veils(&s));
    s.next();
    s.says("The point lands back in the ring", journey(&s).miss() < 0.1 * journey(&s).nudge());
    let key_first: Vec<_> =
        (0..t.key.len()).map(|i| t.key[i] * t.received[i] - t.mask[i]).collect();
    s.says("would not cancel", mismatch(&key_first, &t.adapted) > 10.0);
    s.next();
    assert_ne!(s.trace().key, t.key, "the key is new in every message");
    s.says("ends far from the ring", mismatch(&s.trace().recovered, &s.trace().adapted) > 0.0);
}

#[test]
fn the_short_talks_show_both_veils_at_work() {
    let mut s = Played::question("veils");
    s.next();
    s.says("throws it far", wears_both_veils(&s));
    s.next();
    s.says("can undo both", journey(&s).miss() < 0.1 * journey(&s).nudge());
    s.next();
    s.says("The sensors still learn it", s.msd() < s.levels().baseline - 20.0);
    s.says("shows Eve only static", s.likeness() == Likeness::Static);
}

#[test]
fn a_typical_wrong_key_of_version_1_outweighs_the_nudge_at_the_secret() {
    let mut s = Played::question("wrong-key");
    let (shown, secret) = (journey(&s), point(s.simulation().secret()));
    let miss = |share| distance(scaled(secret, share), shown.rebuilt(scaled(secret, share)));
    s.says("the miss is tiny", miss(0.15) < 0.05);
    let mut simulation = s.what_if(40, |_| {}).watched();
    let next_journey = |_| {
        simulation.step();
        Journey::of(&simulation).unwrap()
    };
    let others: Vec<_> = (0..400).map(next_journey).collect();
    let worse = others.iter().filter(|other| other.key_error() > shown.key_error()).count();
    assert!((100..300).contains(&worse), "as the notes say, this error is typical: {worse}");
    s.next();
    let harmful = others.iter().filter(|other| other.miss() > other.nudge()).count();
    s.says("usually larger than the nudge", harmful > 240 && miss(1.0) > shown.nudge());
    let oracle =
        s.what_if(400, |settings| settings.set("algorithm.key", &"oracle".into()).unwrap());
    s.says("why Version 1 fails", s.msd() > decibels(oracle.reading().msd) + 15.0);
}

#[test]
fn the_pile_follows_the_secret_and_the_ring_does_not() {
    let mut s = Played::question("clock");
    assert_eq!(s.run.timeline.cursor(), Masks::MESSAGES as u64);
    let masks = Masks::new(s.run.timeline.settings().seed).unwrap();
    let count = Masks::MESSAGES as f64;
    let is_found =
        |number: f64| (masks.on_the_line(number).sum::<f64>() / count - number).abs() < 4.0;
    let is_even = |number| (masks.on_the_clock(number).sum::<f64>() / count - 0.5).abs() < 0.04;
    s.says("their average finds it", is_found(60.0));
    s.says("the dots spread evenly", is_even(60.0));
    s.next();
    s.says("the pile follows, and the ring stays even", is_found(-60.0) && is_even(-60.0));
}

#[test]
fn version_2_rebuilds_the_key_better_but_needs_a_clean_channel() {
    let mut s = Played::question("rebuild");
    s.next();
    s.says("Version 2 stays with the oracle", (s.msd() - s.curve("oracle")).abs() < 1.0);
    s.says("Version 1 settles well above it", s.curve("v1") > s.msd() + 6.0);
    let unscaled = s.what_if(400, |settings| settings.algorithm.side_channel.normalize = false);
    s.says("Unless it is scaled up", decibels(unscaled.reading().msd) > s.msd() + 6.0);
    let oracle = s.curve("oracle");
    s.next();
    let lost = s.msd().min(s.curve("v1")) > s.levels().baseline - 10.0;
    s.says("both versions lose most of what they had learned", lost);
    s.says("Only the oracle is untouched", (s.curve("oracle") - oracle).abs() < 2.0);
}

#[test]
fn the_mask_hides_and_the_key_only_blurs() {
    let mut s = Played::question("leak");
    s.says("The sensors see the picture", s.msd() < s.levels().baseline - 20.0);
    s.says("Eve sees static", s.likeness() == Likeness::Static);
    s.next();
    s.says(
        "The picture, unevenly shaded",
        s.likeness() == Likeness::Secret && s.similarity() < 0.995,
    );
    let (hers, secret) = (s.simulation().eavesdropper_estimate().unwrap(), s.simulation().secret());
    s.says("Light stays light", hers.iter().zip(secret).all(|(a, b)| a * b > 0.0));
    s.says("far above the sensors'", s.eve_msd() > s.msd() + 20.0);
    s.next();
    s.says("Static again", s.likeness() == Likeness::Static);
}

#[test]
fn larger_steps_are_faster_then_coarser_then_unstable() {
    let mut s = Played::question("step-size");
    let (slow, time) = (s.levels(), s.time_to_learn("main", 0));
    let (start, eve) = (s.run.timeline.cursor(), s.eve_msd());
    s.next();
    let sooner = s.time_to_learn("main", start) < time / 3;
    s.says("Sooner, but less exactly", sooner && s.msd() > slow.msd + 6.0);
    s.says("Eve's curve stays where it was", (s.eve_msd() - eve).abs() < 1.5);
    s.next();
    s.says("the error explodes", s.run.timeline.main().diverged());
    let limit = mean_step_limit(s.run.timeline.settings()).unwrap();
    let beyond = s.what_if(800, |settings| settings.algorithm.step_size = 1.2 * limit).reading();
    s.says("hold on a little beyond it", beyond.msd < beyond.baseline / 100.0);
}

#[test]
fn averaging_lifts_an_added_mask_from_a_steady_secret() {
    let mut s = Played::question("patience");
    s.says("Every one of them is static", s.likeness() == Likeness::Static);
    s.next();
    s.says("The picture", s.likeness() == Likeness::Secret);
    let louder = |time| eve_similarity(&s.what_if(time, |settings| settings.mask.std *= 2.0));
    s.says("only buys time", louder(400) < 0.8 && louder(2400) > Likeness::Secret.least());
    let old = s.simulation().secret().to_vec();
    s.next();
    s.says("The sensors follow quickly", s.msd() < s.levels().baseline - 20.0);
    let hers = s.simulation().eavesdropper_estimate().unwrap();
    s.says("still full of the old picture", cosine(hers, &old) > s.similarity() + 0.2);
    s.says(
        "only partly overlaps",
        Likeness::of(cosine(&old, s.simulation().secret())) < Likeness::Much,
    );
}

#[test]
fn raw_clues_leak_whatever_the_mask() {
    let mut s = Played::question("side-channel");
    assert!(s.likeness() == Likeness::Static);
    s.next();
    s.says("Yes", s.likeness() == Likeness::Secret);
    let rebuilt = s.what_if(600, |settings| {
        settings.set("eavesdropper.strategy", &"rebuild-key".into()).unwrap();
        settings.eavesdropper.knows_mask = true;
    });
    s.says("she could rebuild the key", eve_similarity(&rebuilt) > 0.999);
    s.next();
    let at_size = |size| eve_similarity(&s.what_if(100, |settings| settings.mask.std = size));
    s.says("Not in the least", s.similarity() > 0.97 && at_size(1.0) == at_size(1e4));
}

#[test]
fn the_seal_defeats_averaging_but_rests_on_the_seed() {
    let mut s = Played::question("sealed");
    s.says("gets the picture", s.likeness() == Likeness::Secret);
    s.next();
    let later = eve_similarity(&s.what_if(3000, |_| {}));
    s.says(
        "Nothing, ever",
        Likeness::of(s.similarity().abs().max(later.abs())) == Likeness::Static,
    );
    s.says("learns the picture", s.msd() < s.levels().baseline - 30.0);
    assert_eq!(s.simulation().traffic().shared_data, 0.0);
    s.next();
    s.says("the picture appears", s.likeness() == Likeness::Secret);
}

#[test]
fn the_seal_costs_power_and_hardly_any_accuracy() {
    let mut s = Played::question("price");
    s.says("Eve averages in vain", s.eve_msd() > s.levels().baseline - 1.0);
    s.next();
    let [sealed, plain] = ["main", "reference"].map(|id| s.time_to_learn(id, 0) as f64);
    s.says("about as fast", sealed < 1.5 * plain);
    s.says("ends as close", s.msd() < s.curve("reference") + 1.5);
    let [ours, theirs] = ["main", "reference"].map(|id| s.track(id).simulation().traffic().rates());
    s.says("far louder", ours.transmit_power > 1000.0 * theirs.transmit_power);
    s.says("each needs a hint beside it", ours.side_channel > 0.0 && theirs.side_channel == 0.0);
    s.next();
    s.says("The one without privacy", s.curve("reference") > s.msd() + 6.0);
    s.says("makes the signal louder", ours.signal_power > 10.0 * theirs.signal_power);
    s.next();
    let private = s.msd() < s.levels().baseline - 30.0
        && Likeness::of(s.similarity().abs()) == Likeness::Static;
    s.says("The secret that the sensors learn together", private);
}
