//! The JSON Schema of case files, with which editors complete and check them.

use dg_seismic::BoundaryKind;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

use super::boundary::{BoundaryTable, SIDES};
use super::file::Tables;
use super::material::parameter::Parameter;
use super::material::{attenuation, constant_q, models, profile, tomography};
use super::mesh::MeshModel;
use super::mesh::gmsh::GmshTable;
use super::mesh::layered_box::BoxTable;
use super::source::files::{specfem, srf};
use super::tags::TagName;
use super::wavelet::Wavelet;
use super::{source, wavelet};
use crate::document::either::OneOrList;
use crate::units::{Angle, Length, Quantity};

/// The keys of every material type.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "only its schema is used")]
struct MaterialKeys {
    /// The regions that it fills, by number or name. Left out: all that no other material names.
    region: Option<OneOrList<TagName>>,
    /// Turns the material's z axis about y, towards x.
    tilt: Option<Parameter<Angle>>,
    /// Then turns it about z, from x towards y.
    azimuth: Option<Parameter<Angle>>,
    #[schemars(default, schema_with = "attenuation")]
    attenuation: (),
}

/// The keys of every source type.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "only its schema is used")]
struct SourceKeys {
    /// The side, for a point on an interface. By default a solid is taken before a fluid.
    region: Option<TagName>,
    /// Moves it up or down onto the top of the mesh.
    on_surface: Option<bool>,
}

/// A table whose other keys depend on its `type`. Each type also has the keys of `common`.
fn by_type(types: Vec<(&str, Schema)>, common: Option<Schema>) -> Schema {
    let shared = common
        .as_ref()
        .and_then(|common| common.get("properties")?.as_object());
    let form = |(name, schema): (&str, Schema)| {
        let mut form = schema.to_value();
        let mut properties = Map::from_iter([(
            "type".to_string(),
            json!({ "const": name, "description": form["description"] }),
        )]);
        properties.extend(
            [form["properties"].as_object(), shared]
                .into_iter()
                .flatten()
                .flat_map(Map::clone),
        );
        let required = form["required"].as_array().into_iter().flatten().cloned();
        form["required"] = [json!("type")].into_iter().chain(required).collect();
        form["properties"] = properties.into();
        form
    };
    json_schema!({ "type": "object", "oneOf": types.into_iter().map(form).collect::<Vec<_>>() })
}

macro_rules! types {
    ($generator:ident: $($name:literal $table:ty),* $(,)?) => {
        vec![$(($name, <$table>::json_schema($generator))),*]
    };
}

/// Gives types the schemas of this file, so that the tables need not know of it.
macro_rules! schemas {
    ($($table:ty => $schema:ident),*) => {$(
        impl JsonSchema for $table {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($schema).into()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                $schema(generator)
            }
        }
    )*};
}

schemas!(dyn MeshModel => mesh, dyn Wavelet => wavelet, BoundaryTable => boundary);

fn mesh(generator: &mut SchemaGenerator) -> Schema {
    by_type(types!(generator: "box" BoxTable, "gmsh" GmshTable), None)
}

fn material(generator: &mut SchemaGenerator) -> Schema {
    let types = types!(generator:
        "isotropic" models::Isotropic,
        "anisotropic" models::Anisotropic,
        "thomsen" models::Thomsen,
        "fluid" models::Fluid,
        "preset" models::Preset,
        "profile" profile::ProfileTable,
        "tomography" tomography::TomographyTable,
    );
    by_type(types, Some(MaterialKeys::json_schema(generator)))
}

fn attenuation(generator: &mut SchemaGenerator) -> Schema {
    let types = types!(generator:
        "none" attenuation::Lossless,
        "carcione" attenuation::Carcione,
        "constant-q" constant_q::ConstantQ,
        "prony" attenuation::Prony,
    );
    by_type(types, None)
}

fn source(generator: &mut SchemaGenerator) -> Schema {
    let types = types!(generator:
        "force" source::Force,
        "moment" source::Moment,
        "cmt" specfem::Cmt,
        "forcesolution" specfem::ForceSolution,
        "srf" srf::Srf,
    );
    by_type(types, Some(SourceKeys::json_schema(generator)))
}

fn wavelet(generator: &mut SchemaGenerator) -> Schema {
    let types = types!(generator:
        "ricker" wavelet::Ricker,
        "gabor" wavelet::Gabor,
        "gaussian" wavelet::Gaussian,
        "file" wavelet::sampled::File,
    );
    by_type(types, None)
}

fn boundary(generator: &mut SchemaGenerator) -> Schema {
    let kind = generator.subschema_for::<BoundaryKind>().to_value();
    let mut properties: Map<_, _> = SIDES
        .iter()
        .map(|side| (side.to_string(), kind.clone()))
        .collect();
    let mut thickness = generator.subschema_for::<Quantity<Length>>();
    thickness.insert(
        "description".into(),
        json!("That of the absorbing layer at \"pml\" boundaries; automatic by default."),
    );
    properties.insert("thickness".into(), thickness.to_value());
    json_schema!({ "type": "object", "properties": properties, "additionalProperties": kind })
}

/// TOML has no null, so editors should not offer it.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Array(items) => {
            items.retain(|item| {
                !(item.is_null() || item == "null" || *item == json!({ "type": "null" }))
            });
            items.iter_mut().for_each(drop_nulls);
        }
        Value::Object(entries) => {
            entries.retain(|_, entry| !entry.is_null());
            entries.values_mut().for_each(drop_nulls);
        }
        _ => {}
    }
}

/// Draft 7, which TOML editors support best.
pub(crate) fn case_file() -> Value {
    let mut generator = SchemaSettings::draft07().into_generator();
    let lists = [
        ("material", material(&mut generator)),
        ("source", source(&mut generator)),
    ];
    let mut schema = generator.into_root_schema_for::<Tables>().to_value();
    schema["title"] = json!("dgwave case file");
    for (name, items) in lists {
        schema["properties"][name] = json!({ "type": "array", "minItems": 1, "items": items });
    }
    schema["required"] = json!(["duration", "mesh", "material", "source"]);
    drop_nulls(&mut schema);
    schema
}
