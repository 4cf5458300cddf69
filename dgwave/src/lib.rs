//! Seismic and ultrasonic waves in anisotropic, lossy rock, from a case file.
//!
//! This is the library behind the `dgwave` command; `dg-seismic` runs models without a case file.
//! A [`Case`] is a case file as typed, and resolves
//! to a validated [`Problem`]. A program of your own can add a `type` of material, attenuation or
//! wavelet, and still be the whole command by calling [`main`]:
//!
//! ```
//! use dgwave::units::{Density, Modulus};
//! use dgwave::{Case, Context, InputError, MaterialModel, Parameter, Rock, Spatial, Stiffness};
//!
//! #[derive(Debug, serde::Deserialize)]
//! #[serde(deny_unknown_fields)]
//! struct Moduli {
//!     density: Parameter<Density>,
//!     bulk: Parameter<Modulus>,
//!     shear: Parameter<Modulus>,
//! }
//!
//! #[typetag::deserialize(name = "moduli")]
//! impl MaterialModel for Moduli {
//!     fn load(&self, context: &Context<'_>) -> Result<Spatial<Rock>, InputError> {
//!         let density = self.density.load_positive(&context.at("density"))?;
//!         let bulk = self.bulk.load_positive(&context.at("bulk"))?;
//!         let shear = self.shear.load(&context.at("shear"))?;
//!         Spatial::all([density, bulk, shear])
//!             .map(|[density, bulk, shear]| Ok(Rock::new(density, Stiffness::from_moduli(bulk, shear))))
//!     }
//! }
//!
//! let text = r#"
//!     duration = "0.2 s"
//!     mesh = { type = "box", min = [-500, -500], max = [500, 500] }
//!     material = { type = "moduli", density = 2500, bulk = "15 GPa", shear = "8 GPa" }
//!     source = { type = "force", position = [0, 0], force = [0, 1], wavelet = { type = "ricker", frequency = 10 } }
//!     receiver = { name = "A", position = [100, 100] }
//! "#;
//! Case::parse(text, "case.toml", &["solver.order=4"])?.resolve()?;
//!
//! let error = Case::parse(text, "case.toml", &["material.bulk=15 km"]).unwrap_err();
//! assert_eq!(error.key().unwrap(), "material.0.bulk");
//! # Ok::<(), InputError>(())
//! ```

// In layers, from the bottom: no group imports from a later one.
mod error;
mod memory;
mod projection;
mod signals;
mod suggest;
pub mod units;

mod console;
mod document;

mod case;

mod resolve;

mod output;

mod mpi;

mod check;
mod run;
mod verify;

mod cli;

pub use case::context::Context;
pub use case::file::Case;
pub use case::material::model::{AttenuationModel, MaterialModel};
pub use case::material::parameter::Parameter;
pub use case::wavelet::Wavelet;
pub use cli::{execute, main};
pub use error::Error;
pub use output::{Status, Summary};
pub use resolve::{AnyProblem, Problem};
pub use run::RunOptions;

// What a new type of material, attenuation or wavelet is written with.
#[doc(inline)]
pub use dg_seismic::stages::{Point, Rock, Spatial};
#[doc(inline)]
pub use dg_seismic::{Band, Error as InputError, Waveform};
pub use physics_elastic::Stiffness;
pub use physics_viscoelastic::Material;
