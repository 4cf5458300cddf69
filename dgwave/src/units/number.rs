//! Numbers as people type them: `1.d15`, `.5`, `2,5`, `−3`.

/// A number still in decimal, so that a unit's power of ten is applied without round-off.
pub(crate) struct Decimal {
    digits: String,
    exponent: i32,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum NumberError {
    #[error("no number")]
    NoNumber,
    #[error(
        "the comma in {whole},{fraction} may be a decimal comma or may separate thousands\n\
         write {whole}.{fraction} or {whole}{fraction}"
    )]
    AmbiguousComma { whole: String, fraction: String },
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    )
}

fn leading_sign(text: &str) -> (&'static str, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

impl Decimal {
    /// The number that `text` starts with, and the rest without its leading spaces.
    pub fn split(text: &str) -> Result<(Self, &str), NumberError> {
        let (sign, rest) = leading_sign(text);
        let (whole, mut rest) = leading_digits(rest);
        let mut fraction = "";
        let comma = rest.starts_with(',');
        if let Some(after) = rest.strip_prefix(['.', ',']) {
            (fraction, rest) = leading_digits(after);
        }
        if whole.is_empty() && fraction.is_empty() || comma && fraction.is_empty() {
            return Err(NumberError::NoNumber);
        }
        let mut exponent = None;
        if let Some(after) = rest.strip_prefix(['e', 'E', 'd', 'D']) {
            let (sign, after) = leading_sign(after);
            let (digits, after) = leading_digits(after);
            if !digits.is_empty() {
                let size = digits.parse::<i32>().map_or(9999, |size| size.min(9999));
                exponent = Some(if sign.is_empty() { size } else { -size });
                rest = after;
            }
        }
        let like_thousands =
            fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        if comma && like_thousands && exponent.is_none() {
            return Err(NumberError::AmbiguousComma {
                whole: format!("{sign}{whole}"),
                fraction: fraction.into(),
            });
        }
        let number = Self {
            digits: format!("{sign}0{whole}.{fraction}0"),
            exponent: exponent.unwrap_or(0),
        };
        Ok((number, rest.trim_start()))
    }

    /// The value times ten to the given power.
    pub fn scaled(&self, power: i32) -> f64 {
        format!("{}e{}", self.digits, self.exponent + power)
            .parse()
            .unwrap_or(f64::NAN)
    }
}
