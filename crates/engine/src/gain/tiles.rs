//! Moves rows into vector lanes and back, a square of four by four numbers at a time.

use crate::math::simd::*;

const SIDE: usize = 4;
const BANDS: usize = LANES / SIDE;

/// One number for each row of a group.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
#[cfg_attr(not(target_arch = "x86_64"), repr(align(16)))]
pub struct Lanes([f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S) -> Singles<S> {
        Singles::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, values: Singles<S>) {
        values.store_array(&mut self.0);
    }
}

/// The same entry of each row of a group.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub value: Lanes,
    /// q, or half a result on its way from one loop to the next.
    pub spare: Lanes,
}

impl Entry {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S) -> [Singles<S>; 2] {
        [self.value.get(simd), self.spare.get(simd)]
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, [value, spare]: [Singles<S>; 2]) {
        self.value.set(value);
        self.spare.set(spare);
    }

    /// The values of four rows.
    #[inline(always)]
    fn band<S: Simd>(&self, simd: S, band: usize) -> f32x4<S> {
        f32x4::load_array_ref(simd, &self.value.0.as_chunks().0[band % BANDS])
    }

    #[inline(always)]
    fn set_band<S: Simd>(&mut self, band: usize, values: f32x4<S>) {
        values.store_array(&mut self.value.0.as_chunks_mut().0[band % BANDS]);
    }
}

dispatched!(
    /// Fills `length` entries for each group. The last row fills any lanes that are left.
    pub fn into_lanes<S: Simd>(simd: S, rows: &[f64], length: usize, entries: &mut [Entry]) {
        for band in 0..entries.len() / length * BANDS {
            let mut sources = [rows; SIDE];
            for (k, row) in sources.iter_mut().enumerate() {
                *row = &rows[((band * SIDE + k) * length).min(rows.len() - length)..][..length];
            }
            let [a, b, c, d] = sources;
            let entries = &mut entries[band / BANDS * length..][..length];
            for tile in 0..length / SIDE {
                let square = transpose([
                    narrow(simd, &a.as_chunks().0[tile]),
                    narrow(simd, &b.as_chunks().0[tile]),
                    narrow(simd, &c.as_chunks().0[tile]),
                    narrow(simd, &d.as_chunks().0[tile]),
                ]);
                for (k, entry) in entries.as_chunks_mut::<SIDE>().0[tile].iter_mut().enumerate() {
                    entry.set_band(band, square[k]);
                }
            }
            for r in length / SIDE * SIDE..length {
                entries[r].set_band(band, narrow(simd, &[a[r], b[r], c[r], d[r]]));
            }
        }
    }
);

dispatched!(
    /// The reverse of [`into_lanes`], adding `base` to every number.
    pub fn out_of_lanes<S: Simd>(
        simd: S,
        rows: &mut [f64],
        length: usize,
        entries: &[Entry],
        base: f64,
    ) {
        for (band, rows) in rows.chunks_mut(SIDE * length).enumerate() {
            let entries = &entries[band / BANDS * length..][..length];
            let mut done = 0;
            if rows.len() == SIDE * length {
                let (a, rest) = rows.split_at_mut(length);
                let (b, rest) = rest.split_at_mut(length);
                let (c, d) = rest.split_at_mut(length);
                let mut targets = [a, b, c, &mut d[..length]];
                for (tile, [a, b, c, d]) in entries.as_chunks().0.iter().enumerate() {
                    let square = transpose([
                        a.band(simd, band),
                        b.band(simd, band),
                        c.band(simd, band),
                        d.band(simd, band),
                    ]);
                    for (k, row) in targets.iter_mut().enumerate() {
                        (widen(square[k]) + base).store_array(&mut row.as_chunks_mut().0[tile]);
                    }
                }
                done = length / SIDE * SIDE;
            }
            for (offset, entry) in entries[done..].iter().enumerate() {
                let values = widen(entry.band(simd, band)) + base;
                for k in 0..SIDE {
                    if let Some(value) = rows.get_mut(k * length + done + offset) {
                        *value = values[k];
                    }
                }
            }
        }
    }
);

#[inline(always)]
fn transpose<S: Simd>([a, b, c, d]: [f32x4<S>; SIDE]) -> [f32x4<S>; SIDE] {
    let ((a, b), (c, d)) = (a.interleave(c), b.interleave(d));
    let ((a, b), (c, d)) = (a.interleave(c), b.interleave(d));
    [a, b, c, d]
}
