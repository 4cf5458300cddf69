//! One application of the operator to one block: a single pass over its memory.

use std::cell::RefCell;

use bytemuck::{cast_slice, cast_slice_mut};

use super::exchange::{gather, scatter};
use super::mixing::{Sink, mix};
use super::modal::{Sweep, sweep, trace};
use super::pml::Unknowns;
use super::pointwise::Pointwise;
use super::{Block, Buffer, Kernel, Lanes, MAX_WIDTH, Prefetch, Shape, Slots, Stage, Tables};

pub(crate) struct Vectorized<L: Lanes> {
    pub lanes: L,
    pub shape: Shape,
    pub tables: Tables<L::T>,
    pub physics: Box<dyn Pointwise<L>>,
}

/// Lends this thread's scratch memory, cut into pieces of the given numbers of vectors.
pub(super) fn with_scratch<L: Lanes, const N: usize>(
    sizes: [usize; N],
    work: impl FnOnce([&mut [L::Pack]; N]),
) {
    thread_local!(static SCRATCH: RefCell<Buffer<u64>> = RefCell::new(Buffer::zeros(0)));
    SCRATCH.with_borrow_mut(|scratch| {
        let words = sizes.iter().sum::<usize>() * size_of::<L::Pack>() / size_of::<u64>();
        if scratch.len() < words {
            *scratch = Buffer::zeros(words);
        }
        let mut rest: &mut [L::Pack] = cast_slice_mut(&mut scratch[..words]);
        work(sizes.map(|size| rest.split_off_mut(..size).expect("the sizes were summed")));
    });
}

impl<L: Lanes> Kernel<L::T> for Vectorized<L> {
    fn advance(
        &self,
        block: &mut Block<L::T>,
        stage: &Stage<L::T>,
        slots: &Slots,
        traces: &[L::T],
        ahead: &mut Prefetch,
    ) {
        let (l, shape, tables) = (self.lanes, &self.shape, &self.tables);
        let (modes, count, stride) = (tables.modes, shape.velocities, shape.face_coefficients());
        let (velocity_size, face_size) = (count * modes, count * tables.face_modes);
        let sizes = [
            block.fields * modes + block.varying.as_ref().map_or(0, |v| v.work_size()),
            shape.faces() * velocity_size,
            velocity_size,
            2 * velocity_size,
            shape.slot_size(),
            shape.slot_size(),
            2 * face_size,
            usize::from(block.pml.is_some() || block.supergrid.is_some()) * block.fields * modes,
            block
                .supergrid
                .as_ref()
                .map_or(0, |_| shape.faces() * velocity_size),
        ];
        with_scratch::<L, _>(
            sizes,
            |[
                drive,
                sweeps,
                traction,
                spare,
                own,
                other,
                flux,
                rates,
                inner,
            ]| {
                let input: &[L::Pack] = cast_slice(if stage.from_state {
                    &block.state
                } else {
                    &block.term
                });
                let (faces, traces): (&[L::Pack], &[L::Pack]) =
                    (cast_slice(&block.faces), cast_slice(traces));
                let (force, strain_rate) = drive.split_at_mut(velocity_size);
                // The sweeps of v's own traces give its gradient inside the element.
                for (face, inner) in inner.chunks_exact_mut(velocity_size).enumerate() {
                    trace(l, tables, face, count, input, flux, spare);
                    let v = Sweep {
                        face,
                        count,
                        fields: input,
                        on_face: flux,
                    };
                    sweep(l, tables, v, false, inner, spare);
                }
                for face in 0..shape.faces() {
                    let coefficients = &faces[face * stride..][..stride];
                    gather(l, traces, &slots.own[face], own);
                    gather(l, traces, &slots.other[face], other);
                    ahead.tick();
                    self.physics.flux(
                        shape.upwind,
                        coefficients,
                        tables.face_modes,
                        own,
                        other,
                        flux,
                    );

                    let v = Sweep {
                        face,
                        count,
                        fields: input,
                        on_face: flux,
                    };
                    ahead.tick();
                    sweep(
                        l,
                        tables,
                        v,
                        false,
                        &mut sweeps[face * velocity_size..],
                        spare,
                    );
                    ahead.tick();

                    self.physics.traction(
                        coefficients,
                        modes,
                        &tables.low_modes,
                        &input[velocity_size..],
                        traction,
                    );
                    if let Some(pml) = &block.pml {
                        pml.tractions[face].apply(l, modes, input, traction);
                    }
                    if let Some(supergrid) = &block.supergrid {
                        supergrid.add_traction(l, shape, tables, face, inner, traction);
                    }
                    let t = Sweep {
                        face,
                        count,
                        fields: traction,
                        on_face: &flux[face_size..],
                    };
                    ahead.tick();
                    sweep(l, tables, t, face > 0, force, spare);
                    ahead.tick();
                }
                self.physics
                    .strain_rate(faces, stride, modes, sweeps, strain_rate);
                if let Some(pml) = &block.pml {
                    pml.strain_rate.apply(l, modes, input, strain_rate);
                    let unknowns =
                        Unknowns::new(l, modes, stage, &mut block.state, &mut block.term);
                    pml.advance_auxiliary(shape, block.fields, &unknowns, sweeps, force);
                }
                // Only the auxiliary fields have changed.
                let input: &[L::Pack] = cast_slice(if stage.from_state {
                    &block.state
                } else {
                    &block.term
                });
                if let Some(loss) = &block.loss {
                    mix(
                        l,
                        loss,
                        modes,
                        input,
                        Sink::Add {
                            fields: drive,
                            kept: count + shape.stresses,
                        },
                    );
                }
                if let Some(varying) = &block.varying {
                    varying.complete(l, input, drive);
                }

                let decay = (block.pml.as_ref().map(|pml| &pml.decay))
                    .or(block.supergrid.as_ref().map(|supergrid| &supergrid.decay));
                if let Some(decay) = decay {
                    mix(
                        l,
                        &block.response,
                        modes,
                        drive,
                        Sink::Add {
                            fields: rates,
                            kept: 0,
                        },
                    );
                    let unknowns =
                        Unknowns::new(l, modes, stage, &mut block.state, &mut block.term);
                    return unknowns.advance_physical(decay, rates);
                }
                let (dt, term) = (stage.dt, cast_slice_mut(&mut block.term));
                let sink = match stage.weights {
                    None => Sink::Term { dt, term },
                    Some(weights) => Sink::Accumulate {
                        dt,
                        term,
                        weights,
                        state: cast_slice_mut(&mut block.state),
                    },
                };
                mix(l, &block.response, modes, drive, sink);
            },
        );
    }

