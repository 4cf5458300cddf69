//! Which materials a perfectly matched layer would amplify, and by how much.

use std::collections::HashMap;
use std::f64::consts::PI;

use crate::{Material, Matrix, Team};

/// Backwardness below this is round-off.
const NEGLIGIBLE: f64 = 1e-6;

/// The backwardness of materials along one direction, shared among those that are nearly alike.
pub(super) struct Backwardness {
    normal: Vec<f64>,
    /// Each value is that of the first element to ask for it, whose number comes with it.
    known: HashMap<Vec<i16>, (usize, f64)>,
    /// The number of the element that asks now.
    pub asker: usize,
}

impl Backwardness {
    pub fn along(normal: &[f64]) -> Self {
        Self {
            normal: normal.to_vec(),
            known: HashMap::new(),
            asker: 0,
        }
    }

    /// Keeps the values of the first elements in the whole mesh, and tells whether any has changed.
    pub fn agree(&mut self, team: &Team) -> bool {
        let (own, mut changed) = (self.known.clone(), false);
        let all = team.merge(own, |mut all, more| {
            for (key, other) in more {
                let first = all.entry(key).or_insert(other);
                *first = std::cmp::min_by_key(*first, other, |entry| entry.0);
            }
            all
        });
        for (key, entry) in &mut self.known {
            changed |= std::mem::replace(entry, all[key]).1 != all[key].1;
        }
        changed
    }

    /// The largest −(slowness · n)(group velocity · n) of any wave, at high or at low frequency.
    ///
    /// A layer that damps at the rate d makes that wave grow at this multiple of d. It is zero if the
    /// condition of Bécache, Fauqueux and Joly (2003) holds.
    pub fn of(&mut self, material: &Material) -> f64 {
        let unrelaxed = self.with_stiffness(material, &material.elastic_stiffness());
        relaxed(material).map_or(unrelaxed, |stiffness| {
            unrelaxed.max(self.with_stiffness(material, &stiffness))
        })
    }

    fn with_stiffness(&mut self, material: &Material, stiffness: &Matrix) -> f64 {
        let symbol = Symbol::new(material, stiffness, self.normal.len());
        let scale = symbol.0.iter().map(Matrix::max_abs).fold(0.0, f64::max);
        // A conductor carries no wave at low frequency.
        if scale <= 1e-9 * material.fastest(&self.normal).powi(2) || symbol.is_isotropic() {
            return 0.0;
        }
        let key: Vec<i16> = symbol
            .0
            .iter()
            .flat_map(Matrix::as_slice)
            .map(|x| rounded(x / scale))
            .collect();
        let first = || (self.asker, symbol.backwardness(&self.normal));
        self.known.entry(key).or_insert_with(first).1
    }
}

/// To a twentieth of its size, and to a thousandth at least.
fn rounded(x: f64) -> i16 {
    (20.0 * (x / 0.02).asinh()).round() as i16
}

/// Q_s once everything that relaxes has done so.
fn relaxed(material: &Material) -> Option<Matrix> {
    // Where the material varies, this would cost more than all the rest of the set-up.
    let relaxation = material
        .relaxation()
        .filter(|_| material.variation().is_none())?;
    let stiffness = material.stiffness();
    let coupled = relaxation * stiffness;
    let inverse = (&coupled * &relaxation.transpose()).balanced_inverse();
    Some(stiffness - &(&(&coupled.transpose() * &inverse) * &coupled))
}

/// The symmetric parts of ρ^-½ A_iᵀ Q_s A_j ρ^-½, for each i and j.
struct Symbol(Vec<Matrix>, usize);

impl Symbol {
    fn new(material: &Material, stiffness: &Matrix, dimension: usize) -> Self {
        let stiffness = stiffness.block(0, 0, material.stresses(), material.stresses());
        let couplings: Vec<Matrix> = (0..dimension)
            .map(|axis| material.coupling(&[0, 1, 2].map(|i| f64::from(i == axis))))
            .collect();
        let block = |n: usize| {
            let product =
                &(&couplings[n / dimension].transpose() * &stiffness) * &couplings[n % dimension];
            material.per_density(&(&(&product + &product.transpose()) * 0.5))
        };
        Self((0..dimension * dimension).map(block).collect(), dimension)
    }

    /// With a = b its eigenvalues are the squared speeds; it is also half their derivative along b.
    fn at(&self, a: &[f64], b: &[f64]) -> Matrix {
        let size = self.0[0].rows();
        Matrix::from_fn(size, size, |i, j| {
            self.0
                .iter()
                .enumerate()
                .map(|(n, block)| a[n / self.1] * b[n % self.1] * block[(i, j)])
                .sum()
        })
    }

    fn is_isotropic(&self) -> bool {
        let squares = |direction: [f64; 3]| self.at(&direction, &direction).symmetric_eigen().0;
        let first = squares([1.0, 0.0, 0.0]);
        directions(self.1, 7).all(|direction| {
            squares(direction)
                .iter()
                .zip(&first)
                .all(|(a, b)| (a - b).abs() <= 1e-9 * first[first.len() - 1])
        })
    }

    fn backwardness(&self, normal: &[f64]) -> f64 {
        let mut worst: f64 = 0.0;
        for direction in directions(self.1, if self.1 == 2 { 181 } else { 1500 }) {
            let (squares, polarizations) = self.at(&direction, &direction).symmetric_eigen();
            let slopes =
                &(&polarizations.transpose() * &self.at(&direction, normal)) * &polarizations;
            let cosine: f64 = normal.iter().zip(direction).map(|(n, k)| n * k).sum();
            for (wave, square) in squares.iter().enumerate() {
                if *square > 1e-9 * squares[squares.len() - 1] {
                    worst = worst.max(-cosine * slopes[(wave, wave)] / square);
                }
            }
        }
        if worst > NEGLIGIBLE { worst } else { 0.0 }
    }
}

/// Unit vectors spread over half of the circle or sphere.
fn directions(dimension: usize, count: usize) -> impl Iterator<Item = [f64; 3]> {
    let golden_angle = PI * (3.0 - 5f64.sqrt());
    (0..count).map(move |i| {
        let share = (i as f64 + 0.3) / count as f64;
        let (angle, height) = if dimension == 2 {
            (PI * share, 0.0)
        } else {
            (golden_angle * i as f64, share)
        };
        let radius = (1.0 - height * height).sqrt();
        [radius * angle.cos(), radius * angle.sin(), height]
    })
}
