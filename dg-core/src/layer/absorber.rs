//! A layer fitted to a discretization: the sides' damping, put together in each element.

use std::f64::consts::TAU;

use dg_mesh::Simplex;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::members::Members;
use super::side::{Profile, Slab, Sponge};
use super::stretch::{Term, embedded, invariants};
use super::{Layer, LayerSide, Stretch};
use crate::matrix::dot;
use crate::{Discretization, Matrix};

/// α over the dominant angular frequency. It lets static fields settle, and costs little absorption.
const SHIFT: f64 = 0.125;
/// α over the [`growth`] of any element, at least, in 3D. In 2D the decay of the highest modes is enough.
const GROWTH_MARGIN: f64 = 1.5;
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
        let (mesh, angular) = (discretization.mesh(), TAU * layer.frequency);
        let team = discretization.team();
        let slabs_with = |profile: Profile| -> Vec<Slab<D>> {
            let found: Vec<_> = layer
                .planes
                .par_iter()
                .map(|&plane| Members::find(plane, discretization))
                .collect();
            let fit = |members| Slab::new(members, discretization, profile);
            found.into_iter().filter_map(fit).collect()
        };
        let aligned = D == 3
            && team.all(
                layer
                    .planes
                    .par_iter()
                    .all(|plane| plane.follows_faces(mesh)),
            );
        let slabs = aligned
            .then(|| slabs_with(Profile::Flat { angular }))
            .filter(|slabs| team.all(slabs.iter().all(Slab::may_be_flat)))
            .unwrap_or_else(|| slabs_with(Profile::Ramp));
        let shift = slabs
            .iter()
            .map(|slab| slab.least_shift)
            .fold(SHIFT * angular, f64::max);
        let mut needed = shift;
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
                let stretch = stretch(&mesh.simplex(element), &within, idle);
                if D == 3 {
                    let backwardness = within.iter().map(|(_, sponge)| sponge.backwardness);
                    needed = needed
                        .max(GROWTH_MARGIN * growth(&stretch, backwardness.fold(0.0, f64::max)));
                }
                stretches.push(stretch);
            }
        }
        let needed = team.greatest(needed);
        // With an α of its own, an element would not fit its neighbours on the complex mesh, and would echo.
        stretches
            .iter_mut()
            .for_each(|stretch| stretch.shift = needed);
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
        let (direction, mut gradient, mut depth) = (embedded(&slab.plane.normal), [0.0; 3], 0.0);
        for (corner, slope) in simplex
            .corners()
            .iter()
            .zip(simplex.barycentric_gradients())
        {
            let share = slab.depth(corner);
            (0..D).for_each(|i| gradient[i] += slab.displacement(share) * slope[i]);
            depth += share / (D + 1) as f64;
        }
        let rate = slab.rate(depth);
        // Exact zeros keep the kernel's matrices sparse.
        exact.push(Term {
            direction,
            gradient: gradient.map(|g| if g.abs() < 1e-10 * rate { 0.0 } else { g }),
        });
        even.push(direction.map(|n| n * rate));
        total += rate;
        sponge += slab.ramp(depth) * multiaxial.ratio(depth);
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
    if total + sponge > limit && matches!(within[0].0.profile, Profile::Ramp) {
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
    stretch
}

/// The rate at which an element would let nearly static ripples grow, but for α.
///
/// The damping of a skew element, or of rock with backward waves, is negative in some direction.
fn growth(stretch: &Stretch, backwardness: f64) -> f64 {
    let tilt = 2.0 * (backwardness * (1.0 + backwardness)).sqrt();
    let from_rock = |term: &Term| {
        let along = dot(&term.gradient, &term.direction).abs();
        let across = (dot(&term.gradient, &term.gradient) - along * along)
            .max(0.0)
            .sqrt();
        (along.hypot(across + tilt * along) - along.hypot(across)) / 2.0
    };
    squeeze(&stretch.matrix()) + stretch.terms.iter().map(from_rock).fold(0.0, f64::max)
        - stretch.sponge
}

/// The most negative damping along any direction, as a positive number.
fn squeeze(matrix: &Matrix) -> f64 {
    (&(matrix + &matrix.transpose()) * -0.5).largest_eigenvalue()
}

/// Whether the auxiliary fields decay, and no direction is much squeezed.
fn is_sound(stretch: &Stretch, rate: f64) -> bool {
    let matrix = &stretch.matrix() + &Matrix::scalar(3, stretch.shift / 2.0);
    // Routh and Hurwitz: all eigenvalues have a positive real part.
    let [a, b, c] = invariants(&matrix);
    a > 0.0
        && c > 0.0
        && a * b > c
        && squeeze(&matrix) <= 0.25 * rate
        && dot(matrix.as_slice(), matrix.as_slice()).sqrt() <= 2.0 * (rate + stretch.shift)
}
