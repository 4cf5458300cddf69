//! A scale for each element's eigenvalues, and classes of elements whose eigenvalues are alike on that scale.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::curved::CurvedRates;
use crate::matrix::dot;
use crate::operator::face_cache::FaceCache;
use crate::space::fluxes::Beyond;
use crate::{Discretization, Material, Matrix};

/// Measures of shape and material that do not depend on size or speed, each rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Class {
    /// The largest face's share of the scale.
    largest_face: i8,
    /// How nearly parallel the faces are.
    flatness: i8,
    overlap: i8,
    /// How strongly a flux other than the upwind one damps.
    penalty: i8,
    imbalance: i8,
}

/// The class of the greatest imbalance, which stands for any more.
const MOST_IMBALANCE: i8 = 8;

impl Class {
    /// Where the material varies, a stiff point may also be heavy, and a light one soft. The penalties on one kind of
    /// field then outrun the waves, and come nearer to their bound. This is the least rate of the other kind, against that one.
    pub fn least_balance(self) -> f64 {
        match self.imbalance {
            MOST_IMBALANCE => 0.0,
            own => (f64::from(own) / -4.0).exp2(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub class: Class,
    /// The root of the sum of squares of speed · face measure / element measure. By the trace inequality, no face
    /// damps faster than (N + 1)(N + D) / D times its own term (Warburton and Hesthaven 2003).
    pub scale: f64,
    /// The factor by which the element may be faster than its straight simplex of its mean material would be alone.
    pub excess: f64,
}

/// Those of all elements.
pub(super) fn estimates<const D: usize>(discretization: &Discretization<D>) -> Vec<Estimate> {
    let overlaps: Vec<f64> = discretization
        .materials()
        .list
        .par_iter()
        .map(overlap::<D>)
        .collect();
    let elements = (0..discretization.mesh().element_count())
        .into_par_iter()
        .with_min_len(1024);
    let estimate = |cache: &mut FaceCache<D, [f64; 3]>, element: usize| {
        let (number, material) = (
            discretization.materials().number(element),
            discretization.material(element),
        );
        let gradients = discretization.simplex(element).barycentric_gradients();
        let (mut normals, mut rates, mut penalty, mut contrast) =
            ([[0.0; D]; 4], [0.0; 4], 0f64, 1f64);
        for face in 0..=D {
            let length = dot(&gradients[face], &gradients[face]).sqrt();
            normals[face] = gradients[face].map(|x| -x / length);
            let beyond = discretization.beyond(element, face);
            let compute = |normal: &[f64; D]| face_speeds(discretization, material, beyond, normal);
            let &[speed, damping, excess] = cache.get(number, beyond, normals[face], compute);
            rates[face] = speed.max(damping) * D as f64 * length;
            (penalty, contrast) = (penalty.max(damping / speed), contrast.max(excess));
        }
        let scale = dot(&rates, &rates).sqrt();
        let pairs = (0..=D).flat_map(|f| (0..=D).map(move |g| (f, g)));
        let parallel =
            pairs.map(|(f, g)| rates[f] * rates[g] * dot(&normals[f], &normals[g]).powi(2));
        let factor = material.rate_factor() * CurvedRates::new(discretization, element).waves;
        let octaves = |ratio: f64, bins: f64| (ratio.log2() * bins).round() as i8;
        let class = Class {
            largest_face: octaves(rates.into_iter().fold(0.0, f64::max) / scale, 12.0),
            flatness: octaves(parallel.sum::<f64>().sqrt() / scale, 16.0),
            overlap: (overlaps[number as usize].powi(2) * 8.0).round() as i8,
            penalty: octaves(penalty, 8.0),
            imbalance: octaves(factor.powi(2), 4.0).min(MOST_IMBALANCE),
        };
        Estimate {
            class,
            scale,
            excess: factor * contrast,
        }
    };
    elements.map_init(FaceCache::new, estimate).collect()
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

/// The speeds at which a face inside this material carries waves and damps jumps, and the factor by which what lies
/// beyond it raises either.
fn face_speeds<const D: usize>(
    discretization: &Discretization<D>,
    inner: &Material,
    beyond: Beyond,
    normal: &[f64],
) -> [f64; 3] {
    let speed = inner.fastest(normal);
    if discretization.fluxes().upwind {
        // The upwind flux damps each side by no more than its own impedance, whatever the contrast.
        return [speed, speed, 1.0];
    }
    let beside = |outer: &Material| {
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
    };
    let [carrying, damping] = beside(inner);
    let excess = match beyond {
        Beyond::Material(number) => {
            let [carried, damped] = beside(&discretization.materials().list[number as usize]);
            (carried / carrying)
                .max(damped / damping.max(carrying))
                .max(1.0)
        }
        Beyond::Boundary(_) => 1.0,
    };
    [carrying, damping, excess]
}
