//! The part of a block's matrix that varies, as the kernel reads it.

use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;

/// The part of a matrix that varies.
pub(crate) struct Sampled<T> {
    pub input_count: usize,
    pub output_count: usize,
    /// The sums that give the inputs, then those that give the outputs. They are in one list
    /// because a block meets each allocation cold.
    pub(super) terms: Vec<Term<T>>,
    pub input_terms: usize,
    pub table_count: usize,
    /// Slab after slab, table after table, point after point. They include the rule's weights.
    pub tables: Buffer<T>,
}

/// In an input, a factor times a field. In an output, a factor times a table times an input.
#[derive(Clone, Copy)]
pub(super) struct Term<T> {
    pub source: u16,
    pub table: u16,
    /// The number of terms in its sum.
    pub count: u16,
    pub factor: T,
}

impl<T: Real> Sampled<T> {
    #[inline(always)]
    pub(super) fn inputs(&self) -> Sums<'_, T> {
        Sums(&self.terms[..self.input_terms])
    }

    #[inline(always)]
    pub(super) fn outputs(&self) -> Sums<'_, T> {
        Sums(&self.terms[self.input_terms..])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tables) + size_of_val(&*self.terms)
    }
}

/// The terms of one sum after another.
pub(super) struct Sums<'a, T>(&'a [Term<T>]);

impl<'a, T> Iterator for Sums<'a, T> {
    type Item = &'a [Term<T>];

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let count = usize::from(self.0.first()?.count);
        self.0.split_off(..count)
    }
}
