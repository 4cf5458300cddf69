//! The part of a stage that only blocks in an absorbing layer run.

use bytemuck::cast_slice;

use super::mixing::{Sink, mix};
use super::{Buffer, Lanes, Mixing};

/// The coefficients of a block's layer. The matrices are those of [`Equations`](crate::layer::Equations).
pub(crate) struct LayerBlock<T> {
    /// The number of fields that follow the physical ones.
    pub auxiliary: usize,
    /// For each face, the traction to add, times the face's measure over the element's.
    pub tractions: Vec<Mixing<T>>,
    /// For each face, what to add to the fields that it shows.
    pub shown: Vec<Mixing<T>>,
    pub drive: Mixing<T>,
    pub from_fields: Mixing<T>,
    pub from_force: Mixing<T>,
    pub from_faces: Mixing<T>,
    /// Passes the finished rates to a [`Sink`].
    pub identity: Mixing<T>,
    /// For each mode, minus its rate of decay.
    pub decay: Buffer<T>,
}

/// Adds a product to `out`.
pub(super) fn add<L: Lanes>(
    l: L,
    matrix: &Mixing<L::T>,
    modes: usize,
    fields: &[L::Pack],
    out: &mut [L::Pack],
) {
    mix(
        l,
        matrix,
        modes,
        fields,
        Sink::Add {
            fields: out,
            kept: usize::MAX,
        },
    );
}

impl<T: super::Real> LayerBlock<T> {
    /// Stretches the force and the strain rate in `drive`, and writes the auxiliary fields' rates.
    pub(super) fn stretch<L: Lanes<T = T>>(
        &self,
        l: L,
        modes: usize,
        input: &[L::Pack],
        sweeps: &[L::Pack],
        drive: &mut [L::Pack],
        rates: &mut [L::Pack],
    ) {
        add(l, &self.drive, modes, &input[drive.len()..], drive);
        mix(
            l,
            &self.from_fields,
            modes,
            input,
            Sink::Add {
                fields: rates,
                kept: 0,
            },
        );
        add(l, &self.from_force, modes, drive, rates);
        add(l, &self.from_faces, modes, sweeps, rates);
    }

    /// Adds the decay of `input` to all the fields' rates.
    #[inline(never)]
    pub(super) fn damp<L: Lanes<T = T>>(&self, l: L, input: &[L::Pack], rates: &mut [L::Pack]) {
        let decay: &[L::Pack] = cast_slice(&self.decay);
        l.enable(
            #[inline(always)]
            move || {
                for (input, rates) in input
                    .chunks_exact(decay.len())
                    .zip(rates.chunks_exact_mut(decay.len()))
                {
                    for ((value, rate), decay) in input.iter().zip(rates).zip(decay) {
                        *rate = l.pack(l.fma(l.load(decay), l.load(value), l.load(rate)));
                    }
                }
            },
        );
    }
}
