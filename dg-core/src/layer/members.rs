//! The elements that reach into one side of a layer, and their waves.

use std::collections::BTreeSet;

use dg_mesh::Neighbor;

use super::Plane;
use super::stability::Backwardness;
use crate::{Boundary, Discretization, Material};

/// What a material's waves mean for one side.
#[derive(Clone, Copy)]
pub(super) struct Waves {
    pub speed: f64,
    pub backwardness: f64,
    /// That of the slowest wave, if there are waves of two speeds. Only those make backward guided waves.
    pub shear_impedance: Option<f64>,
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

pub(super) struct Members<const D: usize> {
    pub plane: Plane<D>,
    /// In rising order.
    pub elements: Vec<(usize, Waves)>,
    /// The greatest of any element.
    pub depth: f64,
    pub inradius: f64,
    backwardness: Backwardness,
}

impl<const D: usize> Members<D> {
    /// Those in this rank's mesh.
    pub fn find(plane: Plane<D>, discretization: &Discretization<D>) -> Self {
        let mesh = discretization.mesh();
        let (mut elements, mut deepest, mut inradius) = (Vec::new(), 0f64, 0f64);
        for element in 0..mesh.element_count() {
            let simplex = mesh.simplex(element);
            let depths = simplex.corners().iter().map(|corner| plane.depth(corner));
            let depth = depths.fold(0.0, f64::max);
            if depth > 0.0 && depth >= 1e-6 * simplex.diameter() {
                elements.push(element);
                (deepest, inradius) = (deepest.max(depth), inradius.max(simplex.inradius()));
            }
        }
        let mut members = Self {
            plane,
            elements: Vec::new(),
            depth: deepest,
            inradius,
            backwardness: Backwardness::along(&plane.normal),
        };
        members.measure(elements, discretization);
        members
    }

    /// Takes the figures that a single process would find for the whole side. All ranks call it.
    pub fn agreed(mut self, discretization: &Discretization<D>) -> Self {
        let team = discretization.team();
        (self.depth, self.inradius) = (team.greatest(self.depth), team.greatest(self.inradius));
        if self.backwardness.agree(&team) {
            let elements = self.elements.drain(..).map(|member| member.0).collect();
            self.measure(elements, discretization);
        }
        self
    }

    fn measure(&mut self, elements: Vec<usize>, discretization: &Discretization<D>) {
        for element in elements {
            let alike = |last: &&(usize, Waves)| {
                discretization.material_number(last.0) == discretization.material_number(element)
            };
            self.backwardness.asker = discretization.mesh().number(element);
            let known = self.elements.last().filter(alike).map(|last| last.1);
            let material = discretization.material(element);
            let waves = known.unwrap_or_else(|| {
                Waves::new(material, &self.plane.normal, &mut self.backwardness)
            });
            self.elements.push((element, waves));
        }
    }
}

/// Whether solids run into the side between mirrors that face each other: walls, fluids or far lighter solids.
pub(super) fn is_plate<const D: usize>(
    discretization: &Discretization<D>,
    members: &[(usize, Waves)],
    normal: &[f64; D],
) -> bool {
    let (mesh, mut mirrors) = (discretization.mesh(), BTreeSet::new());
    for &(element, waves) in members
        .iter()
        .filter(|member| discretization.owns(member.0))
    {
        let Some(impedance) = waves.shear_impedance else {
            continue;
        };
        let reflects = |&face: &usize| match mesh.neighbor(element, face) {
            Neighbor::Boundary(tag) => discretization.boundary(tag) != Boundary::Absorbing,
            Neighbor::Element { element, .. } => members
                .binary_search_by_key(&element, |member| member.0)
                .is_ok_and(|other| {
                    members[other]
                        .1
                        .shear_impedance
                        .is_none_or(|other| 5.0 * other < impedance)
                }),
        };
        let facing = (0..=D)
            .filter(reflects)
            .map(|face| mesh.simplex(element).outward_normal(face));
        let lateral = facing.filter(|facing| crate::matrix::dot(facing, normal).abs() < 0.7);
        mirrors.extend(lateral.map(|facing| facing.map(|n| (4.0 * n).round() as i32).to_vec()));
    }
    let mirrors = discretization.team().merge(mirrors, |a, b| &a | &b);
    let opposed = |a: &[i32], b: &[i32]| (0..D).map(|i| a[i] * b[i]).sum::<i32>() < -12;
    mirrors
        .iter()
        .any(|a| mirrors.iter().any(|b| opposed(a, b)))
}
