//! The weight-adjusted energy uᵀW⁻¹u of a block, where W is its inverse mass matrix.
//!
//! W⁻¹ is never formed. Each step of conjugate gradients on W x = u adds a positive term to the
//! energy, and the terms fall with the square of the residual, so a few steps do.

use bytemuck::{cast_slice, cast_slice_mut};

use super::product::Wadg;
use crate::kernel::lanes::{Lanes, MAX_WIDTH, Real};
use crate::kernel::mixing::{Mixing, Sink, mix};
use crate::kernel::scratch::with_scratch;

/// Only sharp contrasts need as many; the energy then falls a little short.
const MOST_STEPS: usize = 40;

impl<T: Real> Wadg<T> {
    /// uᵀW⁻¹u in each lane, for the state u of the block to which this belongs.
    pub(in crate::kernel) fn squared_norms<L: Lanes<T = T>>(
        &self,
        l: L,
        products: &Products<T>,
        inverse_mass: &Mixing<T>,
        state: &[T],
    ) -> [f64; MAX_WIDTH] {
        let (modes, fields, mut norms) = (self.rule.modes, self.fields, [0.0; MAX_WIDTH]);
        let (size, tolerance) = (fields * modes, 100.0 * T::epsilon().wide());
        let dot = |a: &[L::Pack], b: &[L::Pack]| {
            let mut out = [T::zero(); MAX_WIDTH];
            products(cast_slice(a), cast_slice(b), &mut out);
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
                residual.copy_from_slice(&cast_slice(state)[..size]);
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
                        inverse_mass,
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

/// Writes the sum over modes of the product of two fields, in each lane.
type Products<'a, T> = dyn Fn(&[T], &[T], &mut [T]) + 'a;
