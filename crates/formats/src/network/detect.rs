//! Chooses among the readings of a table.
//!
//! Each reader says how it would read the table, and what speaks for that. Those with the most
//! evidence all read the whole table. If none can, or two can and disagree, the file is refused.

use super::claim::{Claim, Evidence};
use super::model::{Format, Network, Options};
use super::{adjacency, edge_list, foreign, neighbours, positions};
use crate::columns::Chosen;
use crate::error::{Error, Result};
use crate::hints::{Hints, Role};
use crate::preview::Account;
use crate::table::Table;

/// The claims with the most evidence.
fn strongest<'t>(table: &'t Table, chosen: &'t Chosen, options: &Options) -> Vec<Claim<'t>> {
    let format = options.format.or_else(|| {
        if chosen.hints.adjacency_list
            || chosen.has_any(&[Role::Source, Role::Target, Role::Weight])
        {
            return Some(Format::EdgeList);
        }
        chosen
            .has_any(&[Role::X, Role::Y, Role::Latitude, Role::Longitude])
            .then_some(Format::Positions)
    });
    let allows = |kind| format.is_none_or(|format| format == kind);
    let mut claims = Vec::new();
    if allows(Format::Adjacency) {
        claims.extend(adjacency::claim(table, chosen, format.is_some()));
    }
    if allows(Format::EdgeList) && !chosen.hints.adjacency_list {
        claims.extend(edge_list::claims(table, chosen));
    }
    if allows(Format::EdgeList) && (format.is_none() || chosen.hints.adjacency_list) {
        claims.extend(neighbours::claim(table, chosen));
    }
    if allows(Format::Positions) {
        claims.extend(positions::claim(table, chosen, options.join, format.is_some()));
    }
    if format.is_none() {
        claims.extend(foreign::claim(table, chosen));
    }
    let most = claims.iter().map(|claim| claim.evidence).max();
    claims.retain(|claim| Some(claim.evidence) == most);
    // A chosen format settles what its own reader is unsure of too.
    if options.format.is_some() {
        claims.truncate(1);
    }
    claims
}

/// The likeliest format of a table, and the evidence for it.
pub fn best(table: &Table, options: &Options) -> Option<(Evidence, Option<Format>)> {
    let hints = Hints::default();
    let chosen = Chosen::new(table, &hints).ok()?;
    let claims = strongest(table, &chosen, options);
    claims.first().filter(|_| table.width > 1).map(|claim| (claim.evidence, claim.format))
}

pub fn read(
    table: &Table,
    chosen: &Chosen,
    options: &Options,
    account: &mut Account,
) -> Result<(Network, Format, &'static str)> {
    let claims = strongest(table, chosen, options);
    let (mut found, mut fault): (Option<(&Claim, Network, _)>, _) = (None, None);
    for claim in &claims {
        if found.is_none() && fault.is_none() {
            claim.layout.show(table, &mut account.preview);
        }
        let mut notes = Vec::new();
        claim.layout.note_unused(table, &mut notes);
        match ((claim.read)(&claim.layout, &mut notes), &found) {
            (Err(error), _) => fault = fault.or(Some(error)),
            (Ok(network), None) => found = Some((claim, network, notes)),
            (Ok(network), Some((_, known, _))) if network == *known => {}
            (Ok(_), Some((first, ..))) => {
                let ([one, flag], [other, other_flag]) = (&first.description, &claim.description);
                let row = &table.head
                    [first.layout.start.min(claim.layout.start).min(table.head.len() - 1)];
                return Err(row.error(format!(
                    "These rows could be {one}, or {other}. Say which ({flag}, or {other_flag})."
                )));
            }
        }
    }
    let Some((claim, network, notes)) = found else {
        return Err(fault.unwrap_or_else(|| Error::new("The table is not a network.")));
    };
    claim.layout.show(table, &mut account.preview);
    account.notes.extend(notes);
    Ok((network, claim.format.unwrap_or(Format::EdgeList), claim.label))
}
