//! Explicit time steppers for systems of ordinary differential equations.
//!
//! Every [`TimeStepper`] can advance any [`System`]. On a linear system a step is a polynomial in
//! the operator, so a stepper also gives that [`Polynomial`]: it decides the largest stable step,
//! and lets a linear solver fuse each stage into one pass over memory.
//!
//! ```
//! use dg_time::{LowStorage, TimeStepper};
//!
//! let mut decay = |_t: f64, u: &[f64], rate: &mut [f64]| rate[0] = -u[0];
//! let mut u = [1.0];
//! LowStorage::carpenter_kennedy().integrate(&mut decay, &mut u, 0.0, 1.0, 20);
//! assert!((u[0] - (-1.0f64).exp()).abs() < 1e-7);
//! ```

mod butcher;
mod low_storage;
mod polynomial;
mod stepper;

pub use butcher::Butcher;
pub use low_storage::LowStorage;
pub use polynomial::Polynomial;
pub use stepper::{System, TimeStepper};
