//! Serde over a document, keeping the key of each failure.
//!
//! Typetag flattens errors to text on their way out, so the first failure is also set aside where it arises.

use std::cell::RefCell;
use std::fmt::Display;

use dg_seismic::Subject;
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, Unexpected, Visitor};

use super::de_error::DeError;
use super::tree::{Node, Value};
use crate::InputError;

/// A place in a document, from which typed values are read.
#[derive(Clone)]
pub(crate) struct Reader<'a> {
    node: &'a Node,
    key: Subject,
}

impl<'a> Reader<'a> {
    pub fn new(root: &'a Node) -> Self {
        Self {
            node: root,
            key: Subject::default(),
        }
    }

    pub fn get(&self, name: &str) -> Option<Self> {
        self.node.child(name).map(|node| Self {
            node,
            key: self.key.join(name),
        })
    }

    pub fn error(&self, message: impl Display) -> InputError {
        InputError::new(message).or_subject(&self.key)
    }

    /// The value of `name`, if it is given.
    pub fn optional<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, InputError> {
        self.get(name)
            .map(|child| child.read_except(&[]))
            .transpose()
    }

    /// The tables written `[[name]]`.
    pub fn tables(&self, name: &str) -> Result<Vec<Self>, InputError> {
        let Some(list) = self.get(name) else {
            return Ok(Vec::new());
        };
        match &list.node.value {
            Value::List(items)
                if items
                    .iter()
                    .all(|item| matches!(item.value, Value::Table(_))) =>
            {
                Ok(items
                    .iter()
                    .enumerate()
                    .map(|(i, node)| Self {
                        node,
                        key: list.key.join(i),
                    })
                    .collect())
            }
            _ => Err(list
                .error("this must be a list of tables")
                .with_remedy(format!("start each with a line [[{name}]]"))),
        }
    }

    /// Reads this table, leaving out the keys `others`, which the caller reads apart.
    pub fn read_except<T: DeserializeOwned>(
        &self,
        others: &[&'static str],
    ) -> Result<T, InputError> {
        let first_failure = RefCell::new(None);
        let cursor = Cursor {
            node: self.node,
            key: self.key.clone(),
            others,
            first_failure: &first_failure,
        };
        T::deserialize(cursor.clone()).map_err(|failure| {
            let failure = cursor.note(failure);
            first_failure.take().unwrap_or_else(|| self.error(failure))
        })
    }
}

#[derive(Clone)]
struct Cursor<'a> {
    node: &'a Node,
    key: Subject,
    others: &'a [&'static str],
    first_failure: &'a RefCell<Option<InputError>>,
}

impl<'a> Cursor<'a> {
    fn child(&self, part: impl ToString, node: &'a Node) -> Self {
        Self {
            node,
            key: self.key.join(part),
            others: &[],
            first_failure: self.first_failure,
        }
    }

    fn note(&self, failure: DeError) -> DeError {
        self.first_failure
            .borrow_mut()
            .get_or_insert_with(|| failure.at(&self.key));
        failure
    }

