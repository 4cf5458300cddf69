//! Material, and geometry, that varies inside an element.

mod contrasts;
mod curved;
mod rock;
mod round;
mod sampling;
mod smooth;
