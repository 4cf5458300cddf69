//! `[boundary]` as typed: conditions by name, and the layer's thickness among them.

use std::collections::BTreeMap;
use std::fmt;

use dg_seismic::BoundaryKind;
use dg_seismic::stages::{Boundaries, Tags, excerpt, show};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

use super::context::Context;
use super::tags::TagName;
use crate::InputError;
use crate::suggest::nearest;
use crate::units::{Length, Quantity};

#[derive(Debug, Default)]
pub(crate) struct BoundaryTable {
    pub conditions: BTreeMap<String, BoundaryKind>,
    pub thickness: Option<Quantity<Length>>,
}

/// The keys that give a condition in any box.
pub(crate) const SIDES: [&str; 7] = ["default", "top", "bottom", "left", "right", "front", "back"];

/// Whether the table would take this name for one of its own keys.
pub(crate) fn is_own_key(name: &str) -> bool {
    SIDES.contains(&name.to_lowercase().as_str()) || is_like_thickness(name)
}

fn is_like_thickness(key: &str) -> bool {
    strsim::damerau_levenshtein(key, "thickness") <= 2
}

impl BoundaryTable {
    /// `context` is that of `[boundary]`.
    pub fn resolve(&self, tags: &Tags, context: &Context<'_>) -> Result<Boundaries, InputError> {
        let thickness = self.checked_thickness(context)?;
        let table = &self.conditions;
        let default = context
            .at("default")
            .or_default(table.get("default").copied(), Boundaries::default().default);
        let mut named = BTreeMap::new();
        for (name, &kind) in table.iter().filter(|(name, _)| *name != "default") {
            let context = context.at(name);
            let found = TagName::Name(name.clone())
                .find(tags, "boundary", &context)
                .map_err(|error| {
                    let remedy = match nearest(name, &["default"]) {
                        Some(_) => "did you mean `default`?".to_string(),
                        None => format!(
                            "{}. A periodic side is no boundary",
                            error.remedy().unwrap_or_default()
                        ),
                    };
                    error.with_remedy(remedy)
                })?;
            for tag in found {
                if tags.holes.contains(&tag) {
                    kind.checked_for_hole(context.log())?;
                }
                if named.insert(tag, kind).is_some_and(|other| other != kind) {
                    let error = context.error(format!(
                        "faces of `{}` are given another condition too",
                        excerpt(name)
                    ));
                    return Err(error.with_remedy("give each boundary one condition"));
                }
            }
        }
        for &hole in &tags.holes {
            named.entry(hole).or_insert(BoundaryKind::Free);
        }
        Ok(Boundaries {
            default,
            named,
            thickness,
        })
    }

    fn checked_thickness(&self, context: &Context<'_>) -> Result<Option<f64>, InputError> {
        let (Some(thickness), context) = (self.thickness, context.at("thickness")) else {
            return Ok(None);
        };
        let (thickness, (min, max)) = (context.positive(thickness)?, context.bounds());
        let length = (0..3).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
        if thickness > 100.0 * length {
            let error = context.error(format!(
                "a layer of {} dwarfs the model, which is {} long",
                show(thickness, "m"),
                show(length, "m")
            ));
            return Err(error.with_remedy(
                "a bare number is in metres; leave the thickness out to have it chosen",
            ));
        }
        Ok(Some(thickness))
    }
}

impl<'de> Deserialize<'de> for BoundaryTable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Serde's `flatten` would lose the place of an error.
        struct Entries;
        impl<'de> Visitor<'de> for Entries {
            type Value = BoundaryTable;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a table")
            }

            fn visit_map<A: MapAccess<'de>>(
                self,
                mut entries: A,
            ) -> Result<BoundaryTable, A::Error> {
                let mut table = BoundaryTable::default();
                while let Some(key) = entries.next_key::<String>()? {
                    if key == "thickness" {
                        table.thickness = Some(entries.next_value()?);
                    } else if is_like_thickness(&key) {
                        return Err(A::Error::custom(format!(
                            "unknown key `{key}`\ndid you mean `thickness`?"
                        )));
                    } else {
                        table.conditions.insert(key, entries.next_value()?);
                    }
                }
                Ok(table)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}
