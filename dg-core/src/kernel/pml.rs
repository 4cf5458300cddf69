//! The part of a stage that only blocks in a PML run. [`Pml`](crate::absorbing::Pml)
//! describes the auxiliary fields χ, y and φ.

use std::cell::Cell;

use bytemuck::{cast_slice, cast_slice_mut};

use super::buffer::Buffer;
use super::lanes::{Lanes, Real};
use super::shape::{Shape, Stage};
use crate::Matrix;

/// The coefficients of a block's PML.
pub(crate) struct PmlBlock<T> {
    /// The number of terms in the stretch, from 1 to 3.
    pub terms: usize,
    /// For each face, what φ adds to the traction, times the face's measure over the element's.
    pub tractions: Vec<Addition<T>>,
    /// For each face, what φ adds to the fields that it shows.
    pub shown: Vec<Addition<T>>,
    /// What χ adds to the strain rate.
    pub strain_rate: Addition<T>,
    /// One vector for each of the [`PmlScalars`].
    pub scalars: Buffer<T>,
    /// For each mode, minus the rate at which all fields decay.
    pub decay: Buffer<T>,
}

/// The coefficients that act on each component alike.
#[derive(Clone, Copy)]
pub(crate) struct PmlScalars<V> {
    /// −α.
    pub shift: V,
    /// The rate of y_1 for a unit force.
    pub momentum: V,
    /// The rate of φ_1 for a unit stress.
    pub impulse: V,
    /// The rate of each further y or φ for a unit of the one before.
    pub chain: V,
    /// What each y adds to the force.
    pub force: [V; 3],
    /// The rate of each χ: for a unit of each χ, then of each face's sweep.
    pub chi: [[V; 7]; 3],
}

impl<V: Copy> PmlScalars<V> {
    pub const COUNT: usize = 28;

    pub fn values(&self) -> impl Iterator<Item = V> {
        [self.shift, self.momentum, self.impulse, self.chain]
            .into_iter()
            .chain(self.force)
            .chain(self.chi.into_iter().flatten())
    }

    #[inline(always)]
    fn from_values(value: impl Fn(usize) -> V) -> Self {
        let mut chi = [[value(0); 7]; 3];
        for (k, entry) in chi.as_flattened_mut().iter_mut().enumerate() {
            *entry = value(7 + k);
        }
        Self {
            shift: value(0),
            momentum: value(1),
            impulse: value(2),
            chain: value(3),
            force: [value(4), value(5), value(6)],
            chi,
        }
    }
}

/// A sparse matrix whose product is added to some fields. Its rows are too short for a [`Mixing`](super::Mixing) to pay.
pub(crate) struct Addition<T> {
    /// A row, and two of its columns.
    pub(super) pairs: Vec<[u16; 3]>,
    pub(super) entries: Buffer<T>,
}

impl<T: Real> Addition<T> {
    /// The matrices of the first lanes, whose columns start at this field.
    pub fn new(width: usize, first_field: usize, matrices: &[Matrix]) -> Self {
        let (mut pairs, mut values) = (Vec::new(), Vec::new());
        for row in 0..matrices[0].rows() {
            let used = |&column: &usize| matrices.iter().any(|matrix| matrix[(row, column)] != 0.0);
            let columns: Vec<usize> = (0..matrices[0].columns()).filter(used).collect();
            for pair in columns.chunks(2) {
                pairs.push(
                    [
                        row,
                        first_field + pair[0],
                        first_field + pair[pair.len() - 1],
                    ]
                    .map(|index| index as u16),
                );
                for column in [pair.first(), pair.get(1)] {
                    let entry = |lane: usize| {
                        matrices
                            .get(lane)
                            .zip(column)
                            .map_or(0.0, |(matrix, &column)| matrix[(row, column)])
                    };
                    values.extend((0..width).map(entry).map(T::of));
                }
            }
        }
        let mut entries = Buffer::zeros(values.len());
        entries.copy_from_slice(&values);
        Self { pairs, entries }
    }

