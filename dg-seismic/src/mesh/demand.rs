//! The size that each element of a mesh should have, and why.

use dg_mesh::{Mesh, Neighbor};
use rayon::prelude::*;

use super::residual::Residual;
use super::resolution::{GUIDED_FREQUENCY, TOO_LARGE, WET, size};
use super::sizing::Sizing;
use crate::diagnostics::Error;
use crate::material::guided::{Speeds, Stack};
use crate::material::regions::RegionMaterial;
use crate::spatial::embed;

/// This share of an element's material may be slower than the speed that sets its size.
const SLOWER_SHARE: f64 = 0.15;

/// What one element's material and faces ask for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    /// Its present size.
    pub size: f64,
    /// The size for its body waves, and the speed of the slowest.
    pub body: f64,
    pub speed: f64,
    /// The size for a wave along one of its faces, if that is smaller than it has, and that wave's speed.
    pub guided: Option<(f64, f64)>,
    /// The share by which its speeds depart from a polynomial of its order, in the root mean square.
    pub roughness: f64,
    /// The error that this causes, over that which is allowed.
    pub rough_error: f64,
    /// Whether it holds both fluid and solid, whose slip no polynomial follows.
    pub is_mixed: bool,
    least_share: f64,
}

impl Demand {
    /// The size for all its waves.
    pub fn for_waves(&self) -> f64 {
        self.guided.map_or(self.body, |own| own.0.min(self.body))
    }

    /// The size at which an error that is so many times too large, and goes as the size squared, would be allowed.
    pub fn for_error(&self, error: f64) -> f64 {
        (self.size / error.sqrt()).max(self.least_share * self.body)
    }

    pub fn wanted(&self) -> f64 {
        self.for_waves().min(self.for_error(self.rough_error))
    }

    pub fn exceeds(&self, wanted: f64) -> bool {
        self.size > TOO_LARGE * wanted
    }
}

