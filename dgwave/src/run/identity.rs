//! What must be the same for a checkpoint to belong to a case.

use std::fs::File;

use dg_io::checkpoint::Digest;
use dg_seismic::stages::{Recording, excerpt};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::InputError;
use crate::output::Mark;
use crate::resolve::Problem;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Identity {
    /// The case as typed. It still matches when a later release fills in more defaults.
    typed: Value,
    /// The case with its defaults, which matches when `case.toml` is run.
    filled: Value,
    inputs: Vec<Input>,
    /// What the journals' layout depends on.
    layout: Value,
    /// Whether a box's absorbing layer is stretched. The first release padded a box otherwise.
    #[serde(default)]
    pub stretched_layer: bool,
    /// Whether the higher-order nodes of a mesh file are used. The first release took only the corners.
    #[serde(default)]
    pub curved_elements: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Input {
    name: String,
    #[serde(flatten)]
    content: Mark,
}

/// A case as a tree, without what may change between runs: the checkpoints' interval, and where inputs lie.
fn tree(text: &str, inputs: &[String]) -> Value {
    fn convert(value: toml::Value, inputs: &[String]) -> Value {
        match value {
            toml::Value::Table(table) => table
                .into_iter()
                .map(|(key, value)| (key, convert(value, inputs)))
                .collect(),
            toml::Value::Array(list) => list
                .into_iter()
                .map(|value| convert(value, inputs))
                .collect(),
            // As text, numbers come back exactly, and 3 is the same as 3.0.
            toml::Value::Integer(whole) => whole.to_string().into(),
            toml::Value::Float(number) if number == 0.0 || (1e-5..1e18).contains(&number.abs()) => {
                number.to_string().into()
            }
            toml::Value::Float(number) => format!("{number:e}").into(),
            toml::Value::String(text) => inputs
                .iter()
                .position(|path| *path == text)
                .map_or(text, |i| format!("input {i}"))
                .into(),
            other => other.to_string().into(),
        }
    }
    let mut table: toml::Table = text
        .parse()
        .unwrap_or_else(|_| toml::Table::from_iter([("text".into(), text.into())]));
    if let Some(output) = table.get_mut("output").and_then(toml::Value::as_table_mut) {
        output.remove("checkpoint");
    }
    convert(table.into(), inputs)
}

/// The first key at which two trees differ, and how.
fn difference(key: &str, then: &Value, now: &Value) -> Option<String> {
    let within = |part: &str| {
        if key.is_empty() {
            part.to_owned()
        } else {
            format!("{key}.{part}")
        }
    };
    let show = |value: &Value| match value {
        Value::Null => "not given".to_owned(),
        Value::Array(list) => format!("a list of {}", list.len()),
        Value::Object(_) => "a table".to_owned(),
        other => excerpt(other.as_str().unwrap_or_default()),
    };
    match (then, now) {
        (Value::Object(_), Value::Object(_) | Value::Null) | (Value::Null, Value::Object(_)) => {
            let mut parts = [then, now]
                .into_iter()
                .filter_map(Value::as_object)
                .flat_map(|table| table.keys());
            parts.find_map(|part| difference(&within(part), &then[part], &now[part]))
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            (0..a.len()).find_map(|i| difference(&within(&i.to_string()), &a[i], &b[i]))
        }
        _ => (then != now).then(|| {
            format!(
                "{} was {}, and is now {}",
                excerpt(key),
                show(then),
                show(now)
            )
        }),
    }
}

impl Identity {
    pub fn new<const D: usize>(
        problem: &Problem<D>,
        recording: &Recording,
    ) -> Result<Self, InputError> {
        let paths: Vec<_> = problem
            .case
            .input_files
            .iter()
            .map(|path| path.to_string_lossy().into_owned())
            .collect();
        let input = |name: &String| match File::open(name).and_then(Digest::of) {
            Ok(digest) => Ok(Input {
                name: name.clone(),
                content: digest.into(),
            }),
            Err(cause) => Err(InputError::new(format!(
                "cannot read {}: {cause}",
                excerpt(name)
            ))),
        };
        Ok(Self {
            typed: tree(&problem.case.typed_text, &paths),
            filled: tree(&problem.case.text, &paths),
            inputs: paths.iter().map(input).collect::<Result<_, _>>()?,
            layout: serde_json::json!({
                "elements": problem.model.discretization.element_count().to_string(),
                "interval": format!("{:e}", problem.output.sampling.interval),
                "columns": recording.column_names().len().to_string(),
            }),
            stretched_layer: true,
            curved_elements: true,
        })
    }

    /// The elements' size in each stratum, if the case left them to be chosen.
    pub fn automatic_sizes(&self) -> Option<Vec<f64>> {
        let number = |value: &Value| value.as_str()?.parse().ok();
        match (&self.typed["mesh"]["size"], &self.filled["mesh"]["size"]) {
            (Value::Null, Value::Array(sizes)) => sizes.iter().map(number).collect(),
            (Value::Null, size) => Some(vec![number(size)?]),
            _ => None,
        }
    }

    /// The same case on a mesh of so many elements.
    pub fn with_elements(&self, elements: usize) -> Self {
        let mut other = self.clone();
        other.layout["elements"] = elements.to_string().into();
        other
    }

    /// Why a checkpoint with this identity does not belong to the case `now`.
    pub fn difference(&self, now: &Self) -> Option<String> {
        let typed = difference("", &self.typed, &now.typed);
        let case = difference("", &self.filled, &now.filled)
            // Its `case.toml`, run by a release that fills in more.
            .and(difference("", &self.filled, &now.typed))
            .and(typed)
            .map(|what| format!("it is from a different case: {what}"));
        let input = || {
            let changed = self
                .inputs
                .iter()
                .zip(&now.inputs)
                .find(|(then, now)| then.content != now.content);
            changed
                .map(|(_, now)| format!("the input file {} has changed since", excerpt(&now.name)))
        };
        let layout = || {
            difference("", &self.layout, &now.layout)
                .map(|what| format!("a default has changed since: {what}"))
        };
        case.or_else(input).or_else(layout)
    }
}
