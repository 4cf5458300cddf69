//! One step: the stages of each level in turn, spread over the threads.

use std::ops::Range;

use rayon::prelude::*;

use super::blocks::{BlockRun, Engine};
use super::exchange::Exchange;
use super::forcing::Instant;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;
use crate::kernel::prefetch::Prefetch;
use crate::kernel::shape::{Registers, Stage};
use crate::operator::assemble::LinkedBlock;
use crate::operator::layout::{Group, Layout};
use crate::operator::levels::HALO_DEPTH;
use crate::operator::window::Window;

/// A step of one level.
#[derive(Clone, Copy)]
struct LocalStep {
    /// Its number, as in a binary heap: the step of level 0 is 1, and step n has the halves 2n and 2n + 1.
    number: usize,
    dt: f64,
    /// The step of level 0, which decides what is active.
    whole: Window,
    record: bool,
}

impl LocalStep {
    fn level(&self) -> usize {
        self.number.ilog2() as usize
    }
}

/// A block to work on, and its slots.
type Job<'a, T> = (
    &'a Group,
    &'a LinkedBlock<T>,
    &'a mut BlockRun<T>,
    &'a mut [T],
);

/// The buffer that holds the traces of term `j`.
fn buffer_of(j: usize) -> usize {
    if j == 0 { 0 } else { 2 - j % 2 }
}

impl<T: Real> Engine<T> {
    /// Advances every active block over a step of level 0, and gives the bound on what the sources put in.
    pub fn advance(&mut self, whole: Window, dt: f64, record: bool) -> f64 {
        // Inside the pool, starting each stage's tasks does not have to wake it.
        rayon::scope(|_| {
            let inflow = self.forcing.prepare(whole.start, dt);
            let inflow = self
                .exchange
                .as_ref()
                .map_or(inflow, |exchange| exchange.total(inflow));
            self.make_room(whole.start, inflow.size);
            self.interfaces
                .iter_mut()
                .for_each(|interface| interface.activate(whole));
            self.step_level(LocalStep {
                number: 1,
                dt,
                whole,
                record,
            });
            inflow.norm
        })
    }

    fn step_level(&mut self, step: LocalStep) {
        let level = step.level();
        for j in 0..self.polynomial.len() - 1 {
            if level > 0 {
                self.interfaces[level - 1].before_fine_stage(
                    step.number % 2,
                    j,
                    &mut self.traces[buffer_of(j)],
                );
            }
            if let Some(interface) = self.interfaces.get_mut(level) {
                interface.before_coarse_stage(j, &mut self.traces[buffer_of(j)]);
            }
            self.stage(step, j);
        }
        if level < self.interfaces.len() {
            for half in 0..2 {
                self.step_level(LocalStep {
                    number: 2 * step.number + half,
                    dt: step.dt / 2.0,
                    ..step
                });
            }
            self.interfaces[level].before_correction(&mut self.traces[1]);
            self.correct(step);
        }
    }

    /// Computes term `j` + 1 from term `j`, on one level and on the finer blocks that predict for it.
    fn stage(&mut self, step: LocalStep, j: usize) {
        let (level, shape, c) = (step.level(), self.layout.shape, &self.polynomial);
        let last = j + 2 == c.len();
        let weights = if j % 2 == 1 {
            Some([c[j], c[j + 1]])
        } else {
            last.then(|| [0.0, c[j + 1]])
        };
        let levels = level..level + 1 + HALO_DEPTH.saturating_sub(j);
        let (input, output) = pair(
            &mut self.traces,
            buffer_of(j),
            if last { 0 } else { buffer_of(j + 1) },
        );
        let (kernel, forcing, amplitude) = (&*self.assembly.kernel, &self.forcing, self.amplitude);

        let own = |group: &Group| usize::from(group.kind.level) == level;
        let predicts = |group: &Group| {
            usize::from(group.halo_stages[usize::from(group.kind.level) - level - 1]) > j
        };
        let wanted =
            |group: &Group| group.window.meets(step.whole) && (own(group) || predicts(group));
        let work = |(group, linked, member, slots): &mut Job<T>,
                    next: Option<&Job<T>>,
                    ahead: &mut Prefetch| {
            let (weights, record) = (weights.filter(|_| own(group)), step.record && own(group));
            let stage = Stage {
                dt: T::of(step.dt),
                from_state: j == 0,
                weights: weights.map(|pair| pair.map(T::of)),
            };
            if let Some((_, next, own, output)) = next {
                ahead.aim(
                    &shape,
                    (&next.block, &own.registers),
                    &stage,
                    &next.slots,
                    input,
                    output,
                );
            }
            if record && j == 0 {
                member.receivers.iter_mut().for_each(|receiver| {
                    receiver.record(kernel, &member.registers.state, amplitude)
                });
            }
            kernel.advance(
                &linked.block,
                &mut member.registers,
                &stage,
                &linked.slots,
                input,
                ahead,
            );
            if !member.injections.is_empty() && amplitude > 0.0 {
                let weight = weights.map_or(0.0, |pair| pair[1]);
                let at = Instant {
                    step: step.number,
                    derivative: j,
                    factor: step.dt / amplitude,
                    weight,
                };
                forcing.inject(&member.injections, at, &shape, &mut member.registers);
            }
            if record {
                member.receivers.iter_mut().for_each(|receiver| {
                    receiver.record(kernel, &member.registers.term, amplitude * c[j + 1])
                });
            }
            let Registers { state, term } = &member.registers;
            kernel.publish(&linked.block, if last { state } else { term }, slots, ahead);
        };
        sweep(
            &self.layout,
            self.exchange.as_mut(),
            (&self.assembly.blocks, &mut self.members),
            output,
            levels,
            &wanted,
            &work,
        );
    }

