//! Damages sample files at random and gives them to every reader: `fuzz [SECONDS] [SEED]`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/formats/samples.rs"]
mod samples;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let argument =
        |n, default| std::env::args().nth(n).and_then(|a| a.parse().ok()).unwrap_or(default);
    let (seconds, seed): (u64, u64) = (argument(1, 180), argument(2, 0));
    let mut hasher = DefaultHasher::new();
    let mut random = || {
        seed.hash(&mut hasher);
        hasher.finish() as usize
    };
    let (samples, archives, start) = (samples::all(), samples::archives(), Instant::now());
    let (mut files, mut finds) = (0, 0);
    while start.elapsed().as_secs() < seconds && finds < 10 {
        let changes: Vec<_> = (0..=random() % 8).map(|_| [random(), random(), random()]).collect();
        let file = samples::damaged(&samples, &archives, random(), &changes);
        files += 1;
        if std::panic::catch_unwind(|| samples::read_every_way(&file)).is_err() {
            println!("b\"{}\"", file.escape_ascii());
            finds += 1;
        }
    }
    println!("{files} files, {finds} finds");
    ExitCode::from(finds)
}
