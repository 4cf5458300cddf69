//! One side of a layer, and the damping that its members allow.

use std::collections::BTreeMap;

use super::Plane;
use super::members::{Members, Waves, is_plate};
use crate::Discretization;

/// The damping at the wall, as a share of the operator's fastest rate. It shortens the step by as much.
const STEP_SHARE: f64 = 0.075;
/// The same for a flat profile, whose three sides add up in a corner.
const FLAT_STEP_SHARE: f64 = 0.031;
/// A flat profile's damping over the dominant angular frequency. More would raise α into the waves' band.
const FLAT_DAMPING: f64 = 2.0;
/// The most backwardness that a flat profile bears. Shale grew at 0.09, and not at 0.03.
const FLAT_BACKWARDNESS: f64 = 0.035;
/// α over the damping, at least, in 3D. Where sides meet, a face's penalty carries the product of two
/// stretches 1 + d η, and feeds the jumps unless that has a positive real part, which takes 0.207.
const EDGE_SHIFT: f64 = 0.22;
/// What a ramp adds to that for its skew elements, over the number of elements across it.
const SKEW_SHIFT: f64 = 0.6;
/// The absorption ∫ d dx / c that is enough, unless waves graze the side, and the least that is of use.
const AMPLE: f64 = 8.0;
const LEAST: f64 = 2.5;
/// The backwardness times the absorption up to which a sponge near the wall is enough, found on endless strips of shale.
const TOLERATED_GAIN: f64 = 0.27;
/// The multiaxial ratio for guided waves. Soft strata and plates grew without any, and not with 0.05.
const GUIDED_RATIO: f64 = 0.08;
/// The contrasts in impedance over which that ratio is brought in. Weaker ones let guided waves leak away.
const GUIDING_CONTRASTS: [f64; 2] = [1.5, 2.5];

/// What became of one side of a [`Layer`](crate::Layer).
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
        /// The highest ratio in it, which is that at the outer wall.
        ratio: f64,
    },
    /// Strata that are much softer than others can guide such waves; only they are damped so.
    Strata {
        /// The highest impedance of the slowest wave, over the lowest.
        contrast: f64,
        /// The ratio in the softest.
        ratio: f64,
    },
    /// So can a solid between two reflecting surfaces.
    Plate {
        /// The ratio.
        ratio: f64,
    },
}

/// How the damping varies with depth.
#[derive(Clone, Copy)]
pub(super) enum Profile {
    /// It rises linearly, which suits any mesh.
    Ramp,
    /// It is constant, for waves of this dominant angular frequency. If the layer starts on faces,
    /// no element is then skewed, and skew elements are what grows in the corners of a 3D layer.
    Flat { angular: f64 },
}

/// One side, with the elements that reach into it.
pub(super) struct Slab<const D: usize> {
    pub plane: Plane<D>,
    pub side: LayerSide<D>,
    /// The operator's fastest rate, in the coarsest element of the fastest material.
    pub wave_rate: f64,
    pub profile: Profile,
    /// The α that keeps its edges and corners stable.
    pub least_shift: f64,
    /// In rising order.
    pub elements: Vec<(usize, Sponge)>,
}

/// An element's multiaxial ratio: a part that is even through the layer, and one that rises steeply to the wall.
#[derive(Clone, Copy)]
pub(super) struct Sponge {
    even: f64,
    steep: f64,
    pub backwardness: f64,
}

impl Sponge {
    /// Either part takes from a backward wave at least what the whole layer gives it. The steep one echoes
    /// far less, since it hides behind a perfectly matched front, but the gain in that front must be small.
    fn new(waves: &Waves, displacement: f64, guided: f64) -> Self {
        let hidden = (waves.tolerated_displacement() / displacement).min(1.0);
        Self {
            even: (1.3 * (1.0 - hidden) * waves.backwardness).max(guided),
            steep: 2.5 * hidden * waves.backwardness,
            backwardness: waves.backwardness,
        }
    }

    /// The ratio at this share of the thickness.
    pub fn ratio(&self, depth: f64) -> f64 {
        self.even + self.steep * depth.powi(2)
    }
}

impl Waves {
    fn tolerated_displacement(&self) -> f64 {
        if self.backwardness > 0.0 {
            TOLERATED_GAIN * self.speed / self.backwardness
        } else {
            f64::INFINITY
        }
    }
}

