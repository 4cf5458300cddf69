//! Allocates the fields of one run, and hands each block its sources and receivers.

use std::any::Any;
use std::sync::Arc;

use rayon::prelude::*;

use super::blocks::{BlockRun, Engine};
use super::exchange::Exchange;
use super::forcing::Forcing;
use super::interface::Interface;
use super::recorder::BlockReceiver;
use super::seam::AnyEngine;
use crate::Communicator;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;
use crate::kernel::shape::Registers;
use crate::operator::assemble::Assembly;
use crate::operator::layout::{Group, Layout};
use crate::shot::receiver::ProjectedReceiver;
use crate::shot::source::ProjectedSource;
use crate::space::units::Units;

/// What an engine needs besides its coefficients.
pub(crate) struct Start<'a> {
    pub layout: &'a Layout,
    pub sources: &'a [ProjectedSource],
    pub receivers: &'a [ProjectedReceiver],
    pub polynomial: &'a [f64],
    pub levels: usize,
    pub units: Units,
    /// The link to the other ranks, if there are any.
    pub communicator: Option<Arc<dyn Communicator>>,
}

/// An [`Assembly`] of either precision.
pub(crate) trait AnyAssembly: Send + Sync {
    /// A new engine, at rest.
    fn engine(self: Arc<Self>, start: Start) -> Box<dyn AnyEngine>;
}

pub(crate) fn shareable(assembly: Box<dyn Any>) -> Arc<dyn AnyAssembly> {
    match assembly.downcast::<Assembly<f32>>() {
        Ok(single) => Arc::new(*single),
        Err(other) => Arc::new(
            *other
                .downcast::<Assembly<f64>>()
                .expect("there are two precisions"),
        ),
    }
}

impl<T: Real> AnyAssembly for Assembly<T> {
    fn engine(self: Arc<Self>, start: Start) -> Box<dyn AnyEngine> {
        let (layout, shape) = (start.layout, &start.layout.shape);
        let at_rest = |group: &Group| {
            let unknowns = usize::from(group.kind.fields + group.kind.auxiliary);
            BlockRun {
                registers: Registers::at_rest(shape, unknowns),
                injections: Vec::new(),
                receivers: Vec::new(),
            }
        };
        let mut members: Vec<BlockRun<T>> = layout
            .groups
            .par_iter()
            .with_min_len(64)
            .map(at_rest)
            .collect();
        let mut injections: Vec<_> = members
            .iter_mut()
            .map(|member| &mut member.injections)
            .collect();
        let forcing = Forcing::new(start.sources, layout, start.units, &mut injections);

        let mut channels = 0;
        for receiver in start.receivers.iter().filter(|own| !own.fields.is_empty()) {
            for (element, weights) in &receiver.weights {
                if let Some((block, lane)) = layout.place(*element) {
                    let receivers = &mut members[block].receivers;
                    if receivers
                        .last()
                        .is_none_or(|receiver| receiver.first_channel != channels)
                    {
                        receivers.push(BlockReceiver::new(shape, channels, &receiver.fields));
                    }
                    if let Some(receiver) = receivers.last_mut() {
                        receiver.set_weights(shape, lane, weights);
                    }
                }
            }
            channels += receiver.fields.len();
        }
        let interface = |level| Interface::new(layout, &self.blocks, level, start.polynomial);
        Box::new(Engine {
            interfaces: (0..start.levels - 1).map(interface).collect(),
            traces: [(); 3].map(|()| Buffer::zeros(layout.slot_count() * shape.slot_size())),
            exchange: start
                .communicator
                .map(|communicator| Exchange::new(communicator, layout)),
            layout: layout.clone(),
            polynomial: start.polynomial.to_vec(),
            units: start.units,
            amplitude: 0.0,
            assembly: self,
            members,
            forcing,
        })
    }
}
