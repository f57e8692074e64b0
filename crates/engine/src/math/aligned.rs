//! A buffer that starts on the boundary of a vector register, so that few loads straddle two cache
//! lines.

use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

#[cfg(target_arch = "x86_64")]
type Register = std::arch::x86_64::__m256;
#[cfg(not(target_arch = "x86_64"))]
type Register = u128;

/// It only grows, and what it gains is zero.
#[derive(Clone, Debug, Default)]
pub struct Aligned<T> {
    registers: Vec<[Register; 32 / size_of::<Register>()]>,
    numbers: PhantomData<T>,
}

impl<T: Pod> Aligned<T> {
    /// Makes room for `count` numbers, rounded up to 32 bytes.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        let wanted = count.div_ceil(32 / size_of::<T>());
        if wanted > self.registers.len() {
            self.registers.resize(wanted, Zeroable::zeroed());
        }
    }

    #[inline(always)]
    pub fn all(&self) -> &[T] {
        bytemuck::cast_slice(&self.registers)
    }

    #[inline(always)]
    pub fn all_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.registers)
    }
}
