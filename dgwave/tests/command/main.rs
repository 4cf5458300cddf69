//! The `dgwave` command, tested as users meet it.

mod bad_input;
mod check;
mod conventions;
mod dialects;
mod fuzz;
mod meshes;
mod models;
mod layer;
mod outputs;
mod pitfalls;
mod support;
mod workflow;
