//! Adds up a list of numbers.

use serde::{Deserialize, Serialize};

pub const NAME: &str = "sum";

#[derive(Serialize, Deserialize)]
pub struct Request {
    #[serde(with = "crate::workers::floats")]
    pub values: Vec<f64>,
}

pub fn run(request: Request) -> Result<f64, &'static str> {
    let sum: f64 = request.values.iter().sum();
    if sum.is_finite() { Ok(sum) } else { Err("the sum is not finite") }
}
