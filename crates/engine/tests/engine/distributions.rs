use twinveil_engine::analysis::normal::upper_tail;
use twinveil_engine::mask::{Distribution, Generator, MaskBook, lfsr};
use twinveil_engine::math::Matrix;
use twinveil_engine::random::{Dice, Stream};
use twinveil_engine::scenario::MaskSettings;
use twinveil_engine::{Choice, Scenario};

use crate::plain::entrywise;
use crate::support::{after, assert_distributed, assert_near, mean, scenario};

/// With m = 3 and s² = 40.
const OSGT_VARIANCE: f64 = 27.704678;

fn masks(distribution: Distribution, generator: Generator, std: f64) -> Vec<f64> {
    let settings = MaskSettings { distribution, generator, std, ..Scenario::default().mask };
    let (mut book, mut masks) = (MaskBook::new(1), Matrix::zeros(15, 21));
    let mut draws = Vec::new();
    for iteration in 0..400 {
        book.derive(&settings, iteration, &mut masks);
        draws.extend_from_slice(masks.flat());
    }
    draws
}

/// Of a symmetric distribution, from the chance that |y| passes a value.
fn cdf(outside: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    move |y| if y < 0.0 { outside(-y) / 2.0 } else { 1.0 - outside(y) / 2.0 }
}

/// Neither the draws nor their sizes are correlated, within a block or across two.
fn assert_white(draws: &[f64]) {
    let size = mean(draws.iter().map(|x| x.abs()));
    for series in [draws.to_vec(), draws.iter().map(|x| x.abs() - size).collect()] {
        let covariance = |lag: usize| mean(entrywise(&series, &series[lag..], |a, b| a * b));
        for lag in [1, 2, 4, 16, 32] {
            assert_near(covariance(lag) / covariance(0), 0.0, 4.0 / (draws.len() as f64).sqrt());
        }
    }
}

fn assert_mask(distribution: Distribution, variance: f64, outside: impl Fn(f64) -> f64) {
    for &generator in Generator::ALL {
        let draws = masks(distribution, generator, variance.sqrt());
        assert_near(mean(draws.iter().map(|x| x * x)) / variance, 1.0, 0.02);
        assert_white(&draws);
        assert_distributed(draws, cdf(&outside));
    }
}

#[test]
fn the_gaussian_mask_is_gaussian_with_either_generator() {
    assert_mask(Distribution::Gaussian, 900.0, |y| 2.0 * upper_tail(y / 30.0));
}

#[test]
fn the_laplace_mask_is_laplace_with_either_generator() {
    assert_mask(Distribution::Laplace, 18.0, |y| (-y / 3.0).exp());
}

#[test]
fn the_osgt_mask_of_the_reference_variance_has_offset_3_and_squared_scale_40() {
    let density = |y: f64| (-(y + 3.0).powi(2) / 80.0).exp();
    let midpoints = (0..100_000).map(|step| (f64::from(step) + 0.5) * 1e-3);
    let moment = |power| mean(midpoints.clone().map(|y| y.powi(power) * density(y)));
    assert_near(moment(2) / moment(0), OSGT_VARIANCE, 1e-6);
    let tail = |y: f64| upper_tail((y + 3.0) / 40f64.sqrt());
    assert_mask(Distribution::Osgt, OSGT_VARIANCE, |y| tail(y) / tail(0.0));
}

#[test]
fn the_noise_of_data_and_links_is_white_and_gaussian_into_its_tails() {
    let mut draws = vec![0.0; 1_000_000];
    for (iteration, draws) in (0..).zip(draws.chunks_mut(1000)) {
        Dice::new(1, 0).normal(Stream::Link, iteration).fill(draws, 1.0);
    }
    assert_near(mean(draws.iter().map(|x| x.powi(2))), 1.0, 0.005);
    assert_near(mean(draws.iter().map(|x| x.powi(4))), 3.0, 0.04);
    let beyond_four = draws.iter().filter(|x| x.abs() > 4.0).count();
    assert_near(beyond_four as f64, 2e6 * upper_tail(4.0), 30.0);
    assert_white(&draws);
    assert_distributed(draws, cdf(|y| 2.0 * upper_tail(y)));
}

#[test]
fn a_sparse_secret_has_exactly_its_nonzero_entries() {
    for seed in 0..20 {
        let simulation = after(&scenario! {"seed": seed, "signal.nonzero": 3}, 0);
        assert_eq!(simulation.secret().iter().filter(|&&entry| entry != 0.0).count(), 3);
    }
}

/// A linear map of 32 bits, as the image of each bit.
type BitMatrix = [u32; 32];

fn apply(matrix: &BitMatrix, state: u32) -> u32 {
    (0..32).filter(|bit| state >> bit & 1 == 1).fold(0, |sum, bit| sum ^ matrix[bit])
}

/// A matrix of order 2³² − 1 has a primitive polynomial, so one cycle holds every state but zero.
#[test]
fn the_shift_register_has_the_longest_period() {
    let identity: BitMatrix = std::array::from_fn(|bit| 1 << bit);
    let shift = identity.map(lfsr::shift);
    for state in (0..10_000u32).map(|index| index.wrapping_mul(0x9e37_79b9)) {
        assert_eq!(apply(&shift, state), lfsr::shift(state));
    }
    let power = |exponent: u32| {
        (0..32).rev().fold(identity, |power, bit| {
            let squared = power.map(|image| apply(&power, image));
            if exponent >> bit & 1 == 1 { squared.map(lfsr::shift) } else { squared }
        })
    };
    let primes = [3, 5, 17, 257, 65537];
    assert_eq!(primes.iter().product::<u32>(), u32::MAX);
    assert_eq!(power(u32::MAX), identity);
    assert!(primes.iter().all(|prime| power(u32::MAX / prime) != identity));
}
