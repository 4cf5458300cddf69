//! Tables of Voigt entries, such as `{ c11 = ..., c13 = ... }`.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use dg_seismic::stages::Spatial;
use physics_elastic::Stiffness;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::parameter::Parameter;
use crate::InputError;
use crate::case::context::Context;
use crate::units::{Kind, Modulus};

/// Entries of a symmetric 6 × 6 matrix whose keys start with `LETTER`. `c31` is read as `c13`.
#[derive(Clone, Debug)]
pub(crate) struct VoigtTable<K, const LETTER: char>(Vec<(Entry, Parameter<K>)>);

pub(crate) type StiffnessTable = VoigtTable<Modulus, 'c'>;

/// Row and column as typed, from 0.
#[derive(Clone, Copy, Debug)]
struct Entry(usize, usize);

impl Entry {
    fn upper(self) -> (usize, usize) {
        (self.0.min(self.1), self.0.max(self.1))
    }
}

impl<K: Kind, const LETTER: char> VoigtTable<K, LETTER> {
    /// The whole matrix, with `absent` for the entries left out.
    pub fn load(
        &self,
        absent: f64,
        context: &Context<'_>,
    ) -> Result<Spatial<[[f64; 6]; 6]>, InputError> {
        let mut parts: [Spatial<f64>; 21] = std::array::from_fn(|_| Spatial::uniform(absent));
        let place = |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
        for &(Entry(i, j), ref value) in &self.0 {
            parts[place(i, j)] =
                value.load(&context.at(format_args!("{LETTER}{}{}", i + 1, j + 1)))?;
        }
        Spatial::all(parts).map(move |values| {
            Ok(std::array::from_fn(|i| {
                std::array::from_fn(|j| values[place(i, j)])
            }))
        })
    }
}

impl StiffnessTable {
    pub fn stiffness(&self, context: &Context<'_>) -> Result<Spatial<Stiffness>, InputError> {
        self.load(0.0, context)?
            .map(|c| Ok(Stiffness::from_fn(|i, j| c[i][j])))
    }
}

/// Reads a key, given the entries read so far.
struct EntrySeed<'a, K, const LETTER: char>(&'a VoigtTable<K, LETTER>);

impl<'de, K, const LETTER: char> DeserializeSeed<'de> for EntrySeed<'_, K, LETTER> {
    type Value = Entry;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Entry, D::Error> {
        let name = String::deserialize(deserializer)?;
        let Some(&[i @ b'1'..=b'6', j @ b'1'..=b'6']) =
            name.strip_prefix(LETTER).map(str::as_bytes)
        else {
            return Err(de::Error::custom(format_args!(
                "unknown key\nentries are {LETTER}11 to {LETTER}66, in Voigt order: 1 xx, 2 yy, 3 zz, 4 yz, 5 xz, 6 xy"
            )));
        };
        let entry = Entry(usize::from(i - b'1'), usize::from(j - b'1'));
        if self
            .0
            .0
            .iter()
            .any(|(other, _)| other.upper() == entry.upper())
        {
            return Err(de::Error::custom(
                "its mirror image is given too\nthe matrix is symmetric: give each entry once",
            ));
        }
        Ok(entry)
    }
}

struct TableVisitor<K, const LETTER: char>(PhantomData<K>);

impl<'de, K: Kind, const LETTER: char> Visitor<'de> for TableVisitor<K, LETTER> {
    type Value = VoigtTable<K, LETTER>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a table such as {{ {LETTER}11 = ..., {LETTER}13 = ... }}"
        )
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut table = VoigtTable(Vec::new());
        while let Some(entry) = map.next_key_seed(EntrySeed(&table))? {
            table.0.push((entry, map.next_value()?));
        }
        Ok(table)
    }
}

impl<'de, K: Kind, const LETTER: char> Deserialize<'de> for VoigtTable<K, LETTER> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(TableVisitor(PhantomData))
    }
}

impl<K: Kind, const LETTER: char> JsonSchema for VoigtTable<K, LETTER> {
    fn schema_name() -> Cow<'static, str> {
        format!("Voigt_{LETTER}").into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let entry = generator.subschema_for::<Parameter<K>>().to_value();
        let names = (1..=6).flat_map(|i| (1..=6).map(move |j| format!("{LETTER}{i}{j}")));
        let properties: serde_json::Map<_, _> = names.map(|name| (name, entry.clone())).collect();
        json_schema!({ "type": "object", "properties": properties, "additionalProperties": false })
    }
}
