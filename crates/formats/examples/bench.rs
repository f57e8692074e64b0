//! Prints the processor time and peak memory of each reader, at two sizes. It needs Linux's /proc.

use std::error::Error;
use std::{env, fs, process::Command};
use twinveil_formats::{Export, Network, Options, read_measurements, read_network, write_network};

const KINDS: [&str; 5] = ["edges", "matrix", "graphml", "positions", "measurements"];
const REPEATS: u32 = 10;

/// A file of `scale` times the usual size. A matrix grows by its cells.
fn file(kind: &str, scale: usize) -> String {
    let ring = |nodes: usize, format| {
        let edges = (0..nodes * 40).map(|n| [n / 40, (n / 40 + n % 40 + 1) % nodes]).collect();
        write_network(&Network { nodes, edges, ..Network::default() }, format)
    };
    let value = |n: usize| format!("{:.3}", 20.0 * (n as f64).sin());
    let table = |rows: usize, columns: usize| -> String {
        let end = |n: usize| if (n + 1).is_multiple_of(columns) { "\n" } else { "," };
        (0..rows * columns).map(|n| value(n) + end(n)).collect()
    };
    match kind {
        "edges" => ring(200 * scale, Export::EdgeList),
        "matrix" => ring((400_000 * scale).isqrt(), Export::Adjacency),
        "graphml" => ring(200 * scale, Export::Graphml),
        "positions" => table(200 * scale, 2),
        _ => table(3_000 * scale, 100),
    }
}

/// The first number after `key` in a file of /proc.
fn figure(file: &str, key: &str) -> Result<f64, Box<dyn Error>> {
    let text = fs::read_to_string(format!("/proc/self/{file}"))?;
    let rest = text.split_once(key).and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(rest.ok_or("unexpected text in /proc")?.parse()?)
}

fn measure(kind: &str, path: &str) -> Result<(), Box<dyn Error>> {
    let bytes = fs::read(path)?;
    let (start, resident) = (figure("schedstat", "")?, figure("status", "VmRSS:")?);
    for _ in 0..REPEATS {
        match kind {
            "measurements" => drop(read_measurements(&bytes)?),
            _ => drop(read_network(&bytes, &Options::default())?),
        }
    }
    // The kernel brings the processor time up to date when the thread sleeps.
    std::thread::sleep(std::time::Duration::from_millis(1));
    let time = (figure("schedstat", "")? - start) / 1e6 / f64::from(REPEATS);
    let (size, memory) = (bytes.len() as f64 / 1e6, (figure("status", "VmHWM:")? - resident) / 1e3);
    println!("{kind:12} {size:7.3} MB file {time:7.1} ms {memory:6.1} MB memory");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if let [_, kind, path] = &env::args().collect::<Vec<_>>()[..] {
        return measure(kind, path);
    }
    // Each case has a process of its own, so that the peak is its own.
    let path = env::temp_dir().join(format!("twinveil-bench-{}", std::process::id()));
    for (kind, scale) in KINDS.into_iter().flat_map(|kind| [(kind, 1), (kind, 10)]) {
        fs::write(&path, file(kind, scale))?;
        Command::new(env::current_exe()?).arg(kind).arg(&path).status()?;
    }
    Ok(fs::remove_file(path)?)
}
