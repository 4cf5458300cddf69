//! The steps of a stage that involve the A_i, compiled for each physics so that their zeros cost nothing.
//!
//! A face's coefficients are its unit normal, its measure over the element's, and then its flux:
//! the upper triangles of Z and of (Z⁻ + Z⁺)⁺ for the upwind flux, or four whole matrices.

use std::any::Any;
use std::marker::PhantomData;

use super::lanes::{InstructionSet, Lanes, Precision, Real, Task, unroll};
use crate::SymmetricHyperbolic;

const MAX_VELOCITIES: usize = 8;
const MAX_STRESSES: usize = 12;

/// One physics' routines on one kind of vector. Arrays hold field after field.
pub(crate) trait Pointwise<L: Lanes>: Send + Sync {
    /// What an element shows on a face, before taking the trace: Z v − t for the upwind flux, else v and t.
    fn outgoing(
        &self,
        upwind: bool,
        face: &[L::Pack],
        modes: usize,
        fields: &[L::Pack],
        out: &mut [L::Pack],
    );

    /// v*, and t* times the face's relative measure, from what the two sides show.
    fn flux(
        &self,
        upwind: bool,
        face: &[L::Pack],
        modes: usize,
        own: &[L::Pack],
        other: &[L::Pack],
        out: &mut [L::Pack],
    );

    /// The traction times the face's relative measure, in the `chosen` modes.
    fn traction(
        &self,
        face: &[L::Pack],
        modes: usize,
        chosen: &[u8],
        stresses: &[L::Pack],
        out: &mut [L::Pack],
    );

    /// Σ_i A_i ∂v/∂x_i, from each face's sweep of v. `stride` separates the faces' coefficients.
    fn strain_rate(
        &self,
        faces: &[L::Pack],
        stride: usize,
        modes: usize,
        sweeps: &[L::Pack],
        out: &mut [L::Pack],
    );
}

/// Makes a physics' `Box<dyn Pointwise<L>>`. The type is erased so that the rest of the solver is
/// compiled once, in this crate, and not again for every physics.
pub(crate) type PointwiseFactory = fn(InstructionSet, Precision) -> Option<Box<dyn Any>>;

pub(crate) fn factory<const D: usize, P: SymmetricHyperbolic<D>>() -> PointwiseFactory {
    const {
        assert!(
            P::VELOCITIES >= 1 && P::VELOCITIES <= MAX_VELOCITIES,
            "a system has 1 to 8 velocities"
        );
        assert!(
            P::STRESSES >= 1 && P::STRESSES <= MAX_STRESSES,
            "a system has 1 to 12 stresses"
        );
    }
    struct Make<const D: usize, P>(PhantomData<P>);
    impl<const D: usize, P: SymmetricHyperbolic<D>> Task for Make<D, P> {
        type Output = Box<dyn Any>;

        fn run<L: Lanes>(self, lanes: L) -> Box<dyn Any> {
            Box::new(Box::new(Routines::<D, P, L>(lanes, PhantomData)) as Box<dyn Pointwise<L>>)
        }
    }
    |set, precision| set.dispatch(precision, Make::<D, P>(PhantomData))
}

struct Routines<const D: usize, P, L>(L, PhantomData<P>);

type Velocities<L> = [<L as Lanes>::V; MAX_VELOCITIES];

/// The first `count` fields of an array. Slices of a known length need no bounds checks in a loop.
#[inline(always)]
fn split<T, const MAX: usize>(values: &[T], count: usize, modes: usize) -> [&[T]; MAX] {
    let mut fields = [&values[..0]; MAX];
    for i in 0..count {
        fields[i] = &values[i * modes..][..modes];
    }
    fields
}

#[inline(always)]
fn split_mut<T, const MAX: usize>(
    mut values: &mut [T],
    count: usize,
    modes: usize,
) -> [&mut [T]; MAX] {
    let mut fields = std::array::from_fn(
        #[inline(always)]
        |_| Default::default(),
    );
    for i in 0..count {
        let field;
        (field, values) = values.split_at_mut(modes);
        fields[i] = &mut field[..modes];
    }
    fields
}

impl<const D: usize, P: SymmetricHyperbolic<D>, L: Lanes> Routines<D, P, L> {
    const TRIANGLE: usize = P::VELOCITIES * (P::VELOCITIES + 1) / 2;
    const SQUARE: usize = P::VELOCITIES * P::VELOCITIES;

    #[inline(always)]
    fn normal(l: L, face: &[L::Pack], scale: Option<L::V>) -> [L::V; D] {
        let mut normal = [l.zero(); D];
        for axis in 0..D {
            normal[axis] = if let Some(scale) = scale {
                l.load(&face[axis]) * scale
            } else {
                l.load(&face[axis])
            };
        }
        normal
    }

