//! Remembers what was worked out for a face, since regular meshes have few different ones.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::space::fluxes::Beyond;

/// Beyond this, a mesh is irregular, and a larger table would only miss the processor's cache.
const CAPACITY: usize = 4096;

/// Normals are rounded to multiples of one over this, so that equal ones are equal to the bit.
const GRID: f64 = (1u64 << 46) as f64;

pub(crate) struct FaceCache<const D: usize, V> {
    entries: HashMap<(u32, Beyond, [i64; D]), V, BuildHasherDefault<Multiplicative>>,
}

impl<const D: usize, V> FaceCache<D, V> {
    pub fn new() -> Self {
        Self {
            entries: HashMap::default(),
        }
    }

    /// `compute` gets the rounded normal, so the result does not depend on which face came first.
    pub fn get(
        &mut self,
        material: u32,
        beyond: Beyond,
        normal: [f64; D],
        compute: impl FnOnce(&[f64; D]) -> V,
    ) -> &V {
        if self.entries.len() > CAPACITY {
            self.entries.clear();
        }
        let rounded = normal.map(|x| (x * GRID + 0.5f64.copysign(x)) as i64);
        self.entries
            .entry((material, beyond, rounded))
            .or_insert_with(|| compute(&rounded.map(|x| x as f64 / GRID)))
    }
}

/// The keys are not chosen by an adversary, and the default hash would cost more than the look-up saves.
#[derive(Default)]
struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.0 = (self.0 ^ u64::from_le_bytes(word))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
