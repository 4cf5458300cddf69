//! A layer fitted to a discretization: its sides, put together in each element.

use std::f64::consts::TAU;

use dg_mesh::Simplex;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::choice::suits_pml;
use super::host::Host;
use super::members::Members;
use super::outline::{AbsorbingKind, AbsorbingLayer};
use super::pml::{Pml, Term, embedded, invariants};
use super::side::{AbsorbingSide, Side};
use super::stretch::{Damping, Stretch};
use super::supergrid::Supergrid;
use crate::Matrix;

/// A stretched element keeps at least this share of its measure and of its inradius.
const LEAST_SHARE: f64 = 0.7;

pub(crate) struct FittedLayer<const D: usize> {
    /// `None` if another rank did the fitting.
    pub layer: Option<AbsorbingLayer<D>>,
    pub sides: Vec<AbsorbingSide<D>>,
    /// For each element, its place in `stretches`, or a number beyond them.
    places: Vec<u32>,
    stretches: Vec<Stretch>,
}

/// An element, and the numbers of the sides that it reaches into.
type Member = (usize, SmallVec<[usize; 3]>);

impl<const D: usize> FittedLayer<D> {
    /// All ranks call it.
    pub fn new(layer: AbsorbingLayer<D>, host: &Host<D>) -> Self {
        let (mesh, world) = (host.mesh, &host.world);
        let find = |&plane| Members::find(plane, host);
        let found: Vec<_> = layer.planes.iter().filter_map(find).collect();
        let kind = if !layer.only_supergrid && suits_pml(host, &found) {
            AbsorbingKind::Pml
        } else {
            AbsorbingKind::Supergrid
        };
        let fit = |members| Side::new(members, &layer, kind, host);
        let mut sides: Vec<Side<D>> = found.iter().map(fit).collect();
        let members = by_element(&found);

        // A steep stretch can flatten an obtuse element, or turn it inside out.
        let stretched = |sides: &[Side<D>], (element, within): &Member| {
            let mut corners = [[0.0; D]; 4];
            for (moved, corner) in corners.iter_mut().zip(mesh.simplex(*element).corners()) {
                *moved = *corner;
                within.iter().for_each(|&k| sides[k].stretch(corner, moved));
            }
            Simplex::new(&corners[..=D])
        };
        let all_sound = |sides: &[Side<D>]| {
            let sound =
                |member: &Member| is_sound(&mesh.simplex(member.0), &stretched(sides, member));
            world.all(members.par_iter().all(sound))
        };
        while !all_sound(&sides) {
            sides.iter_mut().for_each(Side::relax);
        }

        let overlap = world.greatest(overlap(&sides, &members));
        let angular = TAU * layer.frequency;
        let dampings: Vec<f64> = (sides.iter())
            .map(|side| side.pml_damping(angular, overlap))
            .collect();
        // With an α of its own, an element would not fit its neighbours on the complex mesh, and would echo.
        let shift = Pml::least_shift(
            D,
            overlap * dampings.iter().copied().fold(0.0, f64::max),
            angular,
        );
        let stretch = |member: &Member| {
            let (simplex, long) = (mesh.simplex(member.0), stretched(&sides, member));
            let material = host.material(member.0);
            let damping = match kind {
                AbsorbingKind::Pml => {
                    let term = |&k: &usize| (term(&sides[k], &simplex, &long), dampings[k]);
                    let terms: SmallVec<[_; 3]> = member.1.iter().map(term).collect();
                    let unit = host.units.of_memory();
                    Damping::Pml(Pml::new(D, &terms, shift, material, unit))
                }
                AbsorbingKind::Supergrid => {
                    let mut supergrid = Supergrid::default();
                    for side in member.1.iter().map(|&k| &sides[k]) {
                        let depth = side.stretched_depth(&simplex.centroid());
                        supergrid.add(side, depth, &long, material, host.order);
                    }
                    Damping::Supergrid(supergrid)
                }
            };
            Stretch::new(&long, damping)
        };
        let mut places = vec![u32::MAX; mesh.element_count()];
        for (place, (element, _)) in (0..).zip(&members) {
            places[*element] = place;
        }
        let describe = |(side, &damping): (&Side<D>, _)| side.describe(kind, damping);
        Self {
            stretches: members.par_iter().map(stretch).collect(),
            sides: sides.iter().zip(&dampings).map(describe).collect(),
            layer: Some(layer),
            places,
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

fn by_element<const D: usize>(sides: &[Members<D>]) -> Vec<Member> {
    let mut pairs: Vec<(usize, usize)> = (sides.iter().enumerate())
        .flat_map(|(k, side)| side.elements.iter().map(move |&element| (element, k)))
        .collect();
    pairs.sort_unstable();
    let runs = pairs.chunk_by(|a, b| a.0 == b.0);
    runs.map(|run| (run[0].0, run.iter().map(|pair| pair.1).collect()))
        .collect()
}

fn is_sound<const D: usize>(simplex: &Simplex<D>, stretched: &Simplex<D>) -> bool {
    let (slopes, corners) = (simplex.barycentric_gradients(), stretched.corners());
    let jacobian = Matrix::from_fn(3, 3, |i, j| match i.max(j) < D {
        true => (0..=D)
            .map(|c| (corners[c][i] - corners[0][i]) * slopes[c][j])
            .sum(),
        false => f64::from(i == j),
    });
    simplex == stretched
        || invariants(&jacobian)[2] >= LEAST_SHARE
            && stretched.inradius() >= LEAST_SHARE * simplex.inradius()
}

/// The most sides that damp along one direction: 1 in a box, and more around a disc.
fn overlap<const D: usize>(sides: &[Side<D>], members: &[Member]) -> f64 {
    let mut sets: Vec<&[usize]> = members.iter().map(|member| &member.1[..]).collect();
    sets.sort_unstable();
    sets.dedup();
    let of = |set: &[usize]| {
        let normals = || set.iter().map(|&k| sides[k].plane.normal);
        Matrix::from_fn(D, D, |i, j| normals().map(|n| n[i] * n[j]).sum()).largest_eigenvalue()
    };
    sets.into_iter().map(of).fold(1.0, f64::max)
}

/// A side's part of H for a unit of damping: its normal, and the gradient of the stretched depth.
fn term<const D: usize>(side: &Side<D>, simplex: &Simplex<D>, stretched: &Simplex<D>) -> Term {
    let mut gradient = [0.0; 3];
    for (corner, slope) in simplex
        .corners()
        .iter()
        .zip(stretched.barycentric_gradients())
    {
        (0..D).for_each(|i| gradient[i] += side.stretched_depth(corner) * slope[i]);
    }
    Term {
        direction: embedded(&side.plane.normal),
        // Exact zeros keep the kernel's matrices sparse.
        gradient: gradient.map(|g| if g.abs() < 1e-9 { 0.0 } else { g }),
    }
}
