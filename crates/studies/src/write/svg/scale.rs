//! From values to pixels.

/// Maps `range` onto `pixels`.
pub struct Scale {
    pub range: [f64; 2],
    pub pixels: [f64; 2],
    pub logarithmic: bool,
}

impl Scale {
    pub fn place(&self, value: f64) -> f64 {
        let warp = |value: f64| if self.logarithmic { libm::log10(value) } else { value };
        let [low, high] = self.range.map(warp);
        let share = if high > low { (warp(value) - low) / (high - low) } else { 0.5 };
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// Round values that lie about `spacing` pixels apart or more.
    pub fn ticks(&self, spacing: f64) -> Vec<f64> {
        let most = ((self.pixels[1] - self.pixels[0]).abs() / spacing).max(2.0);
        let [low, high] = self.range;
        if high <= low {
            return vec![low];
        }
        if !self.logarithmic {
            return multiples(round_step((high - low) / most), self.range);
        }
        let [first, last] = self.range.map(libm::log10);
        let stride = ((last - first) / most).ceil();
        let factors: &[f64] = if 3.0 * (last - first) <= most { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let decades = multiples(stride, [first.floor(), last]).into_iter().map(libm::exp10);
        let ticks = decades.flat_map(|decade| factors.iter().map(move |factor| factor * decade));
        ticks.filter(|tick| (low * 0.999..=high * 1.001).contains(tick)).collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
fn round_step(rough: f64) -> f64 {
    let decade = libm::exp10(libm::log10(rough).floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
    steps.into_iter().find(|&step| step >= rough).unwrap_or(10.0 * decade)
}

fn multiples(step: f64, [low, high]: [f64; 2]) -> Vec<f64> {
    let (first, last) = ((low / step - 1e-9).ceil() as i64, (high / step + 1e-9).floor() as i64);
    (first..=last).take(100).map(|count| count as f64 * step).collect()
}

#[cfg(test)]
mod tests {
    use super::Scale;

    fn ticks(range: [f64; 2], logarithmic: bool) -> Vec<f64> {
        Scale { range, pixels: [0.0, 400.0], logarithmic }.ticks(70.0)
    }

    #[test]
    fn ticks_are_round_and_inside_the_range() {
        assert_eq!(ticks([-35.0, 15.0], false), [-30.0, -20.0, -10.0, 0.0, 10.0]);
        assert_eq!(ticks([0.5, 2000.0], true), [1.0, 10.0, 100.0, 1000.0]);
    }

    #[test]
    fn a_range_of_one_value_has_one_tick_in_the_middle() {
        let scale = Scale { range: [3.0, 3.0], pixels: [0.0, 400.0], logarithmic: false };
        assert_eq!((scale.ticks(70.0), scale.place(3.0)), (vec![3.0], 200.0));
    }
}
