//! Chooses the damping from the mesh, the materials and the frequency.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use dg_mesh::{Neighbor, Simplex};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::stability::Backwardness;
use super::stretch::{Term, embedded, invariants};
use super::{Layer, Plane, Stretch, tune};
use crate::matrix::dot;
use crate::{Boundary, Discretization, Material, Matrix};

/// What became of one side of a [`Layer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayerSide<const D: usize> {
    /// The outward direction.
    pub normal: [f64; D],
    /// How far the mesh reaches into it.
    pub thickness: f64,
    /// The damping rate at the outer wall.
    pub damping: f64,
    /// The share of the fastest wave that would return from a mirror behind it, at normal incidence.
    pub reflection: f64,
    /// Why it is not perfectly matched throughout; empty if it is.
    pub multiaxial: Vec<Multiaxial>,
}

/// A reason to damp in all directions, at `ratio` times the rate along the normal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Multiaxial {
    /// A region's material has waves whose crests move inward while their energy moves outward.
    BackwardWaves {
        /// The region, which alone is damped so.
        region: u32,
        /// The highest ratio in it.
        ratio: f64,
    },
    /// Strata of very different impedance can guide such waves.
    Strata {
        /// The highest impedance of the slowest wave, over the lowest.
        contrast: f64,
        /// The ratio.
        ratio: f64,
    },
    /// So can a solid between two reflecting surfaces.
    Plate {
        /// The ratio.
        ratio: f64,
    },
}

/// A layer fitted to a discretization.
pub(crate) struct Absorber<const D: usize> {
    /// `None` if another rank did the fitting.
    pub layer: Option<Layer<D>>,
    pub sides: Vec<LayerSide<D>>,
    /// For each element, its place in `stretches`, or a number beyond them.
    places: Vec<u32>,
    stretches: Vec<Stretch>,
}

/// One side, with the elements that reach into it.
struct Slab<const D: usize> {
    plane: Plane<D>,
    side: LayerSide<D>,
    /// In rising order, each with its multiaxial ratio.
    elements: Vec<(usize, f64)>,
}

