//! Whether a model can bear a PML.
//!
//! A PML amplifies a backward wave, whose crests move against its energy (Bécache, Fauqueux and Joly 2003).
//! Anisotropy and resonant materials have such waves, and so has a solid that guides them between two
//! reflectors. A PML is used only where all of those are ruled out.

use std::collections::BTreeSet;

use dg_mesh::Neighbor;

use super::host::Host;
use super::members::Members;
use super::outline::Plane;
use crate::matrix::dot;
use crate::{Boundary, Material, Matrix};

/// Solids whose impedances and speeds are within this ratio reflect a third at most, too little to guide.
const CONTRAST: f64 = 2.0;

/// Differences below this share are round-off.
const ROUND_OFF: f64 = 1e-6;

const AXIS: [f64; 3] = [1.0, 0.0, 0.0];

/// All ranks call it.
pub(super) fn suits_pml<const D: usize>(host: &Host<D>, sides: &[Members<D>]) -> bool {
    let world = &host.world;
    let elements = || sides.iter().flat_map(|side| &side.elements);
    // The auxiliary fields take their units from the groups of fields.
    let uniform = elements().all(|&element| host.material(element).variation().is_none());
    let straight =
        elements().all(|&element| !(host.owns)(element) || may_be_straight(host, sides, element));
    if !(world.all(uniform && straight) && host.units.are_plain()) {
        return false;
    }
    let numbers: BTreeSet<u32> = elements().map(|&e| host.numbers[e]).collect();
    let materials = numbers.iter().map(|&n| &host.materials[n as usize]);
    let survey = world.merge(Survey::of(materials), Survey::join);
    let open = spans_space(sides.iter().map(|side| &side.plane))
        && !sides.iter().any(|side| guides(host, side));
    survey.suits_pml(open)
}

/// A PML's elements are straight. That loses nothing where only its absorbing wall and its own inside are curved.
fn may_be_straight<const D: usize>(host: &Host<D>, sides: &[Members<D>], element: usize) -> bool {
    let mut curved = (0..=D).filter(|&face| host.mesh.is_face_curved(element, face));
    curved.all(|face| match host.mesh.neighbor(element, face) {
        Neighbor::Boundary(tag) => (host.boundary)(tag) == Boundary::Absorbing,
        Neighbor::Element { element: other, .. } => {
            host.numbers[other] == host.numbers[element]
                && sides
                    .iter()
                    .any(|side| side.elements.binary_search(&other).is_ok())
        }
    })
}

/// The same for materials alone. The model is `open` unless it is a plate, a channel or a periodic strip.
pub(super) fn materials_suit_pml<'a>(
    materials: impl Iterator<Item = &'a Material>,
    open: bool,
) -> bool {
    Survey::of(materials).suits_pml(open)
}

/// Whether no stratum lies between two stiffer ones, or two softer ones.
pub(super) fn grow_stiffer(strata: &[Material]) -> bool {
    let impedances: Vec<f64> = strata.iter().map(impedance).collect();
    impedances.is_sorted() || impedances.iter().rev().is_sorted()
}

/// Whether no direction lacks a layer at both of its ends.
pub(super) fn spans_space<'a, const D: usize>(
    planes: impl Iterator<Item = &'a Plane<D>> + Clone,
) -> bool {
    let sum = |i, j| {
        planes
            .clone()
            .map(|plane| plane.normal[i] * plane.normal[j])
            .sum()
    };
    Matrix::from_fn(D, D, sum).symmetric_eigen().0[0] > 0.1
}

/// What a PML needs to know of a set of materials.
#[derive(serde::Serialize, serde::Deserialize)]
struct Survey {
    plain: bool,
    /// Whether any has waves of one speed only, and whether any has waves of several.
    fluid: bool,
    solid: bool,
    /// The least and the greatest of the slowest speed, the fastest, and the two impedances.
    ranges: [[f64; 2]; 4],
}

impl Survey {
    fn of<'a>(materials: impl Iterator<Item = &'a Material>) -> Self {
        let none = Self {
            plain: true,
            fluid: false,
            solid: false,
            ranges: [[f64::INFINITY, 0.0]; 4],
        };
        let one = |material: &Material| {
            let [slow, fast] = material.speed_range(&AXIS);
            let (solid, density) = (
                slow < (1.0 - ROUND_OFF) * fast,
                material.density().max_abs(),
            );
            Self {
                plain: is_isotropic(material) && only_relaxes(material),
                fluid: !solid,
                solid,
                ranges: [slow, fast, density * slow, density * fast].map(|value| [value; 2]),
            }
        };
        materials.map(one).fold(none, Self::join)
    }

    fn join(self, other: Self) -> Self {
        let range = |k: usize| {
            let (a, b) = (self.ranges[k], other.ranges[k]);
            [a[0].min(b[0]), a[1].max(b[1])]
        };
        Self {
            plain: self.plain && other.plain,
            fluid: self.fluid || other.fluid,
            solid: self.solid || other.solid,
            ranges: std::array::from_fn(range),
        }
    }

    /// Backward guided waves come from the coupling of two kinds of wave, so a fluid's channel has none.
    fn suits_pml(&self, open: bool) -> bool {
        let alike = self
            .ranges
            .iter()
            .all(|[least, most]| *most <= CONTRAST * least);
        self.plain && alike && (!self.solid || open && !self.fluid)
    }
}

