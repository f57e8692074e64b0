//! Vector code for rows of doubles, four entries at a time.

use super::simd::*;

/// Sets each entry of a slice to a formula of it and the matching entries of some other slices.
///
/// ```text
/// entrywise!(adapted, (previous, gradient), |_, w, p| w + step * p);
/// ```
///
/// The formula sees vectors. Inside a [`dispatched`] function, give the token first, with a `;`.
macro_rules! entrywise {
    ($simd:ident; $target:expr, ($($source:expr),* $(,)?), |$own:pat_param $(, $name:ident)*| $formula:expr) => {{
        use $crate::math::rows::Number;
        let target: &mut [f64] = $target;
        let (fours, tail) = (target.len() / 4, target.len() % 4);
        let ($($name,)*) = ($($source[..target.len()].as_chunks::<4>(),)*);
        let target = target.as_chunks_mut::<4>();
        for index in 0..fours {
            let $own = Number::four($simd, &target.0[index]);
            $(let $name = Number::four($simd, &$name.0[index]);)*
            target.0[index] = *$formula;
        }
        for index in 0..tail {
            let $own = target.1[index].alone($simd);
            $(let $name = $name.1[index].alone($simd);)*
            target.1[index] = $formula[0];
        }
    }};
    ($target:expr, ($($source:expr),* $(,)?), |$own:pat_param $(, $name:ident)*| $formula:expr) => {{
        let (target, $($name,)*): (&mut [f64], $($crate::math::rows::slice!($name),)*) = ($target, $($source,)*);
        $crate::math::simd::dispatch!(simd => {
            // This copies what the formula mentions, which can then stay in registers.
            let target = &mut *target;
            $crate::math::rows::call(#[inline(always)] move || {
                $crate::math::rows::entrywise!(simd; target, ($($name),*), |$own $(, $name)*| $formula)
            })
        })
    }};
}
pub(crate) use entrywise;

macro_rules! slice {
    ($name:ident) => {
        &[_]
    };
}
pub(crate) use slice;

#[inline(always)]
pub fn call(f: impl FnOnce()) {
    f();
}

/// What a formula can read: doubles, and normal draws in single precision.
pub trait Number: Copy + Into<f64> {
    fn four<S: Simd>(simd: S, numbers: &[Self; 4]) -> f64x4<S>;

    /// In every lane.
    #[inline(always)]
    fn alone<S: Simd>(self, simd: S) -> f64x4<S> {
        f64x4::splat(simd, self.into())
    }
}

impl Number for f64 {
    #[inline(always)]
    fn four<S: Simd>(simd: S, numbers: &[Self; 4]) -> f64x4<S> {
        f64x4::load_array_ref(simd, numbers)
    }
}

impl Number for f32 {
    #[inline(always)]
    fn four<S: Simd>(simd: S, numbers: &[Self; 4]) -> f64x4<S> {
        widen(f32x4::load_array_ref(simd, numbers))
    }
}

/// Joins a term for each entry of two rows. Whatever the registers' width, every fourth entry goes
/// into the same partial result, and the entries that are left over come last.
macro_rules! reduce {
    ($simd:ident, ($first:expr, $second:expr), |$a:ident, $b:pat_param| $term:expr, $start:expr, $join:path) => {{
        let (first, second) = ($first.as_chunks::<4>(), $second[..$first.len()].as_chunks::<4>());
        let mut partial = f64x4::splat($simd, $start);
        for index in 0..first.0.len() {
            let ($a, $b) = (f64::four($simd, &first.0[index]), f64::four($simd, &second.0[index]));
            partial = $join(partial, $term);
        }
        let (low, high) = partial.split();
        let halves = $join(low, high);
        let mut total = $join(halves, halves.reverse());
        for index in 0..first.1.len() {
            let ($a, $b) =
                (f64x2::splat($simd, first.1[index]), f64x2::splat($simd, second.1[index]));
            total = $join(total, $term);
        }
        total[0]
    }};
}

#[inline(always)]
fn add<S: Simd, V: SimdFloat<S>>(a: V, b: V) -> V {
    a + b
}

#[inline(always)]
pub fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    reduce!(simd, (a, b), |a, b| a * b, 0.0, add)
}

#[inline(always)]
pub fn sum<S: Simd>(simd: S, a: &[f64]) -> f64 {
    reduce!(simd, (a, a), |a, _| a, 0.0, add)
}

#[inline(always)]
pub fn squared_distance<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    reduce!(simd, (a, b), |a, b| (a - b) * (a - b), 0.0, add)
}

#[inline(always)]
pub fn least<S: Simd>(simd: S, a: &[f64]) -> f64 {
    reduce!(simd, (a, a), |a, _| a, f64::INFINITY, at_most)
}

#[inline(always)]
pub fn peak<S: Simd>(simd: S, a: &[f64]) -> f64 {
    reduce!(simd, (a, a), |a, _| a.abs(), 0.0, at_least)
}

/// (x₀ + x₂) + (x₁ + x₃) for each of four vectors: what [`dot`] makes of its partial sums.
#[inline(always)]
pub fn totals<S: Simd>([a, b, c, d]: [f64x4<S>; 4]) -> f64x4<S> {
    #[inline(always)]
    fn of_two<S: Simd>(a: f64x4<S>, b: f64x4<S>) -> f64x2<S> {
        let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
        let (even, odd) = (a_low + a_high).interleave(b_low + b_high);
        even + odd
    }
    of_two(a, b).combine(of_two(c, d))
}

/// The most vectors of a row that stay in registers.
pub const LONGEST_STRIP: usize = 6;

/// Cuts rows of this many vectors into strips that fit the registers. It runs the body for each,
/// with its first entry, and with its number of vectors as a constant.
///
/// So no loop has to count along a row, which on short rows takes longer than the arithmetic.
macro_rules! in_strips {
    ($vectors:expr, $order:ident, |$first:ident, $VECTORS:ident| $body:block) => {
        $crate::math::rows::in_strips!($vectors, $order, $first, $VECTORS, $body, [1 2 3 4 5])
    };
    ($vectors:expr, $order:ident, $first:ident, $VECTORS:ident, $body:block, [$($shorter:literal)*]) => {{
        const LONGEST: usize = $crate::math::rows::LONGEST_STRIP;
        let vectors: usize = $vectors;
        let strips = vectors.div_ceil(LONGEST);
        for turn in 0..strips {
            let before = LONGEST * $crate::math::rows::$order(turn, strips);
            let $first = 4 * before;
            match vectors - before {
                $($shorter => {
                    const $VECTORS: usize = $shorter;
                    $body
                })*
                _ => {
                    const $VECTORS: usize = LONGEST;
                    $body
                }
            }
        }
    }};
}
pub(crate) use in_strips;

#[inline(always)]
pub fn forwards(turn: usize, _turns: usize) -> usize {
    turn
}

#[inline(always)]
pub fn backwards(turn: usize, turns: usize) -> usize {
    turns - 1 - turn
}
