//! How each type of setting turns into JSON and back.

use serde_json::Value;

use crate::algorithms::{Algorithm, KeyRule};
use crate::choice::Choice;
use crate::eavesdropper::Strategy;
use crate::error::excerpt;
use crate::mask::{Distribution, Generator};
use crate::network::{Topology, Weights};
use crate::signal::measurements::Measurements;
use crate::signal::picture::{BUILT_IN, PIXELS, Picture};

/// The largest whole number that every JSON reader keeps exactly.
pub const LARGEST_WHOLE: f64 = 9_007_199_254_740_991.0;

pub trait Field {
    fn to_value(&self) -> Value;

    /// The error completes a sentence that begins with the setting's path.
    fn from_value(value: &Value) -> Result<Self, String>
    where
        Self: Sized;

    /// The value, if it is a number with a range to keep.
    fn number(&self) -> Option<f64> {
        None
    }
}

/// A [`Field`] whose type the caller does not know.
pub trait Slot {
    fn assign(&mut self, value: &Value) -> Result<(), String>;
}

impl<T: Field> Slot for T {
    fn assign(&mut self, value: &Value) -> Result<(), String> {
        T::from_value(value).map(|parsed| *self = parsed)
    }
}

pub fn must_be(wanted: &str, found: &Value) -> String {
    let found = match found {
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Object(_) => "an object".to_owned(),
        plain => excerpt(&plain.to_string()),
    };
    format!("must be {wanted}, not {found}")
}

impl Field for f64 {
    fn to_value(&self) -> Value {
        let whole = self.fract() == 0.0 && self.abs() <= LARGEST_WHOLE;
        if whole { Value::from(*self as i64) } else { Value::from(*self) }
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_f64().ok_or_else(|| must_be("a number", value))
    }

    fn number(&self) -> Option<f64> {
        Some(*self)
    }
}

impl Field for u64 {
    fn to_value(&self) -> Value {
        Value::from(*self)
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let whole = value.as_f64().filter(|x| x.fract() == 0.0 && *x >= 0.0);
        whole.map(|x| x as u64).ok_or_else(|| must_be("a whole number, 0 or more", value))
    }

    fn number(&self) -> Option<f64> {
        Some(*self as f64)
    }
}

impl Field for usize {
    fn to_value(&self) -> Value {
        Value::from(*self)
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        u64::from_value(value).map(|whole| whole.try_into().unwrap_or(usize::MAX))
    }

    fn number(&self) -> Option<f64> {
        Some(*self as f64)
    }
}

impl Field for bool {
    fn to_value(&self) -> Value {
        Value::from(*self)
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_bool().ok_or_else(|| must_be("true or false", value))
    }
}

impl Field for String {
    fn to_value(&self) -> Value {
        Value::from(self.as_str())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_str().map(str::to_owned).ok_or_else(|| must_be("text in quotes", value))
    }
}

impl<T: Field> Field for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        if value.is_null() { Ok(None) } else { T::from_value(value).map(Some) }
    }

    fn number(&self) -> Option<f64> {
        self.as_ref().and_then(T::number)
    }
}

impl<T: Field> Field for Vec<T> {
    fn to_value(&self) -> Value {
        self.iter().map(T::to_value).collect()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let items = value.as_array().ok_or_else(|| must_be("a list", value))?;
        let item = |(index, item)| T::from_value(item).map_err(|e| format!("item {index} {e}"));
        items.iter().enumerate().map(item).collect()
    }
}

impl<T: Field> Field for [T; 2] {
    fn to_value(&self) -> Value {
        self.iter().map(T::to_value).collect()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        match value.as_array().map(Vec::as_slice) {
            Some([a, b]) => Ok([T::from_value(a)?, T::from_value(b)?]),
            _ => Err(must_be("a pair such as [0, 1]", value)),
        }
    }
}

impl Field for Picture {
    fn to_value(&self) -> Value {
        Value::from(self.to_text())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_str().and_then(Picture::parse).ok_or_else(|| {
            let names = BUILT_IN.map(|(name, _)| name).join(", ");
            must_be(&format!("one of {names}, or {PIXELS} hexadecimal digits"), value)
        })
    }
}

/// A gap is NaN in memory and null in JSON.
impl Field for Measurements {
    fn to_value(&self) -> Value {
        self.series().iter().map(Vec::to_value).collect()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let series = Vec::<Vec<Option<f64>>>::from_value(value)?;
        let fill = |cells: Vec<Option<f64>>| cells.iter().map(|x| x.unwrap_or(f64::NAN)).collect();
        Ok(Self::new(series.into_iter().map(fill).collect()))
    }
}

fn choice_index(names: &[(&str, &str)], value: &Value) -> Result<usize, String> {
    names.iter().position(|(id, _)| value.as_str() == Some(id)).ok_or_else(|| {
        let ids: Vec<&str> = names.iter().map(|(id, _)| *id).collect();
        must_be(&format!("one of {}", ids.join(", ")), value)
    })
}

macro_rules! choice_fields {
    ($($name:ty),+) => {$(
        impl Field for $name {
            fn to_value(&self) -> Value {
                Value::from(self.id())
            }

            fn from_value(value: &Value) -> Result<Self, String> {
                choice_index(Self::NAMES, value).map(|index| Self::ALL[index])
            }
        }
    )+};
}

choice_fields!(Algorithm, KeyRule, Strategy, Distribution, Generator, Topology, Weights);
