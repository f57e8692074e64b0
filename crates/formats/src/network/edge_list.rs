//! One link on each line: two node ids, and anything else.

use super::builder::Named;
use super::claim::{Claim, Evidence, entry};
use super::counts;
use super::ends::{self, WEIGHTS};
use super::model::{Format, Network};
use super::opening::{self, Opening, has_numbered_ends};
use crate::cell;
use crate::columns::{Chosen, TableLayout};
use crate::error::{Result, count, quoted};
use crate::hints::{Hints, Role};
use crate::margins::{self, Found, forgiven};
use crate::rows::{self, Row, SPACES};
use crate::table::Table;
use crate::titles;

pub fn claims<'t>(table: &'t Table, chosen: &'t Chosen) -> Vec<Claim<'t>> {
    let plain = opening::find(table, chosen);
    let openings = if chosen.hints.header == Some(false) {
        vec![plain]
    } else {
        counts::openings(table, plain)
    };
    let mut claims = Vec::new();
    for &opening in &openings {
        let mut candidates = ends::candidates(table, &opening);
        if chosen.has_any(&[Role::Source, Role::Target, Role::Weight, Role::Ignored]) {
            candidates.truncate(1);
        }
        for (evidence, ends) in candidates {
            let is_doubtful = ends::could_be_groups(table, &opening, ends);
            let evidence = if is_doubtful { Evidence::Possible } else { evidence };
            let mut claim = claim(table, chosen, opening, evidence, ends);
            if openings.len() > 1 {
                claim.description = match opening.nodes {
                    Some(_) => ["links below a line of counts".into(), "--header yes".into()],
                    None => ["links from the first line on".into(), "--header no".into()],
                };
            }
            claims.push(claim);
        }
    }
    claims
}

fn claim<'t>(
    table: &'t Table,
    chosen: &'t Chosen,
    opening: Opening<'t, '_>,
    evidence: Evidence,
    detected: [usize; 2],
) -> Claim<'t> {
    // A header that is one title short has none for an index.
    let is_short = opening.header.is_some_and(|row| row.written + 1 == table.width);
    let is_moved = opening.ends.map_or([0, 1], |(ends, _)| ends) != detected;
    let shift = opening.shift.max(usize::from(is_short && is_moved));
    let mut layout = TableLayout::new(table, opening.header, shift, opening.start);
    let mut free = detected
        .into_iter()
        .chain(detected[1] + 1..)
        .filter(|&column| chosen.role(column).is_none());
    let mut pick = |role| chosen.get(role).or_else(|| free.next()).unwrap_or(0);
    let ends = match chosen.get(Role::Source) {
        Some(source) if source != detected[1] => [
            source,
            chosen.or(Role::Target, Some(detected[1])).unwrap_or_else(|| pick(Role::Target)),
        ],
        Some(source) if opening.ends.is_none() => [
            source,
            chosen.or(Role::Target, Some(source + 1)).unwrap_or_else(|| pick(Role::Target)),
        ],
        _ => [pick(Role::Source), pick(Role::Target)],
    };
    layout.assign(Role::Source, [ends[0]]);
    layout.assign(Role::Target, [ends[1]]);
    let weight = chosen.or(Role::Weight, weight_column(table, &layout, ends));
    layout.assign(Role::Weight, weight);
    let is_free = opening.ends.is_none_or(|(_, is_sure)| !is_sure)
        && !chosen.has_any(&[Role::Source, Role::Target]);
    let (nodes, hints) = (opening.nodes, chosen.hints);
    let read = move |layout: &TableLayout, notes: &mut Vec<String>| {
        Reader { table, hints, ends, weight, is_free, named: Named::default() }
            .read(layout, nodes, notes)
    };
    let [source, target] = ends.map(|column| column + 1);
    let description = [
        format!("links between columns {source} and {target}"),
        format!("--source {source} --target {target}"),
    ];
    Claim { description, ..Claim::new(evidence, Format::EdgeList, layout, read) }
}

