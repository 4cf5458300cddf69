//! The case file as a tree in which each value remembers where it was written.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dg_seismic::Subject;
use dg_seismic::stages::{Origin, excerpt};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::repair;
use crate::InputError;

/// Where a value was written.
#[derive(Clone, Debug)]
pub(crate) enum Written {
    /// The file as a whole, or a default.
    File,
    Line(usize),
    Override(Arc<str>),
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub value: Value,
    pub origin: Written,
}

impl Node {
    /// A table's entry by name, or a list's by number.
    pub fn child(&self, part: &str) -> Option<&Node> {
        match &self.value {
            Value::Table(entries) => entries
                .iter()
                .find(|(name, _)| name == part)
                .map(|(_, node)| node),
            Value::List(items) => items.get(part.parse::<usize>().ok()?),
            _ => None,
        }
    }
}

/// The tables that may repeat. One of them written `[source]` counts as a list of one.
pub(super) const REPEATED: [&str; 4] = ["material", "source", "receiver", "fibre"];

/// Keys ignore letter case, but those of `[boundary]` are a mesh's own names and keep theirs.
pub(super) fn canonical(parent: &Subject, name: &str) -> String {
    if parent.parts() == ["boundary"]
        && !["default", "thickness"].contains(&name.to_lowercase().as_str())
    {
        name.to_string()
    } else {
        name.to_lowercase()
    }
}

/// Turns the parser's tree into ours.
pub(super) struct Converter<'a> {
    pub origin: &'a dyn Fn(usize) -> Written,
}

impl Converter<'_> {
    fn table(&self, table: &DeTable<'_>, key: &Subject) -> Result<Value, (Written, InputError)> {
        let mut entries = Vec::with_capacity(table.len());
        let mut seen = std::collections::HashSet::new();
        for (typed, value) in table {
            let name = canonical(key, typed.get_ref());
            let (key, origin) = (key.join(&name), (self.origin)(typed.span().start));
            if !seen.insert(name.clone()) {
                let error = InputError::new("this key is given twice, in different letter case");
                return Err((
                    origin,
                    error
                        .with_remedy("keep one, or spell repeated tables alike")
                        .or_subject(&key),
                ));
            }
            entries.push((
                name,
                Node {
                    value: self.value(value, &key)?,
                    origin,
                },
            ));
        }
        Ok(Value::Table(entries))
    }

    pub fn value(
        &self,
        value: &Spanned<DeValue<'_>>,
        key: &Subject,
    ) -> Result<Value, (Written, InputError)> {
        Ok(match value.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(number) => {
                match i64::from_str_radix(number.as_str(), number.radix()) {
                    Ok(whole) => Value::Integer(whole),
                    // A moment of 1e22 N m may be written out in full.
                    Err(_) if number.radix() == 10 => {
                        Value::Float(number.as_str().parse().unwrap_or(f64::NAN))
                    }
                    Err(_) => Value::Float(f64::INFINITY),
                }
            }
            DeValue::Float(number) => Value::Float(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Boolean(*flag),
            DeValue::Datetime(moment) => Value::Text(moment.to_string()),
            DeValue::Array(items) => {
                let node = |(i, item): (usize, &Spanned<DeValue<'_>>)| {
                    Ok(Node {
                        value: self.value(item, &key.join(i))?,
                        origin: (self.origin)(item.span().start),
                    })
                };
                Value::List(
                    items
                        .iter()
                        .enumerate()
                        .map(node)
                        .collect::<Result<_, _>>()?,
                )
            }
            DeValue::Table(table) => self.table(table, key)?,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Document {
    path: PathBuf,
    text: Arc<str>,
    pub root: Node,
}

impl Document {
    pub fn parse(text: &str, path: &Path) -> Result<Self, InputError> {
        let text = text
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let root = Node {
            value: Value::Table(Vec::new()),
            origin: Written::File,
        };
        let mut document = Self {
            path: path.into(),
            text: text.as_str().into(),
            root,
        };
        let located =
            |origin: &Written, error: InputError| error.or_origin(document.origin(origin));
        let repaired;
        let (table, parsed) = match DeTable::parse(&text) {
            Ok(table) => (Ok(table), &text),
            Err(_) => {
                repaired = repair::repair(&text)
                    .map_err(|(line, error)| located(&Written::Line(line), error))?;
                (DeTable::parse(&repaired), &repaired)
            }
        };
        let line_ends: Vec<usize> = parsed.match_indices('\n').map(|(at, _)| at).collect();
        let line_of = |offset: usize| line_ends.partition_point(|&end| end < offset) + 1;
        let table = table.map_err(|error| {
            let line =
                line_of(error.span().map_or(0, |span| span.start)).min(text.lines().count().max(1));
            let remedy =
                repair::syntax_remedy(text.lines().nth(line - 1).unwrap_or(""), error.message());
            located(
                &Written::Line(line),
                InputError::new(error.message()).with_remedy(remedy),
            )
        })?;
        let converter = Converter {
            origin: &|offset| Written::Line(line_of(offset)),
        };
        let value = converter.table(table.get_ref(), &Subject::default());
        document.root.value = value.map_err(|(origin, error)| located(&origin, error))?;
        document.list_repeated_tables();
        Ok(document)
    }

    pub fn list_repeated_tables(&mut self) {
        let Value::Table(entries) = &mut self.root.value else {
            return;
        };
        for (name, node) in entries {
            if REPEATED.contains(&name.as_str()) && matches!(node.value, Value::Table(_)) {
                node.value = Value::List(vec![node.clone()]);
            }
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn origin(&self, written: &Written) -> Origin {
        let (mut name, mut line) = (self.path.display().to_string(), None);
        match *written {
            Written::File => {}
            Written::Line(number) => {
                line = Some((
                    number,
                    self.text.lines().nth(number - 1).unwrap_or("").into(),
                ))
            }
            Written::Override(ref argument) => name = format!("--set {}", excerpt(argument)),
        }
        Origin { name, line }
    }

    /// The value at `key`, or else the nearest table that is there, and whether it is the value itself.
    fn nearest(&self, key: &Subject) -> (&Node, bool) {
        let mut node = &self.root;
        for part in key.parts() {
            match node.child(part) {
                Some(child) => node = child,
                None => return (node, false),
            }
        }
        (node, true)
    }

    pub fn contains(&self, key: &Subject) -> bool {
        self.nearest(key).1
    }

    /// Gives an error the file and line of its key.
    pub fn locate(&self, error: InputError) -> InputError {
        let node = error
            .subject()
            .map_or(&self.root, |key| self.nearest(key).0);
        error.or_origin(self.origin(&node.origin))
    }
}
