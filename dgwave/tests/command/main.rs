//! The `dgwave` command, tested as users meet it.

mod accuracy;
mod bad_input;
mod check;
mod conventions;
mod curved;
mod dialects;
mod fuzz;
mod layer;
mod library;
mod meshes;
mod models;
mod outputs;
mod pitfalls;
mod ranks;
mod shapes;
mod support;
mod verify;
mod waves;
mod workflow;
