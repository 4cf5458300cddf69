//! The tuned solver through time: sources and probes, local steps, skipping, threads and saved states.

mod local_steps;
mod points;
mod ranks;
mod repeatability;
mod skipping;
mod sound;
mod world;
