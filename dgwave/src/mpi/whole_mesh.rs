//! What the other ranks are told of a case whose whole mesh rank 0 has read, and what they do with it.

use std::cell::OnceCell;
use std::sync::Arc;

use dg_core::{Communicator, Worker};
use dg_seismic::stages::{Outline, Tags, embed, project};
use serde::{Deserialize, Serialize};

use crate::InputError;
use crate::case::file::Case;
use crate::resolve::{Problem, resolve_part};

#[derive(Serialize, Deserialize)]
pub(super) struct WholeMesh {
    dimension: usize,
    /// With its defaults filled in and its paths absolute, so that ranks may start anywhere.
    case: String,
    /// The rest is the mesh's outline, so that no other rank reads the whole mesh.
    /// Its corners go as bits, since JSON's decimals need not come back exactly.
    bounds: [[u64; 3]; 2],
    regions: Tags,
    boundaries: Tags,
}

impl WholeMesh {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Self {
        let Outline {
            bounds: (min, max),
            regions,
            boundaries,
        } = problem.definition().outline.clone();
        Self {
            dimension: D,
            case: problem.case.text.clone(),
            bounds: [min, max].map(|corner| embed(corner).map(f64::to_bits)),
            regions,
            boundaries,
        }
    }

    /// Builds this rank's part, and serves until rank 0 is done with the solver. Rank 0 reports any error.
    pub fn follow(&self, communicator: Arc<dyn Communicator>, threads: usize) {
        match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) if self.dimension == 2 => pool.install(|| self.serve::<2>(communicator)),
            Ok(pool) => pool.install(|| self.serve::<3>(communicator)),
            Err(error) => Worker::<3>::new(communicator, |_| Err(&error))
                .refusing(&error)
                .serve(),
        }
    }

    fn serve<const D: usize>(&self, communicator: Arc<dyn Communicator>) {
        // The remedy that rank 0 adds is the one that fits.
        let cause = |error: InputError| error.message().to_owned();
        let materials = OnceCell::new();
        let worker = Worker::<D>::new(communicator, |mesh| {
            let case = Case::parse(&self.case, "case.toml", &[""; 0]).map_err(cause)?;
            let outline = Outline {
                bounds: self
                    .bounds
                    .map(|corner| project(corner.map(f64::from_bits)))
                    .into(),
                regions: self.regions.clone(),
                boundaries: self.boundaries.clone(),
            };
            let (builder, own) = resolve_part(&case, outline, mesh).map_err(cause)?;
            materials.get_or_init(|| own);
            Ok::<_, String>(builder)
        });
        match materials
            .get()
            .and_then(|materials| materials.check_samples().err())
        {
            Some(error) => worker.refusing(cause(error)).serve(),
            None => worker.serve(),
        }
    }
}
