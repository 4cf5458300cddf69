//! The longest stable step of each element.
//!
//! With the upwind flux, the spectrum on a lattice of like elements has nearly one shape, and its
//! size follows from the rates r_f = speed · face measure / element measure. The shape and the
//! formula for the size were fitted to Bloch spectra, as `docs/performance.md` describes.

use dg_mesh::Simplex;
use dg_time::Polynomial;
use num_complex::Complex64;
use rayon::prelude::*;

use super::curved_rates::CurvedRates;
use super::face_cache::FaceCache;
use crate::matrix::dot;
use crate::space::absorbing::supergrid::gradient_bound;
use crate::space::fluxes::Beyond;
use crate::{Discretization, Material, Matrix};

/// The upper half of the outline of an upwind spectrum of size one.
const UPWIND_OUTLINE: [[f64; 2]; 11] = [
    [0.0, 0.2],
    [-0.008, 0.27],
    [-0.035, 0.35],
    [-0.09, 0.44],
    [-0.18, 0.51],
    [-0.3, 0.535],
    [-0.45, 0.53],
    [-0.6, 0.48],
    [-0.84, 0.31],
    [-0.95, 0.15],
    [-1.0, 0.0],
];

/// For each dimension and order, the weights in the squared size of four products of rates: of each
/// face with itself, of faces by how much their waves overlap, of nearly parallel faces, and of the largest.
const SIZE_WEIGHTS: [[[f64; 4]; 8]; 2] = [
    [
        [0.640, 0.328, 0.442, 0.000],
        [0.442, 0.289, 0.364, 0.000],
        [0.391, 0.191, 0.335, 0.000],
        [0.108, 0.235, 0.185, 0.428],
        [0.163, 0.177, 0.118, 0.303],
        [0.023, 0.203, 0.054, 0.527],
        [0.117, 0.160, 0.066, 0.324],
        [0.011, 0.183, 0.008, 0.500],
    ],
    [
        [0.303, 0.405, 0.491, 0.000],
        [0.366, 0.177, 0.367, 0.000],
        [0.160, 0.230, 0.360, 0.000],
        [0.160, 0.170, 0.340, 0.000],
        [0.145, 0.150, 0.290, 0.000],
        [0.134, 0.138, 0.260, 0.000],
        [0.127, 0.131, 0.240, 0.000],
        [0.122, 0.126, 0.230, 0.000],
    ],
];

/// Covers what lattices do not show: walls, contrasts and irregular neighbours.
const SAFETY: f64 = 0.93;

/// A central flux's spectral radius, and the reach along the real axis for a penalty of one, in upwind sizes.
const CENTRAL_RADIUS: f64 = 0.72;
const PENALTY_REACH: f64 = 1.35;

/// The error allowed in an oscillation that a skew S or R drives, for each radian that it turns.
const TURNING_ERROR: f64 = 1e-3;

/// The angle by which a step may turn such an oscillation. It is smooth in space and hardly damped, so it
/// must be accurate, which keeps it well within the stable part of the imaginary axis too.
fn turning_reach(polynomial: &Polynomial) -> f64 {
    const SPACING: f64 = 1.0 / 256.0;
    let accurate = |&angle: &f64| {
        let (z, coefficients) = (Complex64::new(0.0, angle), polynomial.coefficients().iter());
        let step = coefficients
            .rev()
            .fold(Complex64::ZERO, |sum, c| sum * z + c);
        (step - z.exp()).norm() <= TURNING_ERROR * angle
    };
    let angles = (1..).map(|k| f64::from(k) * SPACING);
    let reach = angles.take_while(accurate).last().unwrap_or(SPACING);
    reach.min(polynomial.stable_step(0.0, 1.0) / 2.0)
}

/// The stable steps of one stepper on one discretization.
pub(crate) struct StepLimits<'a, const D: usize> {
    discretization: &'a Discretization<D>,
    /// For each material, the overlap of its waves, and one over the step that its S and R allow.
    materials: Vec<(f64, f64)>,
    gradient_bound: f64,
    upwind_reach: f64,
    real_reach: f64,
    /// The stable step for other fluxes' spectra whose real and imaginary extents sum to one, by the real one.
    reaches: Vec<f64>,
}

const REACH_BINS: usize = 32;

