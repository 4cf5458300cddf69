//! A case file, as typed.

use std::path::Path;

use schemars::JsonSchema;
use serde::Deserialize;

use super::boundary::BoundaryTable;
use super::fibre::FibreTable;
use super::geography::GeographyTable;
use super::material::MaterialTable;
use super::mesh::MeshModel;
use super::output::OutputTable;
use super::receiver::ReceiverTable;
use super::solver::SolverTable;
use super::source::SourceTable;
use crate::InputError;
use crate::document::{Document, Reader};
use crate::units::{Quantity, Time};

/// Enough for a few hundred thousand receivers written out one by one.
const LARGEST_FILE: u64 = 32 << 20;

/// A case whose keys, types and units are right. [`resolve`](Self::resolve) checks that it makes sense.
#[derive(Debug)]
pub struct Case {
    pub(crate) document: Document,
    pub(crate) tables: Tables,
    pub(crate) materials: Vec<MaterialTable>,
    pub(crate) sources: Vec<SourceTable>,
}

/// A dgwave case: a model, its sources and receivers, and what to record. A bare number is in SI units.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tables {
    /// The time at which the run ends; it starts at 0.
    pub duration: Quantity<Time>,
    pub mesh: Box<dyn MeshModel>,
    /// The condition on each named side or boundary, and a `default` for the rest.
    #[serde(default)]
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
        let root = Reader::new(&document.root);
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
}
