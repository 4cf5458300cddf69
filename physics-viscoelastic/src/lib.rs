//! Anisotropic viscoelasticity for dgwave.