/// The column whose title says so, `from,to,km,weight`, or else the only one after the ends, `a,b,0`.
fn weight_column(table: &Table, layout: &TableLayout, ends: [usize; 2]) -> Option<usize> {
    let body = &table.head[layout.start..];
    let last = ends[0].max(ends[1]) + 1;
    let is_zero = |text| weight(text) == Some(0.0);
    // A matrix that is written out in full has a 0 for each node and itself.
    let lists_all_pairs = |column| {
        body.iter().any(|row| row.get(ends[0]) == row.get(ends[1]) && is_zero(row.get(column)))
    };
    let is_untitled =
        !cell::is_word(layout.title(last)) || titles::is("v3 x3 var3", layout.title(last));
    let is_index = body.len() > 2 && rows::counts_up(rows::column(body, last));
    let only =
        (layout.roles.len() == last + 1 && !is_index && (is_untitled || lists_all_pairs(last)))
            .then_some(last);
    let titled = WEIGHTS.split(' ').find_map(|word| layout.find(|title| titles::is(word, title)));
    titled.or(only).filter(|&column| {
        let cells = || rows::column(body, column);
        cells().any(|text| weight(text).is_some())
            && (!cells().all(is_zero) || lists_all_pairs(column))
    })
}

fn weight(text: &str) -> Option<f64> {
    entry(text).or_else(|| {
        ["no", "yes"].iter().position(|word| text.eq_ignore_ascii_case(word)).map(|n| n as f64)
    })
}

struct Reader<'t, 'a> {
    table: &'t Table<'a>,
    hints: &'t Hints,
    ends: [usize; 2],
    weight: Option<usize>,
    /// Neither a header nor the user has said which columns count, so each row must be plain.
    is_free: bool,
    named: Named,
}

impl Reader<'_, '_> {
    fn read(
        mut self,
        layout: &TableLayout,
        nodes: Option<usize>,
        notes: &mut Vec<String>,
    ) -> Result<Network> {
        let (mut alone, mut absent, mut is_weighted, mut has_extras) = (0, 0, false, false);
        let (table, gaps) = (self.table, self.hints.gap_numbers().unwrap_or_default());
        let header = layout.header_row(table).filter(|_| !self.is_free);
        margins::each_row(table, layout.start, notes, |row, is_last| {
            let is_repeated_header =
                header.is_some_and(|header| header.cells == row.cells) && self.is_new(row, 0);
            if is_repeated_header || self.is_total(row) || (is_last && self.is_end_mark(row)) {
                return Ok(Found::Margin);
            } else if let Err(fault) = self.check_shape(row) {
                let is_unnamed_total = self.ends.iter().all(|&end| row.get(end).is_empty());
                let is_remark = margins::is_remark(row) || is_unnamed_total;
                return forgiven(is_remark && !self.named.links.is_empty(), fault);
            }
            let (source, target) = (row.name(self.ends[0])?, row.name(self.ends[1])?);
            has_extras |= row.width() > layout.roles.len();
            if target.is_empty() {
                self.named.ids.find_or_add(source)?;
                alone += 1;
                return Ok(Found::Data);
            }
            let [source, target] = self.named.ends(source, target)?;
            let text = self.weight.map_or("", |column| row.get(column));
            let value = weight(text);
            if value
                .is_some_and(|value| value == 0.0 || value.is_infinite() || gaps.contains(&value))
                || (!text.is_empty() && self.hints.is_gap_word(text))
            {
                absent += 1;
            } else {
                is_weighted |= value.is_some_and(|value| value != 1.0);
                self.named.links.add(source, target)?;
            }
            Ok(Found::Data)
        })?;
        if self.is_free && alone > 0 && self.named.links.is_empty() {
            return Err(
                self.table.head[layout.start].error("No line holds the two nodes of a link.")
            );
        }
        if let Some(nodes) = nodes {
            self.named.fill_up_to(nodes)?;
            notes.push(format!("Took {nodes} from the first line as the number of nodes."));
        }
        self.named.note_merged(notes);
        if let Some(column) = self.weight.filter(|_| absent > 0) {
            let (rows, column) = (count(absent, "row"), column + 1);
            notes.push(format!("Took {rows} with a weight of 0 or none as no link. If they are links, ignore column {column} (--ignore {column})."));
        }
        if is_weighted || has_extras {
            notes.push("Weights and other attributes of links are not used.".into());
        }
        if alone > 0 {
            notes.push(format!("Read {} with one id as a node, not a link.", count(alone, "line")));
        }
        if layout.header.is_none() && self.hints.header.is_none() {
            self.note_lone_first_link(notes);
        }
        let starts_with_nodes =
            self.table.head.get(layout.start).is_some_and(|row| row.get(self.ends[1]).is_empty());
        if alone == self.named.ids.list.len() && starts_with_nodes {
            return Ok(self.named.links.into_network(alone, Some(self.named.ids.list)));
        }
        Ok(self.named.in_numeric_order(notes))
    }

