//! The tuned solver through time: sources and receivers, local steps, skipping, units, threads and saved states.

mod local_steps;
mod misuse;
mod operators;
mod points;
mod ranks;
mod repeatability;
mod skipping;
mod sound;
mod systems;
mod turning;
mod units;
mod world;
