//! Reading and writing scenarios, and running any valid one.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};
use twinveil_engine::monte_carlo::{self, Aggregate};
use twinveil_engine::scenario::{Change, Control, Effect, PARAMETERS, Parameter};
use twinveil_engine::{Experiment, Overlay, Scenario, Simulation, Variant, analysis};

use crate::support::{after, scenario, seeded};

/// Any allowed value, with the ends of ranges likely. Sizes stay small, to keep the test quick.
fn value_of(parameter: &Parameter) -> BoxedStrategy<Value> {
    match parameter.control {
        Control::Switch => any::<bool>().prop_map_into().boxed(),
        Control::Menu(names) => select(names).prop_map(|(id, _)| id.into()).boxed(),
        Control::Number { allowed, usual } => {
            let ends = select(allowed.to_vec());
            prop_oneof![2 => ends, 1 => allowed[0]..allowed[1], 4 => usual[0]..usual[1]]
                .prop_map_into()
                .boxed()
        }
        Control::Whole { allowed: [least, most] } => {
            let largest = if most > 1e12 { most } else { 45.0 };
            prop_oneof![select(vec![least, largest]), least..25.0]
                .prop_map(|x| (x as u64).into())
                .boxed()
        }
        Control::Structured => structured(parameter.path),
    }
}

fn structured(path: &str) -> BoxedStrategy<Value> {
    use proptest::collection::vec;
    let links = || vec(select(&[[0, 1], [1, 0], [0, 6], [2, 6]]), 0..3);
    let cell = proptest::option::weighted(0.95, -1e3..1e3);
    match path {
        "eavesdropper.taps" | "network.cut" => links().prop_map(|x| json!(x)).boxed(),
        "network.edges" => vec([0..8, 0..8], 0..20).prop_map(|x| json!(x)).boxed(),
        "insider.target" => (0..8).prop_map_into().boxed(),
        "network.dropped" | "insider.nodes" => vec(0..8, 0..4).prop_map(|x| json!(x)).boxed(),
        "network.positions" => vec([-1e3..1e3, 0.0..1.0], 16).prop_map(|x| json!(x)).boxed(),
        "network.names" => vec("[&#=%\"\\\\\n +]{0,3}\\PC{0,4}", 16).prop_map(|x| json!(x)).boxed(),
        "signal.picture" | "insider.picture" => "heart|star|[0-9a-f]{256}".prop_map_into().boxed(),
        "signal.measurements" => vec(vec(cell, 0..60), 16).prop_map(|x| json!(x)).boxed(),
        _ => panic!("this test needs values for {path}"),
    }
}

pub fn setting(wanted: fn(&Parameter) -> bool) -> impl Strategy<Value = (&'static str, Value)> {
    let parameters = PARAMETERS.iter().filter(|parameter| wanted(parameter));
    proptest::strategy::Union::new(parameters.map(|known| (Just(known.path), value_of(known))))
}

prop_compose! {
    /// Settings are tried one by one, and those that leave it valid are kept.
    fn valid_scenario()(
        kind in setting(|known| known.path == "algorithm.kind"),
        settings in proptest::collection::vec(setting(|_| true), 0..40),
        changes in proptest::collection::vec((0..8u64, setting(|known| known.effect == Effect::Live)), 0..4),
    ) -> Scenario {
        let mut scenario = scenario! {"iterations": 25, "runs": 2};
        let mut attempt = |edit: &dyn Fn(&mut Scenario)| {
            let mut edited = scenario.clone();
            edit(&mut edited);
            if edited.validate().is_ok() {
                scenario = edited;
            }
        };
        for (path, value) in settings.iter().chain([&kind]) {
            attempt(&|scenario| {
                scenario.set(path, value).unwrap();
                if path.ends_with(".picture") {
                    scenario.signal.length = 256;
                }
            });
        }
        for (delay, (path, value)) in &changes {
            attempt(&|scenario| {
                let at = scenario.changes.last().map_or(0, |change| change.at) + delay;
                let set = [((*path).to_owned(), value.clone())].into_iter().collect();
                scenario.changes.push(Change { at, set });
            });
        }
        scenario
    }
}

