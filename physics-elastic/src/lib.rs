//! Anisotropic elasticity for dgwave.
