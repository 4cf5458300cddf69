//! Fits the bend of an entity to samples of its displacement, by least squares.

use std::array::from_fn;

use super::blend::{Bend, Blend};
use super::entities::Entity;
use crate::bernstein::{Bernstein, MAX_DEGREE};
use crate::vector::{bounds, distance, norm, sub};
use crate::{Mesh, MeshError};

/// A bend under this fraction of its entity's size is rounding in the data, and is left out.
const NEGLIGIBLE: f64 = 1e-6;

pub(super) fn check_degree(degree: usize) -> Result<(), MeshError> {
    if (1..=MAX_DEGREE).contains(&degree) {
        return Ok(());
    }
    Err(MeshError::OutOfRange {
        what: "the degree of the curved elements",
        value: degree as f64,
        requirement: "from 1 to 10",
    })
}

/// The fit for entities with one number of corners.
pub(super) struct Fit {
    /// Where the displacement is sampled, in the entity's barycentric coordinates.
    pub points: Vec<[f64; 4]>,
    /// For each inner polynomial, the weight of each sample in its coefficient.
    weights: Vec<Vec<f64>>,
}

impl Fit {
    pub fn new(corners: usize, degree: usize, rule: Vec<([f64; 4], f64)>) -> Self {
        let basis = Bernstein::new(corners, degree);
        let inner = |point: &[f64; 4]| -> Vec<f64> {
            (basis.values(point).zip(&basis.powers))
                .filter_map(|(value, p)| (!p[..corners].contains(&0)).then_some(value))
                .collect()
        };
        let values: Vec<Vec<f64>> = rule.iter().map(|(point, _)| inner(point)).collect();
        let count = values.first().map_or(0, Vec::len);
        // The normal equations beside their right-hand sides. They are positive definite, so need no pivots.
        let row = |i: usize| -> Vec<f64> {
            let weighted = || values.iter().zip(&rule).map(|(v, (_, w))| w * v[i]);
            let gram = |j: usize| weighted().zip(&values).map(|(x, v)| x * v[j]).sum();
            (0..count).map(gram).chain(weighted()).collect()
        };
        let mut rows: Vec<Vec<f64>> = (0..count).map(row).collect();
        for i in 0..count {
            let pivot: Vec<f64> = rows[i].iter().map(|x| x / rows[i][i]).collect();
            for row in &mut rows {
                let factor = row[i];
                (row.iter_mut().zip(&pivot)).for_each(|(x, p)| *x -= factor * p);
            }
            rows[i] = pivot;
        }
        Self {
            points: rule.into_iter().map(|(point, _)| point).collect(),
            weights: rows.iter().map(|row| row[count..].to_vec()).collect(),
        }
    }

    /// Bends an entity by what the bends of its boundary leave of `samples`, the displacements at the points.
    pub fn bend<const D: usize>(
        &self,
        mesh: &Mesh<D>,
        blend: &mut Blend<D>,
        entity: Entity,
        mut samples: Vec<[f64; D]>,
    ) -> Result<(), MeshError> {
        let simplex = mesh.simplex(entity.element);
        if let Some(i) = samples.iter().position(|&x| !norm(x).is_finite()) {
            let position = simplex.point(&entity.embed(&self.points[i])).to_vec();
            return Err(MeshError::NonFiniteCurve { position });
        }
        if entity.size() > 2 {
            let so_far = blend.displacement(entity.element, |_| 1.0);
            for (sample, point) in samples.iter_mut().zip(&self.points) {
                *sample = sub(*sample, blend.basis.sum(&so_far, &entity.embed(point)));
            }
        }
        let coefficient = |weights: &Vec<f64>| -> [f64; D] {
            from_fn(|i| weights.iter().zip(&samples).map(|(w, x)| w * x[i]).sum())
        };
        let coefficients: Vec<_> = self.weights.iter().map(coefficient).collect();
        let (min, max) = bounds(entity.corners().map(|c| simplex.corners()[c]));
        let matters = |x: &[f64; D]| norm(*x) > NEGLIGIBLE * distance(min, max);
        if samples.iter().any(matters) && coefficients.iter().any(matters) {
            blend.add(Bend {
                copies: entity.copies(mesh),
                coefficients,
            });
        }
        Ok(())
    }
}
