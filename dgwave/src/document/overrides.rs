//! Changes to a document: `--set`, and the defaults that are filled in.

use dg_seismic::Subject;
use toml::de::DeTable;

use super::tree::{Converter, Node, REPEATED, Value, Written, canonical};
use super::{Document, repair};
use crate::InputError;

/// Keys of `[mesh]` that exclude each other: setting one removes the other.
const RIVALS: [[&str; 2]; 2] = [["size", "cells"], ["cells", "size"]];

/// More than any real key has, and few enough that the tree can be walked recursively.
const DEEPEST: usize = 16;

impl Document {
    /// Applies one `KEY=VALUE`, whose value is TOML or else a bare string.
    pub fn apply_override(&mut self, argument: &str) -> Result<(), InputError> {
        self.try_override(argument)
            .map_err(|error| error.or_origin(self.origin(&Written::Override(argument.into()))))
    }

    fn try_override(&mut self, argument: &str) -> Result<(), InputError> {
        let malformed = || {
            InputError::new("this is not KEY=VALUE")
                .with_remedy("write it like solver.order=5 or material.0.vp=3000")
        };
        let (typed, text) = argument.split_once('=').ok_or_else(malformed)?;
        let key = self.override_key(typed).ok_or_else(malformed)??;
        let origin = Written::Override(argument.into());
        let line = format!("v = {}", text.trim());
        let mended = repair::repair(&line).map_err(|(_, error)| error.or_subject(&key))?;
        let value = match DeTable::parse(&mended)
            .as_ref()
            .map(|table| (table.get_ref().len(), table.get_ref().get("v")))
        {
            Ok((1, Some(value))) => Converter {
                origin: &|_| origin.clone(),
            }
            .value(value, &key)
            .map_err(|(_, error)| error)?,
            Err(error) if text.trim().starts_with(['[', '{']) => {
                let remedy = "inside [ ] and { }, text needs quotes; put the whole argument in single quotes for the shell";
                return Err(InputError::new(error.message())
                    .with_remedy(remedy)
                    .or_subject(&key));
            }
            _ => Value::Text(text.trim().into()),
        };
        if let Some([_, rival]) = RIVALS
            .iter()
            .find(|[name, _]| key.parts() == ["mesh", name])
            && let Ok(Node {
                value: Value::Table(entries),
                ..
            }) = self.slot(&Subject::new(vec!["mesh".into()]), &origin)
        {
            entries.retain(|(name, _)| name != rival);
        }
        *self.slot(&key, &origin)? = Node {
            value,
            origin: origin.clone(),
        };
        self.list_repeated_tables();
        Ok(())
    }

    /// Reads `material.0.vp` or `material[0].vp`, and `material.vp` where there is only one material.
    fn override_key(&self, typed: &str) -> Option<Result<Subject, InputError>> {
        let mut key = Subject::default();
        let (mut part, mut quoted) = (String::new(), false);
        for c in typed.trim().chars().chain(['.']) {
            match c {
                '"' | '\'' => quoted = !quoted,
                ']' if !quoted => {}
                '.' | '[' if !quoted => {
                    if part.trim().is_empty() || key.parts().len() == DEEPEST {
                        return None;
                    }
                    key = key.join(canonical(&key, std::mem::take(&mut part).trim()));
                }
                c => part.push(c),
            }
        }
        if quoted {
            return None;
        }
        if let [table, entry, ..] = key.parts()
            && REPEATED.contains(&table.as_str())
            && entry.parse::<usize>().is_err()
        {
            if self
                .root
                .child(table)
                .is_some_and(|list| list.child("1").is_some())
            {
                let error = InputError::new(format!("the case has several [[{table}]] tables"));
                return Some(Err(error.with_remedy(format!(
                    "say which, counting from 0: {table}.0.{entry}"
                ))));
            }
            let mut parts = key.parts().to_vec();
            parts.insert(1, "0".into());
            key = Subject::new(parts);
        }
        Some(Ok(key))
    }

    /// The node at `key`, made if need be, with the tables that lead to it.
    fn slot(&mut self, key: &Subject, origin: &Written) -> Result<&mut Node, InputError> {
        let empty = |value| Node {
            value,
            origin: origin.clone(),
        };
        let mut node = &mut self.root;
        for (depth, part) in key.parts().iter().enumerate() {
            let parent = || Subject::new(key.parts()[..depth].to_vec());
            node = match &mut node.value {
                Value::Table(entries) => {
                    let at = entries
                        .iter()
                        .position(|(name, _)| name == part)
                        .unwrap_or_else(|| {
                            let repeated = depth == 0 && REPEATED.contains(&part.as_str())
                                || depth == 1 && key.parts()[..2] == ["mesh", "shape"];
                            entries.push((
                                part.clone(),
                                empty(if repeated {
                                    Value::List(Vec::new())
                                } else {
                                    Value::Table(Vec::new())
                                }),
                            ));
                            entries.len() - 1
                        });
                    &mut entries[at].1
                }
                Value::List(items) => {
                    let count = items.len();
                    let at = part
                        .parse()
                        .ok()
                        .filter(|&at: &usize| at <= count)
                        .ok_or_else(|| {
                            InputError::new(format!(
                                "`{}` is a list of {count}, and has no entry `{part}`",
                                parent()
                            ))
                            .with_remedy(format!(
                                "entries count from 0; {}.{count} adds one",
                                parent()
                            ))
                        })?;
                    if at == count {
                        items.push(empty(Value::Table(Vec::new())));
                    }
                    &mut items[at]
                }
                _ => {
                    let error = InputError::new(format!(
                        "`{}` is a single value, and has no `{part}`",
                        parent()
                    ));
                    return Err(error.with_remedy(format!("set {} as a whole", parent())));
                }
            };
        }
        Ok(node)
    }

    /// Sets `key`, unless a single value stands where one of its tables would.
    pub fn put(&mut self, key: &Subject, value: &toml::Value) {
        if let Ok(slot) = self.slot(key, &Written::File) {
            slot.value = converted(value);
        }
    }
}

fn converted(value: &toml::Value) -> Value {
    let node = |value| Node {
        value: converted(value),
        origin: Written::File,
    };
    match value {
        toml::Value::String(text) => Value::Text(text.clone()),
        toml::Value::Integer(whole) => Value::Integer(*whole),
        toml::Value::Float(number) => Value::Float(*number),
        toml::Value::Boolean(flag) => Value::Boolean(*flag),
        toml::Value::Datetime(moment) => Value::Text(moment.to_string()),
        toml::Value::Array(items) => Value::List(items.iter().map(node).collect()),
        toml::Value::Table(table) => Value::Table(
            table
                .iter()
                .map(|(name, value)| (name.clone(), node(value)))
                .collect(),
        ),
    }
}
