//! `#[serde(with = "crate::wire::floats")]` sends a `Vec<f64>` as one block of memory, bit for
//! bit, rather than one JavaScript number at a time.

use serde::de::Error;
use serde::{Deserializer, Serializer};

pub fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    let chunks: Vec<[u8; 8]> = values.iter().map(|value| value.to_le_bytes()).collect();
    serializer.serialize_bytes(chunks.as_flattened())
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    match super::bytes::deserialize(deserializer)?.as_chunks() {
        (chunks, []) => Ok(chunks.iter().copied().map(f64::from_le_bytes).collect()),
        _ => Err(D::Error::custom("a block of numbers was cut short")),
    }
}

#[cfg(test)]
mod tests {
    use serde::de::value::{BytesDeserializer, Error};

    use super::deserialize;

    #[test]
    fn a_block_is_read_bit_for_bit() {
        let values = [-0.0, f64::NAN, 1e-310];
        let block = values.map(f64::to_le_bytes);
        let read = deserialize(BytesDeserializer::<Error>::new(block.as_flattened())).unwrap();
        assert!(read.into_iter().map(f64::to_bits).eq(values.map(f64::to_bits)));
    }

    #[test]
    fn a_block_that_ends_inside_a_number_is_refused() {
        assert!(deserialize(BytesDeserializer::<Error>::new(&[0; 9])).is_err());
    }
}
