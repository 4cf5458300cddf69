//! Absorbing layers: where they lie, which kind a model can bear, and their equations.
//!
//! Both kinds first stretch the mesh outward, so that a few elements reach over several wavelengths.
//! A supergrid then only takes energy away, and is stable for any physics. A PML makes the
//! stretch complex, which needs far fewer elements but can feed some waves.

pub(crate) mod choice;
pub(crate) mod design;
pub(crate) mod fitted;
pub(crate) mod host;
pub(crate) mod lining;
pub(crate) mod members;
pub(crate) mod multiaxial;
pub(crate) mod outline;
pub(crate) mod pml;
pub(crate) mod side;
pub(crate) mod stretch;
pub(crate) mod supergrid;
