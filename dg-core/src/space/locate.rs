//! Which elements a point belongs to.

use dg_mesh::Location;

use super::discretization::Discretization;
use crate::{Error, Material, Matrix};

impl<const D: usize> Discretization<D> {
    /// The elements that share a point, with weights that sum to one.
    ///
    /// On an interface only one region is kept: the one asked for, or else the lowest-numbered solid.
    /// On a jump inside a region it is the solid side, and then the upper one.
    pub fn locate(&self, position: [f64; D], region: Option<u32>) -> Result<Vec<Location>, Error> {
        let mut locations = self.mesh.locate(position);
        // On the wall of the model, the layer's side is not physical.
        let in_model = |at: &Location| self.stretch(at.element).is_none();
        if locations.iter().any(in_model) {
            locations.retain(in_model);
        }
        let preference = |at: &Location| {
            (
                self.material(at.element).is_fluid(),
                self.mesh.region(at.element),
            )
        };
        let side = region.or_else(|| {
            locations
                .iter()
                .map(preference)
                .min()
                .map(|(_, region)| region)
        });
        locations.retain(|at| Some(self.mesh.region(at.element)) == side);
        self.keep_one_side(&mut locations);
        let total: f64 = locations.iter().map(|at| at.weight).sum();
        locations.iter_mut().for_each(|at| at.weight /= total);
        if locations.is_empty() {
            Err(Error::Outside {
                position: position.to_vec(),
                region,
            })
        } else {
            Ok(locations)
        }
    }

    /// A mean over two materials is the field of neither.
    fn keep_one_side(&self, locations: &mut Vec<Location>) {
        /// Materials that differ by less than this share are the same.
        const JUMP: f64 = 1e-2;
        let number = |at: &Location| self.materials.number(at.element);
        if locations
            .iter()
            .all(|at| number(at) == number(&locations[0]))
        {
            return;
        }
        let just_inside = |at: &Location| {
            let point = std::array::from_fn(|i| {
                if i > D {
                    0.0
                } else {
                    0.9999 * at.barycentric[i] + 1e-4 / (D + 1) as f64
                }
            });
            self.material_at(at.element, &point)
        };
        let mut sides: Vec<_> = locations
            .drain(..)
            .map(|at| (just_inside(&at), at))
            .collect();
        let rank = |(material, at): &(Material, Location)| {
            (
                !material.is_fluid(),
                self.mesh.simplex(at.element).centroid()[D - 1],
            )
        };
        let chosen = sides
            .iter()
            .reduce(|best, side| if rank(side) > rank(best) { side } else { best });
        let chosen = chosen.expect("two materials meet here").0.clone();
        let close = |a: &Matrix, b: &Matrix| {
            let near = |i: usize, j: usize| {
                (a[(i, j)] - b[(i, j)]).abs() <= JUMP * (b[(i, i)] * b[(j, j)]).abs().sqrt()
            };
            (0..b.rows()).all(|i| (0..=i).all(|j| near(i, j)))
        };
        sides.retain(|(material, _)| {
            close(&material.elastic_stiffness(), &chosen.elastic_stiffness())
                && close(material.density(), chosen.density())
        });
        locations.extend(sides.into_iter().map(|(_, at)| at));
    }
}
