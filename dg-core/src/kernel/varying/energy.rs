//! The weight-adjusted energy uᵀW⁻¹u of a block, where W is its response.
//!
//! W⁻¹ is never formed. Each step of conjugate gradients on W x = u adds a positive term to the
//! energy, and the terms fall with the square of the residual, so a few steps do.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Gathered, Varying};
use crate::Matrix;
use crate::kernel::mixing::{Sink, mix};
use crate::kernel::stage::with_scratch;
use crate::kernel::{Block, Kernel, Lanes, MAX_WIDTH, Mixing, Real, Shape};

/// Only sharp contrasts need as many; the energy then falls a little short.
const MOST_STEPS: usize = 40;

pub(super) struct Conditioning<T> {
    /// About the inverse of the mean response, less the coupling of the memory variables.
    inverse: Mixing<T>,
    /// A diagonal at the level of round-off, which keeps a fluid's W from being singular.
    floor: Mixing<T>,
}

impl<T: Real> Conditioning<T> {
    pub fn new(
        shape: &Shape,
        response: &Gathered,
        [lanes, fields]: [usize; 2],
        weights: &[f64],
    ) -> Self {
        // A fluid's inverse must stay moderate, or single precision loses its pressure.
        const SHIFT: f64 = 1e-3;
        let coupled = shape.velocities + shape.stresses;
        let of_lane = |lane: usize| {
            let diagonal: Vec<f64> = (0..fields)
                .map(|i| response.mean(lane, [i, i], weights))
                .collect();
            let shifted = Matrix::from_fn(coupled, coupled, |i, j| {
                if i == j {
                    (1.0 + SHIFT) * diagonal[i]
                } else {
                    response.mean(lane, [i, j], weights)
                }
            });
            let reciprocals: Vec<f64> = diagonal
                .iter()
                .map(|&d| if d > 0.0 { d.recip() } else { 0.0 })
                .collect();
            let mut inverse = Matrix::diagonal(&reciprocals);
            inverse.set_block(0, 0, &shifted.balanced_inverse());
            (
                inverse,
                &Matrix::diagonal(&diagonal) * (8.0 * T::epsilon().wide()),
            )
        };
        let (inverses, floors): (Vec<_>, Vec<_>) = (0..lanes).map(of_lane).unzip();
        Self {
            inverse: Mixing::new(shape.width, &inverses.iter().collect::<Vec<_>>()),
            floor: Mixing::new(shape.width, &floors.iter().collect::<Vec<_>>()),
        }
    }
}

impl<T: Real> Varying<T> {
    /// uᵀW⁻¹u in each lane, for the state u of the block to which this belongs.
    pub(in crate::kernel) fn squared_norms<L: Lanes<T = T>>(
        &self,
        l: L,
        kernel: &dyn Kernel<T>,
        block: &Block<T>,
    ) -> [f64; MAX_WIDTH] {
        let (modes, fields, mut norms) = (self.rule.modes, self.fields, [0.0; MAX_WIDTH]);
        let (size, tolerance) = (fields * modes, 100.0 * T::epsilon().wide());
        let dot = |a: &[L::Pack], b: &[L::Pack]| {
            let mut out = [T::zero(); MAX_WIDTH];
            kernel.products(cast_slice(a), cast_slice(b), &mut out);
            out.map(T::wide)
        };
        let quotients = |a: [f64; MAX_WIDTH], b: [f64; MAX_WIDTH]| -> [f64; MAX_WIDTH] {
            std::array::from_fn(|lane| {
                if b[lane] > 0.0 {
                    a[lane] / b[lane]
                } else {
                    0.0
                }
            })
        };
        with_scratch::<L, _>(
            [size + self.work_size, size, size],
            |[direction, residual, image]| {
                residual.copy_from_slice(&cast_slice(&block.state)[..size]);
                direction[..size].fill(bytemuck::Zeroable::zeroed());
                let mut last = [0.0; MAX_WIDTH];
                for _ in 0..MOST_STEPS {
                    mix(
                        l,
                        &self.conditioning.inverse,
                        modes,
                        residual,
                        Sink::Add {
                            fields: image,
                            kept: 0,
                        },
                    );
                    let left = dot(residual, image);
                    let total: f64 = left.iter().sum();
                    if !total.is_finite() {
                        norms = left;
                    }
                    if !total.is_finite() || total <= tolerance * norms.iter().sum::<f64>() {
                        break;
                    }
                    combine(
                        l,
                        quotients(left, last),
                        &mut direction[..size],
                        [1.0; _],
                        image,
                    );
                    self.extend(l, direction);
                    mix(
                        l,
                        &block.response,
                        modes,
                        direction,
                        Sink::Add {
                            fields: image,
                            kept: 0,
                        },
                    );
                    mix(
                        l,
                        &self.conditioning.floor,
                        modes,
                        direction,
                        Sink::Add {
                            fields: image,
                            kept: fields,
                        },
                    );
                    let lengths = quotients(left, dot(&direction[..size], image));
                    (0..MAX_WIDTH).for_each(|lane| norms[lane] += lengths[lane] * left[lane]);
                    combine(l, [1.0; _], residual, lengths.map(|length| -length), image);
                    last = left;
                }
            },
        );
        norms
    }
}

/// Sets x to a x + b y, with factors for each lane.
#[inline(never)]
fn combine<L: Lanes>(
    l: L,
    a: [f64; MAX_WIDTH],
    x: &mut [L::Pack],
    b: [f64; MAX_WIDTH],
    y: &[L::Pack],
) {
    let mut factors: [L::Pack; 2] = bytemuck::Zeroable::zeroed();
    for (k, factor) in cast_slice_mut::<_, L::T>(&mut factors)
        .iter_mut()
        .enumerate()
    {
        *factor = L::T::of([&a, &b][k / L::WIDTH][k % L::WIDTH]);
    }
    l.enable(
        #[inline(always)]
        move || {
            let (a, b) = (l.load(&factors[0]), l.load(&factors[1]));
            for (x, y) in x.iter_mut().zip(y) {
                *x = l.pack(l.fma(a, l.load(x), b * l.load(y)));
            }
        },
    );
}