    /// Applies the flux of the mismatch to the blocks that border the next finer level.
    fn correct(&mut self, step: LocalStep) {
        let levels = step.level()..step.level() + 1;
        let ((input, output), kernel) = (pair(&mut self.traces, 1, 0), &*self.assembly.kernel);
        let stage = Stage {
            dt: T::of(step.dt),
            from_state: false,
            weights: Some([T::zero(), T::one()]),
        };
        let wanted = |group: &Group| group.corrected && group.window.meets(step.whole);
        let work =
            |(_, linked, member, slots): &mut Job<T>, _: Option<&Job<T>>, ahead: &mut Prefetch| {
                if let Some(finer) = &linked.finer {
                    member.registers.term.fill(T::zero());
                    kernel.advance(
                        &linked.block,
                        &mut member.registers,
                        &stage,
                        finer,
                        input,
                        ahead,
                    );
                    kernel.publish(&linked.block, &member.registers.state, slots, ahead);
                }
            };
        sweep(
            &self.layout,
            self.exchange.as_mut(),
            (&self.assembly.blocks, &mut self.members),
            output,
            levels,
            &wanted,
            &work,
        );
    }
}

/// One buffer to read and another to write.
fn pair<T: Real>(traces: &mut [Buffer<T>; 3], input: usize, output: usize) -> (&[T], &mut [T]) {
    let [input, output] = traces
        .get_disjoint_mut([input, output])
        .expect("a step has several stages");
    (input, output)
}

/// Does the work of each wanted block of some levels, and mirrors their slots on other ranks.
fn sweep<T: Real>(
    layout: &Layout,
    exchange: Option<&mut Exchange<T>>,
    (linked, members): (&[LinkedBlock<T>], &mut [BlockRun<T>]),
    traces: &mut [T],
    levels: Range<usize>,
    wanted: &(impl Fn(&Group) -> bool + Sync),
    work: &(impl Fn(&mut Job<T>, Option<&Job<T>>, &mut Prefetch) + Sync),
) {
    let mut compute = |traces: &mut [T], blocks: Range<usize>, at_cut: bool| {
        let wanted = |group: &Group| group.at_cut == at_cut && wanted(group);
        for_each_block(layout, (linked, members), traces, blocks, &wanted, work);
    };
    match exchange {
        Some(exchange) => exchange.overlap(layout, traces, levels, wanted, &mut compute),
        None => compute(traces, layout.blocks_of(levels), false),
    }
}

/// Does the work of each wanted block. Each writes only to itself and its own slots, so the
/// result does not depend on the number of threads.
fn for_each_block<T: Real>(
    layout: &Layout,
    (linked, members): (&[LinkedBlock<T>], &mut [BlockRun<T>]),
    traces: &mut [T],
    blocks: Range<usize>,
    wanted: &(impl Fn(&Group) -> bool + Sync),
    work: &(impl Fn(&mut Job<T>, Option<&Job<T>>, &mut Prefetch) + Sync),
) {
    let size = layout.shape.block_slots() * layout.shape.slot_size();
    let (groups, members) = (&layout.groups[blocks.clone()], &mut members[blocks.clone()]);
    let slots = traces[blocks.start * size..blocks.end * size].chunks_exact_mut(size);
    let mut jobs: Vec<_> = (groups.iter().zip(&linked[blocks]).zip(members).zip(slots))
        .map(|(((group, linked), member), slots)| (group, linked, member, slots))
        .filter(|job| wanted(job.0))
        .collect();
    let run = |mut jobs: &mut [Job<T>]| {
        let mut ahead = Prefetch::default();
        while let Some(job) = jobs.split_off_first_mut() {
            work(job, jobs.first(), &mut ahead);
        }
    };
    let threads = rayon::current_num_threads();
    if threads == 1 || jobs.len() < 8 {
        run(&mut jobs);
    } else {
        let length = (jobs.len() / (8 * threads)).clamp(4, 256);
        jobs.par_chunks_mut(length).with_max_len(1).for_each(run);
    }
}
