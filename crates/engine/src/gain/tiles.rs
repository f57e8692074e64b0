//! Moves rows into vector lanes and back, a square of four by four numbers at a time.

use wide::f32x4;

use crate::math::in_turn;
use crate::math::single::{narrow, widen};

/// WebAssembly has narrow registers, and too few for the running sums of more rows.
pub const LANES: usize = if cfg!(target_family = "wasm") { 8 } else { 16 };

/// One number for each row.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(target_family = "wasm"), repr(align(64)))]
pub struct Lanes(pub [f32; LANES]);

impl std::ops::Index<usize> for Lanes {
    type Output = f32;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f32 {
        &self.0[lane]
    }
}

const SIDE: usize = 4;

/// Makes `entries[r][i]` entry r of row i, for up to [`LANES`] rows.
#[inline(always)]
pub fn into_lanes(rows: &[f64], entries: &mut [Lanes]) {
    let length = entries.len();
    let [bands, tiles] = whole_tiles(rows, length);
    for band in 0..bands {
        let (mut rest, columns) =
            (&rows[band * SIDE * length..], &mut entries.as_chunks_mut::<SIDE>().0[..tiles]);
        let mut next_row = || {
            let row;
            (row, rest) = rest.split_at(length);
            &row.as_chunks::<SIDE>().0[..tiles]
        };
        let (a, b, c, d) = (next_row(), next_row(), next_row(), next_row());
        for tile in in_turn(0..tiles) {
            let square =
                transpose([narrow(a[tile]), narrow(b[tile]), narrow(c[tile]), narrow(d[tile])]);
            for (column, values) in columns[tile].iter_mut().zip(square) {
                column.0.as_chunks_mut().0[band] = values;
            }
        }
    }
    for_each_leftover(rows.len(), length, [bands, tiles], |row, r| {
        entries[r].0[row] = rows[row * length + r] as f32
    });
}

/// The reverse of [`into_lanes`], adding `base` to every number.
#[inline(always)]
pub fn out_of_lanes(rows: &mut [f64], entries: &[Lanes], base: f64) {
    let length = entries.len();
    let [bands, tiles] = whole_tiles(rows, length);
    for band in 0..bands {
        let columns = &entries.as_chunks::<SIDE>().0[..tiles];
        let (a, rest) = rows[band * SIDE * length..].split_at_mut(length);
        let (b, rest) = rest.split_at_mut(length);
        let (c, d) = rest.split_at_mut(length);
        let mut rows = [a, b, c, d].map(|row| &mut row.as_chunks_mut::<SIDE>().0[..tiles]);
        for tile in in_turn(0..tiles) {
            let column = |index: usize| columns[tile][index].0.as_chunks().0[band];
            let square = transpose([column(0), column(1), column(2), column(3)]);
            // Without this barrier, the compiler takes the shuffles apart into single loads.
            for (row, values) in rows.iter_mut().zip(std::hint::black_box(square)) {
                row[tile] = widen(values).map(|value| base + value);
            }
        }
    }
    for_each_leftover(rows.len(), length, [bands, tiles], |row, r| {
        rows[row * length + r] = base + f64::from(entries[r][row])
    });
}

/// How many fit down the rows, and along them.
#[inline(always)]
fn whole_tiles(rows: &[f64], length: usize) -> [usize; 2] {
    [(rows.len() / (SIDE * length)).min(LANES / SIDE), length / SIDE]
}

/// Visits each row and entry that is in no whole tile.
#[inline(always)]
fn for_each_leftover(
    numbers: usize,
    length: usize,
    [bands, tiles]: [usize; 2],
    mut visit: impl FnMut(usize, usize),
) {
    let first = if tiles * SIDE == length { bands * SIDE } else { 0 };
    for row in (first..LANES).take_while(|row| row * length < numbers) {
        let done = if row < bands * SIDE { tiles * SIDE } else { 0 };
        in_turn(done..length).for_each(|r| visit(row, r));
    }
}

#[inline(always)]
fn transpose([a, b, c, d]: [[f32; SIDE]; SIDE]) -> [[f32; SIDE]; SIDE] {
    let [a, b, c, d] =
        [f32x4::from_array(a), f32x4::from_array(b), f32x4::from_array(c), f32x4::from_array(d)];
    let [a, b, c, d] =
        [a.interleave_low(c), a.interleave_high(c), b.interleave_low(d), b.interleave_high(d)];
    bytemuck::cast([
        a.interleave_low(c),
        a.interleave_high(c),
        b.interleave_low(d),
        b.interleave_high(d),
    ])
}
