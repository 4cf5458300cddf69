//! The material as three numbers to look at: density, and the fastest and slowest speeds along z.

use std::collections::HashMap;

use dg_core::{Discretization, Material};
use rayon::prelude::*;

pub(super) const NAMES: [&str; 3] = ["density", "vp", "vs"];

/// The properties of some elements, linear between their corners where the material varies.
pub(super) struct Properties {
    /// For each element of the mesh, its entry in `corners`.
    entries: Vec<u32>,
    corners: Vec<[[f32; 3]; 4]>,
}

fn of_material<const D: usize>(material: &Material) -> [f32; 3] {
    let speeds = material.speeds(&[0, 1, 2].map(|axis| f64::from(axis == D - 1))[..D]);
    [
        material.density()[(0, 0)],
        speeds[speeds.len() - 1],
        speeds[0],
    ]
    .map(|value| value as f32)
}

impl Properties {
    pub fn new<const D: usize>(
        discretization: &Discretization<D>,
        elements: impl Iterator<Item = usize>,
    ) -> Self {
        let mut entries = vec![u32::MAX; discretization.mesh().element_count()];
        let (mut samples, mut shared) = (Vec::new(), HashMap::new());
        for element in elements {
            let next = samples.len() as u32;
            if entries[element] == u32::MAX {
                let material = std::ptr::from_ref(discretization.material(element));
                entries[element] = if discretization.varies(element) {
                    next
                } else {
                    *shared.entry(material).or_insert(next)
                };
            }
            if entries[element] == next {
                samples.push(element);
            }
        }
        let corners = samples.into_par_iter().map(|element| {
            if !discretization.varies(element) {
                return [of_material::<D>(discretization.material(element)); 4];
            }
            // Just inside, since a corner may lie on a jump in the material.
            let inside = |corner: usize| {
                [0, 1, 2, 3].map(|i| {
                    if i == corner {
                        1.0 - 1e-4 * D as f64
                    } else {
                        1e-4 * f64::from(i <= D)
                    }
                })
            };
            [0, 1, 2, 3].map(|i| {
                if i <= D {
                    of_material::<D>(&discretization.material_at(element, &inside(i)))
                } else {
                    [0.0; 3]
                }
            })
        });
        Self {
            entries,
            corners: corners.collect(),
        }
    }

    /// One of [`NAMES`] at points of an element.
    pub fn at(&self, property: usize, element: usize, points: &[[f64; 4]]) -> Vec<f64> {
        let corners = &self.corners[self.entries[element] as usize];
        points
            .iter()
            .map(|point| {
                (0..4)
                    .map(|i| point[i] * f64::from(corners[i][property]))
                    .sum()
            })
            .collect()
    }
}