    #[inline(always)]
    fn load(l: L, fields: &[&[L::Pack]], mode: usize) -> Velocities<L> {
        let mut values = [l.zero(); MAX_VELOCITIES];
        unroll!(i < P::VELOCITIES => { values[i] = l.load(&fields[i][mode]) });
        values
    }

    #[inline(always)]
    fn store(l: L, fields: &mut [&mut [L::Pack]], mode: usize, values: Velocities<L>) {
        unroll!(i < P::VELOCITIES => { fields[i][mode] = l.pack(values[i]) });
    }

    /// A_nᵀσ.
    #[inline(always)]
    fn traction_at(
        l: L,
        normal: &[L::V; D],
        stresses: &[&[L::Pack]],
        mode: usize,
    ) -> Velocities<L> {
        let mut traction = [l.zero(); MAX_VELOCITIES];
        for c in P::COUPLINGS {
            let weight = normal[c.axis] * l.splat(Real::of(c.value));
            traction[c.velocity] = l.fma(
                weight,
                l.load(&stresses[c.stress][mode]),
                traction[c.velocity],
            );
        }
        traction
    }

    /// M x − y, for a matrix that is given whole, or by its upper triangle, column after column.
    #[inline(always)]
    fn product_minus<const SYMMETRIC: bool>(
        l: L,
        matrix: &[L::Pack],
        x: Velocities<L>,
        mut y: Velocities<L>,
    ) -> Velocities<L> {
        unroll!(i < P::VELOCITIES => {
            y[i] = -y[i];
            for j in 0..P::VELOCITIES {
                let entry = if SYMMETRIC { i.max(j) * (i.max(j) + 1) / 2 + i.min(j) } else { i * P::VELOCITIES + j };
                y[i] = l.fma(l.load(&matrix[entry]), x[j], y[i]);
            }
        });
        y
    }

    #[inline(always)]
    fn zip(
        mut x: Velocities<L>,
        y: Velocities<L>,
        combine: impl Fn(L::V, L::V) -> L::V,
    ) -> Velocities<L> {
        unroll!(i < P::VELOCITIES => { x[i] = combine(x[i], y[i]) });
        x
    }

    #[inline(always)]
    fn upwind_flux(
        l: L,
        face: &[L::Pack],
        modes: usize,
        own: &[L::Pack],
        other: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let count = P::VELOCITIES;
        let (own, other) = (
            split::<_, MAX_VELOCITIES>(own, count, modes),
            split::<_, MAX_VELOCITIES>(other, count, modes),
        );
        let mut out = split_mut::<_, { 2 * MAX_VELOCITIES }>(out, 2 * count, modes);
        let (measure, matrices) = (l.load(&face[D]), &face[D + 1..][..2 * Self::TRIANGLE]);
        for mode in 0..modes {
            let own = Self::load(l, &own, mode);
            let both = Self::zip(
                own,
                Self::load(l, &other, mode),
                #[inline(always)]
                |a, b| a + b,
            );
            let v =
                Self::product_minus::<true>(l, &matrices[Self::TRIANGLE..], both, [l.zero(); _]);
            let t = Self::product_minus::<true>(l, matrices, v, own);
            Self::store(l, &mut out, mode, v);
            Self::store(
                l,
                &mut out[count..],
                mode,
                Self::zip(
                    t,
                    t,
                    #[inline(always)]
                    |t, _| t * measure,
                ),
            );
        }
    }

    #[inline(always)]
    fn any_flux(
        l: L,
        face: &[L::Pack],
        modes: usize,
        own: &[L::Pack],
        other: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let count = P::VELOCITIES;
        let own = split::<_, { 2 * MAX_VELOCITIES }>(own, 2 * count, modes);
        let other = split::<_, { 2 * MAX_VELOCITIES }>(other, 2 * count, modes);
        let mut out = split_mut::<_, { 2 * MAX_VELOCITIES }>(out, 2 * count, modes);
        let (measure, matrices) = (l.load(&face[D]), &face[D + 1..][..4 * Self::SQUARE]);
        for mode in 0..modes {
            let (v, t) = (
                Self::load(l, &own, mode),
                Self::load(l, &own[count..], mode),
            );
            // The neighbour's traction is along its own normal, so the sum is minus the jump.
            let v_jump = Self::zip(
                Self::load(l, &other, mode),
                v,
                #[inline(always)]
                |outer, inner| outer - inner,
            );
            let t_sum = Self::zip(
                Self::load(l, &other[count..], mode),
                t,
                #[inline(always)]
                |outer, inner| outer + inner,
            );
            let v = Self::product_minus::<false>(l, &matrices[Self::SQUARE..], t_sum, v);
            let v = Self::product_minus::<false>(l, matrices, v_jump, v);
            let t = Self::product_minus::<false>(l, &matrices[3 * Self::SQUARE..], t_sum, t);
            let t = Self::product_minus::<false>(l, &matrices[2 * Self::SQUARE..], v_jump, t);
            Self::store(l, &mut out, mode, v);
            Self::store(
                l,
                &mut out[count..],
                mode,
                Self::zip(
                    t,
                    t,
                    #[inline(always)]
                    |t, _| t * measure,
                ),
            );
        }
    }
}

