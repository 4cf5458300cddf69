//! One number of a material.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::path::PathBuf;

use dg_seismic::Property;
use dg_seismic::stages::Spatial;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::grid::GridTable;
use crate::InputError;
use crate::case::context::Context;
use crate::document::either::scalars_become;
use crate::units::{Kind, Quantity, QuantityVisitor};

/// A number of a material: one value, or a grid of them from a file.
#[derive(Clone, Debug)]
pub struct Parameter<K>(Form<K>);

#[derive(Clone, Debug)]
enum Form<K> {
    Number(Quantity<K>),
    Grid(Box<GridTable<K>>),
}

impl<K: Kind> Parameter<K> {
    /// The value in SI. `context` is that of this number's own key.
    pub fn load(&self, context: &Context<'_>) -> Result<Spatial<f64>, InputError> {
        self.load_checked(false, context)
    }

    /// As [`load`](Self::load), and refused wherever it is not above zero.
    pub fn load_positive(&self, context: &Context<'_>) -> Result<Spatial<f64>, InputError> {
        self.load_checked(true, context)
    }

    /// The value of a key that may be left out, with its default recorded.
    pub fn load_or(
        given: Option<&Self>,
        default: f64,
        context: &Context<'_>,
    ) -> Result<Spatial<f64>, InputError> {
        context.fill(default);
        given.map_or(Ok(Spatial::uniform(default)), |given| given.load(context))
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(&self.0, Form::Number(number) if number.si() == 0.0)
    }

    fn load_checked(
        &self,
        must_be_positive: bool,
        context: &Context<'_>,
    ) -> Result<Spatial<f64>, InputError> {
        let (property, path) = match &self.0 {
            Form::Number(number) => (Property::Uniform(number.si()), PathBuf::new()),
            Form::Grid(table) => table
                .load(context)
                .map(|(grid, path)| (grid.into(), path))?,
        };
        let grids = &mut context.material().traits.grids;
        property.load(
            must_be_positive,
            &path.to_string_lossy(),
            grids,
            context.log(),
        )
    }
}

impl<K> From<Quantity<K>> for Parameter<K> {
    fn from(value: Quantity<K>) -> Self {
        Self(Form::Number(value))
    }
}

impl<'de, K: Kind> Deserialize<'de> for Parameter<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either<K>(PhantomData<K>);
        impl<'de, K: Kind> Visitor<'de> for Either<K> {
            type Value = Form<K>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                QuantityVisitor::<K>(PhantomData).expecting(f)?;
                f.write_str(", or a grid such as { file = ..., origin = ..., spacing = ... }")
            }

            scalars_become!(Form::Number);

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Form<K>, A::Error> {
                Deserialize::deserialize(MapAccessDeserializer::new(table)).map(Form::Grid)
            }
        }
        deserializer.deserialize_any(Either(PhantomData)).map(Self)
    }
}

impl<K: Kind> JsonSchema for Parameter<K> {
    fn schema_name() -> Cow<'static, str> {
        format!("{} or a grid", Quantity::<K>::schema_name())
            .replace(' ', "-")
            .into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [Quantity::<K>::json_schema(generator), GridTable::<K>::json_schema(generator)] })
    }
}
