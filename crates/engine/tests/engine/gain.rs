use proptest::collection::vec;
use proptest::prelude::*;
use twinveil_engine::Scenario;
use twinveil_engine::gain::Gain;
use twinveil_engine::math::Matrix;
use twinveil_engine::scenario::GainSettings;

use crate::plain;
use crate::support::{assert_all_near, assert_near, seeded};

fn gains(rows: &[f64], length: usize, step: f64, settings: GainSettings) -> Vec<f64> {
    let mut rows = Matrix::from_flat(length, rows.to_vec());
    Gain::new(settings, step, length).apply(&mut rows);
    rows.flat().to_vec()
}

fn default() -> GainSettings {
    Scenario::default().algorithm.gain
}

fn pure() -> GainSettings {
    GainSettings { strength: 1.0, softening: 0.0, ..default() }
}

#[test]
fn the_reference_gradient_gives_the_reference_gains() {
    let p = [0.5, -1.2, 0.05, 2.0, -0.3];
    for (settings, expected) in [
        (default(), [0.297906, 0.342705, 0.484915, 0.326377, 0.172557]),
        (pure(), [0.289215, 0.152160, 0.629878, 0.101500, 0.399882]),
    ] {
        assert_all_near(&plain::gain(&p, 0.5, settings), &expected, 5e-7);
        assert_all_near(&gains(&p, 5, 0.5, settings), &expected, 1e-6);
    }
}

#[test]
fn a_zero_gradient_gives_the_flat_gain() {
    for settings in [default(), pure(), GainSettings { as_printed: true, ..default() }] {
        assert_all_near(&gains(&[0.0; 8], 8, 0.5, settings), &[0.25; 8], 1e-10);
    }
}

#[test]
fn gradients_too_extreme_for_single_precision_follow_the_plain_formula() {
    for p in [[0.0, 1.0, -2.0], [1e-9, 3.0, 2.0], [1e-30, 3e-30, 7e-31], [1e20, -4e21, 2e19]] {
        assert_all_near(&gains(&p, 3, 0.5, pure()), &plain::gain(&p, 0.5, pure()), 1e-9);
    }
}

/// Any value in the range, and often one of its ends.
fn within(low: f64, high: f64) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(low), 1 => Just(high), 4 => low..high]
}

fn power_of_ten(low: f64, high: f64) -> impl Strategy<Value = f64> {
    within(low, high).prop_map(|exponent| 10f64.powf(exponent))
}

prop_compose! {
    fn settings(decades: f64)(
        alpha in within(0.5, 4.0),
        beta in power_of_ten(-decades, decades),
        strength in within(0.0, 1.0),
        softening in within(0.0, 10.0),
    ) -> GainSettings {
        GainSettings { alpha, beta, strength, softening, as_printed: false }
    }
}

fn any_entry() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, Just(f64::MAX), -2.0..2.0]
}

/// Entries near one scale, up to the limits of the fast path and past them.
fn scaled_gradient() -> impl Strategy<Value = Vec<f64>> {
    let entry = (power_of_ten(-6.0, 0.0), -1.0..1.0).prop_map(|(size, x)| size * x);
    let entries = prop_oneof![vec(entry, 1..45), vec(-1.0..1.0, 1..45)];
    (entries, power_of_ten(-14.0, 14.0))
        .prop_map(|(entries, scale)| entries.iter().map(|entry| entry * scale).collect())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_gain_is_finite_and_at_least_its_floor_for_any_finite_gradient(
        p in prop_oneof![vec(any_entry(), 1..30), scaled_gradient()],
        step in power_of_ten(-9.0, 6.0),
        settings in settings(100.0),
        as_printed: bool,
    ) {
        let settings = GainSettings { as_printed, ..settings };
        let least = settings.least(p.len());
        for g in gains(&p, p.len(), step, settings) {
            prop_assert!(g.is_finite() && g >= least * (1.0 - 1e-15) && g > 0.0, "{g}");
        }
    }

    /// g^α is compared, because the root magnifies any rounding where t is near zero.
    #[test]
    fn the_shape_follows_the_plain_formula_and_its_powers_add_up_to_one(
        p in scaled_gradient(),
        step in power_of_ten(-3.0, 1.0),
        settings in settings(2.0),
    ) {
        let settings = GainSettings { strength: 1.0, ..settings };
        let powers = |gains: Vec<f64>| gains.iter().map(|g| g.powf(settings.alpha)).collect::<Vec<_>>();
        let shares = powers(gains(&p, p.len(), step, settings));
        assert_all_near(&shares, &powers(plain::gain(&p, step, settings)), 2e-4);
        // The floor of 1e-6 · flat adds up to 1e-3 at α = 1/2.
        assert_near(shares.iter().sum(), 1.0, 1e-5 + 1e-6f64.powf(settings.alpha));
    }

    #[test]
    fn the_gain_as_printed_follows_the_plain_formula(p in vec(0.01..3.0, 1..30), alpha in 0.5..4.0) {
        let settings = GainSettings { alpha, as_printed: true, ..default() };
        for (g, plain) in gains(&p, p.len(), 0.5, settings).iter().zip(plain::gain(&p, 0.5, settings)) {
            let plain = plain.max(settings.least(p.len()));
            prop_assert!((g / plain - 1.0).abs() < 1e-6, "{g} against {plain}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A sealed receiver's key is exact only because of this.
    #[test]
    fn a_rows_gain_is_the_same_whichever_rows_are_beside_it(
        mut rows in vec(prop_oneof![60 => -2.0..2.0, 1 => any_entry()], 25..500),
        length in 1..25usize,
        settings in settings(2.0),
    ) {
        rows.truncate(rows.len() - rows.len() % length);
        let apart = rows.chunks(length).flat_map(|row| gains(row, length, 0.5, settings));
        prop_assert_eq!(apart.collect::<Vec<_>>(), gains(&rows, length, 0.5, settings));
    }
}
