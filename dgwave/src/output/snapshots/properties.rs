//! The material as three numbers to look at: density, and the fastest and slowest speeds along z.

use std::collections::BTreeMap;

use dg_core::Matrix;
use dg_seismic::stages::{Materials, project};
use physics_viscoelastic::Material;
use rayon::prelude::*;

use super::section::Patch;

pub(in crate::output) const NAMES: [&str; 3] = ["density", "vp", "vs"];

/// The properties of some elements, linear between their corners where the material varies.
pub(in crate::output) struct Properties {
    /// By region.
    uniform: BTreeMap<u32, [f32; 3]>,
    /// By element, ascending.
    varying: Vec<(u32, [[f32; 3]; 4])>,
}

fn of_material<const D: usize>(material: &Material) -> [f32; 3] {
    // The Voigt rows of the traction on a level plane.
    let rows: &[usize] = if D == 2 { &[4, 2] } else { &[4, 3, 2] };
    let (stiffness, density) = (material.unrelaxed(), material.density());
    let (moduli, _) = Matrix::from_fn(D, D, |i, j| stiffness[(rows[i], rows[j])]).symmetric_eigen();
    let speed = |modulus: f64| {
        if modulus > 1e-13 * moduli[D - 1] {
            (modulus / density).sqrt()
        } else {
            0.0
        }
    };
    [density, speed(moduli[D - 1]), speed(moduli[0])].map(|value| value as f32)
}

/// Just inside, since a corner may lie on a jump in the material.
fn at_corners<const D: usize>(materials: &Materials<D>, patch: &Patch) -> Option<[[f32; 3]; 4]> {
    let (material, mut corners) = (materials.of_region(patch.region)?, [[0.0; 3]; 4]);
    for corner in 0..=D {
        let at = |inward: f64| {
            let share = |i| {
                if i == corner {
                    1.0 - inward * D as f64
                } else {
                    inward * f64::from(i <= D)
                }
            };
            material.at(project(patch.position(&[0, 1, 2, 3].map(share))))
        };
        let found = at(1e-4).or_else(|_| at(1.0 / (D + 1) as f64));
        corners[corner] = of_material::<D>(found.as_ref().unwrap_or(&material.sample));
    }
    Some(corners)
}

impl Properties {
    /// The patches' elements must ascend.
    pub fn new<const D: usize>(
        materials: &Materials<D>,
        patches: impl Iterator<Item = Patch>,
    ) -> Self {
        let mut uniform = BTreeMap::new();
        for material in materials.all.iter().filter(|material| !material.varies()) {
            let values = of_material::<D>(&material.sample);
            uniform.extend(material.regions.iter().map(|&region| (region, values)));
        }
        let mut varying = Vec::new();
        let mut patches = patches
            .filter(|patch| !uniform.contains_key(&patch.region))
            .peekable();
        while patches.peek().is_some() {
            let mut batch: Vec<_> = patches.by_ref().take(2048).collect();
            batch.dedup_by_key(|patch| patch.element);
            let sample =
                |patch: &Patch| Some((patch.element as u32, at_corners(materials, patch)?));
            varying.par_extend(batch.par_iter().filter_map(sample));
        }
        drop(patches);
        Self { uniform, varying }
    }

    /// One of [`NAMES`] at points of a patch's element.
    pub fn at(&self, property: usize, patch: &Patch, points: &[[f64; 4]]) -> Vec<f64> {
        if let Some(values) = self.uniform.get(&patch.region) {
            return vec![values[property].into(); points.len()];
        }
        let index = self
            .varying
            .partition_point(|own| (own.0 as usize) < patch.element);
        let corners = &self.varying[index].1;
        let value = |point: &[f64; 4]| {
            (0..4)
                .map(|i| point[i] * f64::from(corners[i][property]))
                .sum()
        };
        points.iter().map(value).collect()
    }
}
