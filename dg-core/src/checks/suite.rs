//! All the checks in one call.

use std::array;

use dg_time::LowStorage;

use super::energy::Face;
use super::failure::{Counterexample, Failure};
use super::random;
use super::random::BOUNDARIES;
use super::units::Rescaled;
use crate::{
    AbsorbingLayer, Boundary, Discretization, Flux, Material, NodalSpace, Penalty, Solver,
    SymmetricHyperbolic, Upwind,
};

type Loss = Box<dyn Fn(&Face) -> f64>;

struct FluxCase<const D: usize> {
    name: String,
    apply: Box<dyn Fn(Discretization<D>) -> Discretization<D>>,
    loss: Option<Loss>,
    /// Whether it damps jumps, which gains half an order of accuracy or more.
    damps: bool,
}

/// Runs every check on your materials, with each flux and each boundary.
#[must_use]
pub struct Checks<const D: usize> {
    fluxes: Vec<FluxCase<D>>,
    /// Whether the fluxes claim to serve in any units.
    any_units: bool,
    #[cfg(feature = "proptest")]
    pub(super) cases: u32,
}

impl<const D: usize> Default for Checks<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const D: usize> Checks<D> {
    /// Checks with the upwind flux, a penalty flux and the central flux.
    pub fn new() -> Self {
        let penalty = FluxCase::new(
            "the penalty flux",
            Penalty::split(0.5, 0.8),
            Some(Box::new(|face| face.penalty_loss(0.5, 0.8))),
        );
        let central = FluxCase::new(
            "the central flux",
            Penalty::new(0.0),
            Some(Box::new(|face| face.penalty_loss(0.0, 0.0))),
        );
        let upwind = FluxCase::new(
            "the upwind flux",
            Upwind,
            Some(Box::new(|face| face.upwind_loss())),
        );
        let central = FluxCase {
            damps: false,
            ..central
        };
        Self {
            any_units: true,
            ..Self::with_fluxes(vec![upwind, penalty, central])
        }
    }

    /// Checks with a flux of your own, which should damp jumps. The energy identity needs a theorem to
    /// compare with, so it is left out; [`dissipation`](super::dissipation) is not. A flux that is meant
    /// for any physics should also pass [`unit_independence`](super::unit_independence).
    pub fn of_flux<F: Flux + Clone>(flux: F) -> Self {
        Self::with_fluxes(vec![FluxCase::new(std::any::type_name::<F>(), flux, None)])
    }

    /// As [`of_flux`](Self::of_flux), with the `loss` for its [energy identity](super::energy_identity).
    pub fn of_flux_with_loss<F: Flux + Clone>(
        flux: F,
        loss: impl Fn(&Face) -> f64 + 'static,
    ) -> Self {
        Self::with_fluxes(vec![FluxCase::new(
            std::any::type_name::<F>(),
            flux,
            Some(Box::new(loss)),
        )])
    }

    fn with_fluxes(fluxes: Vec<FluxCase<D>>) -> Self {
        Self {
            fluxes,
            any_units: false,
            #[cfg(feature = "proptest")]
            cases: 2,
        }
    }

    /// Runs the checks on meshes that mix these materials; plane waves travel in the first.
    pub fn run<P: SymmetricHyperbolic<D>>(
        &self,
        materials: &[P],
        seed: u64,
    ) -> Result<(), Counterexample> {
        let found = |setting: String| {
            move |failure| Counterexample {
                failure,
                case: format!("{setting}, in {D}D, from the seed {seed}"),
            }
        };
        for (number, material) in materials.iter().enumerate() {
            super::admissibility(material).map_err(found(format!("material {number}")))?;
        }
        for flux in &self.fluxes {
            // Three cells along x allow a periodic axis, and this many elements fill several SIMD blocks.
            let cells = array::from_fn(|axis| if D == 2 { 4 } else { [3, 2, 1][axis] });
            let mixed =
                super::random_discretization(materials, cells, 1 + (seed % 3) as usize, seed)
                    .map(&flux.apply);
            let mixed = mixed.map_err(found(flux.name.clone()))?;
            for boundary in BOUNDARIES {
                let setting = format!("{} and {boundary:?} boundaries", flux.name);
                flux.check_energy(&with_walls(&mixed, [boundary; 3]), seed)
                    .map_err(found(setting))?;
            }
            let setting = format!("{} and mixed boundaries", flux.name);
            flux.check_spectrum(materials, seed)
                .and_then(|()| {
                    super::tuned_equals_plain(
                        &mixed,
                        &super::random_state(&NodalSpace::new(&mixed), seed),
                    )
                })
                .map_err(found(setting))?;
            if self.any_units {
                super::units::with_flux(materials, &flux.apply, seed)
                    .map_err(found(flux.name.clone()))?;
            }
            flux.check_convergence(&materials[0])
                .map_err(found(format!("{} and material 0", flux.name)))?;
        }
        check_layers(materials, seed).map_err(found("an absorbing layer".into()))?;
        check_conservation(materials, seed).map_err(found(
            "the central flux, reflecting walls and no loss".into(),
        ))
    }
}

