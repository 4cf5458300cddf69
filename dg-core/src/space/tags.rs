//! Checks that the regions and boundary tags that were named exist, since a wrong number would change nothing.

use super::discretization::{Discretization, Named};
use crate::Error;

impl<const D: usize> Discretization<D> {
    /// Accepts that the mesh may lack some of the regions and boundary tags named so far, as when
    /// one medium serves several meshes.
    pub fn allow_unused_tags(self) -> Self {
        Self {
            named: Named::default(),
            ..self
        }
    }

    pub(crate) fn check_tags(&self) -> Result<(), Error> {
        for (what, named, own) in [
            ("region", &self.named.regions, self.mesh.regions()),
            (
                "boundary tag",
                &self.named.boundaries,
                self.mesh.boundary_tags(),
            ),
        ] {
            let mut known = self.world().join(own);
            known.sort_unstable();
            known.dedup();
            if let Some(&tag) = named.iter().find(|tag| !known.contains(tag)) {
                return Err(Error::UnknownTag { what, tag, known });
            }
        }
        Ok(())
    }
}
