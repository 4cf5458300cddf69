//! Tests of the materials, the exact solutions, and the solver on both.

mod attenuation;
mod failures;
mod green;
mod properties;
mod strategies;