    #[inline(never)]
    pub(super) fn apply<L: Lanes<T = T>>(
        &self,
        l: L,
        modes: usize,
        fields: &[L::Pack],
        out: &mut [L::Pack],
    ) {
        let entries: &[L::Pack] = cast_slice(&self.entries);
        l.enable(
            #[inline(always)]
            move || {
                for (index, pair) in self.pairs.iter().enumerate() {
                    let (p, q) = (l.load(&entries[2 * index]), l.load(&entries[2 * index + 1]));
                    let out = &mut out[usize::from(pair[0]) * modes..][..modes];
                    let a = &fields[usize::from(pair[1]) * modes..][..modes];
                    let b = &fields[usize::from(pair[2]) * modes..][..modes];
                    for mode in 0..modes {
                        let sum = l.fma(p, l.load(&a[mode]), l.load(&out[mode]));
                        out[mode] = l.pack(l.fma(q, l.load(&b[mode]), sum));
                    }
                }
            },
        );
    }
}

/// A block's state and term, one of which is also the stage's input.
pub(super) struct Unknowns<'a, L: Lanes> {
    l: L,
    modes: usize,
    stage: Stage<L::T>,
    input: &'a [Cell<L::Pack>],
    state: &'a [Cell<L::Pack>],
    term: &'a [Cell<L::Pack>],
}

impl<'a, L: Lanes> Unknowns<'a, L> {
    pub fn new(
        l: L,
        modes: usize,
        stage: &Stage<L::T>,
        state: &'a mut [L::T],
        term: &'a mut [L::T],
    ) -> Self {
        let [state, term] =
            [state, term].map(|values| Cell::from_mut(cast_slice_mut(values)).as_slice_of_cells());
        Self {
            l,
            modes,
            stage: *stage,
            input: if stage.from_state { state } else { term },
            state,
            term,
        }
    }

    #[inline(always)]
    fn field(&self, field: usize) -> Self {
        let (start, modes) = (field * self.modes, self.modes);
        Self {
            input: &self.input[start..][..modes],
            state: &self.state[start..][..modes],
            term: &self.term[start..][..modes],
            ..*self
        }
    }

    #[inline(always)]
    fn get(&self, mode: usize) -> L::V {
        self.l.load(&self.input[mode].get())
    }

    /// Does with a rate what a [`Sink`](super::mixing::Sink) does. The input is gone afterwards.
    #[inline(always)]
    fn advance(&self, mode: usize, rate: L::V) {
        let l = self.l;
        let next = rate * l.splat(self.stage.dt);
        if let Some([old, new]) = self.stage.weights {
            let flush = l.splat(L::T::FLUSH);
            let change = l.fma(
                l.splat(old),
                l.load(&self.term[mode].get()),
                l.fma(l.splat(new), next, flush),
            );
            self.state[mode].set(l.pack((l.load(&self.state[mode].get()) + change) - flush));
        }
        self.term[mode].set(l.pack(next));
    }
}

impl<T: Real> PmlBlock<T> {
    /// Advances the auxiliary fields, which start at `first`, and stretches the force.
    #[inline(never)]
    pub(super) fn advance_auxiliary<L: Lanes<T = T>>(
        &self,
        shape: &Shape,
        first: usize,
        unknowns: &Unknowns<L>,
        sweeps: &[L::Pack],
        force: &mut [L::Pack],
    ) {
        unknowns.l.enable(
            #[inline(always)]
            move || match self.terms {
                1 => self.advance_terms::<L, 1>(shape, first, unknowns, sweeps, force),
                2 => self.advance_terms::<L, 2>(shape, first, unknowns, sweeps, force),
                _ => self.advance_terms::<L, 3>(shape, first, unknowns, sweeps, force),
            },
        );
    }

