//! Sources inside a step.
//!
//! Over each step a signal is replaced by its interpolating polynomial. Stage j then adds the
//! polynomial's derivative j − 1, and the stepper keeps its order however stiff the system is.

use rayon::prelude::*;

use crate::Matrix;
use crate::element::quadrature::gauss_jacobi;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::Real;
use crate::kernel::shape::{Registers, Shape};
use crate::matrix::dot;
use crate::operator::layout::Layout;
use crate::shot::source::{ProjectedSource, TimeFunction};
use crate::space::units::{Units, power_of_two};

/// The number of samples of a signal in each step.
const SAMPLES: usize = 5;

pub(crate) struct Forcing {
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
pub(crate) struct Inflow {
    /// The largest change of a field, in the kernel's units.
    pub size: f64,
    /// A bound on the rise of √(2 · energy).
    pub norm: f64,
}

/// One source's part in one block, where its rates have one direction.
pub(crate) struct Injection<T> {
    source: usize,
    /// Laid out as one field of the block, with zeros in the lanes that do not count.
    profile: Buffer<T>,
    rates: Vec<(usize, f64)>,
}

impl Forcing {
    /// Hands each block its parts of the sources.
    pub fn new<T: Real>(
        sources: &[ProjectedSource],
        layout: &Layout,
        units: Units,
        injections: &mut [&mut Vec<Injection<T>>],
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
                    .map(|(field, rate)| (field, rate / units.held(field)))
                    .collect();
                size = rates
                    .iter()
                    .map(|(_, rate)| rate.abs())
                    .fold(size, f64::max);
                if let Some((block, lane)) =
                    layout.place(piece.element).filter(|_| !rates.is_empty())
                {
                    level = level.max(layout.groups[block].kind.level);
                    inject_later(
                        injections[block],
                        &layout.shape,
                        source,
                        rates,
                        lane,
                        &piece.profile,
                    );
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
        registers: &mut Registers<T>,
    ) {
        if at.derivative >= SAMPLES {
            return;
        }
        let (term, state, size): (&mut [T], &mut [T], _) = (
            &mut registers.term,
            &mut registers.state,
            shape.modes() * shape.width,
        );
        let weight = T::of(at.weight);
        for injection in injections {
            let signal = self.signals[injection.source].derivatives[at.step][at.derivative];
            for &(field, rate) in injection.rates.iter().filter(|_| signal != 0.0) {
                let strength = T::of(signal * rate * at.factor);
                let (term, state) = (
                    &mut term[field * size..][..size],
                    &mut state[field * size..][..size],
                );
                for ((term, state), &value) in term.iter_mut().zip(state).zip(&*injection.profile) {
                    let change = (strength * value + T::FLUSH) - T::FLUSH;
                    *term += change;
                    *state += weight * change;
                }
            }
        }
    }
}

/// Adds a piece of a source to a block's injections. Pieces that share one are added in one pass of vectors.
///
/// They share it if their rates differ by a power of two, so the result does not depend on which came first.
fn inject_later<T: Real>(
    injections: &mut Vec<Injection<T>>,
    shape: &Shape,
    source: usize,
    mut rates: Vec<(usize, f64)>,
    lane: usize,
    profile: &[f64],
) {
    /// The last bits of the rates, in which proportional ones may differ by round-off.
    const NOISE: u64 = 0xff;
    let size = power_of_two(rates[0].1.abs());
    let rest = rates[0].1 / size;
    for (_, rate) in &mut rates {
        *rate = f64::from_bits(((*rate / rest).to_bits() + NOISE / 2) & !NOISE);
    }
    let factor_from = |(index, injection): (usize, &Injection<T>)| {
        let factor = size / injection.rates[0].1;
        let scaled = injection
            .rates
            .iter()
            .map(|&(field, rate)| (field, rate * factor));
        // The profile must stay of order one.
        ((1e-6..1e6).contains(&factor) && scaled.eq(rates.iter().copied()))
            .then_some((index, factor))
    };
    let latest = injections.iter().enumerate().rev();
    let shared = latest
        .take_while(|(_, own)| own.source == source)
        .find_map(factor_from);
    let (index, factor) = shared.unwrap_or_else(|| {
        injections.push(Injection {
            source,
            profile: Buffer::zeros(shape.modes() * shape.width),
            rates,
        });
        (injections.len() - 1, 1.0)
    });
    let places = injections[index].profile[lane..].iter_mut();
    for (place, value) in places.step_by(shape.width).zip(profile) {
        *place += T::of(factor * rest * value);
    }
}

/// Which stage a source is added to, and how strongly.
#[derive(Clone, Copy)]
pub(crate) struct Instant {
    pub step: usize,
    pub derivative: usize,
    pub factor: f64,
    pub weight: f64,
}
