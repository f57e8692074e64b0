//! Moves rows into vector lanes and back, a square of four by four numbers at a time.

// Plain indices over slices of one length compile to the fewest bounds checks here.
#![allow(clippy::needless_range_loop)]

use wide::f32x4;

use super::lanes::{LANES, Lanes};
use crate::math::single::{narrow, widen};

const SIDE: usize = 4;

/// Makes `entries[r][i]` entry r of row i, for up to [`LANES`] rows.
#[inline(always)]
pub fn into_lanes(rows: &[f64], entries: &mut [Lanes]) {
    let length = entries.len();
    for (band, rows) in rows.chunks(SIDE * length).take(LANES / SIDE).enumerate() {
        let whole_tiles = if rows.len() == SIDE * length { length / SIDE } else { 0 };
        let (tiles, rest) = entries.split_at_mut(whole_tiles * SIDE);
        if whole_tiles > 0 {
            let row = |index: usize| &rows[index * length..].as_chunks::<SIDE>().0[..whole_tiles];
            let rows = [row(0), row(1), row(2), row(3)];
            let tiles = &mut tiles.as_chunks_mut::<SIDE>().0[..whole_tiles];
            for tile in 0..whole_tiles {
                let piece = |index: usize| f32x4::from_array(narrow(rows[index][tile]));
                let columns = transpose([piece(0), piece(1), piece(2), piece(3)]);
                for index in 0..SIDE {
                    tiles[tile][index].0.as_chunks_mut().0[band] = columns[index].to_array();
                }
            }
        }
        for (offset, entry) in rest.iter_mut().enumerate() {
            let column = rows[whole_tiles * SIDE + offset..].iter().step_by(length);
            column.enumerate().for_each(|(row, &p)| entry.0[band * SIDE + row] = p as f32);
        }
    }
}

/// The reverse of [`into_lanes`], for the rows that are `wanted`.
#[inline(always)]
pub fn out_of_lanes(rows: &mut [f64], entries: &[Lanes], wanted: &[bool; LANES]) {
    let length = entries.len();
    for (band, rows) in rows.chunks_mut(SIDE * length).take(LANES / SIDE).enumerate() {
        let wanted = wanted.as_chunks::<SIDE>().0[band];
        let is_whole = rows.len() == SIDE * length && wanted == [true; SIDE];
        let whole_tiles = if is_whole { length / SIDE } else { 0 };
        let (tiles, rest) = entries.split_at(whole_tiles * SIDE);
        if whole_tiles > 0 {
            let (upper, lower) = rows.split_at_mut(2 * length);
            let ((a, b), (c, d)) = (upper.split_at_mut(length), lower.split_at_mut(length));
            let rows = [a, b, c, d].map(|row| &mut row.as_chunks_mut::<SIDE>().0[..whole_tiles]);
            let tiles = &tiles.as_chunks::<SIDE>().0[..whole_tiles];
            for tile in 0..whole_tiles {
                let column =
                    |index: usize| f32x4::from_array(tiles[tile][index].0.as_chunks().0[band]);
                let pieces = transpose([column(0), column(1), column(2), column(3)]);
                // Without this barrier, the compiler takes the shuffles apart into single loads.
                let pieces = std::hint::black_box(pieces);
                for index in 0..SIDE {
                    rows[index][tile] = widen(pieces[index].to_array());
                }
            }
        }
        for (offset, entry) in rest.iter().enumerate() {
            let column = rows[whole_tiles * SIDE + offset..].iter_mut().step_by(length);
            for (row, shape) in column.enumerate().filter(|&(row, _)| wanted[row]) {
                *shape = entry.0[band * SIDE + row].into();
            }
        }
    }
}

#[inline(always)]
fn transpose([a, b, c, d]: [f32x4; SIDE]) -> [f32x4; SIDE] {
    let [a, b, c, d] =
        [a.interleave_low(c), a.interleave_high(c), b.interleave_low(d), b.interleave_high(d)];
    [a.interleave_low(c), a.interleave_high(c), b.interleave_low(d), b.interleave_high(d)]
}
