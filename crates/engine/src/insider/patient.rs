//! An insider who pools her guesses at a record that never changes.
//!
//! Their signs vary, so a plain mean would fail. She tracks their first principal component instead
//! (after Weng, Zhang and Hwang). With x her t-th guess scaled to norm 1, v starts as x, and then
//!
//! ```text
//! v ← v + t² x (x·v) / ‖v‖
//! ```

use crate::math::vector;

/// What the insider has made of all her guesses at a planted picture.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Patient<'a> {
    /// v, her pooled guess. She cannot know its sign or scale.
    pub pooled: &'a [f64],
    /// The cosine between v and the picture. Its magnitude is her patient recovery.
    pub cosine: f64,
    /// How many guesses she has pooled.
    pub guesses: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub vector: Vec<f64>,
    pub guesses: u64,
}

impl Pool {
    pub fn new(length: usize) -> Self {
        Self { vector: vec![0.0; length], guesses: 0 }
    }

    /// A guess of zero has no direction, and is left out.
    pub fn add(&mut self, guess: &[f64]) {
        let norm = vector::rms(guess) * (guess.len() as f64).sqrt();
        if !norm.is_normal() {
            return;
        }
        self.guesses += 1;
        let t = self.guesses as f64;
        let weight =
            if self.guesses == 1 { 1.0 } else { t * t * vector::cosine(guess, &self.vector) };
        vector::add_multiple(&mut self.vector, weight / norm, guess);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_guesses_of_opposite_sign_pool_as_worked_by_hand() {
        let mut pool = Pool::new(2);
        [[2.0, 0.0], [0.0, 0.0], [-3.0, -4.0]].iter().for_each(|guess| pool.add(guess));
        // v = (1, 0) and x = (−0.6, −0.8), so v gains 4 · (−0.6) · x.
        assert_eq!(pool.guesses, 2);
        assert!(vector::squared_distance(&pool.vector, &[2.44, 1.92]) < 1e-24);
    }
}