    fn is_new(&self, row: &Row, end: usize) -> bool {
        self.named.ids.find(row.get(self.ends[end])).is_none()
    }

    /// `Total,4` is a sum. A node may be called “total” too, but is then linked to a name or a known node.
    fn is_total(&self, row: &Row) -> bool {
        let [source, target] = self.ends.map(|column| row.get(column));
        let has_named_nodes = || self.named.ids.list.iter().all(|id| cell::is_word(id));
        let is_sum = cell::number(target).is_some()
            && (self.is_new(row, 1)
                || !self.named.ids.list.iter().take(50).any(|id| cell::is_word(id)));
        !self.named.links.is_empty()
            && self.is_new(row, 0)
            && margins::is_summary(row)
            && (is_sum
                || (cell::is_gap(target) && row.width() > 1)
                || (cell::is_gap(source) && self.is_new(row, 1))
                || (row.width() == 1 && !has_named_nodes()))
    }

    /// A last row such as `0 0`, `-1 -1` or `END,`.
    fn is_end_mark(&self, row: &Row) -> bool {
        let is_mark = row.iter().all(|text| text == row.get(0))
            && (cell::whole(row.get(0)).is_some_and(|id| id < 0 || (id == 0 && row.width() > 1)));
        let is_remark = margins::is_remark(row)
            && (row.width() == 1
                || (self.table.separator == SPACES
                    && self.is_new(row, 1)
                    && row.get(0).ends_with(':'))
                || row.get(0).starts_with('(')
                    && cell::is_word(row.get(1))
                    && self.is_new(row, 1)
                    && self.table.separator == SPACES);
        !self.named.links.is_empty() && self.is_new(row, 0) && (is_mark || is_remark)
    }

    /// Refuses rows that are not one link or one node, or whose names run together: `New York Rome`.
    fn check_shape(&self, row: &Row) -> Result<()> {
        let (table, [source, target]) = (self.table, self.ends.map(|column| row.get(column)));
        let cause = if self.is_free
            && row.width() > 3
            && row.width() != table.width
            && row.written != table.head[table.head.len() / 2].written
        {
            format!(
                "This row has {} cells, while most have {}. Give one link on each line, \
                 or read each row as a node and its neighbours (--format adjacency-list).",
                row.width(),
                table.width
            )
        } else if self.is_free
            && table.separator == SPACES
            && self.ends == [0, 1]
            && cell::is_word(row.get(2))
            && weight(row.get(2)).is_none()
            && !has_numbered_ends(row)
        {
            "It is unclear which words name the two nodes. \
             Put names with spaces in quotes, or separate them with a comma."
                .to_owned()
        } else if source.is_empty() {
            "The link's first node is missing.".to_owned()
        } else if target.is_empty() && row.written == 1 && cell::whole(source).is_none() {
            format!("A link needs two nodes, not {}.", quoted(source))
        } else {
            return Ok(());
        };
        Err(row.error(cause))
    }

    /// A header in unknown words reads as a link that touches no other: `eins,zwei⏎p,q⏎q,r`.
    fn note_lone_first_link(&self, notes: &mut Vec<String>) {
        let names = &self.named.ids.list;
        if names.len() > 3
            && names[..2].iter().all(|name| cell::is_word(name))
            && self.named.links.touching(2) == 1
        {
            let [a, b] = [0, 1].map(|node| quoted(&names[node]));
            notes.push(format!("{a} and {b} are linked only to each other. If they are titles, say that there is a header (--header yes)."));
        }
    }
}