fn all_finite(values: impl IntoIterator<Item = f64>) -> bool {
    values.into_iter().all(f64::is_finite)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_valid_scenario_survives_a_file_and_a_link(scenario in valid_scenario()) {
        prop_assert_eq!(&Scenario::from_json(&scenario.to_json()).unwrap(), &scenario);
        let address = format!("index.html?workers=2#view=explore&{}&embed", scenario.to_link().unwrap());
        prop_assert_eq!(&Scenario::from_link(&address).unwrap(), &scenario);
    }

    #[test]
    fn every_valid_scenario_ends_finite_or_diverged(scenario in valid_scenario()) {
        let mut aggregate = Aggregate::default();
        for run in 0..2 {
            let curve = monte_carlo::run_audited(&scenario, run).unwrap();
            prop_assert!(curve.diverged || curve.msd.len() as u64 == scenario.iterations);
            aggregate.add(&curve);
        }
        let curves = [aggregate.msd_db(), aggregate.band_db(), aggregate.eavesdropper_msd_db(), aggregate.similarity()];
        prop_assert!(all_finite(curves.concat()));
        let summary = aggregate.summary();
        prop_assert_eq!(summary.diverged, summary.steady_state_msd_db.is_none());
        prop_assert!(summary.diverged || all_finite([summary.traffic.transmit_power, summary.traffic.signal_power]));
    }

    #[test]
    fn every_valid_scenario_can_be_drawn_analysed_and_compared(
        scenario in valid_scenario(),
        variant in select(Variant::overlays().chain([Variant::Reference]).collect::<Vec<_>>()),
    ) {
        prop_assert!(scenario.network.layout().as_flattened().iter().all(|x| (0.0..=1.0).contains(x)));
        prop_assert!(all_finite(analysis::budget(&scenario, 800).map(|budget| budget.over_run)));
        prop_assert!(all_finite(analysis::theory(&scenario).ok().and_then(|theory| theory.steady_state_msd_db)));
        let simulation = after(&scenario, 12);
        let received = simulation.link_trace().map(|trace| trace.received.len());
        prop_assert!(received.is_none_or(|length| length == scenario.signal.length));
        let overlay = Simulation::of_variant(&scenario, variant, 0).unwrap();
        prop_assert!(all_finite(monte_carlo::play(overlay, 12).msd));
    }

    #[test]
    fn any_scenario_can_move_to_a_town_and_stay_finite(
        scenario in valid_scenario(),
        side in select(vec![2, 3, 4, 5, 9]),
        roam in select(vec![0.02, 0.1, 1.0]),
    ) {
        let mut town = Experiment::from(scenario);
        town.set("signal.map.side", &json!(side)).unwrap();
        town.set("signal.map.roam", &json!(roam)).unwrap();
        while let Some(conflict) = town.map_conflict() {
            conflict.resolve(&mut town);
        }
        for overlay in [Overlay::MAIN, Overlay::ALONE] {
            let simulation = Simulation::of_overlay(&town, overlay, 0).unwrap();
            let curve = monte_carlo::play(simulation, 12);
            let misses = curve.insider.into_iter().flat_map(|insider| insider.miss).flatten();
            prop_assert!(all_finite(curve.msd.into_iter().chain(misses)));
        }
    }

    #[test]
    fn a_damaged_link_is_read_or_refused_but_never_panics(
        scenario in valid_scenario(),
        place: proptest::sample::Index,
        damage in "[%\\[\\]{}:,0-9a-fé-]{0,3}",
    ) {
        let mut link = scenario.to_link().unwrap();
        let at = place.index(link.len());
        link.replace_range(at..=at, &damage);
        prop_assert!(Scenario::from_link(&link).map_or(true, |read| read.validate().is_ok()));
    }
}

#[test]
fn an_empty_object_is_the_default_scenario() {
    assert_eq!(Scenario::from_json("\u{feff}{}"), Ok(Scenario::default()));
    assert_eq!(Scenario::from_link("index.html"), Ok(Scenario::default()));
}

#[test]
fn a_refusal_names_its_cause() {
    for (json, cause) in [
        (r#"{"algorithm": {"stepsize": 1}}"#, r#"did you mean "algorithm.step_size""#),
        (r#"{"alpha": 1}"#, r#"did you mean "algorithm.gain.alpha""#),
        (r#"{"algorithm": {"key": "v3"}}"#, "must be one of oracle, v1, v1-local, v2"),
        (r#"{"signal": {"noise_var": -1}}"#, "signal.noise_var must be between 0 and"),
        (r#"{"runs": 1.5}"#, "runs must be a whole number"),
        (r#"{"network": {"edges": [[0, 16]]}}"#, "names node 16"),
        (r#"{"eavesdropper": {"taps": [[0, 2]]}}"#, "not a link"),
        (r#"{"changes": [{"at": 5, "set": {"seed": 2}}]}"#, "seed cannot change"),
        (r#"{"version": 2}"#, "version must be 1"),
        ("[]", "must be an object"),
        ("{\n\"seed\": }", "line 2"),
    ] {
        let message = Scenario::from_json(json).unwrap_err().to_string();
        assert!(message.contains(cause), "{json}: {message}");
    }
}
