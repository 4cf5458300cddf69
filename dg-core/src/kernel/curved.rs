//! The part of a stage that only blocks of curved elements run.
//!
//! A curved element is its straight simplex, with each face's scaled normal n replaced by n + δ(x). The terms in δ
//! are products at the points of the WADG rule and of a rule on each face. Those of v's equation are the transposes
//! of those of σ's, so they cannot change the energy.

use std::sync::Arc;

use bytemuck::Zeroable;

use super::lanes::{Lanes, Real};
use super::modal::{Sweep, sweep, trace};
use super::shape::Shape;
use super::tables::Tables;
use super::wadg::collapsed::{Collapsed, multiply};
use super::wadg::sampled::Sampled;
use crate::element::basis::{face_modes, modes};

/// The rules that all curved blocks share.
pub(crate) struct CurvedRules<T> {
    pub inside: Collapsed<T>,
    pub face: Collapsed<T>,
    /// For each mode of a trace, its place among the modes of the face's rule.
    places: Vec<usize>,
}

impl<T: Real> CurvedRules<T> {
    pub fn new(dimension: usize, order: usize) -> Self {
        let of_rule = modes(dimension - 1, order);
        let place = |mode| of_rule.iter().position(|own| own == mode);
        Self {
            inside: Collapsed::new(dimension, order),
            face: Collapsed::new(dimension - 1, order),
            places: face_modes(dimension, order)
                .iter()
                .filter_map(place)
                .collect(),
        }
    }
}

/// The products with δ on one face, where it is that of the unit normal.
pub(crate) struct CurvedFace<T> {
    /// A(δ).
    pub strain: Sampled<T>,
    /// A(δ)ᵀ.
    pub traction: Sampled<T>,
}

/// The coefficients of a block of curved elements.
pub(crate) struct CurvedBlock<T> {
    pub rules: Arc<CurvedRules<T>>,
    /// From σ and the derivative of v that goes with each face but the last, to the strain rate and those faces' tractions.
    pub inside: Sampled<T>,
    /// `None` where the face is straight in every lane.
    pub faces: Vec<Option<CurvedFace<T>>>,
}

impl<T: Real> CurvedBlock<T> {
    /// The number of vectors that the terms of a stage take: the strain rate, then each face's traction but the last.
    pub fn terms_size(&self, shape: &Shape) -> usize {
        self.inside.output_count * shape.modes()
    }

    /// The number of vectors that any routine here works in.
    pub fn work_size(&self, shape: &Shape) -> usize {
        let inside = self.terms_size(shape) + self.rules.inside.work_size(&self.inside);
        inside.max(self.face_work_size(shape))
    }

    /// The same for the routines of the faces.
    pub fn face_work_size(&self, shape: &Shape) -> usize {
        let products = self.faces.iter().flatten();
        let products = products.flat_map(|face| [&face.strain, &face.traction]);
        let most = products.map(|own| self.rules.face.work_size(own)).max();
        most.unwrap_or(0) + 7 * shape.stresses.max(shape.velocities) * shape.modes()
    }

    pub fn bytes(&self) -> usize {
        let face = |face: &CurvedFace<T>| face.strain.bytes() + face.traction.bytes();
        size_of::<Self>()
            + self.inside.bytes()
            + self.faces.iter().flatten().map(face).sum::<usize>()
    }
}

/// A curved block, with what its routines need of the kernel.
#[derive(Clone, Copy)]
pub(super) struct CurvedStage<'a, L: Lanes> {
    pub l: L,
    pub shape: &'a Shape,
    pub tables: &'a Tables<L::T>,
    pub block: &'a CurvedBlock<L::T>,
}

