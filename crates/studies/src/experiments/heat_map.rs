//! Where a rebuilt key works: the final MSD over key strength and side-channel noise.

use crate::lab::ALIKE_DB;
use crate::model::{Body, HeatMap, Level, Report, Tile};
use crate::settings::{Entrant, ONE_BIT, ORACLE};
use crate::{Lab, Settings, words};

const STRENGTHS: [f64; 5] = [1.0, 0.75, 0.5, 0.25, 0.0];
/// The last is the paper's.
const NOISES: [f64; 6] = [1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 0.05];
const ITERATIONS: u64 = 400;
const RUNS: u64 = 4;

pub fn report(lab: &Lab, entrant: Entrant) -> Report {
    let rows = STRENGTHS.map(|strength| (words::short(strength), row(lab, entrant, strength)));
    let is_pending =
        rows.iter().flat_map(|(_, tiles)| tiles).any(|tile| tile.level == Level::Pending);
    let reach = rows.iter().rev().map(|(strength, tiles)| {
        let working = tiles[1..].iter().take_while(|tile| tile.dotted).count();
        (NOISES[..working].last().map_or("none".to_owned(), |&noise| words::short(noise)), strength)
    });
    let reach = match &reach.collect::<Vec<_>>()[..] {
        [(first, _), rest @ ..] if rest.iter().all(|(noise, _)| noise == first) => {
            format!("{first} at every strength")
        }
        all => {
            let each =
                |(noise, strength): &(String, &String)| format!("{noise} at strength {strength}");
            words::list(&all.iter().map(each).collect::<Vec<_>>())
        }
    };
    // A flat key is public, so there is nothing to rebuild.
    let secret = STRENGTHS.iter().zip(&rows).filter(|(strength, _)| **strength > 0.0);
    let secret: Vec<bool> =
        secret.flat_map(|(_, row)| &row.1[1..]).map(|tile| tile.dotted).collect();

    let map = HeatMap {
        x_label: "Side-channel noise variance",
        y_label: "Key strength",
        columns: ["oracle".to_owned()].into_iter().chain(NOISES.map(words::short)).collect(),
        rows: rows.into(),
        dot_label: format!("within {ALIKE_DB} dB of the oracle"),
    };
    let name = entrant.noun();
    let mut report = Report::new(format!("Where {name} works"), Body::HeatMap(map));
    report.caveat = format!("Keys are rebuilt by {name}.");
    if entrant == ONE_BIT {
        let price = "A key with two values hides little from an Eve who has the mask.";
        report.caveat += &format!(" {price}");
        report.notes.push(format!("The one-bit hint is ours, not the paper’s. {price}"));
    }
    report.notes.push(format!(
        "Each tile is the mean of {RUNS} runs of {ITERATIONS} iterations, with the other settings \
         of quiet links; a cross is a divergence. The paper’s strength and noise are at the top right. \
         At strength 0 the key is flat and hides nothing."
    ));
    if !is_pending {
        let (working, all) = (secret.iter().filter(|&&works| works).count(), secret.len());
        report.title = words::capitalised(&format!(
            "{name} keeps up with the oracle in {working} of {all} settings with a secret key"
        ));
        report.finding = format!(
            "The most noise at which {name} stays within {ALIKE_DB} dB of the oracle: {reach}."
        );
    }
    report
}

/// The oracle, then the entrant at each noise.
fn row(lab: &Lab, entrant: Entrant, strength: f64) -> Vec<Tile> {
    let scenario = |entrant: Entrant| {
        let mut scenario = entrant.scenario(Settings::Working, ITERATIONS, RUNS);
        scenario.algorithm.gain.strength = strength;
        scenario
    };
    let oracle = lab.measure(scenario(ORACLE));
    let tiles = NOISES.map(|noise| {
        let mut scenario = scenario(entrant);
        scenario.algorithm.side_channel.noise_var = noise;
        let outcome = lab.measure(scenario);
        let dotted = outcome.learns() && outcome.final_db() <= oracle.final_db() + ALIKE_DB;
        Tile { level: outcome.level(), dotted, scenario: outcome.scenario }
    });
    let reference = Tile { level: oracle.level(), dotted: false, scenario: oracle.scenario };
    [reference].into_iter().chain(tiles).collect()
}
