//! The material at one point, and a test of it that is cheap enough for millions of points.

use std::sync::Arc;

use crate::physics::material::check;
use crate::physics::variation::Sample;
use crate::{Constitutive, Inadmissible, Material, Matrix, SymmetricHyperbolic};

/// The share of its diagonal that is added to a semi-definite matrix, to make it definite.
const SLACK: f64 = 1e-10;

/// A physics' matrices, as it gives them.
pub(super) struct Given {
    constitutive: Constitutive,
    density: Matrix,
    relaxation: Option<Matrix>,
    drag: Option<Matrix>,
}

impl Given {
    pub fn new<const D: usize, P: SymmetricHyperbolic<D>>(physics: &P) -> Self {
        Self {
            constitutive: physics.constitutive(),
            density: physics.density(),
            relaxation: physics.relaxation(),
            drag: physics.drag(),
        }
    }

    pub fn into_sample(self) -> Sample {
        Sample {
            stiffness: self.constitutive.into_stiffness(),
            inverse_density: self.density.pseudo_inverse(),
            relaxation: self.relaxation.map(Arc::new),
            drag: self.drag.map(Arc::new),
        }
    }
}

/// Checks one point after another by elimination. Only a point that fails gets the full check,
/// which finds eigenvalues and names the cause.
pub(super) struct Inspector<'a> {
    pattern: &'a Material,
    work: Vec<f64>,
    /// The last S and R that passed. They are usually the same everywhere.
    losses: [Option<Arc<Matrix>>; 2],
    /// For each field, the smallest pivot of ρ⁻¹ or Q_s so far.
    pub pivots: Vec<f64>,
    /// Whether Q_s has been singular.
    pub singular: bool,
}

impl<'a> Inspector<'a> {
    pub fn new(pattern: &'a Material) -> Self {
        Self {
            pattern,
            work: Vec::new(),
            losses: [None, None],
            pivots: vec![f64::INFINITY; pattern.fields()],
            singular: false,
        }
    }

    pub fn admit(&mut self, given: Given) -> Result<Sample, Inadmissible> {
        let (velocities, stresses) = (self.pattern.velocities(), self.pattern.stresses());
        let size = self.pattern.fields() - velocities;
        let (matrix, shift) = match &given.constitutive {
            Constitutive::Compliance(matrix) => (matrix, -SLACK),
            Constitutive::Stiffness(matrix) => (matrix, SLACK),
        };
        if matrix.rows() != size && matrix.rows() >= stresses {
            return Err(Inadmissible::MemoryVariables {
                expected: size - stresses,
                found: matrix.rows() - stresses,
            });
        }
        let losses = [
            (&given.relaxation, size, -1.0),
            (&given.drag, velocities, 1.0),
        ];
        let known = [0, 1].map(|k| losses[k].0.as_ref() == self.losses[k].as_deref());
        let dissipates = |((loss, size, sign), known): (&(&Option<Matrix>, usize, f64), bool)| {
            known
                || loss.as_ref().is_none_or(|loss| {
                    (loss.rows(), loss.columns()) == (*size, *size)
                        && self.eliminate(&(&(loss + &loss.transpose()) * *sign), *size, SLACK)
                })
        };
        // The constitutive matrix goes last, and leaves its pivots behind.
        let passes = losses.iter().zip(known).all(dissipates)
            && self.eliminate(&given.density, velocities, -SLACK)
            && self.eliminate(matrix, size, shift);
        if !passes {
            let (relaxation, drag) = (given.relaxation.as_ref(), given.drag.as_ref());
            check(
                [velocities, stresses],
                &given.constitutive,
                &given.density,
                relaxation,
                drag,
            )?;
        }
        if (0..stresses).all(|i| matrix[(i, i)] == 0.0) {
            return Err(Inadmissible::NoWaves);
        }

        let mut sample = given.into_sample();
        for (k, loss) in [&mut sample.relaxation, &mut sample.drag]
            .into_iter()
            .enumerate()
        {
            if known[k] {
                loss.clone_from(&self.losses[k]);
            } else {
                self.losses[k].clone_from(loss);
            }
        }
        if passes && shift > 0.0 {
            self.note_pivots(&sample.stiffness, velocities);
        } else {
            self.measure(&sample.stiffness, velocities);
        }
        self.measure(&sample.inverse_density, 0);
        Ok(sample)
    }

    /// Takes in the pivots of a matrix whose rows are the fields from `first` on.
    pub fn measure(&mut self, matrix: &Matrix, first: usize) {
        self.eliminate(matrix, matrix.rows(), SLACK);
        self.note_pivots(matrix, first);
    }

    fn note_pivots(&mut self, matrix: &Matrix, first: usize) {
        for i in 0..matrix.rows() {
            let pivot = self.work[i * (matrix.rows() + 1)].max(0.0);
            self.pivots[first + i] = self.pivots[first + i].min(pivot);
            self.singular |= first > 0 && pivot <= 100.0 * SLACK * matrix[(i, i)];
        }
    }

    /// Whether a matrix is symmetric, and positive once its diagonal has grown by the share `shift`.
    /// With a positive shift, a row of zeros passes.
    fn eliminate(&mut self, matrix: &Matrix, size: usize, shift: f64) -> bool {
        if (matrix.rows(), matrix.columns()) != (size, size) {
            return false;
        }
        let (entries, work) = (matrix.as_slice(), &mut self.work);
        work.clear();
        work.extend_from_slice(entries);
        work.iter_mut()
            .step_by(size + 1)
            .for_each(|entry| *entry *= 1.0 + shift);
        // From the last row up, so that memory variables, which touch few rows, cause no fill.
        for k in (0..size).rev() {
            let (above, row) = work.split_at_mut(k * size);
            let (pivot, diagonal) = (row[k], entries[k * (size + 1)]);
            let empty =
                shift > 0.0 && diagonal == 0.0 && row[..k].iter().all(|&entry| entry == 0.0);
            if !(pivot.is_finite() && (pivot > 0.0 || (empty && pivot == 0.0))) {
                return false;
            }
            for i in 0..k {
                let difference = entries[k * size + i] - entries[i * size + k];
                let symmetric = difference == 0.0
                    || difference * difference <= 1e-18 * diagonal * entries[i * (size + 1)];
                if !symmetric {
                    return false;
                }
                if row[i] != 0.0 {
                    let factor = row[i] / pivot;
                    for (entry, other) in above[i * size..][..=i].iter_mut().zip(&*row) {
                        *entry -= factor * other;
                    }
                }
            }
        }
        true
    }
}
