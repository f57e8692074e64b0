//! Measures the engine natively, for `bench/run.js`. It takes a task and a scenario, and prints JSON.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, bail};
use serde_json::{Value, json};
use twinveil_engine::mask::MaskBook;
use twinveil_engine::math::Matrix;
use twinveil_engine::random::{Dice, Stream};
use twinveil_engine::{Experiment, Scenario, Simulation};

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let result = match words.as_slice() {
        [task, json] if task == "measure" => measure(&Experiment::from_json(json)?)?,
        [task, json] if task == "record" => record(&Scenario::from_json(json)?)?,
        _ => bail!("usage: twinveil-bench measure|record SCENARIO_JSON"),
    };
    println!("{result}");
    Ok(())
}

/// The mean time of an iteration, set-up included, and the peak heap of a run.
fn measure(experiment: &Experiment) -> Result<Value> {
    let (scenario, start) = (experiment.scenario(), Instant::now());
    for index in 0..scenario.runs {
        let curve = black_box(experiment.run(index)?);
        if curve.diverged {
            bail!("the run diverged, so it did less work than asked");
        }
    }
    let seconds = start.elapsed().as_secs_f64() / scenario.runs as f64;
    // Without the curve, whose size would hide the growth of the rest.
    let heap = allocation_counter::measure(|| {
        black_box(Simulation::of(experiment, 0).map(|mut simulation| simulation.step()).ok());
    });
    let microseconds = 1e6 * seconds / scenario.iterations as f64;
    Ok(json!({"microseconds": microseconds, "bytes": heap.bytes_max}))
}

/// The settings and every random number of the first run, with the estimates that they led to.
fn record(scenario: &Scenario) -> Result<Value> {
    let mut simulation = Simulation::new(scenario, 0)?;
    let (dice, length) = (Dice::new(scenario.seed, 0), scenario.signal.length);
    let mut masks = MaskBook::new(dice.seed(Stream::Mask));
    let mut steps = Vec::new();
    for iteration in 0..scenario.iterations {
        simulation.step();
        let on_each_link = |stream, variance: f64| {
            let mut noise = vec![0.0; simulation.graph().links().len() * length];
            dice.normal(stream, iteration).fill(&mut noise, variance.sqrt());
            noise
        };
        let mut mask = Matrix::zeros(scenario.network.nodes, length);
        masks.derive(&scenario.mask, iteration, &mut mask);
        steps.push(json!({
            "regressors": simulation.samples().regressors.flat(),
            "targets": simulation.samples().targets,
            "mask": mask.flat(),
            "link": on_each_link(Stream::Link, scenario.link_noise_var),
            "side": on_each_link(Stream::SideChannel, scenario.algorithm.side_channel.noise_var),
            "estimates": simulation.estimates().flat(),
        }));
    }
    let settings: Value = serde_json::from_str(&scenario.to_json())?;
    Ok(json!({"settings": settings, "edges": scenario.network.edge_list(), "steps": steps}))
}
