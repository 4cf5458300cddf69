//! Gmsh's MSH format, versions 2.2 and 4.1, as text or binary.

mod assemble;
mod contents;
mod cursor;
mod curved;
mod lattice;
mod mesh;
mod sections;
mod shape;
mod version2;
mod version4;

use super::Result;
pub use mesh::{Gmsh, Group, Warning};

impl Gmsh {
    /// Reads a mesh. Quadrilaterals are split in two.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        assemble::assemble(sections::read(bytes)?)
    }
}
