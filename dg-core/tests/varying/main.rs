//! Material that varies inside an element.

mod contrasts;
mod rock;
mod sampling;
mod smooth;
