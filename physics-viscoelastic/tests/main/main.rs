//! Tests of the materials, the exact solutions, and the solver on both.

mod attenuation;
mod green;
