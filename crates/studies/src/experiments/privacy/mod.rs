//! What each eavesdropper and each insider recovers from each scheme.

mod eve;
mod insider;

use eve::EVES;
use insider::INSIDERS;
use serde_json::{Value, json};
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{RECORD_LIMITS, any_coalition_guarantee};
use twinveil_engine::likeness::Likeness;
use twinveil_engine::{Choice, Overlay, Scenario};

use super::scheme::Scheme;
use crate::lab::Outcome;
use crate::model::{Body, Cell, Records, Report, Table, Tone};
use crate::settings::HINT_LEAK;
use crate::{Lab, words};

const ITERATIONS: u64 = 800;
const RUNS: u64 = 10;

/// What one scheme gives away.
struct Leak {
    scheme: Scheme,
    /// The highest similarity of an Eve who has neither mask nor key.
    to_outsider: f64,
    /// The insider's recovery against the scheme as it stands.
    to_insider: f64,
    network_db: f64,
}

pub fn report(lab: &Lab) -> Report {
    let (mut rows, mut leaks, mut is_pending) = (Vec::new(), Vec::new(), false);
    let (mut of_eves, mut of_insiders) = (Vec::new(), Vec::new());
    for scheme in Scheme::ALL {
        let network = lab.measure(scheme.scenario(ITERATIONS, RUNS));
        let (mut cells, mut to_outsider) = (vec![heading(scheme, &network)], f64::NEG_INFINITY);
        for eve in &EVES {
            let outcome = match eve.against(scheme) {
                Ok(scenario) => lab.measure(scenario),
                Err(reason) => {
                    cells.push(Cell::new("–").detail(reason).tone(Tone::Muted));
                    continue;
                }
            };
            let similarity = outcome.summary.eavesdropper.similarity.filter(|_| eve.is_outsider());
            to_outsider = similarity.map_or(to_outsider, |seen| seen.max(to_outsider));
            is_pending |= outcome.is_pending();
            cells.push(eve::cell(&outcome));
            of_eves.push(record(scheme, &format!("{}, {}", eve.name, eve.holds), &outcome));
        }
        let outcomes = INSIDERS.map(|insider| lab.measure(insider.against(scheme)));
        for (insider, outcome) in INSIDERS.iter().zip(&outcomes) {
            is_pending |= outcome.is_pending();
            cells.push(insider::cell(outcome));
            of_insiders.push(record(scheme, insider.name, outcome));
        }
        let to_insider = outcomes[0].summary.insider.and_then(|seen| seen.recovery).unwrap_or(1.0);
        rows.push(cells);
        leaks.push(Leak { scheme, to_outsider, to_insider, network_db: network.final_db() });
    }

    let records = Records { rows: [of_eves, of_insiders].concat(), ..Records::new(&COLUMNS) };
    let mut report = Report::new("Who learns what", Body::Records(records));
    let eves = EVES.iter().map(|eve| Cell::new(eve.name).detail(eve.holds));
    let blind = format!("blind: {}", words::fixed(insider::blind(), 2));
    let insiders = INSIDERS.map(|insider| Cell::new(insider.name).detail(&blind));
    let columns = [Cell::new("Scheme")].into_iter().chain(eves).chain(insiders).collect();
    let name = "What Eve and the insider recover".to_owned();
    report.table = Some(Table { name, columns, rows });
    report.notes = notes();
    let alone = lab.measure(Overlay::ALONE.of(&Scheme::Records.scenario(ITERATIONS, RUNS).into()));
    if !is_pending && !alone.is_pending() {
        (report.title, report.finding) = (title(&leaks), finding(&leaks, alone.final_db()));
    }
    report
}

fn epsilon(scenario: &Scenario) -> Option<f64> {
    Some(any_coalition_guarantee(scenario, scenario.iterations).ok()?.epsilon())
}

fn heading(scheme: Scheme, network: &Outcome) -> Cell {
    let ours = if scheme.is_ours() { " (ours)" } else { "" };
    let promise =
        epsilon(&network.scenario).map(|each| format!(",\nε = {} a record", words::short(each)));
    let detail = format!("MSD {}{}", words::level(network.level()), promise.unwrap_or_default());
    Cell::new(format!("{}{ours}", scheme.name())).detail(detail)
}

const COLUMNS: [&str; 10] = [
    "scheme",
    "eavesdropper",
    "network_msd_db",
    "similarity",
    "eavesdropper_msd_db",
    "scenario",
    "route",
    "recovery",
    "blind_recovery",
    "record_epsilon",
];

