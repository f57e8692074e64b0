//! Explicit vector code, compiled once for each instruction set and chosen when the program runs.
//!
//! Whatever takes a `Simd` token must be `#[inline(always)]`, closures too: only code that ends up
//! inside a [`dispatched`] function may use the wider instructions.

use fearless_simd::Level;
pub use fearless_simd::prelude::*;
pub use fearless_simd::{f32x4, f64x2, f64x4};

pub use self::width::*;

#[cfg(target_arch = "x86_64")]
mod width {
    /// How many [`Singles`] or [`Words`] are worked on together: one register of AVX-512, or two
    /// of AVX2, whose turns then interleave.
    pub const LANES: usize = 16;
    pub use fearless_simd::{f32x16 as Singles, u32x16 as Words};
}

#[cfg(not(target_arch = "x86_64"))]
mod width {
    /// Two registers of 128 bits.
    pub const LANES: usize = 8;
    pub use fearless_simd::{f32x8 as Singles, u32x8 as Words};
}

/// Evaluates the expression with the token of the best instruction set.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! dispatch {
    ($simd:ident => $work:expr) => {
        fearless_simd::dispatch!($crate::math::simd::level(), $simd => $work)
    };
}

/// Unlike the crate's, this keeps the code for old processors out of the way of the rest, and
/// compiles none for SSE4.2.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($simd:ident => $work:expr) => {{
        use fearless_simd::{Level, Simd};
        match $crate::math::simd::level() {
            Level::Avx512($simd) => Simd::vectorize(
                $simd,
                #[inline(always)]
                || $work,
            ),
            Level::Avx2($simd) => Simd::vectorize(
                $simd,
                #[inline(always)]
                || $work,
            ),
            _ => $crate::math::simd::with_sse2(
                #[inline(always)]
                |$simd| $work,
            ),
        }
    }};
}
pub(crate) use dispatch;

#[cfg(target_arch = "x86_64")]
#[inline(never)]
pub fn with_sse2<T>(work: impl FnOnce(fearless_simd::Sse2) -> T) -> T {
    work(Level::baseline().as_sse2().expect("every x86-64 processor has SSE2"))
}

/// Turns `fn f<S: Simd>(simd: S, …)` into `fn f(…)`, which runs on the best instruction set.
macro_rules! dispatched {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident<$S:ident: Simd>(
            $simd:ident: $Token:ty $(, $argument:ident: $Type:ty)* $(,)?
        ) $(-> $Output:ty)? $body:block
    ) => {
        $(#[$attribute])*
        #[inline(never)]
        $visibility fn $name($($argument: $Type),*) $(-> $Output)? {
            #[inline(always)]
            fn kernel<$S: Simd>($simd: $Token, $($argument: $Type),*) $(-> $Output)? $body
            $crate::math::simd::dispatch!(simd => kernel(simd, $($argument),*))
        }
    };
}
pub(crate) use dispatched;

/// The best instruction set that this processor has.
#[inline(always)]
pub fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = FORCED_LEVEL.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
thread_local! {
    static FORCED_LEVEL: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) };
}

/// What `work` gives on each instruction set that this processor has.
#[cfg(test)]
pub fn on_every_level<T>(work: impl Fn() -> T) -> Vec<T> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let older = [best.as_avx2().map(Level::Avx2)];
    #[cfg(not(target_arch = "x86_64"))]
    let older = [];
    // Each is forced in turn, and `None` comes last to undo that.
    let levels = older.into_iter().chain([Some(Level::baseline()), None]);
    levels.inspect(|&level| FORCED_LEVEL.set(level)).map(|_| work()).collect()
}

/// Constants for the loop that follows. Chromium would build each of them anew in every turn, so
/// WebAssembly gets them as variables.
#[inline(always)]
pub fn hoisted<T>(constants: T) -> T {
    if cfg!(target_family = "wasm") { std::hint::black_box(constants) } else { constants }
}

/// Four numbers in double precision.
#[inline(always)]
pub fn widen<S: Simd>(values: f32x4<S>) -> f64x4<S> {
    values.combine(values).widen().0
}

/// Rounds four numbers to single precision.
#[cfg(not(target_feature = "simd128"))]
#[inline(always)]
pub fn narrow<S: Simd>(simd: S, values: &[f64; 4]) -> f32x4<S> {
    let values = f64x4::load_array_ref(simd, values);
    values.narrow(values).split().0
}

/// Rounds four numbers to single precision.
#[cfg(target_feature = "simd128")]
#[inline(always)]
pub fn narrow<S: Simd>(simd: S, values: &[f64; 4]) -> f32x4<S> {
    use std::arch::wasm32::{f32x4_demote_f64x2_zero, i64x2_shuffle, v128, v128_or};

    let [low, high]: [v128; 2] = bytemuck::cast(*values);
    let [low, high] = [f32x4_demote_f64x2_zero(low), f32x4_demote_f64x2_zero(high)];
    // If their zeros went unused, the compiler would convert one number at a time.
    f32x4::load_array(simd, bytemuck::cast(v128_or(low, i64x2_shuffle::<1, 0>(high, high))))
}

/// [`super::elementary::at_least`] in each lane. `max` treats NaN differently on each processor.
#[inline(always)]
pub fn at_least<S: Simd, V: SimdFloat<S>>(x: V, floor: impl SimdInto<V, S>) -> V {
    let floor = floor.simd_into(x.token());
    x.simd_gt(floor).select(x, floor)
}

/// [`super::elementary::at_most`] in each lane.
#[inline(always)]
pub fn at_most<S: Simd, V: SimdFloat<S>>(x: V, ceiling: impl SimdInto<V, S>) -> V {
    let ceiling = ceiling.simd_into(x.token());
    x.simd_lt(ceiling).select(x, ceiling)
}