impl<L: Lanes> CurvedStage<'_, L> {
    /// Writes the terms, from the fields and the sweeps of v inside the element.
    pub fn start(
        self,
        fields: &[L::Pack],
        sweeps: &[L::Pack],
        terms: &mut [L::Pack],
        work: &mut [L::Pack],
    ) {
        let size = self.shape.velocities * self.tables.modes;
        let (inputs, work) = work.split_at_mut(terms.len());
        let (stresses, derivatives) = inputs.split_at_mut(self.strain_size());
        stresses.copy_from_slice(&fields[size..][..stresses.len()]);
        // The scaled normals sum to zero, so the last face folds into the others.
        let (others, last) = sweeps.split_at(derivatives.len());
        derivatives.copy_from_slice(others);
        for derivative in derivatives.chunks_exact_mut(size) {
            self.add(derivative, -1.0, last);
        }
        multiply(
            self.l,
            &self.block.rules.inside,
            &self.block.inside,
            inputs,
            terms,
            work,
        );
    }

    /// Adds the lift of A(δ)(v* − v) to the terms. `measure` is the face's, over the element's.
    pub fn add_face_strain(
        self,
        (face, measure): (usize, &L::Pack),
        [fields, v_star]: [&[L::Pack]; 2],
        terms: &mut [L::Pack],
        work: &mut [L::Pack],
    ) {
        let Some(products) = &self.block.faces[face] else {
            return;
        };
        let (l, tables, count) = (self.l, self.tables, self.shape.velocities);
        let (jump, work) = work.split_at_mut(count * tables.face_modes);
        let (on_face, work) = work.split_at_mut(self.shape.stresses * tables.face_modes);
        trace(l, tables, face, count, fields, jump, work);
        l.enable(
            #[inline(always)]
            || {
                for (v, v_star) in jump.iter_mut().zip(v_star) {
                    *v = l.pack(l.load(measure) * (l.load(v_star) - l.load(v)));
                }
            },
        );
        self.face_product(&products.strain, jump, on_face, work);
        // A sweep of nothing is a lift.
        let (nothing, spare) = work.split_at_mut(self.strain_size());
        nothing.fill(Zeroable::zeroed());
        let lifted = Sweep {
            face,
            count: self.shape.stresses,
            fields: nothing,
            on_face,
        };
        sweep(l, tables, lifted, true, terms, spare);
    }

    /// Adds a face's traction inside the element, from the terms.
    pub fn add_traction(self, face: usize, terms: &[L::Pack], traction: &mut [L::Pack]) {
        let mut tractions = terms[self.strain_size()..].chunks_exact(traction.len());
        match tractions.clone().nth(face) {
            Some(own) => self.add(traction, 1.0, own),
            None => tractions
                .by_ref()
                .for_each(|other| self.add(traction, -1.0, other)),
        }
    }

    pub fn add_strain_rate(self, terms: &[L::Pack], strain_rate: &mut [L::Pack]) {
        self.add(strain_rate, 1.0, &terms[..self.strain_size()]);
    }

    /// Adds A(δ)ᵀσ to the traction in the traces that an element shows on a face.
    pub fn add_shown(
        self,
        face: usize,
        fields: &[L::Pack],
        shown: &mut [L::Pack],
        work: &mut [L::Pack],
    ) {
        let Some(products) = &self.block.faces[face] else {
            return;
        };
        let (shape, tables) = (self.shape, self.tables);
        let (stress, work) = work.split_at_mut(shape.stresses * tables.face_modes);
        let (traction, work) = work.split_at_mut(shape.velocities * tables.face_modes);
        let stresses = &fields[shape.velocities * tables.modes..];
        trace(self.l, tables, face, shape.stresses, stresses, stress, work);
        self.face_product(&products.traction, stress, traction, work);
        if shape.upwind {
            self.add(shown, -1.0, traction);
        } else {
            self.add(&mut shown[traction.len()..], 1.0, traction);
        }
    }

    fn face_product(
        self,
        matrix: &Sampled<L::T>,
        traces: &[L::Pack],
        out: &mut [L::Pack],
        work: &mut [L::Pack],
    ) {
        let CurvedRules { face, places, .. } = &*self.block.rules;
        let (inputs, work) = work.split_at_mut(traces.len());
        let (outputs, work) = work.split_at_mut(out.len());
        let size = places.len();
        for (input, trace) in inputs.chunks_exact_mut(size).zip(traces.chunks_exact(size)) {
            places.iter().zip(trace).for_each(|(&k, &x)| input[k] = x);
        }
        multiply(self.l, face, matrix, inputs, outputs, work);
        for (output, trace) in outputs.chunks_exact(size).zip(out.chunks_exact_mut(size)) {
            places.iter().zip(trace).for_each(|(&k, x)| *x = output[k]);
        }
    }

    fn strain_size(self) -> usize {
        self.shape.stresses * self.tables.modes
    }

    /// Adds a multiple of `term` to `sum`, as far as both go.
    #[inline(never)]
    fn add(self, sum: &mut [L::Pack], factor: f64, term: &[L::Pack]) {
        let l = self.l;
        l.enable(
            #[inline(always)]
            move || {
                let factor = l.splat(Real::of(factor));
                for (sum, term) in sum.iter_mut().zip(term) {
                    *sum = l.pack(l.fma(factor, l.load(term), l.load(sum)));
                }
            },
        );
    }
}
