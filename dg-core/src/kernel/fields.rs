//! Views of the same modes in a few fields, which lie a fixed distance apart.
//!
//! A view is checked once, when it is made, and then needs one comparison for all its fields and
//! only one pointer, where an array of slices would run out of registers.

#![allow(unsafe_code, reason = "see above")]

use super::lanes::Lanes;

/// `len` modes in each of `F` fields. Always `(F − 1) · stride + len ≤ values.len()`.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a, P, const F: usize> {
    values: &'a [P],
    stride: usize,
    len: usize,
}

/// The same, to write to, and with the same invariant.
pub(super) struct FieldsMut<'a, P, const F: usize> {
    values: &'a mut [P],
    stride: usize,
    len: usize,
}

impl<'a, P, const F: usize> Fields<'a, P, F> {
    /// The first `F` fields of an array, with this many modes each.
    #[inline(always)]
    pub fn new(values: &'a [P], modes: usize) -> Self {
        Self {
            values: &values[..F.saturating_mul(modes)],
            stride: modes,
            len: modes,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn part(&self, start: usize, len: usize) -> Self {
        assert!(start <= self.len && len <= self.len - start);
        // SAFETY: `start` is at most `self.len`, which is at most the length of `values`.
        Self {
            values: unsafe { self.values.get_unchecked(start..) },
            stride: self.stride,
            len,
        }
    }

    #[inline(always)]
    pub fn load<L: Lanes<Pack = P>>(&self, l: L, mode: usize) -> [L::V; F] {
        assert!(mode < self.len);
        let mut vectors = [l.zero(); F];
        for field in 0..F {
            // SAFETY: by the invariant, since `mode` is below `len`.
            vectors[field] =
                l.load(unsafe { self.values.get_unchecked(field * self.stride + mode) });
        }
        vectors
    }

    #[inline(always)]
    pub fn load_negative<L: Lanes<Pack = P>>(&self, l: L, mode: usize) -> [L::V; F] {
        let mut vectors = self.load(l, mode);
        for vector in &mut vectors {
            *vector = -*vector;
        }
        vectors
    }
}

impl<'a, P, const F: usize> FieldsMut<'a, P, F> {
    #[inline(always)]
    pub fn new(values: &'a mut [P], modes: usize) -> Self {
        Self {
            values: &mut values[..F.saturating_mul(modes)],
            stride: modes,
            len: modes,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn part(&mut self, start: usize, len: usize) -> FieldsMut<'_, P, F> {
        assert!(start <= self.len && len <= self.len - start);
        // SAFETY: `start` is at most `self.len`, which is at most the length of `values`.
        FieldsMut {
            values: unsafe { self.values.get_unchecked_mut(start..) },
            stride: self.stride,
            len,
        }
    }

    #[inline(always)]
    pub fn load<L: Lanes<Pack = P>>(&self, l: L, mode: usize) -> [L::V; F] {
        Fields::<P, F> {
            values: self.values,
            stride: self.stride,
            len: self.len,
        }
        .load(l, mode)
    }

    #[inline(always)]
    pub fn store<L: Lanes<Pack = P>>(&mut self, l: L, mode: usize, vectors: [L::V; F]) {
        assert!(mode < self.len);
        for field in 0..F {
            // SAFETY: by the invariant, since `mode` is below `len`.
            *unsafe { self.values.get_unchecked_mut(field * self.stride + mode) } =
                l.pack(vectors[field]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_cannot_reach_beyond_its_view() {
        let values = [0; 6];
        let fields = Fields::<_, 2>::new(&values, 3);
        assert_eq!(fields.part(1, 2).values.len(), 5);
        assert!(std::panic::catch_unwind(|| fields.part(2, 2).len()).is_err());
        assert!(std::panic::catch_unwind(|| fields.part(1, usize::MAX).len()).is_err());
        assert!(std::panic::catch_unwind(|| Fields::<_, 2>::new(&values, 4).len()).is_err());
    }
}