impl<const D: usize> Slab<D> {
    /// `None` if the mesh does not reach beyond the plane. All ranks call it.
    pub fn new(
        members: Members<D>,
        discretization: &Discretization<D>,
        profile: Profile,
    ) -> Option<Self> {
        let Members {
            plane,
            elements: members,
            depth: thickness,
            inradius,
            ..
        } = members.agreed(discretization);
        let (mesh, normal, order) = (discretization.mesh(), plane.normal, discretization.order());
        let team = discretization.team();
        let all = || members.iter().map(|(_, waves)| waves);
        let speed = team.greatest(all().map(|waves| waves.speed).fold(0.0, f64::max));
        if speed == 0.0 {
            return None;
        }

        let wave_rate =
            1.12 * speed * ((order + 1) * (order + D)) as f64 / ((D + 1) as f64 * inradius);
        let (min, max) = mesh.bounds();
        let length = (0..D).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
        let tolerated = team.least(
            all()
                .map(Waves::tolerated_displacement)
                .fold(f64::INFINITY, f64::min),
        );
        let most_mean_damping = match profile {
            Profile::Ramp => STEP_SHARE * wave_rate / 2.0,
            Profile::Flat { angular } => (FLAT_STEP_SHARE * wave_rate).min(FLAT_DAMPING * angular),
        };
        let displacement = (speed * AMPLE.max(2.0 * length / thickness))
            .min(tolerated.max(LEAST * speed))
            .min(most_mean_damping * thickness);

        let impedances = || all().filter_map(|waves| waves.shear_impedance);
        let (softest, stiffest) = (
            team.least(impedances().fold(f64::INFINITY, f64::min)),
            team.greatest(impedances().fold(0.0, f64::max)),
        );
        let plate = is_plate(discretization, &members, &normal);
        let guided = |impedance: f64| {
            let [weak, strong] = GUIDING_CONTRASTS;
            GUIDED_RATIO
                * if plate {
                    1.0
                } else {
                    ((stiffest / impedance - weak) / (strong - weak)).clamp(0.0, 1.0)
                }
        };
        let (mut elements, mut regions) = (Vec::new(), BTreeMap::new());
        for (element, waves) in &members {
            elements.push((
                *element,
                Sponge::new(
                    waves,
                    displacement,
                    waves.shear_impedance.map_or(0.0, guided),
                ),
            ));
            if waves.backwardness > 0.0 {
                let highest = regions.entry(mesh.region(*element)).or_insert(0f64);
                *highest = highest.max(Sponge::new(waves, displacement, 0.0).ratio(1.0));
            }
        }

        let regions = team.merge(regions, |mut all, more| {
            for (region, ratio) in more {
                all.insert(
                    region,
                    all.get(&region).map_or(ratio, |own: &f64| own.max(ratio)),
                );
            }
            all
        });
        let mut multiaxial: Vec<_> = regions
            .into_iter()
            .map(|(region, ratio)| Multiaxial::BackwardWaves { region, ratio })
            .collect();
        match guided(softest) {
            ratio if plate => multiaxial.push(Multiaxial::Plate { ratio }),
            ratio if ratio > 0.0 => multiaxial.push(Multiaxial::Strata {
                contrast: stiffest / softest,
                ratio,
            }),
            _ => {}
        }
        let (damping, reflection) = (
            displacement / thickness
                * if matches!(profile, Profile::Ramp) {
                    2.0
                } else {
                    1.0
                },
            (-2.0 * displacement / speed).exp(),
        );
        let across = thickness / (8.0 * inradius);
        let least_shift = match profile {
            _ if D == 2 => 0.0,
            Profile::Flat { .. } => EDGE_SHIFT * damping,
            // Where the step limits the damping, the flux does the rest.
            Profile::Ramp => ((EDGE_SHIFT + SKEW_SHIFT / across) * damping)
                .min(EDGE_SHIFT * STEP_SHARE * wave_rate),
        };
        Some(Self {
            least_shift,
            plane,
            side: LayerSide {
                normal,
                thickness,
                damping,
                reflection,
                multiaxial,
            },
            wave_rate,
            profile,
            elements,
        })
    }

    /// How far in a point lies, as a share of the thickness.
    pub fn depth(&self, point: &[f64; D]) -> f64 {
        self.plane.depth(point).max(0.0) / self.side.thickness
    }

    /// The damping at a depth.
    pub fn rate(&self, depth: f64) -> f64 {
        match self.profile {
            Profile::Ramp => self.side.damping * depth,
            Profile::Flat { .. } => self.side.damping,
        }
    }

    /// X along the normal, the integral of the damping.
    pub fn displacement(&self, depth: f64) -> f64 {
        self.rate(depth / 2.0) * depth * self.side.thickness
    }

    /// The damping of a ramp that absorbs as much. Multiaxial damping follows this, since a step in it would echo.
    pub fn ramp(&self, depth: f64) -> f64 {
        2.0 * self.rate(0.5) * depth
    }

    /// A flat profile damps fully in front of the sponge, where backward waves would grow.
    pub fn may_be_flat(&self) -> bool {
        self.elements
            .iter()
            .all(|(_, sponge)| sponge.backwardness <= FLAT_BACKWARDNESS)
    }
}
