//! Finds the sides of a layer from the outline of a mesh.

use dg_mesh::{Mesh, Neighbor};

use super::outline::{AbsorbingLayer, Plane};
use crate::Error;
use crate::error::positive;
use crate::matrix::dot;

/// A wall needs no side of its own if it lies this share of the thickness inside another side.
const COVERED: f64 = 0.75;
/// Enough for a sphere whose radius is ten times the thickness.
const MOST_SIDES: usize = 96;

struct Wall<const D: usize> {
    normal: [f64; D],
    centre: [f64; D],
    measure: f64,
}

impl<const D: usize> AbsorbingLayer<D> {
    /// The outer part of a mesh, to this thickness, along the boundaries whose tags are `lined`.
    ///
    /// The outline may be a box at any angle, or any other convex shape. Faces in a hollow of it get
    /// no layer, since waves that leave there could come back; [`depth`](Self::depth) finds them.
    pub fn lining(
        mesh: &Mesh<D>,
        lined: impl Fn(u32) -> bool,
        thickness: f64,
        frequency: f64,
    ) -> Result<Self, Error> {
        let thickness = positive("a layer's thickness", thickness)?;
        let frequency = positive("a layer's frequency", frequency)?;
        let (mut walls, mut outline) = (Vec::new(), Vec::new());
        for element in 0..mesh.element_count() {
            for face in 0..=D {
                let Neighbor::Boundary(tag) = mesh.neighbor(element, face) else {
                    continue;
                };
                let simplex = mesh.simplex(element);
                let centre = simplex.point(&std::array::from_fn(|k| {
                    f64::from(k != face && k <= D) / D as f64
                }));
                outline.push(centre);
                if lined(tag) {
                    let (normal, measure) = (
                        snapped(simplex.outward_normal(face)),
                        simplex.face_measure(face),
                    );
                    walls.push(Wall {
                        normal,
                        centre,
                        measure,
                    });
                }
            }
        }

        let mut planes = Vec::new();
        for normal in by_area(&walls) {
            let parallel = |wall: &&Wall<D>| dot(&wall.normal, &normal) > 1.0 - 1e-4;
            let along = |point: &[f64; D]| dot(&normal, point);
            let Some(outermost) = walls
                .iter()
                .filter(parallel)
                .map(|wall| along(&wall.centre))
                .reduce(f64::max)
            else {
                continue;
            };
            if outline
                .iter()
                .any(|point| along(point) > outermost + (1.0 - COVERED) * thickness)
            {
                continue;
            }
            let plane = Plane {
                normal,
                offset: outermost - thickness,
            };
            walls.retain(|wall| {
                plane.depth(&wall.centre) < COVERED * thickness || dot(&wall.normal, &normal) < 0.5
            });
            planes.push(plane);
            if walls.is_empty() || planes.len() == MOST_SIDES {
                break;
            }
        }
        Ok(Self::new(planes, frequency))
    }
}

/// Rids a normal of round-off, which would couple axes that are independent.
fn snapped<const D: usize>(normal: [f64; D]) -> [f64; D] {
    let normal = normal.map(|n| if n.abs() < 1e-6 { 0.0 } else { n });
    let length = dot(&normal, &normal).sqrt();
    normal.map(|n| n / length)
}

/// The walls' directions, that of the largest flat area first.
fn by_area<const D: usize>(walls: &[Wall<D>]) -> Vec<[f64; D]> {
    let mut areas = std::collections::BTreeMap::new();
    for wall in walls {
        let key = wall.normal.map(|n| (n * 64.0).round() as i32);
        areas.entry(key).or_insert((0.0, wall.normal)).0 += wall.measure;
    }
    let mut areas: Vec<(f64, [f64; D])> = areas.into_values().collect();
    areas.sort_by(|a, b| b.0.total_cmp(&a.0));
    areas.into_iter().map(|(_, normal)| normal).collect()
}
