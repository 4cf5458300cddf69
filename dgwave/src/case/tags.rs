//! Finds the regions and boundaries that a case names.

use std::fmt;

use dg_seismic::stages::{MeshedModel, Placement, Tags, excerpt};
use schemars::JsonSchema;
use serde::de::{self, Deserialize, Deserializer, Visitor};

use super::context::Context;
use crate::InputError;
use crate::suggest::suggest;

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

/// The tag of the groups of faces that lie wholly inside the mesh.
pub(crate) const INSIDE: u32 = u32::MAX;

impl TagName {
    /// The numbers that it stands for; `what` is "region" or "boundary". Letter case counts only where it must.
    pub fn find(
        &self,
        tags: &Tags,
        what: &str,
        context: &Context<'_>,
    ) -> Result<Vec<u32>, InputError> {
        let named = |matches: &dyn Fn(&str) -> bool| -> Vec<u32> {
            tags.names
                .iter()
                .filter(|(name, _)| matches(name))
                .map(|&(_, number)| number)
                .collect()
        };
        let numbered = |number: Option<u32>| {
            Vec::from_iter(number.filter(|number| tags.numbers.binary_search(number).is_ok()))
        };
        let (typed, candidates) = match self {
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
                let unnamed = tags.numbers.iter().filter(|number| {
                    matches!(self, TagName::Number(_)) || tags.name(**number).is_none()
                });
                let known: Vec<_> = tags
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
}

/// How a table's `region` and `on_surface` place its points.
pub(crate) fn placement<const D: usize>(
    region: Option<&TagName>,
    on_surface: bool,
    model: &MeshedModel<D>,
    context: &Context<'_>,
) -> Result<Placement, InputError> {
    let find = |name: &TagName| {
        name.find(
            &model.definition.outline.regions,
            "region",
            &context.at("region"),
        )
    };
    Ok(Placement {
        on_surface,
        regions: region.map(find).transpose()?,
    })
}
