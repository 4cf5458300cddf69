//! Which material fills which region, checked in the model's dimension.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::{Arc, OnceLock};

use dg_core::Medium;
use physics_viscoelastic::{Material, Viscoelastic};

use crate::error::Key;
use crate::material::{LoadedMaterial, MaterialTable};
use crate::spatial::{embed, project};
use crate::tags::Tags;
use crate::units::{rounded, show, show_point};
use crate::{Context, InputError, Point};

/// One `[[material]]`, resolved.
pub(crate) struct Filling<const D: usize> {
    pub regions: Vec<u32>,
    pub loaded: LoadedMaterial,
    /// The material everywhere, or at one point if it varies.
    pub sample: Material,
    pub physics: Viscoelastic<D>,
    key: Key,
    /// Beyond these, in an absorbing layer, the material continues straight outwards.
    bounds: (Point, Point),
}

pub(crate) struct Materials<const D: usize> {
    pub fillings: Vec<Arc<Filling<D>>>,
    by_region: BTreeMap<u32, usize>,
    /// The first fault that the solver met while sampling, where it can return no error itself.
    fault: Arc<OnceLock<InputError>>,
}

impl<const D: usize> Filling<D> {
    fn new(
        regions: Vec<u32>,
        loaded: LoadedMaterial,
        context: &Context<'_>,
    ) -> Result<Self, InputError> {
        let (sample, physics) = match loaded.material.as_uniform() {
            Some(material) => (
                material.clone(),
                Viscoelastic::new(material).map_err(|error| context.blame(error.into()))?,
            ),
            None => {
                // Any good point will do: a grid need not be admissible outside its own region.
                let (min, max) = context.bounds();
                let along =
                    |t: f64| project::<D>(std::array::from_fn(|i| min[i] + t * (max[i] - min[i])));
                let at = |t| evaluate(&loaded, along(t), context.key());
                at(0.5).or_else(|error| {
                    (0..=256)
                        .find_map(|i| at(f64::from(i) / 256.0).ok())
                        .ok_or(error)
                })?
            }
        };
        let filling = Self {
            regions,
            loaded,
            sample,
            physics,
            key: context.key().clone(),
            bounds: context.bounds(),
        };
        filling.warn(context);
        Ok(filling)
    }

    /// The nearest point of the model.
    pub fn within(&self, position: [f64; D]) -> [f64; D] {
        let [min, max]: [[f64; D]; 2] = [self.bounds.0, self.bounds.1].map(project);
        std::array::from_fn(|axis| position[axis].clamp(min[axis], max[axis]))
    }

    pub fn varies(&self) -> bool {
        self.loaded.material.as_uniform().is_none()
    }

    /// The material at a point, refused if it is inadmissible there.
    pub fn at(&self, position: [f64; D]) -> Result<Material, InputError> {
        if self.varies() {
            evaluate(&self.loaded, self.within(position), &self.key).map(|(material, _)| material)
        } else {
            Ok(self.sample.clone())
        }
    }

    fn warn(&self, context: &Context<'_>) {
        let stiffness = self.sample.unrelaxed();
        if D == 2
            && let Some((i, j, value)) = stiffness.out_of_plane_coupling()
        {
            context.warn(format_args!(
                "c{}{} = {} in the model's axes couples to motion along y, which a 2D model leaves out; a 3D model keeps it",
                i + 1,
                j + 1,
                show(value, "Pa")
            ));
        }
        // The slowest soils, foams and gases are still well above both limits.
        let (density, vp) = (
            self.sample.density(),
            (stiffness[(2, 2)] / self.sample.density()).sqrt(),
        );
        if vp < 20.0 {
            context.warn(format_args!(
                "P waves travel at {} m/s, which looks like km/s or GPa read as m/s or Pa; a bare number is SI, so write \"3.2 km/s\" or \"25 GPa\"",
                rounded(vp)
            ));
        } else if density < 25.0 && vp > 1400.0 {
            context.warn(format_args!(
                "a density of {0} kg/m3 looks like g/cm3; a bare number is SI, so write \"{0} g/cm3\"",
                rounded(density)
            ));
        }
    }
}