    fn publish(
        &self,
        block: &Block<L::T>,
        from_state: bool,
        slots: &mut [L::T],
        ahead: &mut Prefetch,
    ) {
        let (l, shape, tables) = (self.lanes, &self.shape, &self.tables);
        let (modes, count, stride) = (
            tables.modes,
            shape.shown_fields(),
            shape.face_coefficients(),
        );
        let fields: &[L::Pack] = cast_slice(if from_state {
            &block.state
        } else {
            &block.term
        });
        let (faces, slots): (&[L::Pack], &mut [L::Pack]) =
            (cast_slice(&block.faces), cast_slice_mut(slots));
        with_scratch::<L, _>(
            [count * modes, count * modes, shape.slot_size()],
            |[shown, spare, traces]| {
                traces[count * tables.face_modes..].fill(bytemuck::Zeroable::zeroed());
                for face in 0..shape.faces() {
                    ahead.tick();
                    self.physics.outgoing(
                        shape.upwind,
                        &faces[face * stride..][..stride],
                        modes,
                        fields,
                        shown,
                    );
                    if let Some(pml) = &block.pml {
                        pml.shown[face].apply(l, modes, fields, shown);
                    }
                    ahead.tick();
                    trace(l, tables, face, count, shown, traces, spare);
                    ahead.tick();
                    scatter(l, traces, &mut slots[face * shape.slot_size()..]);
                }
            },
        );
    }

    fn adjusted_norms(&self, block: &Block<L::T>) -> Option<[f64; MAX_WIDTH]> {
        Some(
            block
                .varying
                .as_ref()?
                .squared_norms(self.lanes, self, block),
        )
    }

    fn products(&self, a: &[L::T], b: &[L::T], out: &mut [L::T]) {
        let l = self.lanes;
        l.enable(
            #[inline(always)]
            || {
                let mut sum = l.zero();
                for (a, b) in cast_slice(a).iter().zip(cast_slice(b)) {
                    sum = l.fma(l.load(a), l.load(b), sum);
                }
                out[..L::WIDTH].copy_from_slice(l.pack(sum).as_ref());
            },
        );
    }
}
