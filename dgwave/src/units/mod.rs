//! Numbers in a case file: bare in SI, or strings with a unit such as `"66.6 GPa"`.

pub(crate) mod number;

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use dg_seismic::stages::{Log, excerpt};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, Deserializer, Visitor};

use number::{Decimal, NumberError};

/// A finite number of one physical kind, held in SI (angles in degrees).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quantity<K>(f64, PhantomData<K>);

impl<K> Quantity<K> {
    /// From a value in SI.
    pub const fn new(si: f64) -> Self {
        Self(si, PhantomData)
    }

    /// The value in SI; an angle in degrees.
    pub const fn si(self) -> f64 {
        self.0
    }
}

/// A unit's spelling, and its size in SI as a power of ten and a further factor.
type Unit = (&'static str, i32, f64);

/// A physical kind, which decides the units that a [`Quantity`] accepts.
pub trait Kind: sealed::Sealed + Copy + fmt::Debug + Send + Sync + 'static {}

mod sealed {
    pub trait Sealed {
        const NAME: &'static str;
        /// The first is what a bare number means.
        const UNITS: &'static [super::Unit];
    }
}

macro_rules! kinds {
    ($($kind:ident $name:literal [$($unit:literal $power:literal $(* $factor:expr)?),*];)*) => {
        $(
            #[doc = concat!("The kind of ", $name, ":", $(" `", $unit, "`",)* ".")]
            #[derive(Clone, Copy, Debug, Default, PartialEq)]
            pub struct $kind;
            impl Kind for $kind {}
            impl sealed::Sealed for $kind {
                const NAME: &'static str = $name;
                const UNITS: &'static [Unit] = &[$(($unit, $power, 1.0 $(* $factor)?)),*];
            }
        )*
        const ALL: &[(&str, &[Unit])] = &[$(($name, <$kind as sealed::Sealed>::UNITS)),*];
    };
}

kinds! {
    Length "a length" ["m" 0, "km" 3, "dm" -1, "cm" -2, "mm" -3, "um" -6, "nm" -9, "ft" 0 * 0.3048, "in" 0 * 0.0254];
    Time "a time" ["s" 0, "ms" -3, "us" -6, "ns" -9, "ps" -12, "sec" 0, "min" 0 * 60.0, "h" 0 * 3600.0];
    Speed "a speed" ["m/s" 0, "km/s" 3, "cm/s" -2, "mm/s" -3, "m/ms" 3, "mm/us" 3, "cm/us" 4, "ft/s" 0 * 0.3048];
    Density "a density" ["kg/m3" 0, "g/cm3" 3, "g/cc" 3, "t/m3" 3, "kg/dm3" 3];
    Modulus "a modulus" ["Pa" 0, "kPa" 3, "MPa" 6, "GPa" 9, "TPa" 12, "N/m2" 0, "N/mm2" 6, "bar" 5, "kbar" 8, "dyn/cm2" -1, "psi" 0 * 6894.757293168];
    Frequency "a frequency" ["Hz" 0, "mHz" -3, "kHz" 3, "MHz" 6, "GHz" 9];
    Angle "an angle" ["deg" 0, "°" 0, "degrees" 0, "rad" 0 * 180.0 / std::f64::consts::PI];
    Force "a force" ["N" 0, "uN" -6, "mN" -3, "kN" 3, "MN" 6, "GN" 9, "dyn" -5, "dyne" -5, "N/m" 0, "kN/m" 3, "MN/m" 6, "N/mm" 3];
    Moment "a moment" ["N m" 0, "kN m" 3, "MN m" 6, "GN m" 9, "N mm" -3, "J" 0, "dyn cm" -7, "dyne cm" -7, "N m/m" 0];
    Ratio "a pure number" ["1" 0, "%" -2];
}

/// One spelling for the many ways to type a unit: `µs`, `g/cm³`, `g/cm^3`, `N·m`, `dyne-cm`.
fn plain(unit: &str) -> String {
    unit.chars()
        .filter(|c| !c.is_whitespace() && !"^*·⋅.-".contains(*c))
        .map(|c| match c {
            'µ' | 'μ' | 'Μ' => 'u',
            '²' => '2',
            '³' => '3',
            c => c,
        })
        .collect()
}

fn find_unit<K: Kind>(typed: &str) -> Result<Unit, String> {
    let wanted = plain(typed);
    let exact = |unit: &&Unit| plain(unit.0) == wanted;
    if let Some(unit) = K::UNITS.iter().find(exact) {
        return Ok(*unit);
    }
    let typed = excerpt(typed);
    let accepted = K::UNITS
        .iter()
        .map(|unit| unit.0)
        .collect::<Vec<_>>()
        .join(", ");
    if let Some((other, _)) = ALL
        .iter()
        .find(|(_, units)| units.iter().any(|unit| exact(&unit)))
    {
        return Err(format!(
            "`{typed}` is the unit of {other}, but this is {}\nuse one of: {accepted}",
            K::NAME
        ));
    }
    let loose: Vec<_> = K::UNITS
        .iter()
        .filter(|unit| plain(unit.0).eq_ignore_ascii_case(&wanted))
        .collect();
    match loose[..] {
        [unit] => Ok(*unit),
        [a, b, ..] => Err(format!(
            "`{typed}` could mean {} or {}\nwrite it in the right letter case",
            a.0, b.0
        )),
        [] => Err(format!(
            "`{typed}` is not a unit of {}\nuse one of: {accepted}",
            K::NAME
        )),
    }
}

fn checked<K, E: de::Error>(value: f64) -> Result<Quantity<K>, E> {
    match Log::default().finite(&[value]) {
        Ok(()) => Ok(Quantity::new(value)),
        Err(error) => Err(E::custom(format_args!(
            "{}\n{}",
            error.message(),
            error.remedy().unwrap_or_default()
        ))),
    }
}

pub(crate) struct QuantityVisitor<K>(pub PhantomData<K>);

impl<K: Kind> Visitor<'_> for QuantityVisitor<K> {
    type Value = Quantity<K>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match K::UNITS[0].0 {
            "1" => f.write_str("a number"),
            unit => write!(
                f,
                "{}, as a number in {unit} or a string such as \"2 {}\"",
                K::NAME,
                K::UNITS[1].0
            ),
        }
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        checked(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self::Value, E> {
        checked(value as f64)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self::Value, E> {
        checked(value)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        let (number, unit) = Decimal::split(text.trim()).map_err(|error| match error {
            NumberError::NoNumber => E::invalid_value(de::Unexpected::Str(text), &self),
            ambiguous => E::custom(ambiguous),
        })?;
        let (_, power, factor) = if unit.is_empty() {
            K::UNITS[0]
        } else {
            find_unit::<K>(unit).map_err(E::custom)?
        };
        checked(number.scaled(power) * factor)
    }
}

impl<'de, K: Kind> Deserialize<'de> for Quantity<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(QuantityVisitor(PhantomData))
    }
}

/// The name of a unit alone, as in `unit = "km"`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitOf<K>(f64, PhantomData<K>);

impl<K> UnitOf<K> {
    /// What one of this unit is in SI.
    pub fn si(self) -> f64 {
        self.0
    }
}

impl<'de, K: Kind> Deserialize<'de> for UnitOf<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (_, power, factor) =
            find_unit::<K>(&String::deserialize(deserializer)?).map_err(de::Error::custom)?;
        Ok(Self(10f64.powi(power) * factor, PhantomData))
    }
}

impl<K: Kind> JsonSchema for Quantity<K> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        K::NAME.into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["number", "string"], "title": format!("{} ({})", K::NAME, K::UNITS[0].0) })
    }
}

impl<K: Kind> JsonSchema for UnitOf<K> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("the unit of {}", K::NAME).into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "examples": K::UNITS.iter().map(|unit| unit.0).collect::<Vec<_>>() })
    }
}
