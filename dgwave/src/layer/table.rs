//! `[boundary]` as typed: conditions by name, and the layer's thickness among them.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use crate::settings::BoundaryKind;
use crate::units::{Length, Quantity};

#[derive(Debug, Default)]
pub(crate) struct BoundaryTable {
    pub conditions: BTreeMap<String, BoundaryKind>,
    pub thickness: Option<Quantity<Length>>,
}

impl<'de> Deserialize<'de> for BoundaryTable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Serde's `flatten` would lose the place of a fault.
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
