//! Octave's text files, which its `save` writes by default: comments describe each variable.

use super::array::{Array, Packed};
use super::file::File;
use super::market::{check_count, entry, numbers};
use crate::error::{Error, Result};

pub fn is_octave(text: &str) -> bool {
    let top = || text.lines().take_while(|line| line.starts_with('#') || line.trim().is_empty());
    top().any(|line| line.starts_with("# name: "))
        && top().filter_map(|line| line.strip_prefix("# type: ")).any(|kind| {
            ["matrix", "scalar", "struct", "string", "bool", "range", "cell"]
                .iter()
                .any(|word| kind.contains(word))
        })
}

pub fn read(text: &str) -> Result<File<'static>> {
    let (mut file, mut first_line) = (File::of("Octave variable", "matrices"), 1);
    for (n, block) in text.split("# name: ").enumerate() {
        let name = block.lines().next().unwrap_or("").trim();
        let kind = field(block, "type").unwrap_or("");
        if n > 0 && kind.ends_with("matrix") && !kind.contains("complex") && !kind.contains("null")
        {
            file.add_array(name, matrix(block, kind, first_line))?;
        }
        first_line += block.matches('\n').count();
    }
    Ok(file)
}

fn field<'b>(block: &'b str, key: &str) -> Option<&'b str> {
    let value = |line: &'b str| line.strip_prefix("# ")?.strip_prefix(key)?.strip_prefix(':');
    block.lines().take(8).find_map(value).map(str::trim)
}

fn matrix(block: &str, kind: &str, first_line: usize) -> Result<Array<'static>> {
    let size = |key| field(block, key).and_then(|value| value.parse::<usize>().ok());
    let is_data = |(text, _): &(&str, usize)| !text.trim().is_empty() && !text.starts_with('#');
    let mut lines = block.lines().zip(first_line..).skip(1).filter(is_data);
    // With “ndims”, the first line gives the shape and the values follow by column.
    let (shape, by_column) = match (size("rows"), size("columns"), size("ndims")) {
        (Some(rows), Some(columns), _) if kind.contains("sparse") => {
            check_count(lines.clone().count(), size("nnz").unwrap_or(0))?;
            return Array::sparse([rows, columns], lines.map(|line| entry(line, [rows, columns])));
        }
        (Some(rows), Some(columns), _) => (vec![rows, columns], false),
        (.., Some(_)) => {
            let sides = lines.next().map_or(Ok(Vec::new()), numbers)?;
            (sides.into_iter().map(|side| side as usize).collect(), true)
        }
        _ => return Err(Error::new("The size of the matrix is missing.").at(first_line)),
    };
    let mut values = Vec::new();
    for line in lines {
        values.extend(numbers(line)?);
    }
    check_count(values.len(), shape.iter().fold(1, |all: usize, &side| all.saturating_mul(side)))?;
    Array::dense(&shape, by_column, Packed::of(&values))
}
