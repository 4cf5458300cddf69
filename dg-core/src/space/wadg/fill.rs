//! Samples a medium on a mesh.

use std::collections::{BTreeMap, HashMap};

use dg_mesh::Mesh;
use rayon::prelude::*;

use super::sample;
use super::sample::Given;
use super::survey::{Surveyed, survey};
use crate::physics::medium::{Filling, Function};
use crate::physics::variation::Sample;
use crate::{Error, Material, Medium, Quadrature, SymmetricHyperbolic};

/// Elements that are sampled before their results are merged, which bounds the memory on the way.
const BATCH: usize = 2048;

/// The regions whose material is a function of position.
pub(crate) struct Regions<const D: usize> {
    rule: Quadrature,
    face_rule: Quadrature,
    regions: BTreeMap<u32, Region<D>>,
}

struct Region<const D: usize> {
    function: Box<Function<D, Given>>,
    /// The material of one point, whose shape all others must have.
    pattern: Material,
}

/// The distinct materials of a mesh, and each element's number among them.
pub(crate) struct Materials<const D: usize> {
    pub list: Vec<Material>,
    pub numbers: Vec<u32>,
    pub wadg: Regions<D>,
}

/// Checks a medium on a mesh, and samples it where it varies.
pub(crate) fn fill<const D: usize, P: SymmetricHyperbolic<D>>(
    mesh: &Mesh<D>,
    medium: &Medium<D, P>,
    order: usize,
) -> Result<Materials<D>, Error> {
    let rule = Quadrature::new(D, 2 * order + 1);
    let (mut materials, mut constant, mut regions) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
    let (mut numbers, mut sampled) = (vec![0; mesh.element_count()], Vec::new());
    for element in 0..mesh.element_count() {
        let region = mesh.region(element);
        if !constant.contains_key(&region) && !regions.contains_key(&region) {
            let checked = |physics: &P, position: [f64; D]| {
                Material::new(physics).map_err(|cause| Error::Material {
                    region,
                    position: position.to_vec(),
                    cause,
                })
            };
            match medium.filling(region).ok_or(Error::NoMaterial { region })? {
                Filling::Constant(physics) => {
                    constant.insert(region, materials.len() as u32);
                    materials.push(checked(physics, mesh.simplex(element).centroid())?);
                }
                Filling::Varying(physics) => {
                    let position = mesh.point(element, &rule.points()[0]);
                    let (pattern, physics) = (
                        checked(&physics(position, mesh.middle(element)), position)?,
                        physics.clone(),
                    );
                    let function = Box::new(move |at, middle| Given::new(&physics(at, middle)));
                    regions.insert(region, Region { function, pattern });
                }
            }
        }
        match constant.get(&region) {
            Some(&number) => numbers[element] = number,
            None => sampled.push(element),
        }
    }
    let mut filled = Materials {
        list: materials,
        numbers,
        wadg: Regions {
            rule,
            face_rule: Quadrature::new(D - 1, 2 * order + 1),
            regions,
        },
    };
    filled.sample(mesh, &sampled)?;
    Ok(filled)
}

impl<const D: usize> Materials<D> {
    /// One constant material for each element.
    pub fn given(list: Vec<Material>) -> Self {
        let wadg = Regions {
            rule: Quadrature::new(D, 1),
            face_rule: Quadrature::new(D - 1, 1),
            regions: BTreeMap::new(),
        };
        Self {
            numbers: (0..list.len() as u32).collect(),
            wadg,
            list,
        }
    }

    pub fn number(&self, element: usize) -> u32 {
        self.numbers[element]
    }

    fn sample(&mut self, mesh: &Mesh<D>, elements: &[usize]) -> Result<(), Error> {
        let mut uniform = HashMap::new();
        for batch in elements.chunks(BATCH) {
            let surveyed: Vec<_> = batch
                .par_iter()
                .map(|&element| self.wadg.survey(mesh, element))
                .collect();
            for (&element, surveyed) in batch.iter().zip(surveyed) {
                let next = self.list.len() as u32;
                let (number, mut material) = match surveyed? {
                    Surveyed::Uniform(key, material) => {
                        (*uniform.entry(key).or_insert(next), material)
                    }
                    Surveyed::Varying(material) => (next, material),
                };
                self.numbers[element] = number;
                if number == next {
                    if let Some(last) = self.list.last() {
                        material.share_losses(last);
                    }
                    self.list.push(material);
                }
            }
        }
        Ok(())
    }
}

impl<const D: usize> Regions<D> {
    /// The rule at whose points the material is sampled. None lies on a face, where it may jump.
    pub fn rule(&self) -> &Quadrature {
        &self.rule
    }

    /// The rule of the same degree on a face.
    pub fn face_rule(&self) -> &Quadrature {
        &self.face_rule
    }

    pub fn contains(&self, region: u32) -> bool {
        self.regions.contains_key(&region)
    }

    /// The material at the rule's points, in an element of one of these regions.
    pub fn samples(&self, mesh: &Mesh<D>, element: usize) -> impl Iterator<Item = Sample> {
        let (region, middle) = (&self.regions[&mesh.region(element)], mesh.middle(element));
        let sample =
            move |point| (region.function)(mesh.point(element, point), middle).into_sample();
        self.rule.points().iter().map(sample)
    }

    /// The material at a point of an element of one of these regions, if it is admissible there.
    pub fn at(&self, mesh: &Mesh<D>, element: usize, barycentric: &[f64; 4]) -> Option<Material> {
        // A point on a face takes this element's side of a jump.
        const INWARD: f64 = 1e-9;
        let point = barycentric.map(|share| share + INWARD * (1.0 / (D + 1) as f64 - share));
        let region = self.regions.get(&mesh.region(element))?;
        let given = (region.function)(mesh.point(element, &point), mesh.middle(element));
        let sample = sample::Inspector::new(&region.pattern).admit(given).ok()?;
        Some(region.pattern.with_sample(sample))
    }

    fn survey(&self, mesh: &Mesh<D>, element: usize) -> Result<Surveyed, Error> {
        let (number, simplex) = (mesh.region(element), mesh.simplex(element));
        let (region, middle) = (&self.regions[&number], mesh.middle(element));
        let normals: Vec<_> = (0..=D)
            .map(|face| simplex.outward_normal(face).to_vec())
            .collect();
        let given = |point: &[f64; 4]| (region.function)(mesh.point(element, point), middle);
        survey(&region.pattern, &self.rule, &normals, &given).map_err(|(point, cause)| {
            Error::Material {
                region: number,
                position: mesh.point(element, &point).to_vec(),
                cause,
            }
        })
    }
}
