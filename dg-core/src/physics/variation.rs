//! What a material keeps of an element in which it varies.

use std::sync::{Arc, OnceLock};

use crate::Matrix;

/// The matrices that the operator applies at a point.
#[derive(Clone, PartialEq)]
pub(crate) struct Sample {
    pub stiffness: Matrix,
    pub inverse_density: Matrix,
    pub relaxation: Option<Arc<Matrix>>,
    pub drag: Option<Arc<Matrix>>,
}

/// How the material in an element departs from its mean.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    /// A bound on the factor by which the waves and fluxes act faster than in the mean material.
    pub rate_factor: f64,
    /// The fastest speed over that of the mean material.
    pub speed_factor: f64,
    /// A bound on the rate of relaxation and drag.
    pub loss_rate: f64,
    /// A bound on the rate of their skew parts.
    pub turning_rate: f64,
    /// About the largest factor by which a field holds more energy than in the mean material.
    pub softness: f64,
    /// Whether Q_s is singular anywhere.
    pub singular: bool,
    pub density_varies: bool,
    pub loss_varies: bool,
    /// The size of Q_s.
    pub size: usize,
    /// The non-zero entries of the mean Q_s in the rows of the memory variables, up to the diagonal.
    pub memory: Box<[(u16, u16, f64)]>,
    pub whole: OnceLock<Box<Matrix>>,
}

impl Variation {
    /// The mean Q_s, given its block without the memory variables. Few elements are ever asked for it.
    pub fn stiffness<'a>(&'a self, leading: &'a Matrix) -> &'a Matrix {
        if self.size == leading.rows() {
            return leading;
        }
        self.whole.get_or_init(|| {
            let mut whole = Matrix::zeros(self.size, self.size);
            whole.set_block(0, 0, leading);
            for &(i, j, entry) in &self.memory {
                let (i, j) = (usize::from(i), usize::from(j));
                (whole[(i, j)], whole[(j, i)]) = (entry, entry);
            }
            Box::new(whole)
        })
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.memory)
    }
}
