//! The blocks and their traces, in one precision. Nothing here depends on the dimension or the physics.

use std::sync::Arc;

use rayon::prelude::*;

use super::exchange::Exchange;
use super::forcing::{Forcing, Injection};
use super::interface::Interface;
use super::recorder::BlockReceiver;
use super::seam::{AnyEngine, FieldView, Progress, Unknowns, Weights};
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::{MAX_WIDTH, Real};
use crate::kernel::shape::Registers;
use crate::operator::assemble::Assembly;
use crate::operator::layout::{Group, Layout};
use crate::operator::window::Window;
use crate::space::units::{Units, power_of_two};
use crate::{Material, Matrix, Signal};

/// What one run holds of a block.
pub(crate) struct BlockRun<T> {
    pub registers: Registers<T>,
    pub injections: Vec<Injection<T>>,
    pub receivers: Vec<BlockReceiver<T>>,
}

pub(crate) struct Engine<T> {
    pub assembly: Arc<Assembly<T>>,
    pub layout: Layout,
    pub members: Vec<BlockRun<T>>,
    /// The traces of the state, then those of the odd terms and of the even ones.
    pub traces: [Buffer<T>; 3],
    pub polynomial: Vec<f64>,
    pub interfaces: Vec<Interface<T>>,
    pub exchange: Option<Exchange<T>>,
    pub forcing: Forcing,
    pub units: Units,
    /// The velocity that the kernel holds as one: a power of two, or zero while all is at rest.
    pub amplitude: f64,
}

impl<T: Real> Engine<T> {
    /// Keeps fields near one as the sources grow, so that `f32` serves at any scale.
    pub fn make_room(&mut self, time: f64, size: f64) {
        const HEADROOM: f64 = 1e6;
        if size > HEADROOM * self.amplitude {
            let (old, new) = (self.amplitude, power_of_two(size));
            self.amplitude = new;
            if old > 0.0 {
                let shrink = |value: &mut T| {
                    *value = (T::of(value.wide() * (old / new)) + T::FLUSH) - T::FLUSH
                };
                self.members
                    .par_iter_mut()
                    .for_each(|member| member.registers.state.iter_mut().for_each(shrink));
                self.publish_all(time);
            }
        }
    }

    /// Rewrites the traces of the state.
    fn publish_all(&mut self, time: f64) {
        let size = self.layout.shape.block_slots() * self.layout.shape.slot_size();
        self.traces[1..]
            .iter_mut()
            .for_each(|traces| traces.fill(T::zero()));
        let started = |group: &Group| group.window.start < time;
        let blocks = (self.assembly.blocks.par_iter().zip(&self.members))
            .zip(&self.layout.groups)
            .zip(self.traces[0].par_chunks_exact_mut(size));
        blocks.for_each(|(((linked, member), group), slots)| {
            if started(group) {
                self.assembly.kernel.publish(
                    &linked.block,
                    &member.registers.state,
                    slots,
                    &mut Default::default(),
                );
            } else {
                slots.fill(T::zero());
            }
        });
        if let Some(exchange) = &mut self.exchange {
            exchange.refresh(&self.layout, &mut self.traces[0], &started);
        }
    }

    /// Freezes the blocks whose window closed during a step. They go on showing their last state,
    /// which disturbs their neighbours ten times less than showing nothing.
    fn retire(&mut self, step: Window) {
        let size = self.layout.shape.block_slots() * self.layout.shape.slot_size();
        let closed = |group: &Group| group.window.meets(step) && group.window.end <= step.end;
        for traces in &mut self.traces[1..] {
            self.layout.silence_ghosts(traces, closed);
        }
        for (index, group) in self.layout.groups.iter().enumerate() {
            if closed(group) {
                self.traces[1..]
                    .iter_mut()
                    .for_each(|traces| traces[index * size..][..size].fill(T::zero()));
            }
        }
    }

    fn block_energy(&self, index: usize, weights: &Weights) -> (f64, usize) {
        let (shape, block, elements) = (
            self.layout.shape,
            &self.assembly.blocks[index].block,
            &self.layout.groups[index].elements,
        );
        let lanes: smallvec::SmallVec<[_; MAX_WIDTH]> = elements
            .iter()
            .map(|&element| weights(element as usize))
            .collect();
        let uniform = lanes.iter().all(|lane| std::ptr::eq(lane.1, lanes[0].1));
        let (size, count) = (shape.modes() * shape.width, shape.velocities);
        let (mut energies, mut products) = ([0.0; MAX_WIDTH], [T::zero(); MAX_WIDTH]);
        let state = &self.members[index].registers.state;
        let adjusted = self.assembly.kernel.adjusted_norms(block, state);
        for ((energy, norm), (measure, _)) in energies
            .iter_mut()
            .zip(adjusted.iter().flatten())
            .zip(&lanes)
        {
            *energy = 0.5 * self.units.impedance * measure * norm;
        }
        for a in (0..block.fields).filter(|_| adjusted.is_none()) {
            for b in if a < count { 0 } else { count }..=a {
                let weight = |material: &Material| {
                    if a < count {
                        material.density()[(a, b)]
                    } else {
                        material.compliance()[(a - count, b - count)]
                    }
                };
                let first = weight(lanes[0].1);
                if uniform && first == 0.0 {
                    continue;
                }
                self.assembly.kernel.products(
                    &state[a * size..][..size],
                    &state[b * size..][..size],
                    &mut products,
                );
                let factor =
                    self.units.held(a) * self.units.held(b) * if a == b { 0.5 } else { 1.0 };
                for (lane, &(measure, material)) in lanes.iter().enumerate() {
                    energies[lane] += factor
                        * measure
                        * products[lane].wide()
                        * if uniform { first } else { weight(material) };
                }
            }
        }
        let most = (0..lanes.len())
            .max_by(|&a, &b| energies[a].abs().total_cmp(&energies[b].abs()))
            .unwrap_or(0);
        (energies.iter().sum(), elements[most] as usize)
    }
}

