//! What a table of the case can ask for, and report, while it is resolved.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dg_core::Team;
use dg_io::read::ReadError;
use serde::Serialize;

use crate::document::Document;
use crate::error::{Key, excerpt};
use crate::geography::Projection;
use crate::material::grid::Grid;
use crate::units::{Kind, Length, Quantity, rounded};
use crate::{Band, InputError, Point};

/// What is gathered while one case is resolved.
pub(crate) struct Resolution {
    /// The case, gaining its defaults.
    pub filled: RefCell<Document>,
    pub warnings: RefCell<Vec<String>>,
    pub notes: RefCell<Vec<String>>,
    pub inputs: RefCell<Vec<PathBuf>>,
    pub dimension: Cell<usize>,
    pub duration: Cell<f64>,
    pub machine_share: Cell<f64>,
    pub team: Team,
    pub band: Cell<Band>,
    pub bounds: Cell<(Point, Point)>,
    pub geography: Cell<Option<Projection>>,
    reference_frequency: Cell<Option<f64>>,
    quality_warning: Cell<Option<String>>,
    grids: RefCell<Vec<Arc<Grid>>>,
    discontinuities: RefCell<Vec<f64>>,
}

impl Resolution {
    pub fn new(document: &Document) -> Self {
        Self {
            filled: RefCell::new(document.clone()),
            warnings: RefCell::default(),
            notes: RefCell::default(),
            inputs: RefCell::default(),
            dimension: Cell::new(3),
            duration: Cell::new(0.0),
            machine_share: Cell::new(1.0),
            team: Team::default(),
            band: Cell::new(Band::new(0.0, 0.0)),
            bounds: Cell::default(),
            geography: Cell::default(),
            reference_frequency: Cell::default(),
            quality_warning: Cell::default(),
            grids: RefCell::default(),
            discontinuities: RefCell::default(),
        }
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            shared: self,
            key: Key::default(),
        }
    }
}

/// One key of the case being resolved: errors, warnings and defaults made here belong to that key.
#[derive(Clone)]
pub struct Context<'a> {
    shared: &'a Resolution,
    key: Key,
}

impl Context<'_> {
    /// The context of a key in this table, or of an entry in this list.
    #[must_use]
    pub fn at(&self, part: impl ToString) -> Self {
        Self {
            shared: self.shared,
            key: self.key.join(part),
        }
    }

    pub(crate) fn key(&self) -> &Key {
        &self.key
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.shared.dimension.get()
    }

    pub(crate) fn set_dimension(&self, dimension: usize) {
        self.shared.dimension.set(dimension);
    }

    /// The first of these keys that the table has, or else the table itself.
    pub(crate) fn first_given(&self, keys: &[&str]) -> Self {
        let given = keys
            .iter()
            .map(|key| self.at(key))
            .find(|context| self.shared.filled.borrow().contains(&context.key));
        given.unwrap_or_else(|| self.clone())
    }

    /// The share of the fields that must fit on this machine.
    pub(crate) fn machine_share(&self) -> f64 {
        self.shared.machine_share.get()
    }

    /// The same for the mesh, all of which is here unless ranks hold it in parts.
    pub(crate) fn mesh_share(&self) -> f64 {
        match self.team().ranks() {
            1 => 1.0,
            _ => self.machine_share(),
        }
    }

    /// The ranks that each hold a part of the mesh.
    pub(crate) fn team(&self) -> &Team {
        &self.shared.team
    }

    /// The length of the run in seconds.
    pub fn duration(&self) -> f64 {
        self.shared.duration.get()
    }

    /// The frequencies of all sources together. Zero while the sources themselves are resolved.
    pub fn band(&self) -> Band {
        self.shared.band.get()
    }

    /// The least and greatest corner of the model.
    pub fn bounds(&self) -> (Point, Point) {
        self.shared.bounds.get()
    }

    pub(crate) fn set_bounds(&self, min: Point, max: Point) {
        self.shared.bounds.set((min, max));
    }

    pub(crate) fn geography(&self) -> Option<Projection> {
        self.shared.geography.get()
    }

    pub(crate) fn centre(&self) -> Point {
        let (min, max) = self.bounds();
        std::array::from_fn(|i| 0.5 * (min[i] + max[i]))
    }

    /// Says at which frequency the speeds of the material being loaded hold, for `dgwave check`.
    pub(crate) fn set_reference_frequency(&self, frequency: f64) {
        self.shared.reference_frequency.set(Some(frequency));
    }

    pub(crate) fn take_reference_frequency(&self) -> Option<f64> {
        self.shared.reference_frequency.take()
    }

    /// Keeps a warning about the Q of the material being loaded, to be given if that Q is used.
    pub(crate) fn set_quality_warning(&self, warning: String) {
        self.shared.quality_warning.set(Some(warning));
    }

    pub(crate) fn take_quality_warning(&self) -> Option<String> {
        self.shared.quality_warning.take()
    }

    /// Records a grid of the material being loaded, to be checked against the mesh.
    pub(crate) fn add_grid(&self, grid: Arc<Grid>) {
        self.shared.grids.borrow_mut().push(grid);
    }

    pub(crate) fn take_grids(&self) -> Vec<Arc<Grid>> {
        self.shared.grids.take()
    }

    /// Says at which z, from the top down, the material being loaded jumps.
    pub(crate) fn set_discontinuities(&self, heights: Vec<f64>) {
        self.shared.discontinuities.replace(heights);
    }

    pub(crate) fn take_discontinuities(&self) -> Vec<f64> {
        self.shared.discontinuities.take()
    }

    /// A fault in this key. Its file and line are added later.
    pub fn error(&self, message: impl Display) -> InputError {
        self.blame(InputError::new(message))
    }

    /// Gives this key to an error that has none.
    pub fn blame(&self, error: InputError) -> InputError {
        error.or_key(&self.key)
    }

    /// Warns on standard error and in the summary.
    pub fn warn(&self, message: impl Display) {
        self.shared.warnings.borrow_mut().push(self.keyed(message));
    }

    /// Adds a line of information to what `dgwave check` prints.
    pub fn note(&self, message: impl Display) {
        self.shared.notes.borrow_mut().push(self.keyed(message));
    }

    fn keyed(&self, message: impl Display) -> String {
        if self.key.0.is_empty() {
            message.to_string()
        } else {
            format!("{}: {message}", excerpt(&self.key.to_string()))
        }
    }

    /// Records this key's default in the `case.toml` that a run writes, unless the user gave the key.
    pub fn fill(&self, value: impl Serialize) {
        if !self.shared.filled.borrow().contains(&self.key) {
            self.replace(value);
        }
    }

    fn replace(&self, value: impl Serialize) {
        if let Ok(value) = toml::Value::try_from(value) {
            self.shared.filled.borrow_mut().put(&self.key, &value);
        }
    }

    /// Finds the file that this key names, relative to the case file, and records it as an input.
    pub fn file(&self, typed: impl AsRef<Path>) -> Result<PathBuf, InputError> {
        let folder = self
            .shared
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
        let mut inputs = self.shared.inputs.borrow_mut();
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
        /// Smaller numbers underflow when they are squared and multiplied.
        const SMALLEST: f64 = 1e-30;
        match value.si() {
            value if value >= SMALLEST => Ok(value),
            value if value > 0.0 => Err(self
                .error(format!("{value:e} is too small"))
                .with_remedy(format!("give a number above {SMALLEST:e}"))),
            value => Err(self
                .error(format!("{} is not positive", rounded(value)))
                .with_remedy("give a number above zero")),
        }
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
