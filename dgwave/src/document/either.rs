//! Help for keys that take one of two forms. Serde's untagged enums would lose the cause of a failure.

use schemars::JsonSchema;

/// Hands the scalar cases of a visitor on to the type inside one variant, whose errors then stay exact.
macro_rules! scalars_become {
    ($variant:path) => {
        fn visit_i64<E: serde::de::Error>(self, value: i64) -> Result<Self::Value, E> {
            serde::Deserialize::deserialize(serde::de::IntoDeserializer::into_deserializer(value))
                .map($variant)
        }

        fn visit_f64<E: serde::de::Error>(self, value: f64) -> Result<Self::Value, E> {
            serde::Deserialize::deserialize(serde::de::IntoDeserializer::into_deserializer(value))
                .map($variant)
        }

        fn visit_str<E: serde::de::Error>(self, value: &str) -> Result<Self::Value, E> {
            serde::Deserialize::deserialize(serde::de::IntoDeserializer::into_deserializer(value))
                .map($variant)
        }
    };
}

pub(crate) use scalars_become;

/// A list, or one value that stands for a list of one.
#[derive(JsonSchema)]
#[schemars(untagged, inline)]
#[expect(dead_code, reason = "only its schema is used")]
pub(crate) enum OneOrList<T> {
    One(T),
    List(Vec<T>),
}
