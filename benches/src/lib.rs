//! Benchmarks for dgwave.
