//! A layer fitted to a discretization: the sides' damping, put together in each element.

use std::f64::consts::TAU;

use dg_mesh::Simplex;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::side::{Slab, Sponge};
use super::stretch::{Term, embedded, invariants};
use super::{Layer, LayerSide, Stretch};
use crate::matrix::dot;
use crate::{Discretization, Matrix};

/// α over the dominant angular frequency. It lets static fields settle, and costs little absorption.
const SHIFT: f64 = 0.125;
/// The decay of the highest modes, over the damping. Bloch spectra grow at half of this.
const FILTER: f64 = 0.3;
/// Where sides meet, their damping together is held to this share of the operator's fastest rate.
const CORNER_SHARE: f64 = 0.1;

pub(crate) struct Absorber<const D: usize> {
    /// `None` if another rank did the fitting.
    pub layer: Option<Layer<D>>,
    pub sides: Vec<LayerSide<D>>,
    /// For each element, its place in `stretches`, or a number beyond them.
    places: Vec<u32>,
    stretches: Vec<Stretch>,
}

impl<const D: usize> Absorber<D> {
    pub fn new(layer: Layer<D>, discretization: &Discretization<D>) -> Self {
        let slabs: Vec<Slab<D>> = layer
            .planes
            .par_iter()
            .filter_map(|&plane| Slab::new(plane, discretization))
            .collect();
        let (mesh, shift) = (discretization.mesh(), SHIFT * TAU * layer.frequency);
        let (mut places, mut stretches) = (vec![u32::MAX; mesh.element_count()], Vec::new());
        let (mut slipping, unit) = (
            vec![None; discretization.materials().len()],
            crate::solver::memory_unit(discretization),
        );
        let mut rests: Vec<&[(usize, Sponge)]> =
            slabs.iter().map(|slab| &slab.elements[..]).collect();
        for (element, place) in places.iter_mut().enumerate() {
            let mut within: SmallVec<[(&Slab<D>, Sponge); 3]> = SmallVec::new();
            for (slab, rest) in slabs.iter().zip(&mut rests) {
                if let [(first, multiaxial), others @ ..] = rest
                    && *first == element
                {
                    within.push((slab, *multiaxial));
                    *rest = others;
                }
            }
            if !within.is_empty() {
                *place = stretches.len() as u32;
                let slips = *slipping[discretization.material_number(element) as usize]
                    .get_or_insert_with(|| {
                        discretization.material(element).speeds(&[0.48, 0.6, 0.64])[0] == 0.0
                    });
                let idle = Stretch {
                    dimension: D,
                    terms: Vec::new(),
                    shift,
                    sponge: 0.0,
                    filter: 0.0,
                    slips,
                    unit,
                };
                stretches.push(stretch(&mesh.simplex(element), &within, idle));
            }
        }
        Self {
            layer: Some(layer),
            sides: slabs.into_iter().map(|slab| slab.side).collect(),
            places,
            stretches,
        }
    }

    pub fn given(all: &[Option<Stretch>]) -> Self {
        let mut stretches = Vec::new();
        let place = |stretch: &Option<Stretch>| {
            stretch.as_ref().map_or(u32::MAX, |stretch| {
                stretches.push(stretch.clone());
                stretches.len() as u32 - 1
            })
        };
        let places = all.iter().map(place).collect();
        Self {
            layer: None,
            sides: Vec::new(),
            places,
            stretches,
        }
    }

    pub fn stretch(&self, element: usize) -> Option<&Stretch> {
        self.stretches.get(self.places[element] as usize)
    }
}

fn stretch<const D: usize>(
    simplex: &Simplex<D>,
    within: &[(&Slab<D>, Sponge)],
    idle: Stretch,
) -> Stretch {
    let (mut exact, mut even, mut total, mut sponge) = (Vec::new(), Vec::new(), 0.0, 0.0);
    for (slab, multiaxial) in within {
        let (direction, mut gradient, mut rate) = (embedded(&slab.plane.normal), [0.0; 3], 0.0);
        for (corner, slope) in simplex
            .corners()
            .iter()
            .zip(simplex.barycentric_gradients())
        {
            let [displacement, local_rate] = slab.profile(corner);
            (0..D).for_each(|i| gradient[i] += displacement * slope[i]);
            rate += local_rate / (D + 1) as f64;
        }
        // Exact zeros keep the kernel's matrices sparse.
        exact.push(Term {
            direction,
            gradient: gradient.map(|g| if g.abs() < 1e-10 * rate { 0.0 } else { g }),
        });
        even.push(direction.map(|n| n * rate));
        total += rate;
        sponge += rate * multiaxial.ratio(rate / slab.side.damping);
    }

    // In a sliver the vertices' displacements can turn the element inside out; it then takes a milder map.
    let blend = |share: f64| {
        let term = |(term, even): (&Term, &[f64; 3])| Term {
            gradient: std::array::from_fn(|i| share * term.gradient[i] + (1.0 - share) * even[i]),
            ..*term
        };
        Stretch {
            terms: exact.iter().zip(&even).map(term).collect(),
            sponge,
            filter: FILTER * total,
            ..idle
        }
    };
    let mut stretch = [1.0, 0.5, 0.25, 0.1]
        .into_iter()
        .map(blend)
        .find(|s| is_sound(s, total))
        .unwrap_or_else(|| blend(0.0));
    // Waves are faint by the time they are that deep in a corner, so the mismatch does no harm.
    let limit = CORNER_SHARE
        * within
            .iter()
            .map(|(slab, _)| slab.wave_rate)
            .fold(0.0, f64::max);
    if total + sponge > limit {
        stretch.weaken(limit / (total + sponge));
    }
    if stretch.terms.len() > D {
        let matrix = stretch.matrix();
        let row = |axis: usize| Term {
            direction: [0, 1, 2].map(|i| f64::from(i == axis)),
            gradient: embedded(matrix.row(axis)),
        };
        stretch.terms = (0..D).map(row).collect();
    }
    if D == 3 {
        stretch.shift = stretch.shift.max(edge_shift(&stretch));
    }
    stretch
}

/// The least α where two sides meet in 3D. There a face's penalty carries the product of both
/// stretches 1 + d η, and feeds the jumps unless that has a positive real part at every frequency.
fn edge_shift(stretch: &Stretch) -> f64 {
    const MARGIN: f64 = 1.25;
    let mut rates = [0.0; 3];
    for (rate, term) in rates.iter_mut().zip(&stretch.terms) {
        *rate = dot(&term.gradient, &term.gradient).sqrt();
    }
    rates.sort_by(f64::total_cmp);
    let (sum, product) = (rates[2] + rates[1], rates[2] * rates[1]);
    // The root of 8α² + 2α sum = product, where the real part vanishes at ω = √3 α.
    MARGIN * ((sum * sum + 8.0 * product).sqrt() - sum) / 8.0
}

/// Whether the auxiliary fields decay, and no direction is much squeezed.
fn is_sound(stretch: &Stretch, rate: f64) -> bool {
    let matrix = &stretch.matrix() + &Matrix::scalar(3, stretch.shift / 2.0);
    // Routh and Hurwitz: all eigenvalues have a positive real part.
    let [a, b, c] = invariants(&matrix);
    let squeeze = (&(&matrix + &matrix.transpose()) * -0.5).largest_eigenvalue();
    a > 0.0
        && c > 0.0
        && a * b > c
        && squeeze <= 0.25 * rate
        && dot(matrix.as_slice(), matrix.as_slice()).sqrt() <= 2.0 * (rate + stretch.shift)
}
