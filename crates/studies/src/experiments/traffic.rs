//! Table 1: the paper's orders of growth beside the numbers that the engine counts.

use serde_json::json;
use twinveil_engine::text::MISSING;

use crate::lab::Outcome;
use crate::model::{Body, Cell, Records, Report, Table};
use crate::settings::{DLMS, Entrant, ONE_BIT, PGCDLMS, PR_DLMS, V1, V2};
use crate::{Lab, Settings, words};

/// The paper's additions, multiplications and extra communication. It has none for our hint.
const ORDERS: [(Entrant, [&str; 3]); 6] = [
    (DLMS, ["O(LNₖ)", "O(LNₖ)", "0"]),
    (PR_DLMS, ["O(LNₖ)", "O(LNₖ) + O(L²)", "0"]),
    (PGCDLMS, ["O(LNₖ)", "O(LNₖ) + O(L)", "0"]),
    (V1, ["O(LNₖ) + O(L)", "O(LNₖ) + O(2L)", "O(LNₖ)"]),
    (V2, ["O(LNₖ) + O(L)", "O(LNₖ) + O(2L)", "O(2LNₖ)"]),
    (ONE_BIT, [MISSING; 3]),
];

/// Every iteration sends the same amount, so a short run counts it exactly.
pub fn count<'a>(lab: &'a Lab, entrant: Entrant, settings: Settings) -> Outcome<'a> {
    lab.measure(entrant.scenario(settings, 20, 1))
}

pub fn report(lab: &Lab) -> Report {
    let mut records = Records::new(&[
        "algorithm",
        "paper_additions",
        "paper_multiplications",
        "paper_extra_load",
        "messages",
        "shared_data",
        "side_channel",
        "scenario",
        "hint_bits",
    ]);
    let mut rows = Vec::new();
    let outcomes = ORDERS.map(|(entrant, _)| count(lab, entrant, Settings::Working));
    for ((entrant, orders), outcome) in ORDERS.iter().zip(&outcomes) {
        let traffic = outcome.summary.traffic;
        let counts = [traffic.messages, traffic.shared_data, traffic.side_channel];
        let shown =
            |count| if outcome.is_pending() { "…".to_owned() } else { words::fixed(count, 1) };
        let name = Cell::new(entrant.name).opens(&outcome.scenario);
        let cells = orders.map(Cell::new).into_iter().chain(counts.map(shown).map(Cell::new));
        let bits = outcome.scenario.hint_levels.map(|_| traffic.hint_bits);
        let bits_cell = Cell::new(bits.map_or(MISSING.to_owned(), shown));
        rows.push([name].into_iter().chain(cells).chain([bits_cell]).collect());
        let orders = orders.map(|order| json!((order != MISSING).then_some(order)));
        let values = orders.into_iter().chain(counts.map(|n| json!(n)));
        let values = [json!(entrant.name)].into_iter().chain(values);
        records.push(
            values.chain([Records::scenario(&outcome.scenario), json!(bits)]).collect::<Vec<_>>(),
        );
    }

    let mut report = Report::new("What each algorithm sends", Body::Records(records));
    let theirs =
        ["Additions", "Multiplications", "Extra load"].map(|name| Cell::new(name).detail("paper"));
    let ours = ["Messages", "Shared data", "Side channel", "Hint in bits"]
        .map(|name| Cell::new(name).detail("counted"));
    let columns = [Cell::new("Algorithm")].into_iter().chain(theirs).chain(ours).collect();
    report.table = Some(Table { name: "Cost per node and iteration".to_owned(), columns, rows });
    report.notes.push(
        "Counts are numbers sent per node and iteration, once for each directed link. Nₖ is the \
         size of node k’s neighbourhood. Version 1’s side channel carries the data of the sender’s \
         whole neighbourhood; Version 2’s carries one gradient. Those are real numbers, which \
         no count of bits describes; our hint sends one of two symbols in place of each. PR-DLMS is the classic \
         proportionate gain, as we lacked the cited text."
            .to_owned(),
    );

    let [dlms, _, _, v1, v2, one_bit] = &outcomes;
    if !one_bit.is_pending() {
        let [first, second] = [v1, v2].map(|outcome| outcome.summary.traffic.side_channel);
        let plain = dlms.summary.traffic.messages + dlms.summary.traffic.shared_data;
        let [ratio, first, second, plain] =
            [first / second, first, second, plain].map(|n| words::fixed(n, 1));
        let bits = words::fixed(one_bit.summary.traffic.hint_bits, 0);
        report.title =
            format!("Version 1’s side channel carries {ratio} times as much as Version 2’s");
        report.finding = format!(
            "A DLMS node sends {plain} numbers in each iteration. So that neighbours can rebuild \
             the key, Version 1 adds {first} and Version 2 adds {second}. Our one-bit hint \
             needs only {bits} bits."
        );
    }
    report
}