impl<'a, const D: usize> StepLimits<'a, D> {
    pub fn new(discretization: &'a Discretization<D>, polynomial: &Polynomial) -> Self {
        let reach = |outline: &[[f64; 2]]| {
            outline
                .iter()
                .map(|&[re, im]| polynomial.stable_step(re, im))
                .fold(f64::INFINITY, f64::min)
        };
        let general = |bin: usize| {
            let (x, y) = (
                bin as f64 / REACH_BINS as f64,
                1.0 - bin as f64 / REACH_BINS as f64,
            );
            reach(&[
                [0.0, y],
                [-0.2 * x, y],
                [-0.45 * x, y],
                [-0.7 * x, 0.8 * y],
                [-x, 0.3 * y],
                [-x, 0.0],
            ])
        };
        let (real_reach, turning_reach) =
            (polynomial.stable_step(-1.0, 0.0), turning_reach(polynomial));
        let local =
            |own: &Material| own.loss_rate() / real_reach + own.turning_rate() / turning_reach;
        Self {
            discretization,
            materials: discretization
                .materials()
                .list
                .par_iter()
                .map(|material| (overlap::<D>(material), local(material)))
                .collect(),
            gradient_bound: gradient_bound(D, discretization.order()),
            upwind_reach: reach(&UPWIND_OUTLINE),
            real_reach,
            reaches: if discretization.fluxes().upwind {
                Vec::new()
            } else {
                (0..=REACH_BINS).map(general).collect()
            },
        }
    }

    /// Each element's longest stable step.
    pub fn all(&self) -> Vec<f64> {
        let elements = (0..self.discretization.mesh().element_count())
            .into_par_iter()
            .with_min_len(1024);
        elements
            .map_init(FaceCache::new, |cache, element| {
                self.rates(cache, element).iter().sum::<f64>().recip()
            })
            .collect()
    }

    /// The share of an element's limit that is due to relaxation and drag.
    pub fn loss_share(&self, element: usize) -> f64 {
        let [waves, loss] = self.rates(&mut FaceCache::new(), element);
        loss / (waves + loss)
    }

    /// One over the step that the waves allow, and over that which the losses allow.
    fn rates(&self, cache: &mut FaceCache<D, [f64; 2]>, element: usize) -> [f64; 2] {
        let (discretization, simplex) = (self.discretization, self.discretization.simplex(element));
        let mut waves = self.wave_rate(cache, element, &simplex);
        if D == 3 && discretization.pml(element).is_some() {
            // The formula overrates flat tetrahedra. In an isotropic material, a stretch slows every face.
            let unstretched = discretization.mesh().simplex(element);
            let thinning = (unstretched.inradius() / simplex.inradius()).max(1.0);
            waves = waves.min(thinning * self.wave_rate(cache, element, &unstretched));
        }
        let layer = (discretization.stretch(element))
            .map_or(0.0, |stretch| stretch.rate::<D>(self.gradient_bound));
        let curved = CurvedRates::new(discretization, element);
        [
            curved.waves * waves * discretization.material(element).rate_factor()
                + curved.layer * layer / self.real_reach,
            curved.loss * self.materials[discretization.materials().number(element) as usize].1,
        ]
        .map(|rate| rate / SAFETY)
    }

    /// The first of those, for an element of this shape.
    fn wave_rate(
        &self,
        cache: &mut FaceCache<D, [f64; 2]>,
        element: usize,
        simplex: &Simplex<D>,
    ) -> f64 {
        let discretization = self.discretization;
        let (number, material) = (
            discretization.materials().number(element),
            discretization.material(element),
        );
        let (overlap, gradients) = (
            self.materials[number as usize].0,
            simplex.barycentric_gradients(),
        );
        let (mut normals, mut travelling, mut damping) = ([[0.0; D]; 4], [0.0; 4], [0.0; 4]);
        for face in 0..=D {
            let length = dot(&gradients[face], &gradients[face]).sqrt();
            normals[face] = gradients[face].map(|x| -x / length);
            let beyond = discretization.beyond(element, face);
            let speeds = cache.get(number, beyond, normals[face], |normal| {
                face_speeds(discretization, material, beyond, normal)
            });
            [travelling[face], damping[face]] = speeds.map(|speed| speed * D as f64 * length);
        }
        let size = spectrum_size(discretization.order(), overlap, &normals, &travelling);
        if discretization.fluxes().upwind {
            size / self.upwind_reach
        } else {
            let real =
                PENALTY_REACH * spectrum_size(discretization.order(), overlap, &normals, &damping);
            // A weak penalty mostly damps waves that still travel, which lie off the real axis.
            let real = (real - 0.2 * size).max(real / 2.0);
            let extent = real + CENTRAL_RADIUS * size;
            let bin = ((real / extent * REACH_BINS as f64) as usize).min(REACH_BINS - 1);
            // A layer uses the upwind flux, whatever the rest does.
            let least = discretization
                .stretch(element)
                .map_or(0.0, |_| size / self.upwind_reach);
            (extent / self.reaches[bin].min(self.reaches[bin + 1])).max(least)
        }
    }
}

