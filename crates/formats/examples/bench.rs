//! Prints the processor time and peak memory of each reader, at two sizes. It needs Linux's /proc.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/formats/samples.rs"]
mod samples;

use std::error::Error;
use std::{env, fs, process::Command};
use twinveil_formats::{Export, Network, Options, read_measurements, read_network, write_network};
use zip::CompressionMethod::Deflated;

const NETWORKS: [&str; 10] =
    ["edges", "matrix", "positions", "graphml", "gexf", "gml", "pajek", "json", "mtx", "npz"];
const MEASUREMENTS: [&str; 4] = ["wide", "long", "turned", "xlsx"];
const REPEATS: u32 = 10;

/// A file of `scale` times the usual size. A matrix grows by its cells.
fn file(kind: &str, scale: usize) -> Vec<u8> {
    let ring = |nodes: usize| (0..nodes * 40).map(move |n| [n / 40, (n / 40 + n % 40 + 1) % nodes]);
    let export = |nodes, format| {
        write_network(
            &Network { nodes, edges: ring(nodes).collect(), ..Network::default() },
            format,
        )
    };
    let (nodes, side, times) = (200 * scale, (400_000 * scale).isqrt(), 3_000 * scale);
    let each =
        |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let links =
        |line: fn(usize, usize) -> String| ring(nodes).map(|[a, b]| line(a, b)).collect::<String>();
    let pairs = || links(|a, b| format!("{} {}\n", a + 1, b + 1));
    let value = |n: usize| format!("{:.3}", 20.0 * (n as f64).sin());
    let time = |n: usize| format!("2024-01-{:02} {:02}:{:02}", 1 + n / 1440, n / 60 % 24, n % 60);
    let row =
        |first: usize, cells| each(cells, &|n| format!(",{}", value(first * cells + n))) + "\n";
    let wide = |nodes| {
        format!(
            "time{}\n{}",
            each(nodes, &|n| format!(",s{n}")),
            each(times, &|n| time(n) + &row(n, nodes))
        )
    };
    let text = match kind {
        "edges" => export(nodes, Export::EdgeList),
        "matrix" => export(side, Export::Adjacency),
        "positions" => each(nodes, &|n| row(n, 2).split_off(1)),
        "graphml" => export(nodes, Export::Graphml),
        "gexf" => format!(
            "<gexf><graph>{}</graph></gexf>",
            links(|a, b| format!("<edge source='{a}' target='{b}'/>\n"))
        ),
        "gml" => format!("graph [\n{}]", links(|a, b| format!("edge [ source {a} target {b} ]\n"))),
        "pajek" => format!("*Vertices {nodes}\n*Edges\n{}", pairs()),
        "json" => format!(
            r#"{{"links": [{}[0, 1]]}}"#,
            links(|a, b| format!(r#"{{"source": {a}, "target": {b}}},"#))
        ),
        "mtx" => format!(
            "%%MatrixMarket matrix coordinate pattern symmetric\n{nodes} {nodes} {}\n{}",
            nodes * 40,
            pairs()
        ),
        "npz" => {
            let mut cells = vec![0; side * side];
            ring(side).for_each(|[a, b]| cells[a * side + b] = 1);
            let array = samples::npy("|u1", "False", &format!("({side}, {side})"), &cells);
            return samples::zipped(&samples::arrays(&[("A", array)]), Deflated);
        }
        "wide" => wide(100),
        "long" => {
            "time,sensor,value\n".to_owned()
                + &each(times * 10, &|n| format!("{},s{},{}\n", time(n / 10), n % 10, value(n)))
        }
        "turned" => format!(
            "sensor{}\n{}",
            each(times, &|n| format!(",{}", time(n))),
            each(100, &|n| format!("s{n}{}", row(n, times)))
        ),
        _ => return samples::zipped(&samples::workbook(&[("Data", &wide(20))]), Deflated),
    };
    text.into_bytes()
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
            _ if MEASUREMENTS.contains(&kind) => drop(read_measurements(&bytes)?),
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
    for (kind, scale) in
        NETWORKS.into_iter().chain(MEASUREMENTS).flat_map(|kind| [(kind, 1), (kind, 10)])
    {
        fs::write(&path, file(kind, scale))?;
        Command::new(env::current_exe()?).arg(kind).arg(&path).status()?;
    }
    Ok(fs::remove_file(path)?)
}
