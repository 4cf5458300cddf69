//! What a table of the case can ask for, and report, while it is resolved.

use std::cell::{RefCell, RefMut};
use std::fmt::Display;
use std::path::{Path, PathBuf};

use dg_io::read::ReadError;
use dg_seismic::stages::{Log, MaterialTraits, Point, Scope, embed, excerpt};
use dg_seismic::{Band, Subject};
use serde::Serialize;

use crate::InputError;
use crate::document::Document;
use crate::projection::Projection;
use crate::units::{Kind, Length, Quantity};

/// What loading a case adds to it.
pub(crate) struct Record {
    /// The case, gaining its defaults.
    pub filled: RefCell<Document>,
    pub inputs: RefCell<Vec<PathBuf>>,
    material: RefCell<MaterialRecord>,
}

/// What is learnt of the material being loaded. The traits of materials are public, and cannot return it.
#[derive(Default)]
pub(crate) struct MaterialRecord {
    pub traits: MaterialTraits,
    /// A warning about the rock's own Q, to be given if that Q is used.
    pub quality_warning: Option<String>,
}

impl Record {
    pub fn new(document: &Document) -> Self {
        Self {
            filled: RefCell::new(document.clone()),
            inputs: RefCell::default(),
            material: RefCell::default(),
        }
    }

    /// The context of the whole case, before its mesh and sources are known.
    pub fn context(&self, duration: f64) -> Context<'_> {
        let scope = Scope {
            dimension: 3,
            bounds: Default::default(),
            duration,
            band: Band::new(0.0, 0.0),
            accuracy: f64::NAN,
        };
        Context {
            log: Log::default(),
            scope,
            geography: None,
            record: self,
        }
    }
}

/// One key of the case being resolved: errors, warnings and defaults made here belong to that key.
#[derive(Clone)]
pub struct Context<'a> {
    log: Log,
    scope: Scope,
    geography: Option<Projection>,
    record: &'a Record,
}