    #[inline(always)]
    fn advance_terms<L: Lanes<T = T>, const M: usize>(
        &self,
        shape: &Shape,
        first: usize,
        unknowns: &Unknowns<L>,
        sweeps: &[L::Pack],
        force: &mut [L::Pack],
    ) {
        let (l, modes, count) = (unknowns.l, unknowns.modes, shape.velocities);
        let (scalars, decay): (&[L::Pack], &[L::Pack]) =
            (cast_slice(&self.scalars), &cast_slice(&self.decay)[..modes]);
        let c = PmlScalars::from_values(
            #[inline(always)]
            |k| l.load(&scalars[k]),
        );
        let fields = |first: usize, stride: usize| -> [Unknowns<L>; M] {
            std::array::from_fn(|k| unknowns.field(first + k * stride))
        };

        for i in 0..count {
            let chi = fields(first + i, count);
            // A triangle's fourth face has the weight zero.
            let sweeps: [_; 4] = std::array::from_fn(|face| {
                &sweeps[(face.min(shape.dimension) * count + i) * modes..][..modes]
            });
            for mode in 0..modes {
                let mut values = [l.zero(); M];
                for k in 0..M {
                    values[k] = chi[k].get(mode);
                }
                for k in 0..M {
                    let mut rate = l.load(&decay[mode]) * values[k];
                    for j in 0..M {
                        rate = l.fma(c.chi[k][j], values[j], rate);
                    }
                    for face in 0..4 {
                        rate = l.fma(c.chi[k][3 + face], l.load(&sweeps[face][mode]), rate);
                    }
                    chi[k].advance(mode, rate);
                }
            }

            let (y, force) = (
                fields(first + M * count + i, count),
                &mut force[i * modes..][..modes],
            );
            for mode in 0..modes {
                let mut stretched = l.load(&force[mode]);
                for k in 0..M {
                    stretched = l.fma(c.force[k], y[k].get(mode), stretched);
                }
                force[mode] = l.pack(stretched);
                chain(
                    &y,
                    mode,
                    c.momentum * stretched,
                    c.chain,
                    l.load(&decay[mode]) + c.shift,
                );
            }
        }

        for i in 0..shape.stresses {
            let (stress, first) = (unknowns.field(count + i), first + 2 * M * count + i);
            if M == 1 || shape.dimension == 2 {
                let phi = [unknowns.field(first)];
                for mode in 0..modes {
                    chain(
                        &phi,
                        mode,
                        c.impulse * stress.get(mode),
                        c.chain,
                        l.load(&decay[mode]) + c.shift,
                    );
                }
            } else {
                let phi = [
                    unknowns.field(first),
                    unknowns.field(first + shape.stresses),
                ];
                for mode in 0..modes {
                    chain(
                        &phi,
                        mode,
                        c.impulse * stress.get(mode),
                        c.chain,
                        l.load(&decay[mode]) + c.shift,
                    );
                }
            }
        }
    }
}

impl<L: Lanes> Unknowns<'_, L> {
    /// Advances the physical fields at these rates, plus `decay` times each mode.
    #[inline(never)]
    pub fn advance_physical(&self, decay: &[L::T], rates: &[L::Pack]) {
        let (l, modes) = (self.l, self.modes);
        let decay: &[L::Pack] = &cast_slice(decay)[..modes];
        l.enable(
            #[inline(always)]
            move || {
                for (index, rates) in rates.chunks_exact(modes).enumerate() {
                    let field = self.field(index);
                    for mode in 0..modes {
                        field.advance(
                            mode,
                            l.fma(l.load(&decay[mode]), field.get(mode), l.load(&rates[mode])),
                        );
                    }
                }
            },
        );
    }
}

/// Advances fields of which the first integrates `source`, and each other the one before it.
#[inline(always)]
fn chain<L: Lanes, const M: usize>(
    fields: &[Unknowns<L>; M],
    mode: usize,
    mut source: L::V,
    link: L::V,
    decay: L::V,
) {
    for field in fields {
        let value = field.get(mode);
        field.advance(mode, field.l.fma(decay, value, source));
        source = link * value;
    }
}