/// A row is about Eve or about the insider, and is null for the other.
fn record(scheme: Scheme, adversary: &str, outcome: &Outcome) -> Vec<Value> {
    let insider = outcome.summary.insider;
    let eve = outcome.scenario.insider.nodes.is_empty().then_some(outcome.summary.eavesdropper);
    vec![
        json!(scheme.name()),
        json!(adversary),
        json!(outcome.level().db()),
        json!(eve.and_then(|seen| seen.similarity)),
        json!(eve.and_then(|seen| seen.steady_state_msd_db)),
        Records::scenario(&outcome.scenario),
        json!(insider.and_then(|seen| seen.route).map(Choice::id)),
        json!(insider.and_then(|seen| seen.recovery)),
        json!(insider.map(|seen| seen.blind_recovery)),
        json!(epsilon(&outcome.scenario)),
    ]
}

fn title(leaks: &[Leak]) -> String {
    let holds = |leak: &&Leak| Likeness::of(leak.to_outsider) < Likeness::Much;
    let mut safe: Vec<_> = leaks.iter().filter(holds).map(|leak| leak.scheme).collect();
    // Records that are added to a safe scheme do not make another.
    let all = safe.clone();
    safe.retain(|scheme| !scheme.has_private_records() || !all.contains(&scheme.on_the_wire()));
    let safe: Vec<_> = safe.iter().map(|scheme| scheme.name().to_lowercase()).collect();
    let outsiders = match safe.len() {
        0 => "Every scheme leaks to some outsider".to_owned(),
        1 => format!("Only the {} scheme holds against all our outsiders", safe[0]),
        _ => format!("The {} schemes hold against all our outsiders", words::list(&safe)),
    };
    let takes_records =
        |leak: &Leak| insider::is_guessing(leak.to_insider) == leak.scheme.has_private_records();
    if leaks.iter().all(takes_records) {
        return outsiders + ", and only private records keep our insider guessing";
    }
    outsiders
}

fn finding(leaks: &[Leak], alone_db: f64) -> String {
    let each = |leak: &Leak| {
        format!("{} {}", leak.scheme.name().to_lowercase(), words::fixed(leak.to_outsider, 2))
    };
    let outsiders = leaks.iter().map(each).collect::<Vec<_>>().join(", ");
    let of = |scheme: Scheme| &leaks[scheme as usize];
    let [paper, sealed, both] =
        [Scheme::DoublePrivate, Scheme::Sealed, Scheme::SealedRecords].map(of);
    let price = words::decibels(both.network_db - sealed.network_db);
    let side = if alone_db < both.network_db { "better" } else { "worse" };
    let alone = words::decibels(alone_db);
    let [paper, sealed, both, blind] =
        [paper.to_insider, sealed.to_insider, both.to_insider, insider::blind()]
            .map(|recovery| words::fixed(recovery, 2));
    format!(
        "The highest similarity that an outsider, who has neither mask nor key, reaches: \
         {outsiders}. An insider’s recovery is {paper} against the paper’s scheme and {sealed} \
         against the sealed one. Private records bring that to {both}, where a blind guess gets \
         {blind}, and add {price} to the MSD at this step size. A node that goes alone, and sends \
         nothing, does {side} than that: it ends at {alone}."
    )
}

fn notes() -> Vec<String> {
    let deviation = |scheme: Scheme| words::short(scheme.scenario(1, 1).mask.std);
    let private = Scheme::Records.scenario(1, 1);
    vec![
        eve::note(),
        insider::note(),
        HINT_LEAK.to_owned(),
        format!(
            "All use quiet links. The first three schemes are DLMS, and the next two Version 2. \
             Classic noise has deviation {} and stays in the message; the mask has deviation {} \
             and neighbours subtract it.",
            deviation(Scheme::ClassicNoise),
            deviation(Scheme::MaskOnly)
        ),
        format!("Sealed. {}", Algorithm::Sealed.profile().caveat.unwrap_or_default()),
        format!(
            "Private records share no raw data. Each node clips its gradient and adds noise of {} \
             times the clip, which nobody subtracts; without the seal, the rest is plain DLMS. \
             A smaller step would cost less accuracy, and take longer. \
             Their ε is for records, not for the secret, and has a slack δ of {}. {}",
            words::short(private.records.noise),
            words::short(private.mask.delta),
            RECORD_LIMITS.join(" ")
        ),
    ]
}
