//! A mesh's regions and boundaries, by number and by name.

use std::fmt;

use schemars::JsonSchema;
use serde::de::{self, Deserialize, Deserializer, Visitor};

use crate::error::{excerpt, suggest};
use crate::{Context, InputError};

/// A region or boundary, as the case names it.
#[derive(Clone, Debug, PartialEq, JsonSchema)]
#[schemars(untagged)]
pub(crate) enum TagName {
    Number(u32),
    Name(String),
}

impl<'de> Deserialize<'de> for TagName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl Visitor<'_> for Either {
            type Value = TagName;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a region's number, or its name in quotes")
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<TagName, E> {
                number
                    .try_into()
                    .map(TagName::Number)
                    .map_err(|_| E::invalid_value(de::Unexpected::Signed(number), &self))
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<TagName, E> {
                Ok(TagName::Name(name.into()))
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// Tags from here on are not the user's numbers, and are known by name alone.
pub(crate) const FIRST_UNNUMBERED: u32 = u32::MAX - 15;

/// The tag of the groups of faces that lie wholly inside the mesh.
pub(crate) const INSIDE: u32 = u32::MAX;

/// The regions, or the boundaries, that a mesh has.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Tags {
    /// Ascending.
    pub numbers: Vec<u32>,
    /// A number may have several names, and a name several numbers. [`INSIDE`] is not among `numbers`.
    pub names: Vec<(String, u32)>,
}

impl Tags {
    /// The numbers that a name stands for; `what` is "region" or "boundary". Letter case counts only where it must.
    pub fn find(
        &self,
        wanted: &TagName,
        what: &str,
        context: &Context<'_>,
    ) -> Result<Vec<u32>, InputError> {
        let named = |matches: &dyn Fn(&str) -> bool| -> Vec<u32> {
            self.names
                .iter()
                .filter(|(name, _)| matches(name))
                .map(|&(_, number)| number)
                .collect()
        };
        let numbered = |number: Option<u32>| {
            Vec::from_iter(number.filter(|number| self.numbers.binary_search(number).is_ok()))
        };
        let (typed, candidates) = match wanted {
            // A Gmsh group that overlaps another has its number as a name.
            TagName::Number(number) => {
                let typed = number.to_string();
                let overlapping = named(&|name| name == typed);
                (typed, vec![overlapping, numbered(Some(*number))])
            }
            TagName::Name(typed) => {
                let lower = typed.to_lowercase();
                (
                    typed.clone(),
                    vec![
                        named(&|name| name == typed),
                        named(&|name| name.to_lowercase() == lower),
                        numbered(typed.parse().ok()),
                    ],
                )
            }
        };
        let found = candidates
            .into_iter()
            .find(|numbers| !numbers.is_empty())
            .ok_or_else(|| {
                let unnamed = self.numbers.iter().filter(|number| {
                    matches!(wanted, TagName::Number(_)) || self.name(**number).is_none()
                });
                let known: Vec<_> = self
                    .names
                    .iter()
                    .filter(|entry| entry.1 != INSIDE)
                    .map(|(name, _)| name.clone())
                    .chain(unnamed.map(u32::to_string))
                    .collect();
                context
                    .error(format!("the mesh has no {what} `{}`", excerpt(&typed)))
                    .with_remedy(suggest(&typed, &known))
            })?;
        let outer: Vec<u32> = found.into_iter().filter(|&tag| tag != INSIDE).collect();
        if outer.is_empty() {
            let error = context.error(format!(
                "`{}` lies inside the mesh, where elements are welded together and take no condition",
                excerpt(&typed)
            ));
            return Err(error.with_remedy("remove this key; or, for a crack with free faces, part the mesh there with Gmsh's Crack plugin"));
        }
        Ok(outer)
    }

    pub fn name(&self, number: u32) -> Option<&str> {
        self.names
            .iter()
            .find(|entry| entry.1 == number)
            .map(|entry| entry.0.as_str())
    }

    /// `2`, or `2 (shale)`.
    pub fn describe(&self, number: u32) -> String {
        self.name(number).map_or(number.to_string(), |name| {
            if number >= FIRST_UNNUMBERED {
                excerpt(name)
            } else {
                format!("{number} ({})", excerpt(name))
            }
        })
    }
}