fn impedance(material: &Material) -> f64 {
    material.density().max_abs() * material.speed_range(&AXIS)[0]
}

/// Whether S and R are symmetric. A skew part makes the material resonate.
fn only_relaxes(material: &Material) -> bool {
    let symmetric = |matrix: &Matrix| {
        let pair = |i, j| (matrix[(i, j)], matrix[(j, i)]);
        let alike = |(a, b): (f64, f64)| (a - b).abs() <= ROUND_OFF * a.abs().max(b.abs());
        (0..matrix.rows()).all(|i| (0..i).all(|j| alike(pair(i, j))))
    };
    material
        .relaxation()
        .into_iter()
        .chain(material.drag())
        .all(symmetric)
}

/// Whether the waves, and their loss, are the same in all directions.
///
/// The sums of the powers of the squared speeds fix the speeds. At real rates near those of the loss,
/// the same sums show any anisotropy that it adds.
fn is_isotropic(material: &Material) -> bool {
    let (stiffness, count) = (material.stiffness(), material.stresses());
    let at_rate = |rate: f64| {
        let relaxed = match material.relaxation() {
            None => stiffness.clone(),
            Some(loss) => {
                let unit = Matrix::identity(stiffness.rows());
                &(&unit - &(&(stiffness * loss) * rate.recip())).inverse()? * stiffness
            }
        };
        let inertia = match material.drag() {
            None => material.density().clone(),
            Some(drag) => material.density() + &(drag * rate.recip()),
        };
        let (relaxed, inverse) = (relaxed.block(0, 0, count, count), inertia.inverse()?);
        let sums = |direction: &[f64; 3]| {
            let coupling = material.coupling(direction);
            let squares = &inverse * &(&(&coupling.transpose() * &relaxed) * &coupling);
            let powers = std::iter::successors(Some(squares.clone()), |last| Some(last * &squares));
            let trace = |power: Matrix| (0..power.rows()).map(|i| power[(i, i)]).sum::<f64>();
            powers.take(squares.rows()).map(trace).collect::<Vec<f64>>()
        };
        let first = sums(&AXIS);
        let alike = |(a, b): (f64, &f64)| (a - b).abs() <= ROUND_OFF * b.abs();
        Some(
            directions(material)
                .all(|direction| sums(&direction).into_iter().zip(&first).all(alike)),
        )
    };
    let fastest = material.loss_rate().max(f64::MIN_POSITIVE);
    [1e3, 1.0, 1e-2]
        .iter()
        .all(|share| at_rate(share * fastest) == Some(true))
}

/// Directions that share no symmetry, and are enough to tell a stiffness from an isotropic one.
fn directions(material: &Material) -> impl Iterator<Item = [f64; 3]> {
    let in_plane = material.coupling(&[0.0, 0.0, 1.0]).max_abs() == 0.0;
    (1..=16).map(move |i| {
        let (angle, height) = (
            2.399963 * f64::from(i),
            if in_plane { 0.0 } else { f64::from(i) / 17.0 },
        );
        let radius = (1.0 - height * height).sqrt();
        [radius * angle.cos(), radius * angle.sin(), height]
    })
}

/// Whether two reflecting walls that face each other run into a side, or two interfaces that do.
fn guides<const D: usize>(host: &Host<D>, side: &Members<D>) -> bool {
    let (mesh, mut mirrors) = (host.mesh, BTreeSet::new());
    for &element in side.elements.iter().filter(|&&e| (host.owns)(e)) {
        for face in 0..=D {
            let is_wall = match mesh.neighbor(element, face) {
                Neighbor::Boundary(tag) if (host.boundary)(tag) != Boundary::Absorbing => true,
                Neighbor::Element { element: other, .. }
                    if host.numbers[other] != host.numbers[element]
                        && impedance(host.material(other)) > impedance(host.material(element)) =>
                {
                    false
                }
                _ => continue,
            };
            let facing = mesh.simplex(element).outward_normal(face);
            if dot(&facing, &side.plane.normal).abs() < 0.7 {
                mirrors.insert((is_wall, facing.map(|n| (4.0 * n).round() as i32).to_vec()));
            }
        }
    }
    let mirrors = host.world.merge(mirrors, |a, b| &a | &b);
    let opposed = |a: &[i32], b: &[i32]| (0..D).map(|i| a[i] * b[i]).sum::<i32>() < -12;
    (mirrors.iter()).any(|a| mirrors.iter().any(|b| a.0 == b.0 && opposed(&a.1, &b.1)))
}
