//! Which material fills which region, checked in the model's dimension.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use dg_core::Medium;
use physics_elastic::Rotation;
use physics_viscoelastic::{Material, Viscoelastic};

use super::averaged::averaged;
use super::grid::Grid;
use super::jumps::{Jump, Scan};
use super::property::NamedGrid;
use super::rock::Rock;
use crate::diagnostics::text::{rounded, show, show_point};
use crate::diagnostics::{Error, Log, Subject};
use crate::scope::Scope;
use crate::spatial::{Point, Spatial, embed, project};

/// What is learnt of a material while it is loaded, besides its values.
#[derive(Default)]
#[doc(hidden)]
pub struct MaterialTraits {
    pub grids: Vec<NamedGrid>,
    /// The z of each jump, from the top down.
    pub discontinuities: Vec<f64>,
    /// Where the speeds that the user gave hold, if not at infinite frequency.
    pub reference_frequency: Option<f64>,
    pub(crate) scan: Scan,
    /// The rock as it was given, if it has been averaged.
    given: Option<Spatial<Rock>>,
}

impl MaterialTraits {
    /// Looks at the rock's own grids, which must be the only ones loaded so far, and gives the rock that the waves feel.
    ///
    /// Fine layers that are `tilted` would be turned with the rock, so they are not averaged.
    pub fn felt(
        &mut self,
        rock: Spatial<Rock>,
        tilted: bool,
        scope: &Scope,
        log: &Log,
    ) -> Spatial<Rock> {
        let counts = |grid: &&Grid| {
            let [x, y, z] = grid
                .window(scope.bounds.0, scope.bounds.1)
                .map(Iterator::count);
            (z, x * y)
        };
        let Some(finest) = self
            .grids
            .iter()
            .map(|named| &named.grid)
            .max_by_key(counts)
        else {
            return rock;
        };
        self.scan = Scan::new(&rock, finest, scope.bounds);
        let Some((felt, side)) = (!tilted)
            .then(|| averaged(&rock, finest, &self.scan, scope))
            .flatten()
        else {
            return rock;
        };
        log.note(format_args!(
            "the grid is far finer than the waves, so it is averaged as fine layers are, over {}",
            show(side, "m")
        ));
        self.given = Some(rock);
        felt
    }
}

/// A material in the model's axes.
#[doc(hidden)]
pub struct LoadedMaterial {
    material: Spatial<Material>,
    /// Before attenuation and tilt, which makes it far cheaper to sample.
    pub(crate) rock: Spatial<Rock>,
    azimuth_varies: bool,
    pub traits: MaterialTraits,
}

impl LoadedMaterial {
    /// Turns a material from its own axes by a tilt and an azimuth, in degrees.
    pub fn new(
        rock: Spatial<Rock>,
        material: Spatial<Material>,
        angles: [Spatial<f64>; 2],
        traits: MaterialTraits,
    ) -> Result<Self, Error> {
        let azimuth_varies = angles[1].as_uniform().is_none();
        let angles = Spatial::all(angles);
        let material = if angles.as_uniform() == Some(&[0.0; 2]) {
            material
        } else {
            material.zip(angles).map(|(material, [tilt, azimuth])| {
                Ok(material.oriented(Rotation::from_degrees(tilt, azimuth)))
            })?
        };
        Ok(Self {
            material,
            rock,
            azimuth_varies,
            traits,
        })
    }

    /// The rock before it was averaged.
    pub(crate) fn given_rock(&self) -> &Spatial<Rock> {
        self.traits.given.as_ref().unwrap_or(&self.rock)
    }
}

/// A material, and the regions that it fills.
#[doc(hidden)]
pub struct RegionMaterial<const D: usize> {
    pub regions: Vec<u32>,
    pub loaded: LoadedMaterial,
    /// The material everywhere, or at one point if it varies.
    pub sample: Material,
    pub physics: Viscoelastic<D>,
    subject: Subject,
    /// Beyond these, in an absorbing layer, the material continues straight outwards.
    bounds: (Point, Point),
}

#[doc(hidden)]
pub struct Materials<const D: usize> {
    pub all: Vec<Arc<RegionMaterial<D>>>,
    by_region: BTreeMap<u32, usize>,
    /// By region, the jumps in its grids that the mesh follows.
    followed: OnceLock<BTreeMap<u32, Vec<Jump>>>,
    /// The first failure that the solver met while sampling, where it can return no error itself.
    failure: Arc<OnceLock<Error>>,
}

impl<const D: usize> RegionMaterial<D> {
    fn new(
        regions: Vec<u32>,
        loaded: LoadedMaterial,
        bounds: (Point, Point),
        log: &Log,
    ) -> Result<Self, Error> {
        let (sample, physics) = match loaded.material.as_uniform() {
            Some(material) => (
                material.clone(),
                Viscoelastic::new(material).map_err(|error| log.blame(error.into()))?,
            ),
            None => {
                // Any good point will do: a grid need not be admissible outside its own region.
                let (min, max) = bounds;
                let along =
                    |t: f64| project::<D>(std::array::from_fn(|i| min[i] + t * (max[i] - min[i])));
                let at = |t| evaluate(&loaded, along(t), log.subject());
                at(0.5).or_else(|error| {
                    (0..=256)
                        .find_map(|i| at(f64::from(i) / 256.0).ok())
                        .ok_or(error)
                })?
            }
        };
        let material = Self {
            regions,
            loaded,
            sample,
            physics,
            subject: log.subject().clone(),
            bounds,
        };
        material.warn(log);
        Ok(material)
    }

