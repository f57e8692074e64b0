//! Spreading runs over threads without changing the result.

use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

/// Results wait in memory for their turn, so a batch holds about this many iterations.
const BATCH_ITERATIONS: u64 = 1_000_000;
/// Runs of a few iterations still take room.
const BATCH_RUNS: u64 = 4_096;

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to use; it changes no result [default: one for each processor]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Does `work` for each of `0..runs` in parallel, and gives the results to `take` in order.
    /// `iterations` is the length of one run. A terminal shows the progress.
    pub fn in_order<T: Send>(
        &self,
        runs: u64,
        iterations: u64,
        work: impl Fn(u64) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let pool = pool.build().context("cannot start the threads")?;
        let threads = pool.current_num_threads() as u64;
        let batch = (BATCH_ITERATIONS / iterations).clamp(1, BATCH_RUNS).next_multiple_of(threads);
        let progress = progress_bar(runs)?;
        for first in (0..runs).step_by(batch as usize) {
            // One run at a time, so that no thread is left with a long tail.
            let offsets = (0..batch.min(runs - first) as usize).into_par_iter().with_max_len(1);
            let results = offsets.map(|offset| work(first + offset as u64));
            let results: Vec<T> = pool.install(|| results.inspect(|_| progress.inc(1)).collect());
            results.into_iter().try_for_each(&mut take)?;
        }
        Ok(())
    }
}

fn progress_bar(runs: u64) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{spinner} {bar:40} {pos}/{len} runs, {eta} left")?;
    let bar = ProgressBar::new(runs).with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(150));
    }
    Ok(bar)
}
