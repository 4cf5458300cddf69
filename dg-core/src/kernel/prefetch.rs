//! Asks for the next block's memory a little at a time, while this block is being computed.
//!
//! A stage first computes and then streams, so the processor's own prefetcher leaves memory idle
//! for most of it.

use super::block::Block;
use super::shape::{Registers, Shape, Slots, Stage};

const LINE: usize = 64;

/// How often a stage calls [`Prefetch::tick`] for each face.
const TICKS_PER_FACE: usize = 8;

/// Addresses that will be needed soon. They are never read here, only named to the processor.
#[derive(Default)]
pub(crate) struct Prefetch {
    /// Start and end, the most urgent last.
    spans: Vec<(usize, usize)>,
    lines_per_tick: usize,
}

impl Prefetch {
    /// Queues what a stage on this block reads and writes.
    pub fn aim<T>(
        &mut self,
        shape: &Shape,
        (block, registers): (&Block<T>, &Registers<T>),
        stage: &Stage<T>,
        slots: &Slots,
        traces: &[T],
        output: &[T],
    ) where
        T: bytemuck::Pod,
    {
        let (size, own) = (shape.slot_size() * size_of::<T>(), slots.own[0][0] as usize);
        let slot = |slot: usize, count: usize| {
            (
                traces.as_ptr().addr() + slot * size,
                traces.as_ptr().addr() + (slot + count) * size,
            )
        };
        self.spans.clear();
        self.spans.push(span(output));
        if stage.from_state || stage.weights.is_some() {
            self.spans.push(span(&registers.state));
        }
        if let Some(pml) = &block.pml {
            self.spans.extend([span(&pml.decay), span(&pml.scalars)]);
            for addition in pml
                .shown
                .iter()
                .chain([&pml.strain_rate])
                .chain(&pml.tractions)
            {
                self.spans
                    .extend([span(&addition.entries), span(&addition.pairs)]);
            }
        }
        if let Some(supergrid) = &block.supergrid {
            self.spans
                .extend([span(&supergrid.decay), span(&supergrid.viscosity)]);
        }
        self.spans.extend([
            span(block.inverse_mass.entries()),
            span(&registers.term),
            span(&block.faces),
            slot(own, shape.block_slots()),
        ]);
        // Neighbours in the blocks just before were read with those blocks' own slots.
        let recent = own.saturating_sub(8 * shape.block_slots())..own + shape.block_slots();
        for others in &slots.other[..shape.faces()] {
            let distant = others[..shape.width]
                .iter()
                .map(|&other| other as usize)
                .filter(|other| !recent.contains(other));
            self.spans.extend(distant.map(|other| slot(other, 1)));
        }
        let bytes: usize = self.spans.iter().map(|(start, end)| end - start).sum();
        self.lines_per_tick = bytes.div_ceil(LINE * TICKS_PER_FACE * shape.faces());
    }

    #[inline]
    pub(super) fn tick(&mut self) {
        let mut budget = self.lines_per_tick;
        while let Some((start, end)) = self.spans.last_mut() {
            let lines = (*end - *start).div_ceil(LINE);
            (0..lines.min(budget)).for_each(|line| request(*start + line * LINE));
            if lines > budget {
                *start += budget * LINE;
                return;
            }
            budget -= lines;
            self.spans.pop();
        }
    }
}

fn span<T>(values: &[T]) -> (usize, usize) {
    let start = values.as_ptr().addr();
    (start, start + size_of_val(values))
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "stable Rust has no safe prefetch")]
#[inline(always)]
fn request(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: every x86-64 processor has SSE, and a prefetch neither faults nor reads, whatever the address.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::without_provenance(address)) }
}

#[cfg(not(target_arch = "x86_64"))]
fn request(_address: usize) {}