impl Context<'_> {
    /// The context of a key in this table, or of an entry in this list.
    #[must_use]
    pub fn at(&self, part: impl ToString) -> Self {
        Self {
            log: self.log.at(part),
            ..*self
        }
    }

    pub(crate) fn with_dimension(&self, dimension: usize) -> Self {
        Self {
            scope: Scope {
                dimension,
                ..self.scope
            },
            ..self.clone()
        }
    }

    pub(crate) fn with_bounds<const D: usize>(&self, min: [f64; D], max: [f64; D]) -> Self {
        let bounds = (embed(min), embed(max));
        Self {
            scope: Scope {
                dimension: D,
                bounds,
                ..self.scope
            },
            ..self.clone()
        }
    }

    pub(crate) fn with_band(&self, band: Band, accuracy: f64) -> Self {
        Self {
            scope: Scope {
                band,
                accuracy,
                ..self.scope
            },
            ..self.clone()
        }
    }

    pub(crate) fn with_geography(self, geography: Option<Projection>) -> Self {
        Self { geography, ..self }
    }

    pub(crate) fn log(&self) -> &Log {
        &self.log
    }

    pub(crate) fn scope(&self) -> &Scope {
        &self.scope
    }

    pub(crate) fn material(&self) -> RefMut<'_, MaterialRecord> {
        self.record.material.borrow_mut()
    }

    pub(crate) fn key(&self) -> &Subject {
        self.log.subject()
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.scope.dimension
    }

    /// The first of these keys that the table has, or else the table itself.
    pub(crate) fn first_given(&self, keys: &[&str]) -> Self {
        let given = keys
            .iter()
            .map(|key| self.at(key))
            .find(|context| self.record.filled.borrow().contains(context.key()));
        given.unwrap_or_else(|| self.clone())
    }

    /// The length of the run in seconds.
    pub fn duration(&self) -> f64 {
        self.scope.duration
    }

    /// The frequencies of all sources together. Zero while the sources themselves are resolved.
    pub fn band(&self) -> Band {
        self.scope.band
    }

    /// The least and greatest corner of the model.
    pub fn bounds(&self) -> (Point, Point) {
        self.scope.bounds
    }

    pub(crate) fn geography(&self) -> Option<Projection> {
        self.geography
    }

    /// An error in this key. Its file and line are added later.
    pub fn error(&self, message: impl Display) -> InputError {
        self.blame(InputError::new(message))
    }

    /// Gives this key to an error that has none.
    pub fn blame(&self, error: InputError) -> InputError {
        error.or_subject(self.key())
    }

    /// Warns on standard error and in the summary.
    pub fn warn(&self, message: impl Display) {
        self.log.warn(message);
    }

    /// Adds a line of information to what `dgwave check` prints.
    pub fn note(&self, message: impl Display) {
        self.log.note(message);
    }

    /// Records this key's default in the `case.toml` that a run writes, unless the user gave the key.
    pub fn fill(&self, value: impl Serialize) {
        if !self.record.filled.borrow().contains(self.key()) {
            self.replace(value);
        }
    }

    /// This key's value, or else its default, which is recorded.
    pub(crate) fn or_default<T: Serialize + Copy>(&self, given: Option<T>, default: T) -> T {
        self.fill(default);
        given.unwrap_or(default)
    }

    /// A list of choices, or its default: not empty, and without repeats.
    pub(crate) fn choices<T>(
        &self,
        given: &Option<Vec<T>>,
        default: T,
    ) -> Result<Vec<T>, InputError>
    where
        T: Clone + PartialEq + Serialize,
    {
        let mut list = Vec::new();
        for choice in given.clone().unwrap_or(vec![default]) {
            if !list.contains(&choice) {
                list.push(choice);
            }
        }
        if list.is_empty() {
            return Err(self
                .error("this list is empty")
                .with_remedy("name at least one, or leave the key out"));
        }
        self.fill(&list);
        Ok(list)
    }

    fn replace(&self, value: impl Serialize) {
        if let Ok(value) = toml::Value::try_from(value) {
            self.record.filled.borrow_mut().put(self.key(), &value);
        }
    }

    /// Finds the file that this key names, relative to the case file, and records it as an input.
    pub fn file(&self, typed: impl AsRef<Path>) -> Result<PathBuf, InputError> {
        let folder = self
            .record
            .filled
            .borrow()
            .path()
            .parent()
            .unwrap_or(Path::new(""))
            .to_path_buf();
        let mut path = folder.join(&typed);
        if !path.exists() {
            // Cases written on Windows separate folders with backslashes.
            path = folder.join(typed.as_ref().to_string_lossy().replace('\\', "/"));
        }
        let shown = excerpt(&path.to_string_lossy());
        let remedy = "give the path of a file, relative to the case file's folder";
        let whole = path.canonicalize().map_err(|cause| {
            self.error(format!("cannot open {shown}: {cause}"))
                .with_remedy(remedy)
        })?;
        if !whole.is_file() {
            return Err(self
                .error(format!("{shown} is not a file"))
                .with_remedy(remedy));
        }
        self.replace(whole.to_string_lossy());
        let mut inputs = self.record.inputs.borrow_mut();
        if !inputs.contains(&whole) {
            inputs.push(whole);
        }
        Ok(path)
    }

    /// Applies a reader to the [`file`](Self::file) that this key names, and gives its path too.
    pub(crate) fn read<T>(
        &self,
        typed: &Path,
        reader: impl FnOnce(&[u8]) -> Result<T, ReadError>,
    ) -> Result<(T, PathBuf), InputError> {
        let path = self.file(typed)?;
        let data = dg_io::read::file(&path, reader).map_err(|error| self.error(error))?;
        Ok((data, path))
    }

    /// This key's value in SI, refused unless it is above zero.
    pub fn positive<K: Kind>(&self, value: Quantity<K>) -> Result<f64, InputError> {
        self.log.positive(value.si())
    }

    /// This key's `[x, z]` or `[x, y, z]`, as three components with y = 0 in 2D.
    pub fn vector<K: Kind>(&self, components: &[Quantity<K>]) -> Result<[f64; 3], InputError> {
        match (self.dimension(), components) {
            (2, [x, z]) => Ok([x.si(), 0.0, z.si()]),
            (3, [x, y, z]) => Ok([x.si(), y.si(), z.si()]),
            (dimension, _) => {
                let form = if dimension == 2 {
                    "[x, z]"
                } else {
                    "[x, y, z]"
                };
                let hint = if components.len() > 3 {
                    ", with a point and not a comma for decimals"
                } else {
                    ""
                };
                let error = self.error(format!(
                    "the model is {dimension}D, but this list has {} entries",
                    components.len()
                ));
                Err(error.with_remedy(format!("give {form}{hint}")))
            }
        }
    }

    /// This key's position, as [`vector`](Self::vector) gives it.
    pub fn point(&self, coordinates: &[Quantity<Length>]) -> Result<Point, InputError> {
        self.vector(coordinates)
    }
}
