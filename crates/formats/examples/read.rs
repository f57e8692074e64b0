//! Prints what a file is read as: `read network FILE` or `read measurements FILE`.

use std::{env, error::Error, fs};
use twinveil_formats::{Options, read_measurements, read_network};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, kind, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: read network|measurements FILE".into());
    };
    let bytes = fs::read(path)?;
    let (json, notes) = if kind == "network" {
        let import = read_network(&bytes, &Options::default())?;
        (serde_json::to_string(&import.network)?, import.notes)
    } else {
        let table = read_measurements(&bytes)?;
        (serde_json::to_string(&(table.titles, table.columns))?, table.notes)
    };
    eprintln!("{}", notes.join("\n"));
    println!("{json}");
    Ok(())
}
