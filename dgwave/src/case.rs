//! A case file, as typed.

use std::path::Path;

use dg_core::Team;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::document::Document;
use crate::geography::GeographyTable;
use crate::geometry::MeshModel;
use crate::layer::BoundaryTable;
use crate::material::MaterialTable;
use crate::output::{FibreTable, OutputTable};
use crate::receiver::ReceiverTable;
use crate::settings::SolverTable;
use crate::source::SourceTable;
use crate::units::{Quantity, Time};
use crate::{AnyProblem, InputError, problem};

/// Enough for a few hundred thousand receivers written out one by one.
const LARGEST_FILE: u64 = 32 << 20;

/// A case whose keys, types and units are right. [`resolve`](Self::resolve) checks that it makes sense.
#[derive(Debug)]
pub struct Case {
    pub(crate) document: Document,
    pub(crate) tables: Tables,
    pub(crate) materials: Vec<MaterialTable>,
    pub(crate) sources: Vec<SourceTable>,
    /// The share of the fields that must fit on this machine.
    pub(crate) machine_share: f64,
    /// The ranks that resolve it together.
    pub(crate) team: Team,
}

/// A dgwave case: a model, its sources and receivers, and what to record. A bare number is in SI units.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tables {
    /// The time at which the run ends; it starts at 0.
    pub duration: Quantity<Time>,
    #[schemars(schema_with = "crate::schema::mesh")]
    pub mesh: Box<dyn MeshModel>,
    /// The condition on each named side or boundary, and a `default` for the rest.
    #[serde(default)]
    #[schemars(schema_with = "crate::schema::boundary")]
    pub boundary: BoundaryTable,
    #[serde(default)]
    pub receiver: Vec<ReceiverTable>,
    pub geography: Option<GeographyTable>,
    #[serde(default)]
    pub fibre: Vec<FibreTable>,
    #[serde(default)]
    pub solver: SolverTable,
    #[serde(default)]
    pub output: OutputTable,
}

impl Case {
    /// Reads a case file, and applies `KEY=VALUE` overrides as `--set` does.
    pub fn load(path: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self, InputError> {
        let text = dg_io::read::text_file(path.as_ref(), LARGEST_FILE).map_err(|error| {
            InputError::new(error).with_remedy("give the path of a case file, which is TOML text; `dgwave new case.toml` writes one")
        })?;
        Self::parse(&text, path, overrides)
    }

    /// Reads a case from text. `path` names it in messages, and the files that it names are relative to it.
    pub fn parse(
        text: &str,
        path: impl AsRef<Path>,
        overrides: &[impl AsRef<str>],
    ) -> Result<Self, InputError> {
        let mut document = Document::parse(text, path.as_ref())?;
        overrides
            .iter()
            .try_for_each(|argument| document.apply_override(argument.as_ref()))?;
        let root = document.reader();
        let read = || {
            Ok((
                root.read_except(&["material", "source"])?,
                root.tables("material")?
                    .iter()
                    .map(MaterialTable::read)
                    .collect::<Result<_, _>>()?,
                root.tables("source")?
                    .iter()
                    .map(SourceTable::read)
                    .collect::<Result<_, _>>()?,
            ))
        };
        let (tables, materials, sources) = read().map_err(|error| document.locate(error))?;
        Ok(Self {
            document,
            tables,
            materials,
            sources,
            machine_share: crate::ranks::machine_share(),
            team: Team::default(),
        })
    }

    /// The file's name without its extension.
    pub fn name(&self) -> String {
        let stem = self
            .document
            .path()
            .file_stem()
            .map(|stem| stem.to_string_lossy());
        stem.filter(|stem| !stem.chars().all(|c| c == '.'))
            .map_or("case".into(), Into::into)
    }

    /// Reads the files that the case names, makes the mesh, fills in defaults and checks everything.
    pub fn resolve(&self) -> Result<AnyProblem, InputError> {
        problem::resolve(self).map_err(|error| self.document.locate(error))
    }
}
