//! Explicit time steppers for dgwave.