impl<const D: usize> Sizing<'_, D> {
    /// Whether an element is not in the padding beside the model, whose cells are wider on purpose.
    pub(super) fn is_in_model(&self, mesh: &Mesh<D>, element: usize) -> bool {
        let (centroid, (min, max)) = (mesh.simplex(element).centroid(), self.bounds);
        (0..D).all(|axis| (min[axis]..=max[axis]).contains(&centroid[axis]))
    }

    pub(super) fn demands(&self, mesh: &Mesh<D>, elements: &[usize]) -> Result<Vec<Demand>, Error> {
        let demand = |&element: &usize| self.demand(mesh, element);
        let in_parallel = elements.par_iter().with_min_len(64).map(demand);
        // Again in order, so that the error does not depend on the threads.
        (in_parallel.collect::<Result<_, _>>()).or_else(|_| elements.iter().map(demand).collect())
    }

    fn demand(&self, mesh: &Mesh<D>, element: usize) -> Result<Demand, Error> {
        let (simplex, region) = (mesh.simplex(element), mesh.region(element));
        let (material, own) = (self.material(region)?, size(simplex.corners()));
        let (slow_point, roughness, is_mixed) = match material.varies() {
            true => self.survey(material, mesh, element),
            false => (simplex.centroid(), 0.0, false),
        };
        let speed = self.speed(region, mesh.middle(element), slow_point)?;
        let wavelength = speed / self.highest_frequency;

        let along = |face: usize| {
            let corners: [_; D] =
                std::array::from_fn(|i| simplex.corners()[i + usize::from(i >= face)]);
            let resolved =
                size(&corners).min(own) * self.highest_frequency / self.resolution.guided;
            let stack = self.stack(mesh, element, face, wavelength / GUIDED_FREQUENCY)?;
            let is_wet = stack.plates.iter().any(|own| own.1.is_fluid());
            let resolved = resolved / if is_wet { WET } else { 1.0 };
            let speed = stack.slowest(GUIDED_FREQUENCY * self.highest_frequency, resolved)?;
            Some((own * speed / resolved, speed))
        };
        let guided = (0..=D).filter_map(along).min_by(|a, b| a.0.total_cmp(&b.0));
        let spacing = own / (self.settings.order + 1) as f64 / wavelength;
        Ok(Demand {
            size: own,
            body: self.resolution.body * wavelength,
            speed,
            guided,
            roughness,
            rough_error: roughness * spacing / self.resolution.roughness,
            is_mixed,
            least_share: self.resolution.least_share,
        })
    }

    fn speeds_within(&self, mesh: &Mesh<D>, element: usize, point: [f64; D]) -> Option<Speeds> {
        (self.speeds(mesh.region(element), mesh.middle(element), point)).ok()
    }

    /// What lies within a wavelength across a solid's face, if that is free or wet. Only those guide slow waves.
    fn stack(&self, mesh: &Mesh<D>, element: usize, face: usize, reach: f64) -> Option<Stack> {
        let is_fluid = |element: usize| {
            (self.speeds_within(mesh, element, mesh.middle(element))).map(|own| own.is_fluid())
        };
        let mut stack = Stack::default();
        match mesh.neighbor(element, face) {
            Neighbor::Boundary(tag) if self.is_free(tag) && !is_fluid(element)? => {
                stack.free[0] = true;
            }
            Neighbor::Element {
                element: other,
                face,
            } if self.may_differ(mesh, element, other)
                && is_fluid(other)?
                && !is_fluid(element)? =>
            {
                stack.free[0] = self.walk(mesh, other, face, reach, &mut stack.plates);
                stack.plates.reverse();
            }
            _ => return None,
        }
        stack.free[1] = self.walk(mesh, element, face, reach, &mut stack.plates);
        Some(stack)
    }

    fn may_differ(&self, mesh: &Mesh<D>, a: usize, b: usize) -> bool {
        mesh.region(a) != mesh.region(b) || !self.materials.jumps(mesh.region(a)).is_empty()
    }

    /// Adds what lies straight inwards from a face's middle, and tells whether that ends at a free boundary.
    fn walk(
        &self,
        mesh: &Mesh<D>,
        mut element: usize,
        face: usize,
        mut left: f64,
        plates: &mut Vec<(f64, Speeds)>,
    ) -> bool {
        let inward = mesh.simplex(element).outward_normal(face).map(|x| -x);
        // A little off the middle, so as to miss the vertices of a lattice.
        let mut at: [f64; 4] = std::array::from_fn(|i| f64::from(i != face && i <= D) / D as f64);
        (at[(face + 1) % (D + 1)], at[(face + 2) % (D + 1)]) = (1.03 / D as f64, 0.97 / D as f64);
        let least = 1e-6 * left;
        for _ in 0..200 {
            let simplex = mesh.simplex(element);
            let rates = (simplex.barycentric_gradients())
                .map(|own| (0..D).map(|i| own[i] * inward[i]).sum::<f64>());
            let exits = (0..=D).filter(|&k| rates[k] < 0.0);
            let exits = exits.map(|k| ((-at[k] / rates[k]).max(0.0), k));
            let Some((length, exit)) = exits.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            let along = |distance: f64| std::array::from_fn(|k| at[k] + distance * rates[k]);
            let halfway = mesh.point(element, &along(length.min(left) / 2.0));
            match (
                self.speeds_within(mesh, element, halfway),
                plates.last_mut(),
            ) {
                (Some(own), Some(last)) if own == last.1 => last.0 += length.min(left),
                (Some(own), _) if length > least => plates.push((length.min(left), own)),
                _ => {}
            }
            left -= length;
            let (next, entry) = match mesh.neighbor(element, exit) {
                _ if left <= 0.0 => break,
                Neighbor::Boundary(tag) => return self.is_free(tag),
                Neighbor::Element { element, face } => (element, face),
            };
            let end: [f64; 4] = along(length);
            (element, at) = (next, [0.0; 4]);
            (0..D).for_each(|i| at[i + usize::from(i >= entry)] = end[i + usize::from(i >= exit)]);
        }
        false
    }

    /// One of an element's slowest points, the roughness of its speeds and density, and whether it is partly fluid.
    fn survey(
        &self,
        material: &RegionMaterial<D>,
        mesh: &Mesh<D>,
        element: usize,
    ) -> ([f64; D], f64, bool) {
        /// Keeps the logarithm of a shear modulus finite in a fluid.
        const LEAST_SHEAR: f64 = 1e-3;
        let fit = (self.fit).get_or_init(|| Residual::new(D, self.settings.order));
        let (region, centre) = (mesh.region(element), mesh.middle(element));
        let (mut logarithms, mut squares) = ([const { Vec::new() }; 4], Vec::new());
        let mut solids = 0;
        for point in &fit.points {
            let point = material.within(mesh.point(element, point));
            let point = self.materials.on_side_of(region, centre, point);
            // The solver refuses a bad sample, and names it.
            let Ok(rock) = material.loaded.rock.at(embed(point)) else {
                return (centre, 0.0, false);
            };
            let [c11, c33, c55] = [0, 2, 4].map(|i| rock.stiffness[(i, i)]);
            let values = [rock.density, c11, c33, c55 + LEAST_SHEAR * c33];
            (logarithms.iter_mut().zip(values)).for_each(|(all, own)| all.push(own.ln() / 2.0));
            solids += usize::from(c55 > 0.0);
            squares.push((if c55 > 0.0 { c55 } else { c33 } / rock.density, point));
        }
        let place = (SLOWER_SHARE * squares.len() as f64) as usize;
        let (_, slow, _) = squares.select_nth_unstable_by(place, |a, b| a.0.total_cmp(&b.0));
        let roughness = logarithms.into_iter().map(|values| fit.of(values));
        (
            slow.1,
            roughness.fold(0.0, f64::max),
            (1..fit.points.len()).contains(&solids),
        )
    }
}