    fn is_type(&self) -> bool {
        self.key.parts().last().is_some_and(|name| name == "type")
    }
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            match self.node.value {
                Value::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                    visitor.visit_i64(number as i64).map_err(|failure| self.note(failure))
                }
                Value::Text(ref text) => match text.trim().parse() {
                    Ok(whole) => visitor.visit_i64(whole).map_err(|failure| self.note(failure)),
                    Err(_) => self.deserialize_any(visitor),
                },
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Cursor<'_> {
    type Error = DeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match &self.node.value {
            Value::Text(text) if self.is_type() => visitor.visit_str(&folded(text)),
            Value::Text(text) => visitor.visit_str(text),
            Value::Integer(whole) => visitor.visit_i64(*whole),
            Value::Float(number) if !number.is_finite() => Err(DeError::Other(format!(
                "{number} is not a finite number\ngive a finite number"
            ))),
            Value::Float(number) => visitor.visit_f64(*number),
            Value::Boolean(flag) => visitor.visit_bool(*flag),
            Value::List(items) => {
                let mut access = Items {
                    parent: &self,
                    items,
                    next: 0,
                };
                visitor
                    .visit_seq(&mut access)
                    .and_then(|value| match access.next {
                        read if read < items.len() => Err(de::Error::invalid_length(
                            items.len(),
                            &format!("a list of {read}").as_str(),
                        )),
                        _ => Ok(value),
                    })
            }
            Value::Table(entries) => {
                let mut rest: Vec<_> = entries
                    .iter()
                    .rev()
                    .filter(|(name, _)| !self.others.contains(&name.as_str()))
                    .collect();
                // With its type first, typetag reads a table in place and each key keeps its line.
                rest.sort_by_key(|(name, _)| name == "type");
                let mut access = Entries {
                    parent: &self,
                    rest,
                    value: None,
                };
                visitor
                    .visit_map(&mut access)
                    .and_then(|value| match access.rest.pop() {
                        Some((name, node)) => Err(self
                            .child(name, node)
                            .note(DeError::UnknownKey(self.others.to_vec()))),
                        None => Ok(value),
                    })
            }
        }
        .map_err(|failure| self.note(failure))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor
            .visit_some(self.clone())
            .map_err(|failure| self.note(failure))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        visitor
            .visit_newtype_struct(self.clone())
            .map_err(|failure| self.note(failure))
    }

    /// A lone value serves as a list of one, and a list of one has the lone value's key and line.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.node.value {
            Value::List(_) => self.deserialize_any(visitor),
            _ => visitor
                .visit_seq(Lone(Some(self.clone())))
                .map_err(|failure| self.note(failure)),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.node.value {
            Value::Integer(whole) => visitor
                .visit_string(whole.to_string())
                .map_err(|failure| self.note(failure)),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        match self.node.value {
            // Serde would fill the fields from a list, in an order that no user knows.
            Value::List(_) => Err(self.note(de::Error::invalid_type(Unexpected::Seq, &visitor))),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        match &self.node.value {
            Value::Text(text) => {
                let name = names
                    .iter()
                    .find(|name| folded(name) == folded(text))
                    .map_or(text.as_str(), |name| name);
                // Inside a table with a `type`, the visitor's error has become text and lost the known names.
                visitor
                    .visit_enum(StrDeserializer::new(name))
                    .map_err(|failure| match names.contains(&name) {
                        true => failure,
                        false => DeError::UnknownName(name.into(), names),
                    })
            }
            _ => Err(DeError::Other(format!(
                "this must be a name in quotes\nuse one of: {}",
                names.join(", ")
            ))),
        }
        .map_err(|failure| self.note(failure))
    }

    /// No key is ever ignored, even by a type that forgot `deny_unknown_fields`.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, DeError> {
        Err(self.note(DeError::UnknownKey(Vec::new())))
    }

    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_i32 deserialize_i64);

    serde::forward_to_deserialize_any! {
        bool i8 i16 f32 f64 char str bytes byte_buf unit unit_struct tuple tuple_struct map identifier
    }
}

struct Items<'a, 'b> {
    parent: &'b Cursor<'a>,
    items: &'a [Node],
    next: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_> {
    type Error = DeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        let Some(node) = self.items.get(self.next) else {
            return Ok(None);
        };
        let cursor = self.parent.child(self.next, node);
        self.next += 1;
        seed.deserialize(cursor.clone())
            .map(Some)
            .map_err(|failure| cursor.note(failure))
    }
}

struct Lone<'a>(Option<Cursor<'a>>);

impl<'de> de::SeqAccess<'de> for Lone<'_> {
    type Error = DeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        self.0
            .take()
            .map(|cursor| seed.deserialize(cursor))
            .transpose()
    }
}

struct Entries<'a, 'b> {
    parent: &'b Cursor<'a>,
    /// Last first.
    rest: Vec<&'a (String, Node)>,
    value: Option<Cursor<'a>>,
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_> {
    type Error = DeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        let Some((name, node)) = self.rest.pop() else {
            return Ok(None);
        };
        let cursor = &*self.value.insert(self.parent.child(name, node));
        let key = KeyName {
            name,
            cursor,
            others: self.parent.others,
        };
        seed.deserialize(key)
            .map(Some)
            .map_err(|failure| cursor.note(failure))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, DeError> {
        let cursor = self
            .value
            .take()
            .ok_or_else(|| DeError::Other("a value was read before its key".into()))?;
        seed.deserialize(cursor.clone())
            .map_err(|failure| cursor.note(failure))
    }
}

/// A table's key. An unknown one is noted here, while the failure still lists the known ones.
struct KeyName<'a, 'b> {
    name: &'a str,
    cursor: &'b Cursor<'a>,
    others: &'a [&'static str],
}

impl<'de> Deserializer<'de> for KeyName<'_, '_> {
    type Error = DeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_str(self.name).map_err(|mut failure| {
            if let DeError::UnknownKey(known) = &mut failure {
                known.extend(self.others);
            }
            self.cursor.note(failure)
        })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
