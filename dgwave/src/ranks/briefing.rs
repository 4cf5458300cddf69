//! What the other ranks are told of a case whose whole mesh rank 0 has read, and what they do with it.

use std::cell::OnceCell;
use std::sync::Arc;

use dg_core::{Communicator, Follower};
use serde::{Deserialize, Serialize};

use crate::problem::resolve_part;
use crate::spatial::embed;
use crate::tags::Tags;
use crate::{Case, InputError, Problem};

#[derive(Serialize, Deserialize)]
pub(super) struct Briefing {
    dimension: usize,
    /// With its defaults filled in and its paths absolute, so that ranks may start anywhere.
    case: String,
    outline: Outline,
}

/// What a case's `[mesh]` comes to, short of its elements, so that no other rank reads or makes the whole mesh.
#[derive(Serialize, Deserialize)]
pub(crate) struct Outline {
    /// As bits, since JSON's decimals need not come back exactly.
    bounds: [[u64; 3]; 2],
    pub regions: Tags,
    pub boundaries: Tags,
}

impl Outline {
    pub fn bounds(&self) -> (crate::Point, crate::Point) {
        self.bounds.map(|corner| corner.map(f64::from_bits)).into()
    }
}

impl Briefing {
    pub fn new<const D: usize>(problem: &Problem<D>) -> Self {
        Self {
            dimension: D,
            case: problem.case_text.clone(),
            outline: Outline {
                bounds: [problem.bounds.0, problem.bounds.1]
                    .map(|corner| embed(corner).map(f64::to_bits)),
                regions: problem.regions.clone(),
                boundaries: problem.boundary_tags.clone(),
            },
        }
    }

    /// Builds this rank's part, and serves until rank 0 is done with the solver. Rank 0 reports any fault.
    pub fn follow(&self, communicator: Arc<dyn Communicator>, threads: usize) {
        match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) if self.dimension == 2 => pool.install(|| self.serve::<2>(communicator)),
            Ok(pool) => pool.install(|| self.serve::<3>(communicator)),
            Err(error) => Follower::<3>::new(communicator, |_| Err(&error))
                .refusing(&error)
                .serve(),
        }
    }

    fn serve<const D: usize>(&self, communicator: Arc<dyn Communicator>) {
        // The remedy that rank 0 adds is the one that fits.
        let cause = |error: InputError| error.message().to_owned();
        let materials = OnceCell::new();
        let follower = Follower::<D>::new(communicator, |mesh| {
            let case = Case::parse(&self.case, "case.toml", &[""; 0]).map_err(cause)?;
            let (builder, own) = resolve_part(&case, &self.outline, mesh).map_err(cause)?;
            materials.get_or_init(|| own);
            Ok::<_, String>(builder)
        });
        match materials
            .get()
            .and_then(|materials| materials.check_samples().err())
        {
            Some(error) => follower.refusing(cause(error)).serve(),
            None => follower.serve(),
        }
    }
}