fn evaluate<const D: usize>(
    loaded: &LoadedMaterial,
    position: [f64; D],
    key: &Key,
) -> Result<(Material, Viscoelastic<D>), InputError> {
    let restrict = if loaded.azimuth_varies {
        Viscoelastic::varying_in_azimuth
    } else {
        Viscoelastic::varying
    };
    let both = loaded.material.at(embed(position)).and_then(|material| {
        let physics = restrict(&material)?;
        Ok((material, physics))
    });
    both.map_err(|error| {
        error
            .prefixed(format_args!("at {}, ", show_point(&position)))
            .or_key(key)
    })
}

/// The table that fills each region.
fn assign(
    tables: &[MaterialTable],
    regions: &Tags,
    context: &Context<'_>,
) -> Result<BTreeMap<u32, usize>, InputError> {
    let (mut by_region, mut elsewhere) = (BTreeMap::new(), None);
    for (index, table) in tables.iter().enumerate() {
        let context = context.at(index).at("region");
        let Some(names) = &table.region else {
            if let Some(other) = elsewhere.replace(index) {
                let error = context.error(format!(
                    "neither this material nor material.{other} names a region"
                ));
                return Err(error.with_remedy(
                    "add region = ... to one; only one material can fill the regions that are left",
                ));
            }
            continue;
        };
        for name in names {
            for region in regions.find(name, "region", &context)? {
                if let Some(other) = by_region
                    .insert(region, index)
                    .filter(|&other| other != index)
                {
                    let error = context.error(format!(
                        "region {} already has material.{other}",
                        regions.describe(region)
                    ));
                    return Err(error.with_remedy("give each region one material"));
                }
            }
        }
    }
    for &region in &regions.numbers {
        if let Entry::Vacant(unfilled) = by_region.entry(region) {
            let remedy = format!(
                "add a [[material]] with region = {region}, or one without region for all that are left"
            );
            let missing = || {
                context
                    .error(format!(
                        "region {} has no material",
                        regions.describe(region)
                    ))
                    .with_remedy(remedy)
            };
            unfilled.insert(elsewhere.ok_or_else(missing)?);
        }
    }
    Ok(by_region)
}

impl<const D: usize> Materials<D> {
    pub fn load(
        tables: &[MaterialTable],
        regions: &Tags,
        context: &Context<'_>,
    ) -> Result<Self, InputError> {
        let by_region = assign(tables, regions, context)?;
        let mut fillings = Vec::new();
        for (index, table) in tables.iter().enumerate() {
            let context = context.at(index);
            let filled: Vec<u32> = by_region
                .iter()
                .filter(|entry| *entry.1 == index)
                .map(|entry| *entry.0)
                .collect();
            if filled.is_empty() {
                context.warn(
                    "this material fills no region; mesh.interfaces divides a box into regions",
                );
            }
            fillings.push(Arc::new(Filling::new(
                filled,
                table.load(&context)?,
                &context,
            )?));
        }
        Ok(Self {
            fillings,
            by_region,
            fault: Arc::default(),
        })
    }

    pub fn of_region(&self, region: u32) -> Option<&Filling<D>> {
        self.by_region
            .get(&region)
            .map(|&index| &*self.fillings[index])
    }

    /// The materials for the solver. Call [`check_samples`](Self::check_samples) once it has sampled them.
    pub fn medium(&self) -> Medium<D, Viscoelastic<D>> {
        self.by_region
            .iter()
            .fold(Medium::new(), |medium, (&region, &index)| {
                let (filling, fault) = (Arc::clone(&self.fillings[index]), Arc::clone(&self.fault));
                if !filling.varies() {
                    return medium.with_region(region, filling.physics.clone());
                }
                medium.with_varying_region(region, move |position| {
                    match evaluate(&filling.loaded, filling.within(position), &filling.key) {
                        Ok((_, physics)) => physics,
                        Err(error) => {
                            fault.get_or_init(|| error);
                            filling.physics.clone()
                        }
                    }
                })
            })
    }

    /// Fails if any point that the solver has sampled was inadmissible.
    pub fn check_samples(&self) -> Result<(), InputError> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}
