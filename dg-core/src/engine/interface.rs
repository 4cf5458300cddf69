//! The faces between two levels, after Grote, Mehlin and Mitkova (2015).
//!
//! The coarse side steps first, with the fine side's traces predicted by their time derivatives.
//! Its own terms then give its traces at any time in the step, and the fine side takes two steps
//! with those. Last, the coarse side is corrected for the difference between what the fine side
//! sent and the prediction, so that both have seen the same exchange.
//!
//! Values are passed by overwriting the other side's slots, which only this face reads.

use crate::kernel::lanes::Real;
use crate::operator::assemble::LinkedBlock;
use crate::operator::layout::Layout;
use crate::operator::levels::HALO_DEPTH;
use crate::operator::window::Window;

pub(crate) struct Interface<T> {
    faces: Vec<Face>,
    /// The faces that matter in this step of level 0.
    active: Vec<Face>,
    size: usize,
    polynomial: Vec<f64>,
    /// For each half of the coarse step and each derivative, the weights on the coarse terms.
    weights: [Vec<Vec<T>>; 2],
    /// For each active face, the coarse side's traces in each stage.
    coarse_terms: Vec<T>,
    /// For each active face, the mean of what the fine side sent, less what the coarse side assumed.
    mismatch: Vec<T>,
}

/// The offsets of both sides' slots, and when either is updated.
#[derive(Clone, Copy)]
struct Face {
    coarse: usize,
    fine: usize,
    window: Window,
}

impl<T: Real> Interface<T> {
    /// The faces between `level` and the next finer one.
    pub fn new(
        layout: &Layout,
        blocks: &[LinkedBlock<T>],
        level: usize,
        polynomial: &[f64],
    ) -> Self {
        let (shape, mut faces) = (layout.shape, Vec::new());
        let face = |coarse: u32, fine: u32| Face {
            coarse: coarse as usize * shape.slot_size(),
            fine: fine as usize * shape.slot_size(),
            window: layout
                .group_of(coarse)
                .window
                .union(layout.group_of(fine).window),
        };
        for (_, linked) in layout
            .groups
            .iter()
            .zip(blocks)
            .filter(|(group, _)| usize::from(group.kind.level) == level)
        {
            let Some(finer) = &linked.finer else { continue };
            for (&coarse, &fine) in linked
                .slots
                .own
                .iter()
                .flatten()
                .zip(finer.other.iter().flatten())
            {
                if fine != layout.zero_slot() {
                    faces.push(face(coarse, fine));
                }
            }
        }
        // Where the sides are on two ranks, both follow the face.
        let level_of = |slot: u32| usize::from(layout.group_of(slot).kind.level);
        for (own, ghost) in layout.cut_faces() {
            if level_of(ghost) == level && level_of(own) > level {
                faces.push(face(ghost, own));
            }
        }
        // A frozen side's trace must pass through unchanged, so c_1 may not be off by round-off.
        let mut polynomial = polynomial.to_vec();
        polynomial[1] = 1.0;
        // The coarse trace is Σ (j + 1) c_(j+1) θ^j w_j, whose mean is what the coarse step used.
        let stages = polynomial.len() - 1;
        let weight = |theta: f64, derivative: usize, j: usize| {
            let falling: f64 = (j - derivative + 1..=j + 1).map(|n| n as f64).product();
            T::of(
                falling * polynomial[j + 1] * theta.powi((j - derivative) as i32)
                    / f64::from(1 << derivative),
            )
        };
        let weights = [0.0, 0.5].map(|theta| {
            let terms =
                |derivative: usize| derivative..if theta == 0.0 { derivative + 1 } else { stages };
            (0..stages)
                .map(|derivative| {
                    terms(derivative)
                        .map(|j| weight(theta, derivative, j))
                        .collect()
                })
                .collect()
        });
        let size = shape.slot_size();
        Self {
            faces,
            active: Vec::new(),
            size,
            polynomial,
            weights,
            coarse_terms: Vec::new(),
            mismatch: Vec::new(),
        }
    }

    fn stages(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// Starts a step of level 0.
    pub fn activate(&mut self, step: Window) {
        self.active.clear();
        self.active
            .extend(self.faces.iter().filter(|face| face.window.meets(step)));
        self.coarse_terms
            .resize(self.active.len() * self.stages() * self.size, T::zero());
        self.mismatch
            .resize(self.active.len() * self.size, T::zero());
    }

    /// Runs before the coarse side reads the traces of term `j`.
    pub fn before_coarse_stage(&mut self, j: usize, traces: &mut [T]) {
        let (size, stages, weight) = (self.size, self.stages(), T::of(-self.polynomial[j + 1]));
        for (i, face) in self.active.iter().enumerate() {
            self.coarse_terms[(i * stages + j) * size..][..size]
                .copy_from_slice(&traces[face.coarse..][..size]);
            let fine = &mut traces[face.fine..][..size];
            if j > HALO_DEPTH {
                fine.fill(T::zero());
            } else {
                add_scaled(&mut self.mismatch[i * size..], weight, fine);
            }
        }
    }

    /// Runs before the fine side reads the traces of term `j`, in its first or second step.
    pub fn before_fine_stage(&mut self, half: usize, j: usize, traces: &mut [T]) {
        let (size, stages, weight) = (
            self.size,
            self.stages(),
            T::of(self.polynomial[j + 1] / 2.0),
        );
        for (i, face) in self.active.iter().enumerate() {
            add_scaled(
                &mut self.mismatch[i * size..],
                weight,
                &traces[face.fine..][..size],
            );
            let coarse = &mut traces[face.coarse..][..size];
            coarse.fill(T::zero());
            for (k, &weight) in self.weights[half][j].iter().enumerate() {
                add_scaled(
                    coarse,
                    weight,
                    &self.coarse_terms[(i * stages + j + k) * size..][..size],
                );
            }
        }
    }

    /// Moves the mismatch to the fine side's slots, for the correction to read.
    pub fn before_correction(&mut self, traces: &mut [T]) {
        for (face, mismatch) in self
            .active
            .iter()
            .zip(self.mismatch.chunks_exact(self.size))
        {
            traces[face.fine..][..self.size].copy_from_slice(mismatch);
        }
        self.mismatch.fill(T::zero());
    }
}

#[inline(always)]
fn add_scaled<T: Real>(sum: &mut [T], factor: T, term: &[T]) {
    for (sum, &term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}
