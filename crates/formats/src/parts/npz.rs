//! The archives of `numpy.savez`, and of SciPy's `save_npz` for one sparse matrix.

use super::archive::Member;
use super::array::{Array, compressed_entries, place};
use super::file::{Body, File};
use super::npy;
use crate::error::{Error, Result, damaged};

pub fn read(members: &[Member]) -> Result<File<'static>> {
    if ["format", "shape", "data"].iter().all(|name| member(members, name).is_ok()) {
        return Ok(File::single(Body::Array(sparse(members)?)));
    }
    let mut file = File::of("array", "arrays");
    for (name, bytes) in members {
        let Some(name) = name.strip_suffix(".npy") else { continue };
        let array = npy::contents(bytes).and_then(|(shape, by_column, values)| {
            Array::dense(&shape, by_column, values.into_owned())
        });
        file.add_array(name, array)?;
    }
    Ok(file)
}

fn member<'m>(members: &'m [Member], name: &str) -> Result<&'m [u8]> {
    let found = members.iter().find(|(other, _)| other.strip_suffix(".npy") == Some(name));
    found.map(|(_, bytes)| &bytes[..]).ok_or_else(damaged)
}

fn sparse(members: &[Member]) -> Result<Array<'static>> {
    let numbers = |name| Ok(npy::contents(member(members, name)?)?.2);
    let (shape, data) = (numbers("shape")?, numbers("data")?);
    if shape.len() != 2 {
        return Err(Error::new("The array must have two dimensions."));
    }
    let shape = [0, 1].map(|side| place(shape.get(side), 0));
    let value = |n| (n < data.len()).then(|| data.get(n));
    let (_, format) = npy::split(member(members, "format")?).ok_or_else(damaged)?;
    match &format.iter().copied().filter(|&byte| byte != 0).take(4).collect::<Vec<_>>()[..] {
        format @ (b"csr" | b"csc") => {
            let by_column = usize::from(format == b"csc");
            let (starts, places) = (numbers("indptr")?, numbers("indices")?);
            let entries = compressed_entries(&starts, &places, shape[by_column], value)?;
            let turned =
                |(at, value): ([usize; 2], f64)| ([at[by_column], at[1 - by_column]], value);
            Array::sparse(shape, entries.map(|entry| entry.map(turned)))
        }
        b"coo" => {
            let sides = [numbers("row")?, numbers("col")?];
            if sides.iter().any(|side| side.len() != data.len()) {
                return Err(damaged());
            }
            let entry = |n| Ok((sides.each_ref().map(|side| place(side.get(n), 0)), data.get(n)));
            Array::sparse(shape, (0..data.len()).map(entry))
        }
        _ => Err(Error::new("This kind of sparse matrix is not read. Save it after tocsr().")),
    }
}