impl<T: Real> AnyEngine for Engine<T> {
    fn step(&mut self, start: f64, end: f64, dt: f64) -> Progress {
        self.members
            .iter_mut()
            .flat_map(|member| &mut member.receivers)
            .for_each(BlockReceiver::clear);
        let step = Window { start, end };
        let inflow = self.advance(step, dt, true);
        self.retire(step);
        let active = self
            .layout
            .groups
            .iter()
            .filter(|group| group.window.meets(step));
        Progress {
            element_updates: active
                .map(|group| group.updates_in_a_step(self.polynomial.len() - 1))
                .sum(),
            inflow,
        }
    }

    fn peek(&mut self, time: f64, dt: f64, look: &mut dyn FnMut(&dyn FieldView)) {
        let step = Window {
            start: time,
            end: time + dt,
        };
        let (amplitude, states): (_, Vec<_>) = (
            self.amplitude,
            self.members
                .iter()
                .map(|member| member.registers.state.clone())
                .collect(),
        );
        self.advance(step, dt, false);
        look(self);
        self.amplitude = amplitude;
        self.members
            .iter_mut()
            .zip(states)
            .for_each(|(member, state)| member.registers.state.copy_from_slice(&state));
        self.publish_all(time);
    }

    fn sample(&self, theta: f64, signal: Signal, factor: f64, channels: &mut [f64]) {
        for receiver in self.members.iter().flat_map(|member| &member.receivers) {
            for (index, &field) in receiver.fields.iter().enumerate() {
                channels[receiver.first_channel + index] += factor
                    * self.units.held(field)
                    * receiver.sample(index, self.polynomial.len(), theta, signal);
            }
        }
    }

    fn amplitude(&self) -> f64 {
        self.amplitude
    }

    fn load(&mut self, time: f64, amplitude: f64, modes: &mut dyn FnMut(usize) -> Matrix) {
        let shape = self.layout.shape;
        self.amplitude = amplitude;
        for (member, group) in self.members.iter_mut().zip(&self.layout.groups) {
            let state: &mut [T] = &mut member.registers.state;
            state.fill(T::zero());
            for (lane, &element) in group.elements.iter().enumerate() {
                for (place, &value) in modes(element as usize).as_slice().iter().enumerate() {
                    let unit = amplitude * self.units.held(place / shape.modes());
                    state[place * shape.width + lane] =
                        T::of(if value == 0.0 { value } else { value / unit });
                }
            }
            for receiver in &mut member.receivers {
                receiver.clear();
                receiver.record(&*self.assembly.kernel, state, amplitude);
            }
        }
        self.publish_all(time);
    }
}

impl<T: Real> FieldView for Engine<T> {
    fn unknowns(&self, element: usize) -> Option<Unknowns> {
        let (index, lane) = self.layout.place(element)?;
        let (block, modes, width) = (
            &self.assembly.blocks[index].block,
            self.layout.shape.modes(),
            self.layout.shape.width,
        );
        let state: &[T] = &self.members[index].registers.state;
        let value = |field: usize, mode: usize| {
            state[(field * modes + mode) * width + lane].wide()
                * self.amplitude
                * self.units.held(field)
        };
        Some(Unknowns {
            modes: Matrix::from_fn(state.len() / (modes * width), modes, value),
            physical: block.fields,
        })
    }

    fn energy(&self, time: f64, weights: &Weights) -> (f64, usize) {
        let started = (0..self.members.len())
            .into_par_iter()
            .filter(|&index| self.layout.groups[index].window.start < time);
        // Summed in the blocks' order, so that the result does not depend on the threads.
        let frozen = |index: usize| self.layout.groups[index].window.end < time;
        let blocks: Vec<((f64, usize), bool)> = started
            .map(|index| (self.block_energy(index, weights), frozen(index)))
            .collect();
        // What a frozen block holds is not growing.
        let most = (blocks.iter())
            .max_by(|(a, x), (b, y)| y.cmp(x).then(a.0.abs().total_cmp(&b.0.abs())))
            .map_or(0, |(block, _)| block.1);
        (
            blocks.iter().fold(0.0, |sum, (block, _)| sum + block.0)
                * self.amplitude
                * self.amplitude,
            most,
        )
    }
}