impl<const D: usize> FluxCase<D> {
    fn new<F: Flux + Clone>(name: &str, flux: F, loss: Option<Loss>) -> Self {
        Self {
            name: name.into(),
            apply: Box::new(move |d| d.with_flux(flux.clone())),
            loss,
            damps: true,
        }
    }

    fn check_energy(&self, discretization: &Discretization<D>, seed: u64) -> Result<(), Failure> {
        super::dissipation(discretization)?;
        let Some(loss) = &self.loss else {
            return Ok(());
        };
        super::energy_identity(
            discretization,
            &super::random_state(&NodalSpace::new(discretization), seed),
            loss,
        )
    }

    fn check_spectrum<P: SymmetricHyperbolic<D>>(
        &self,
        materials: &[P],
        seed: u64,
    ) -> Result<(), Failure> {
        // In large cells it is S and R that limit the step, and not the waves.
        let lossy = |physics: &P| physics.relaxation().is_some() || physics.drag().is_some();
        let large = materials.iter().any(lossy).then_some(300.0);
        for scale in [1.0].into_iter().chain(large) {
            let discretization = (self.apply)(tiny(materials, scale, seed)?);
            let spectrum = super::spectrum(&discretization)?;
            super::stable_spectrum(&spectrum)?;
            let global = Solver::builder(&discretization).local_time_stepping(false);
            let of_local_steps = global.clone().stepper(&LowStorage::carpenter_kennedy());
            for builder in [global, of_local_steps] {
                super::stable_step(&builder.plan()?, &spectrum)?;
            }
        }
        Ok(())
    }

    fn check_convergence<P: SymmetricHyperbolic<D>>(&self, material: &P) -> Result<(), Failure> {
        let (order, cells) = (2, if D == 2 { [6, 12] } else { [3, 5] });
        let expected = order as f64 + if self.damps { 0.4 } else { -0.2 };
        super::convergence::with_flux(material, &self.apply, order, cells, expected).map(drop)
    }
}

/// Few enough unknowns for a dense spectrum.
fn tiny<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    scale: f64,
    seed: u64,
) -> Result<Discretization<D>, Failure> {
    let cells = array::from_fn(|axis| if D == 2 && axis == 0 { 2 } else { 1 });
    let length = scale * random::natural_length(materials)?;
    random::of_length(materials, cells, if D == 2 { 2 } else { 1 }, length, seed)
}

fn with_walls<const D: usize>(
    discretization: &Discretization<D>,
    walls: [Boundary; 3],
) -> Discretization<D> {
    (0..)
        .zip(walls)
        .fold(discretization.clone(), |d, (tag, boundary)| {
            d.with_boundary(tag, boundary)
        })
}

/// A corner of a layer, in each kind that the materials can get. A PML's spectrum in 3D would take minutes.
fn check_layers<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    seed: u64,
) -> Result<(), Failure> {
    let pml = (D == 2).then_some((&materials[..1], false));
    for (materials, only_supergrid) in pml.into_iter().chain([(materials, true)]) {
        let bare = tiny(materials, 1.0, seed)?;
        let (min, max) = bare.mesh().bounds();
        let start = array::from_fn(|axis| 0.75 * min[axis] + 0.25 * max[axis]);
        let frequency = bare.material(0).max_speed() / (max[0] - min[0]);
        let layer = AbsorbingLayer::outside([f64::NEG_INFINITY; D], start, frequency)?;
        let lined = bare.with_absorbing_layer(if only_supergrid {
            layer.supergrid()
        } else {
            layer
        });
        let spectrum = super::spectrum(&lined)?;
        super::stable_spectrum(&spectrum)?;
        super::stable_step(
            &Solver::builder(&lined).local_time_stepping(false).plan()?,
            &spectrum,
        )?;
        super::tuned_equals_plain(&lined, &super::random_state(&NodalSpace::new(&lined), seed))?;
    }
    Ok(())
}

fn check_conservation<const D: usize, P: SymmetricHyperbolic<D>>(
    materials: &[P],
    seed: u64,
) -> Result<(), Failure> {
    // The faces of a fluid always use the upwind flux, which loses energy.
    let solid = |physics: &&P| Material::new(*physics).is_ok_and(|material| !material.is_fluid());
    let lossless: Vec<_> = materials
        .iter()
        .filter(solid)
        .cloned()
        .map(Rescaled::lossless)
        .collect();
    if lossless.is_empty() {
        return Ok(());
    }
    let closed = with_walls(
        &tiny(&lossless, 1.0, seed)?,
        [Boundary::Free, Boundary::Rigid, Boundary::Free],
    );
    super::imaginary_spectrum(&super::spectrum(&closed.with_flux(Penalty::new(0.0)))?)
}