fn spectrum_size<const D: usize>(
    order: usize,
    overlap: f64,
    normals: &[[f64; D]; 4],
    rates: &[f64; 4],
) -> f64 {
    let [own, overlapping, parallel, largest] = SIZE_WEIGHTS[D - 2][order - 1];
    let mut square =
        own * dot(rates, rates) + largest * rates.iter().copied().fold(0.0, f64::max).powi(2);
    for f in 0..=D {
        for g in 0..f {
            let alignment = dot(&normals[f], &normals[g]).powi(2);
            let weight = overlapping * (overlap + (1.0 - overlap) * alignment).powi(2)
                + parallel * alignment.powi(3);
            square += 2.0 * rates[f] * rates[g] * weight;
        }
    }
    // Between walls, tetrahedra of a high order or of a fluid reach further than on the lattices of the fit.
    let walls = if D == 3 {
        1.0 + 0.006 * order as f64 + 0.1 * overlap.powi(6)
    } else {
        1.0
    };
    ((order + 1) * (order + D)) as f64 / D as f64 * square.sqrt() * walls
}

/// How much the waves along two perpendicular directions share, from 0 to 1, in stress or in
/// velocity. All of a fluid's waves act on one pressure, so its faces' penalties add up in full.
fn overlap<const D: usize>(material: &Material) -> f64 {
    let stiffness = material.elastic_stiffness();
    let norm = |matrix: &Matrix| dot(matrix.as_slice(), matrix.as_slice()).sqrt();
    let pair = |a: [f64; 3], b: [f64; 3]| {
        let (first, second) = (
            material.per_density(&material.christoffel(&a)),
            material.per_density(&material.christoffel(&b)),
        );
        let in_stress = norm(&material.per_density(
            &(&material.coupling(&a).transpose() * &(&stiffness * &material.coupling(&b))),
        ));
        let root = first.map_spectrum(f64::sqrt);
        let in_velocity = (&(&root * &second) * &root)
            .largest_eigenvalue()
            .max(0.0)
            .sqrt();
        in_stress.max(in_velocity)
            / (first.largest_eigenvalue() * second.largest_eigenvalue()).sqrt()
    };
    let h = std::f64::consts::FRAC_1_SQRT_2;
    let mut pairs = vec![
        ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]),
        ([h, h, 0.0], [h, -h, 0.0]),
    ];
    if D == 3 {
        pairs.extend([
            ([0.0, 1.0, 0.0], [0.0, 0.0, 1.0]),
            ([h, 0.0, h], [h, 0.0, -h]),
        ]);
    }
    // `min` also replaces the NaN of a direction in which nothing travels.
    pairs
        .into_iter()
        .map(|(a, b)| pair(a, b).min(1.0))
        .fold(0.0, f64::max)
}

/// The speed at which a face carries waves, and the speed at which it damps jumps.
fn face_speeds<const D: usize>(
    discretization: &Discretization<D>,
    inner: &Material,
    beyond: Beyond,
    normal: &[f64],
) -> [f64; 2] {
    let speed = inner.fastest(normal);
    if discretization.fluxes().upwind {
        // The upwind flux damps each side by no more than its own impedance, whatever the contrast.
        return [speed; 2];
    }
    let outer = match beyond {
        Beyond::Material(number) => &discretization.materials().list[number as usize],
        Beyond::Boundary(_) => inner,
    };
    let flux = discretization.flux().matrices(inner, outer, normal);
    let largest = |matrix: &Matrix| {
        (&matrix.transpose() * matrix)
            .largest_eigenvalue()
            .max(0.0)
            .sqrt()
    };
    let (own, other) = (inner.christoffel(normal), outer.christoffel(normal));
    let factor = inner.christoffel_factor(normal);
    let damping = largest(&inner.per_density(&flux.t_from_v)).max(largest(
        &(&(&factor.transpose() * &flux.v_from_t) * &factor),
    ));
    // A mean of the two sides lets the neighbour's stress drive this side's mass, and the reverse.
    let driven =
        largest(&inner.per_density(&(&(&flux.t_from_t * &other) * &flux.t_from_t.transpose())));
    let driving =
        largest(&outer.per_density(&(&(&flux.v_from_v.transpose() * &own) * &flux.v_from_v)));
    [speed.max(2.0 * driven.max(driving).sqrt()), 2.0 * damping]
}