impl<const D: usize, P: SymmetricHyperbolic<D>, L: Lanes> Pointwise<L> for Routines<D, P, L> {
    fn outgoing(
        &self,
        upwind: bool,
        face: &[L::Pack],
        modes: usize,
        fields: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let (l, count) = (self.0, P::VELOCITIES);
        l.enable(
            #[inline(always)]
            move || {
                let velocities = split::<_, MAX_VELOCITIES>(fields, count, modes);
                let stresses =
                    split::<_, MAX_STRESSES>(&fields[count * modes..], P::STRESSES, modes);
                let normal = Self::normal(l, face, None);
                if upwind {
                    // A local copy cannot alias the output, so it stays in registers.
                    let mut impedance = [face[0]; MAX_VELOCITIES * (MAX_VELOCITIES + 1) / 2];
                    impedance[..Self::TRIANGLE].copy_from_slice(&face[D + 1..][..Self::TRIANGLE]);
                    let mut out = split_mut::<_, MAX_VELOCITIES>(out, count, modes);
                    for mode in 0..modes {
                        let (v, t) = (
                            Self::load(l, &velocities, mode),
                            Self::traction_at(l, &normal, &stresses, mode),
                        );
                        Self::store(
                            l,
                            &mut out,
                            mode,
                            Self::product_minus::<true>(l, &impedance, v, t),
                        );
                    }
                } else {
                    let mut out = split_mut::<_, { 2 * MAX_VELOCITIES }>(out, 2 * count, modes);
                    for mode in 0..modes {
                        Self::store(l, &mut out, mode, Self::load(l, &velocities, mode));
                        Self::store(
                            l,
                            &mut out[count..],
                            mode,
                            Self::traction_at(l, &normal, &stresses, mode),
                        );
                    }
                }
            },
        );
    }

    fn flux(
        &self,
        upwind: bool,
        face: &[L::Pack],
        modes: usize,
        own: &[L::Pack],
        other: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let l = self.0;
        l.enable(
            #[inline(always)]
            move || {
                if upwind {
                    Self::upwind_flux(l, face, modes, own, other, out);
                } else {
                    Self::any_flux(l, face, modes, own, other, out);
                }
            },
        );
    }

    fn traction(
        &self,
        face: &[L::Pack],
        modes: usize,
        chosen: &[u8],
        stresses: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let l = self.0;
        l.enable(
            #[inline(always)]
            move || {
                let stresses = split::<_, MAX_STRESSES>(stresses, P::STRESSES, modes);
                let mut out = split_mut::<_, MAX_VELOCITIES>(out, P::VELOCITIES, modes);
                let normal = Self::normal(l, face, Some(l.load(&face[D])));
                for &mode in chosen {
                    Self::store(
                        l,
                        &mut out,
                        mode.into(),
                        Self::traction_at(l, &normal, &stresses, mode.into()),
                    );
                }
            },
        );
    }

    fn strain_rate(
        &self,
        faces: &[L::Pack],
        stride: usize,
        modes: usize,
        sweeps: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let (l, count) = (self.0, P::VELOCITIES);
        l.enable(
            #[inline(always)]
            move || {
                let out = split_mut::<_, MAX_STRESSES>(out, P::STRESSES, modes);
                let last = split::<_, MAX_VELOCITIES>(&sweeps[D * count * modes..], count, modes);
                let (mut normals, mut others) = ([[l.zero(); D]; D], [last; D]);
                unroll!(face < D => {
                    let coefficients = &faces[face * stride..][..=D];
                    normals[face] = Self::normal(l, coefficients, Some(l.load(&coefficients[D])));
                    others[face] = split(&sweeps[face * count * modes..], count, modes);
                });
                for mode in 0..modes {
                    let (last, mut rate) = (Self::load(l, &last, mode), [l.zero(); MAX_STRESSES]);
                    // The scaled normals sum to zero, so the last face folds into the others.
                    unroll!(face < D => {
                        let v = Self::zip(Self::load(l, &others[face], mode), last, #[inline(always)] |a, b| a - b);
                        for c in P::COUPLINGS {
                            let weight = normals[face][c.axis] * l.splat(Real::of(c.value));
                            rate[c.stress] = l.fma(weight, v[c.velocity], rate[c.stress]);
                        }
                    });
                    for stress in 0..P::STRESSES {
                        out[stress][mode] = l.pack(rate[stress]);
                    }
                }
            },
        );
    }
}
