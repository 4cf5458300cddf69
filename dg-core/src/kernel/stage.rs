//! One application of the operator to one block: a single pass over its memory.

use bytemuck::{cast_slice, cast_slice_mut};

use super::block::Block;
use super::curved::CurvedStage;
use super::exchange::{gather, scatter};
use super::lanes::{Lanes, MAX_WIDTH};
use super::mixing::{Sink, mix};
use super::modal::{Sweep, sweep, trace};
use super::pml::Unknowns;
use super::pointwise::Pointwise;
use super::prefetch::Prefetch;
use super::routines::Kernel;
use super::scratch::with_scratch;
use super::shape::{Registers, Shape, Slots, Stage};
use super::tables::Tables;
use crate::element::modal::Basis;

pub(crate) struct Vectorized<L: Lanes> {
    pub lanes: L,
    pub shape: Shape,
    pub tables: Tables<L::T>,
    pub physics: Box<dyn Pointwise<L>>,
}

impl<L: Lanes> Vectorized<L> {
    fn curved<'a>(&'a self, block: &'a Block<L::T>) -> Option<CurvedStage<'a, L>> {
        Some(CurvedStage {
            l: self.lanes,
            shape: &self.shape,
            tables: &self.tables,
            block: block.curved.as_deref()?,
        })
    }
}

impl<L: Lanes> Kernel<L::T> for Vectorized<L> {
    fn advance(
        &self,
        block: &Block<L::T>,
        registers: &mut Registers<L::T>,
        stage: &Stage<L::T>,
        slots: &Slots,
        traces: &[L::T],
        ahead: &mut Prefetch,
    ) {
        let (l, shape, tables) = (self.lanes, &self.shape, &self.tables);
        let (modes, count, stride) = (tables.modes, shape.velocities, shape.face_coefficients());
        let (velocity_size, face_size) = (count * modes, count * tables.face_modes);
        let curved = self.curved(block);
        let sizes = [
            block.fields * modes + block.wadg.as_ref().map_or(0, |v| v.work_size()),
            shape.faces() * velocity_size,
            velocity_size,
            2 * velocity_size,
            shape.slot_size(),
            shape.slot_size(),
            2 * face_size,
            usize::from(block.pml.is_some() || block.supergrid.is_some()) * block.fields * modes,
            usize::from(block.supergrid.is_some() || curved.is_some())
                * shape.faces()
                * velocity_size,
            curved.map_or(0, |curved| curved.block.terms_size(shape)),
            curved.map_or(0, |curved| curved.block.work_size(shape)),
        ];
        with_scratch::<L, _>(
            sizes,
            |[
                rhs,
                sweeps,
                traction,
                spare,
                own,
                other,
                flux,
                rates,
                inner,
                terms,
                work,
            ]| {
                let input: &[L::Pack] = cast_slice(if stage.from_state {
                    &registers.state
                } else {
                    &registers.term
                });
                let (faces, traces): (&[L::Pack], &[L::Pack]) =
                    (cast_slice(&block.faces), cast_slice(traces));
                let (force, strain_rate) = rhs.split_at_mut(velocity_size);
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
                if let Some(curved) = curved {
                    curved.start(input, inner, terms, work);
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
                    if let Some(curved) = curved {
                        let measure = &coefficients[shape.dimension];
                        curved.add_face_strain((face, measure), [input, flux], terms, work);
                        curved.add_traction(face, terms, traction);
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
                if let Some(curved) = curved {
                    curved.add_strain_rate(terms, strain_rate);
                }
                if let Some(pml) = &block.pml {
                    pml.strain_rate.apply(l, modes, input, strain_rate);
                    let unknowns =
                        Unknowns::new(l, modes, stage, &mut registers.state, &mut registers.term);
                    pml.advance_auxiliary(shape, block.fields, &unknowns, sweeps, force);
                }
                // Only the auxiliary fields have changed.
                let input: &[L::Pack] = cast_slice(if stage.from_state {
                    &registers.state
                } else {
                    &registers.term
                });
                if let Some(loss) = &block.loss {
                    mix(
                        l,
                        loss,
                        modes,
                        input,
                        Sink::Add {
                            fields: rhs,
                            kept: count + shape.stresses,
                        },
                    );
                }
                if let Some(wadg) = &block.wadg {
                    wadg.complete(l, input, rhs);
                }

                let decay = (block.pml.as_ref().map(|pml| &pml.decay))
                    .or(block.supergrid.as_ref().map(|supergrid| &supergrid.decay));
                if let Some(decay) = decay {
                    mix(
                        l,
                        &block.inverse_mass,
                        modes,
                        rhs,
                        Sink::Add {
                            fields: rates,
                            kept: 0,
                        },
                    );
                    let unknowns =
                        Unknowns::new(l, modes, stage, &mut registers.state, &mut registers.term);
                    return unknowns.advance_physical(decay, rates);
                }
                let (dt, term) = (stage.dt, cast_slice_mut(&mut registers.term));
                let sink = match stage.weights {
                    None => Sink::Term { dt, term },
                    Some(weights) => Sink::Accumulate {
                        dt,
                        term,
                        weights,
                        state: cast_slice_mut(&mut registers.state),
                    },
                };
                mix(l, &block.inverse_mass, modes, rhs, sink);
            },
        );
    }

    fn publish(
        &self,
        block: &Block<L::T>,
        fields: &[L::T],
        slots: &mut [L::T],
        ahead: &mut Prefetch,
    ) {
        let (l, shape, tables) = (self.lanes, &self.shape, &self.tables);
        let (modes, count, stride) = (
            tables.modes,
            shape.shown_fields(),
            shape.face_coefficients(),
        );
        let fields: &[L::Pack] = cast_slice(fields);
        let (faces, slots): (&[L::Pack], &mut [L::Pack]) =
            (cast_slice(&block.faces), cast_slice_mut(slots));
        let curved = self.curved(block);
        let work_size = curved.map_or(0, |curved| curved.block.face_work_size(shape));
        with_scratch::<L, _>(
            [count * modes, count * modes, shape.slot_size(), work_size],
            |[shown, spare, traces, work]| {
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
                    if let Some(curved) = curved {
                        curved.add_shown(face, fields, traces, work);
                    }
                    ahead.tick();
                    scatter(l, traces, &mut slots[face * shape.slot_size()..]);
                }
            },
        );
    }

    fn adjusted_norms(&self, block: &Block<L::T>, state: &[L::T]) -> Option<[f64; MAX_WIDTH]> {
        let products = |a: &[L::T], b: &[L::T], out: &mut [L::T]| self.products(a, b, out);
        let wadg = block.wadg.as_ref()?;
        Some(wadg.squared_norms(self.lanes, &products, &block.inverse_mass, state))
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

/// The kernel for `lanes`, given what a [`PointwiseFactory`] made for the same vectors.
pub(crate) fn new<L: Lanes>(
    lanes: L,
    shape: Shape,
    physics: Box<dyn std::any::Any>,
) -> Box<dyn Kernel<L::T>> {
    let physics = *physics
        .downcast()
        .expect("both were made for one instruction set and precision");
    let tables = Tables::new(&Basis::new(shape.dimension, shape.order));
    Box::new(Vectorized {
        lanes,
        shape,
        tables,
        physics,
    })
}
