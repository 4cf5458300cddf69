//! One number of a material.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer};

use crate::units::{Kind, Quantity};
use crate::{Context, InputError, Spatial};

/// A number of a material, which may vary with position.
#[derive(Clone, Debug)]
pub struct Parameter<K>(Quantity<K>);

impl<K: Kind> Parameter<K> {
    /// The value in SI. `context` is that of this number's own key.
    pub fn load(&self, _context: &Context<'_>) -> Result<Spatial<f64>, InputError> {
        Ok(Spatial::uniform(self.0.si()))
    }

    /// As [`load`](Self::load), and refused wherever it is not above zero.
    pub fn load_positive(&self, context: &Context<'_>) -> Result<Spatial<f64>, InputError> {
        let key = context.key().clone();
        self.load(context)?.map(move |value| match value {
            1e-30.. => Ok(value),
            _ => Err(InputError::new(format!("{value} is not positive"))
                .with_remedy("give a number above zero")
                .or_key(&key)),
        })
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
}

impl<K> From<Quantity<K>> for Parameter<K> {
    fn from(value: Quantity<K>) -> Self {
        Self(value)
    }
}

impl<'de, K: Kind> Deserialize<'de> for Parameter<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Quantity::deserialize(deserializer).map(Self)
    }
}

impl<K: Kind> JsonSchema for Parameter<K> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        Quantity::<K>::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        Quantity::<K>::json_schema(generator)
    }
}