    /// The nearest point of the model.
    pub fn within(&self, position: [f64; D]) -> [f64; D] {
        let [min, max]: [[f64; D]; 2] = [self.bounds.0, self.bounds.1].map(project);
        std::array::from_fn(|axis| position[axis].clamp(min[axis], max[axis]))
    }

    fn on_side_of(&self, jumps: &[Jump], centre: [f64; D], point: [f64; D]) -> [f64; D] {
        let [centre, point] = [centre, point].map(|own| embed(self.within(own)));
        project((jumps.iter()).fold(point, |point, jump| jump.on_side_of(centre, point)))
    }

    pub fn varies(&self) -> bool {
        self.loaded.material.as_uniform().is_none()
    }

    /// The material at a point, refused if it is inadmissible there.
    pub fn at(&self, position: [f64; D]) -> Result<Material, Error> {
        if self.varies() {
            evaluate(&self.loaded, self.within(position), &self.subject)
                .map(|(material, _)| material)
        } else {
            Ok(self.sample.clone())
        }
    }

    fn warn(&self, log: &Log) {
        let stiffness = self.sample.unrelaxed();
        if D == 2
            && let Some((i, j, value)) = stiffness.out_of_plane_coupling()
        {
            log.warn(format_args!(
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
            log.warn(format_args!(
                "P waves travel at {} m/s, which looks like km/s or GPa read as m/s or Pa; a bare number is SI, so write \"3.2 km/s\" or \"25 GPa\"",
                rounded(vp)
            ));
        } else if density < 25.0 && vp > 1400.0 {
            log.warn(format_args!(
                "a density of {0} kg/m3 looks like g/cm3; a bare number is SI, so write \"{0} g/cm3\"",
                rounded(density)
            ));
        }
    }
}

fn evaluate<const D: usize>(
    loaded: &LoadedMaterial,
    position: [f64; D],
    subject: &Subject,
) -> Result<(Material, Viscoelastic<D>), Error> {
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
            .or_subject(subject)
    })
}

impl<const D: usize> Materials<D> {
    /// `by_region` gives each region the index of its material, of which there are `count`.
    pub fn load(
        by_region: BTreeMap<u32, usize>,
        count: usize,
        load: impl Fn(usize) -> Result<LoadedMaterial, Error>,
        scope: &Scope,
        log: &Log,
    ) -> Result<Self, Error> {
        let mut all = Vec::new();
        for index in 0..count {
            let log = log.at(index);
            let own = by_region.iter().filter(|entry| *entry.1 == index);
            let regions: Vec<u32> = own.map(|entry| *entry.0).collect();
            if regions.is_empty() {
                log.warn(
                    "this material fills no region; mesh.interfaces divides a box into regions",
                );
            }
            all.push(Arc::new(RegionMaterial::new(
                regions,
                load(index)?,
                scope.bounds,
                &log,
            )?));
        }
        Ok(Self {
            all,
            by_region,
            followed: OnceLock::new(),
            failure: Arc::default(),
        })
    }

    pub fn of_region(&self, region: u32) -> Option<&RegionMaterial<D>> {
        self.by_region.get(&region).map(|&index| &*self.all[index])
    }

    /// From now on, each element's material keeps to its side of these jumps.
    pub(crate) fn follow(&self, jumps: BTreeMap<u32, Vec<Jump>>) {
        self.followed.get_or_init(|| jumps);
    }

    pub(crate) fn jumps(&self, region: u32) -> &[Jump] {
        let own = self.followed.get().and_then(|all| all.get(&region));
        own.map_or(&[], Vec::as_slice)
    }

    /// Where to sample a region's material for a point of the element that has this `centre`.
    pub(crate) fn on_side_of(&self, region: u32, centre: [f64; D], point: [f64; D]) -> [f64; D] {
        let Some(material) = self.of_region(region) else {
            return point;
        };
        material.on_side_of(self.jumps(region), centre, point)
    }

    /// The materials for the solver. Call [`check_samples`](Self::check_samples) once it has sampled them.
    pub fn medium(&self) -> Medium<D, Viscoelastic<D>> {
        self.by_region
            .iter()
            .fold(Medium::new(), |medium, (&region, &index)| {
                let (material, failure) = (Arc::clone(&self.all[index]), Arc::clone(&self.failure));
                if !material.varies() {
                    return medium.with_region(region, material.physics.clone());
                }
                let jumps = self.jumps(region).to_vec();
                medium.with_piecewise_region(region, move |position, middle| {
                    match evaluate(
                        &material.loaded,
                        material.on_side_of(&jumps, middle, position),
                        &material.subject,
                    ) {
                        Ok((_, physics)) => physics,
                        Err(error) => {
                            failure.get_or_init(|| error);
                            material.physics.clone()
                        }
                    }
                })
            })
    }

    /// Fails if any point that the solver has sampled was inadmissible.
    pub fn check_samples(&self) -> Result<(), Error> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }
}
