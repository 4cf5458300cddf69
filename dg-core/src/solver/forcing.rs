//! Sources inside a step.
//!
//! Over each step a signal is replaced by its interpolating polynomial. Stage j then adds the
//! polynomial's derivative j − 1, and the stepper keeps its order however stiff the system is.

use rayon::prelude::*;

use super::engine::Member;
use super::layout::Layout;
use super::source::{Projected, TimeFunction};
use super::units::Units;
use crate::Matrix;
use crate::kernel::{Block, Real, Shape};
use crate::matrix::dot;
use crate::reference::quadrature::gauss_jacobi;

/// The number of samples of a signal in each step.
const SAMPLES: usize = 5;

pub(super) struct Forcing {
    signals: Vec<Fitted>,
    /// The times of the samples, as shares of a step.
    nodes: [f64; SAMPLES],
    /// From samples to derivatives at the start of a step of length one.
    to_derivatives: Matrix,
}

struct Fitted {
    signal: TimeFunction,
    /// The largest rate of any field for a signal of one, in the kernel's units.
    size: f64,
    power: f64,
    /// The derivatives in every step of every level that needs them, numbered as in a binary heap.
    derivatives: Vec<[f64; SAMPLES]>,
}

/// How much the sources do in a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Inflow {
    /// The largest change of a field, in the kernel's units.
    pub size: f64,
    /// A bound on the rise of √(2 · energy).
    pub norm: f64,
}

/// One source's part in one element.
pub(super) struct Injection<T> {
    source: usize,
    lane: usize,
    profile: Vec<T>,
    rates: Vec<(usize, f64)>,
}

impl Forcing {
    /// Hands each block its parts of the sources.
    pub fn new<T: Real>(
        sources: &[Projected],
        layout: &Layout,
        units: Units,
        members: &mut [Member<T>],
    ) -> Self {
        let mut signals = Vec::new();
        for (source, projected) in sources.iter().enumerate() {
            let (mut size, mut level) = (0.0, 0);
            for piece in &projected.pieces {
                let rates = piece
                    .rates
                    .iter()
                    .enumerate()
                    .filter(|(_, rate)| **rate != 0.0);
                let rates: Vec<_> = rates
                    .map(|(field, rate)| (field, rate / units.of(field)))
                    .collect();
                size = rates
                    .iter()
                    .map(|(_, rate)| rate.abs())
                    .fold(size, f64::max);
                if let Some((block, lane)) = layout.place(piece.element) {
                    level = level.max(layout.groups[block].kind.level);
                    let profile = piece.profile.iter().map(|&value| T::of(value)).collect();
                    members[block].injections.push(Injection {
                        source,
                        lane,
                        profile,
                        rates,
                    });
                }
            }
            let derivatives = vec![[0.0; SAMPLES]; 2 << level];
            signals.push(Fitted {
                signal: projected.signal.clone(),
                size,
                power: projected.power,
                derivatives,
            });
        }
        let rule = gauss_jacobi(SAMPLES, 0.0, 0.0);
        let nodes: [f64; SAMPLES] = std::array::from_fn(|i| rule[i].0);
        let taylor = Matrix::from_fn(SAMPLES, SAMPLES, |i, k| {
            (1..=k).map(|n| nodes[i] / n as f64).product()
        });
        Self {
            signals,
            nodes,
            to_derivatives: taylor.inverse().expect("the nodes are distinct"),
        }
    }

    /// Samples the signals over a step of level 0.
    pub fn prepare(&mut self, time: f64, dt: f64) -> Inflow {
        let fit = |fitted: &mut Fitted| {
            let mut peak = 0.0;
            for (step, derivatives) in fitted.derivatives.iter_mut().enumerate().skip(1) {
                let count = 1 << step.ilog2();
                let samples = self.nodes.map(|node| {
                    (fitted.signal)(time + dt * ((step - count) as f64 + node) / count as f64)
                });
                peak = samples
                    .iter()
                    .map(|sample| sample.abs())
                    .fold(peak, f64::max);
                *derivatives = std::array::from_fn(|k| dot(self.to_derivatives.row(k), &samples));
            }
            Inflow {
                size: dt * peak * fitted.size,
                norm: dt * peak * fitted.power,
            }
        };
        let inflows: Vec<Inflow> = self
            .signals
            .par_iter_mut()
            .with_min_len(256)
            .map(fit)
            .collect();
        inflows.iter().fold(Inflow::default(), |sum, one| Inflow {
            size: sum.size.max(one.size),
            norm: sum.norm + one.norm,
        })
    }

    /// Adds `factor` times a derivative of the signals to a block's new term, and `weight` times as much to its state.
    pub fn inject<T: Real>(
        &self,
        injections: &[Injection<T>],
        at: Instant,
        shape: &Shape,
        block: &mut Block<T>,
    ) {
        if at.derivative >= SAMPLES {
            return;
        }
        let (term, state, size): (&mut [T], &mut [T], _) = (
            &mut block.term,
            &mut block.state,
            shape.modes() * shape.width,
        );
        for injection in injections {
            let signal = self.signals[injection.source].derivatives[at.step][at.derivative];
            for &(field, rate) in injection.rates.iter().filter(|_| signal != 0.0) {
                let strength = T::of(signal * rate * at.factor);
                for (mode, &value) in injection.profile.iter().enumerate() {
                    let place = field * size + mode * shape.width + injection.lane;
                    let change = (strength * value + T::FLUSH) - T::FLUSH;
                    term[place] += change;
                    state[place] += T::of(at.weight) * change;
                }
            }
        }
    }
}

/// Which stage a source is added to, and how strongly.
#[derive(Clone, Copy)]
pub(super) struct Instant {
    pub step: usize,
    pub derivative: usize,
    pub factor: f64,
    pub weight: f64,
}