impl<const D: usize> Absorber<D> {
    pub fn new(layer: Layer<D>, discretization: &Discretization<D>) -> Self {
        let slabs: Vec<Slab<D>> = layer
            .planes
            .par_iter()
            .filter_map(|&plane| Slab::new(plane, discretization))
            .collect();
        let (mesh, shift) = (
            discretization.mesh(),
            tune("ALPHA", 0.125) * TAU * layer.frequency,
        );
        let (mut places, mut stretches) = (vec![u32::MAX; mesh.element_count()], Vec::new());
        let (mut slipping, unit) = (
            vec![None; discretization.materials().len()],
            crate::solver::memory_unit(discretization),
        );
        let mut rests: Vec<&[(usize, f64)]> = slabs.iter().map(|slab| &slab.elements[..]).collect();
        for (element, place) in places.iter_mut().enumerate() {
            let mut within: SmallVec<[(&Slab<D>, f64); 3]> = SmallVec::new();
            for (slab, rest) in slabs.iter().zip(&mut rests) {
                if let [(first, ratio), others @ ..] = rest
                    && *first == element
                {
                    within.push((slab, *ratio));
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

impl<const D: usize> Slab<D> {
    fn new(plane: Plane<D>, discretization: &Discretization<D>) -> Option<Self> {
        let (mesh, normal) = (discretization.mesh(), plane.normal);
        let mut backwardness = Backwardness::along(&normal);
        let (mut elements, mut regions) = (Vec::new(), std::collections::BTreeMap::new());
        let (mut thickness, mut speed, mut fineness) = (0f64, 0f64, f64::INFINITY);
        let (mut softest, mut stiffest, mut mirrors) = (f64::INFINITY, 0f64, BTreeSet::new());
        let mut last: Option<(u32, Waves)> = None;
        for element in 0..mesh.element_count() {
            let simplex = mesh.simplex(element);
            let depth = simplex
                .corners()
                .iter()
                .map(|corner| plane.depth(corner))
                .fold(0.0, f64::max);
            if depth == 0.0 || depth < 1e-6 * simplex.diameter() {
                continue;
            }
            let number = discretization.material_number(element);
            let waves = match last {
                Some((known, waves)) if known == number => waves,
                _ => Waves::new(discretization.material(element), &normal, &mut backwardness),
            };
            last = Some((number, waves));
            (thickness, speed) = (thickness.max(depth), speed.max(waves.speed));
            fineness = fineness.min(D as f64 / simplex.inradius());
            if let Some(impedance) = waves.shear_impedance {
                (softest, stiffest) = (softest.min(impedance), stiffest.max(impedance));
                let reflecting = (0..=D).filter(|&face| reflects(discretization, element, face));
                mirrors.extend(reflecting.map(|face| {
                    simplex
                        .outward_normal(face)
                        .map(|n| (4.0 * n).round() as i32)
                }));
            }
            let ratio = tune("MARGIN", 1.5) * waves.backwardness;
            if ratio > 0.0 {
                let highest = regions.entry(mesh.region(element)).or_insert(0f64);
                *highest = highest.max(ratio);
            }
            elements.push((element, ratio));
        }
        if elements.is_empty() {
            return None;
        }

        let mut multiaxial: Vec<_> = regions
            .into_iter()
            .map(|(region, ratio)| Multiaxial::BackwardWaves { region, ratio })
            .collect();
        let opposed = |a: &[i32; D], b: &[i32; D]| (0..D).map(|i| a[i] * b[i]).sum::<i32>() < -10;
        let contrast = stiffest / softest;
        let mut guided = tune("GUIDED", 0.15) * ((contrast - 2.0) / 2.0).clamp(0.0, 1.0);
        if mirrors
            .iter()
            .any(|a| mirrors.iter().any(|b| opposed(a, b)))
        {
            guided = tune("GUIDED", 0.15);
            multiaxial.push(Multiaxial::Plate { ratio: guided });
        } else if guided > 0.0 {
            multiaxial.push(Multiaxial::Strata {
                contrast,
                ratio: guided,
            });
        }
        elements
            .iter_mut()
            .for_each(|(_, ratio)| *ratio = ratio.max(guided));

        let order = discretization.order();
        let wave_rate = speed * fineness * ((order + 1) * (order + D)) as f64 / D as f64;
        let power = tune("M", 1.0) + 1.0;
        let damping =
            (tune("X", 8.0) * power * speed / thickness).min(tune("CAP", 0.03) * wave_rate);
        let reflection = (-2.0 * damping * thickness / (power * speed)).exp();
        Some(Self {
            plane,
            side: LayerSide {
                normal,
                thickness,
                damping,
                reflection,
                multiaxial,
            },
            elements,
        })
    }

    /// X along the normal, and its derivative.
    fn profile(&self, point: &[f64; D]) -> [f64; 2] {
        let depth = self.plane.depth(point).max(0.0);
        let rate = self.side.damping * (depth / self.side.thickness).powf(tune("M", 1.0));
        [rate * depth / (tune("M", 1.0) + 1.0), rate]
    }
}

/// What a material's waves mean for one side.
#[derive(Clone, Copy)]
struct Waves {
    speed: f64,
    backwardness: f64,
    /// That of the slowest wave, if there are waves of two speeds. Only those make backward guided waves.
    shear_impedance: Option<f64>,
}

impl Waves {
    fn new(material: &Material, normal: &[f64], backwardness: &mut Backwardness) -> Self {
        let speeds = material.speeds(normal);
        let speed = speeds[speeds.len() - 1];
        let slowest = speeds.iter().copied().find(|&c| c > 0.0).unwrap_or(speed);
        Self {
            speed,
            backwardness: backwardness.of(material),
            shear_impedance: (slowest < 0.999 * speed)
                .then(|| slowest * material.density().largest_eigenvalue()),
        }
    }
}

fn reflects<const D: usize>(
    discretization: &Discretization<D>,
    element: usize,
    face: usize,
) -> bool {
    match discretization.mesh().neighbor(element, face) {
        Neighbor::Boundary(tag) => discretization.boundary(tag) != Boundary::Absorbing,
        Neighbor::Element { element, .. } => discretization.material(element).is_fluid(),
    }
}

fn stretch<const D: usize>(
    simplex: &Simplex<D>,
    within: &[(&Slab<D>, f64)],
    idle: Stretch,
) -> Stretch {
    let (mut exact, mut even, mut total, mut sponge) = (Vec::new(), Vec::new(), 0.0, 0.0);
    for (slab, ratio) in within {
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
        sponge += ratio * rate * (rate / slab.side.damping).powf(tune("SP", 0.0));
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
            filter: tune("BETA", 0.3) * total,
            ..idle
        }
    };
    let mut stretch = [1.0, 0.5, 0.25, 0.1]
        .into_iter()
        .map(blend)
        .find(|s| is_sound(s, total))
        .unwrap_or_else(|| blend(0.0));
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
