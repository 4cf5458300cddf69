//! What a discretization of one part knows of the others.

use std::sync::Arc;

use dg_mesh::{Blueprint, OtherParts, Part};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::world::World;

pub(crate) struct MeshPart<const D: usize> {
    pub world: World,
    pub whole: Arc<Blueprint<D>>,
    owners: Vec<u32>,
    number: u32,
    /// For each rank: its elements in this one's halo, and this one's in its halo.
    halo: Vec<Vec<u32>>,
    shown: Vec<Vec<u32>>,
}

impl<const D: usize> MeshPart<D> {
    /// `part` must be the world's for this rank.
    pub fn new(part: &Part<D>, world: World) -> Self {
        let mut halo: Vec<Vec<u32>> = world.nothing();
        for element in (0..part.owners.len()).filter(|&element| !part.owns(element)) {
            halo[part.owners[element] as usize].push(element as u32);
        }
        let number = |&element: &u32| part.mesh.number(element as usize);
        let wanted = halo.iter().map(|list| list.iter().map(number).collect());
        let own = |numbers: Vec<usize>| {
            let found = numbers.into_iter().filter_map(|n| part.mesh.numbered(n));
            found.map(|element| element as u32).collect()
        };
        Self {
            shown: world
                .all_to_all(wanted.collect())
                .into_iter()
                .map(own)
                .collect(),
            whole: Arc::clone(&part.whole),
            owners: part.owners.clone(),
            number: part.number,
            halo,
            world,
        }
    }

    pub fn owns(&self, element: usize) -> bool {
        self.owners[element] == self.number
    }

    /// Replaces the values of the halo's elements by their owners'.
    pub fn refresh<T: Copy + Serialize + DeserializeOwned>(&self, values: &mut [T]) {
        let of = |list: &Vec<u32>| list.iter().map(|&e| values[e as usize]).collect();
        let received: Vec<Vec<T>> = self.world.all_to_all(self.shown.iter().map(of).collect());
        for (elements, received) in self.halo.iter().zip(received) {
            for (&element, value) in elements.iter().zip(received) {
                values[element as usize] = value;
            }
        }
    }
}

impl<const D: usize> OtherParts for MeshPart<D> {
    fn refresh(&self, values: &mut [[[f64; 2]; 4]]) {
        self.refresh(values);
    }

    fn greatest(&self, own: f64) -> f64 {
        self.world.greatest(own)
    }
}
