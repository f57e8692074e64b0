//! One node on each line, with its coordinates. Links come from a joining rule.

use super::angle;
use super::builder::label_with_id;
use super::claim::{Claim, Evidence, numbers_start};
use super::geometry::{LATITUDES, LONGITUDES, Space, XS, YS};
use super::model::{Format, Join, Network};
use super::opening;
use crate::cell::{self, Numbers};
use crate::columns::{Chosen, TableLayout};
use crate::error::{Result, check_limit, count, quoted};
use crate::hints::Role;
use crate::margins::{self, Found, forgiven};
use crate::names::Ids;
use crate::rows::{self, Row};
use crate::table::Table;
use crate::titles::{self, LABELS, NODES, TRAITS, Vocabulary};
use twinveil_engine::limits;

const IDS: Vocabulary = "id nodeid stationid sensorid siteid code node station sensor site";
/// Each space, with the roles of its axes, their usual titles, and words that a title may hold.
type Axes = (Space, [Role; 2], [Vocabulary; 2], [Vocabulary; 2]);
const SPACES: [Axes; 2] = [
    (
        Space::Globe,
        [Role::Longitude, Role::Latitude],
        [LONGITUDES, LATITUDES],
        [
            "longitude lon long lng longitud longitudine lange laenge langengrad laengengrad \
             geolaenge lengtegraad lond stlo долгота 经度 経度",
            "latitude lat latitud latitudine breite breitengrad geobreite breedtegraad latd stla \
             широта 纬度 緯度",
        ],
    ),
    (
        Space::Plane,
        [Role::X, Role::Y],
        [XS, YS],
        [
            "x xcoord xcoordinate xpos east easting eastings e utmx utme rechtswert ostwert ost este",
            "y ycoord ycoordinate ypos north northing northings n utmy utmn hochwert nordwert nord norte",
        ],
    ),
];

pub fn claim<'t>(
    table: &'t Table,
    chosen: &'t Chosen,
    join: Join,
    is_forced: bool,
) -> Option<Claim<'t>> {
    let by_choice =
        SPACES.iter().find(|(_, roles, ..)| chosen.has_any(roles)).map(|(space, ..)| *space);
    let titled = titled(table).filter(|_| chosen.hints.header != Some(false));
    let (evidence, mut layout, space, detected) = match titled {
        // Links have attributes with such titles too, as a line's reactance is `x_ohm`.
        Some((Evidence::Patterned, layout, space, columns))
            if opening::find(table, chosen).ends.is_some() =>
        {
            (Evidence::Likely, layout, space, columns)
        }
        Some(found) => found,
        None => untitled(table, chosen, is_forced)?,
    };
    let space = by_choice.unwrap_or(space);
    let roles = SPACES[usize::from(space == Space::Plane)].1;
    let mut free = detected
        .into_iter()
        .chain(detected[1] + 1..)
        .filter(|&column| chosen.role(column).is_none());
    let mut axes = [0, 1].map(|axis| chosen.or(roles[axis], Some(detected[axis])));
    for axis in 0..2 {
        axes[axis] = axes[axis].or_else(|| free.find(|&column| !axes.contains(&Some(column))));
    }
    let axes = [axes[0]?, axes[1]?];
    for axis in 0..2 {
        layout.assign(roles[axis], [axes[axis]]);
    }
    let axes = [0, 1]
        .map(|axis| Axis::new(table, &layout, axes[axis], (space == Space::Globe).then_some(axis)));
    for (role, axis) in roles.into_iter().zip(&axes) {
        layout.assign(role, axis.parts.iter().copied().chain(axis.half));
    }
    name_nodes(table, chosen, &mut layout);
    let read = move |layout: &TableLayout, notes: &mut Vec<String>| {
        read(table, layout, space, &axes, join, notes)
    };
    Some(Claim::new(evidence, Format::Positions, layout, read))
}

type Located = (Evidence, TableLayout, Space, [usize; 2]);

/// Coordinates under their usual titles, `id,lat,lon`, or else under related ones: `pt,coord_x,coord_y`.
fn titled(table: &Table) -> Option<Located> {
    let find = |is_exact: bool, &(space, _, usual, words): &Axes| {
        let fitting = table.near_top().filter_map(|(header, start)| {
            let titles = || header.iter().take(200);
            let column = |axis: usize| match is_exact {
                true => {
                    let keywords: Vec<_> = titles().map(titles::keyword).collect();
                    usual[axis]
                        .split(' ')
                        .find_map(|word| keywords.iter().position(|keyword| keyword == word))
                }
                false => titles().position(|title| {
                    titles::mentions(words[axis], title)
                        && !titles::mentions(words[1 - axis], title)
                }),
            };
            let (columns, below) = ([column(0)?, column(1)?], &table.head[start..]);
            // “x y” may be a link, or part of a title.
            let is_point = |row: &Row| {
                (0..2).any(|axis| angle::degrees(row.get(columns[axis]), axis).is_some())
            };
            let is_data = header.has_number()
                || (!is_exact && table.separator == rows::SPACES && header.width() > table.width);
            let stands_alone = below.is_empty() && start <= 1;
            (stands_alone && is_exact || below.iter().any(is_point) && (is_exact || !is_data))
                .then_some((header, start, columns))
        });
        let (header, mut start, columns) =
            fitting.min_by_key(|(header, ..)| header.width().abs_diff(table.width))?;
        let is_units = |row: &Row| {
            columns.iter().all(|&c| !row.get(c).starts_with(|c: char| c.is_ascii_digit()))
                && !row.has_number()
                && (0..2).all(|axis| angle::degrees(row.get(columns[axis]), axis).is_none())
        };
        start += usize::from(table.head.get(start).is_some_and(is_units));
        // R leaves out the title above its row names: `x y⏎1 0.5 8`.
        let below = &table.head[start..];
        let has_row_names = below.iter().all(|row| row.width() == header.written + 1)
            && below
                .first()
                .is_some_and(|row| matches!(row.get(0), "0" | "1") || cell::is_word(row.get(0)))
            && table.separator != ',';
        let shift = usize::from(has_row_names || table.has_row_names(header, start));
        // A table of nodes has each of them once.
        let evidence = match is_exact {
            true => Evidence::Titled,
            // Sensors may be named after the points of the compass: `north,east,south`.
            false if header.iter().any(|title| titles::is("south west", title)) => {
                Evidence::Possible
            }
            false if columns.contains(&0) || rows::are_distinct(rows::column(below, 0)) => {
                Evidence::Patterned
            }
            false => Evidence::Likely,
        };
        Some((
            evidence,
            TableLayout::new(table, Some(header), shift, start),
            space,
            columns.map(|column| column + shift),
        ))
    };
    [true, false]
        .into_iter()
        .find_map(|is_exact| SPACES.iter().find_map(|space| find(is_exact, space)))
}

/// Coordinates that their values give away: `a,48.5N,4.25W`, `7,roof,0,8`, `a,0,8` or `0.5,8`.
fn untitled(table: &Table, chosen: &Chosen, is_forced: bool) -> Option<Located> {
    let opening = opening::find(table, chosen);
    let mut start = numbers_start(table);
    let is_indexed = table.head[start].get(0).is_empty() && table.head[start].width() > 2;
    let has_half = |row: &Row, column, axis| {
        angle::split_hemisphere(row.get(column), axis).is_some()
            && angle::degrees(row.get(column), axis).is_some()
    };
    let last = &table.head[table.head.len() / 2];
    let halves = [0, 1].map(|axis| {
        (0..last.width()).find(|&column| {
            has_half(last, column, axis) && last.get(column).contains(['.', ',', '°', ' '])
        })
    });
    if let [Some(east), Some(north)] = halves {
        let start = table.head.iter().position(|row| has_half(row, east, 0))?;
        let header = start
            .checked_sub(1)
            .map(|above| &table.head[above])
            .filter(|row| row.width() == table.width);
        return Some((
            Evidence::Patterned,
            TableLayout::new(table, header, 0, start),
            Space::Globe,
            [east, north],
        ));
    }
    if is_indexed || chosen.header.is_some() || chosen.hints.header.is_some() {
        start = opening.start;
    }
    let header = opening
        .header
        .filter(|row| table.head.get(start).is_some_and(|first| row.line < first.line));
    let layout = TableLayout::new(table, header, opening.shift, start);
    let body: Vec<_> =
        table.head[start..].iter().filter(|row| !margins::is_margin(row)).cloned().collect();
    let all = |column, test: &dyn Fn(&str) -> bool| rows::column(&body, column).all(test);
    let is_number = |column| all(column, &|text| cell::number(text).is_some());
    let has_fraction =
        |column| is_number(column) && rows::column(&body, column).any(cell::has_fraction);
    let has_ids = table.width > 2 && !has_fraction(0);
    let are_distinct = |column| rows::are_distinct(rows::column(&body, column));
    let has_labels = table.width > 3
        && is_number(0)
        && all(1, &cell::is_word)
        && are_distinct(0)
        && are_distinct(1);
    let x = usize::from(has_ids) + usize::from(has_ids && has_labels);
    // `name,id,floor` has no coordinates.
    let is_coordinate =
        |column| is_number(column) && !titles::mentions(TRAITS, layout.title(column));
    let are_numbers = !body.is_empty() && is_coordinate(x) && is_coordinate(x + 1);
    let evidence = if are_numbers && has_labels && header.is_none() {
        Evidence::Patterned
    } else if are_numbers
        && table.width <= 4
        && !has_labels
        && (has_fraction(0) || has_fraction(1) || (all(0, &cell::is_word) && are_distinct(0)))
    {
        Evidence::Likely
    } else if is_forced || (table.width == 3 && may_be_whole_positions(&body)) {
        Evidence::Possible
    } else {
        return None;
    };
    Some((evidence, layout, Space::Plane, [x, x + 1]))
}

/// Whether the first column counts the rows and the second mostly names none: `1 40 7⏎2 55 9⏎3 60 2`.
fn may_be_whole_positions(body: &[Row]) -> bool {
    let ids = 0..=body.len() as i64 + 1;
    let strays = rows::column(body, 1).filter_map(cell::whole).filter(|x| !ids.contains(x));
    body.len() > 2 && rows::counts_up(rows::column(body, 0)) && strays.count() * 2 > body.len()
}

/// Finds the columns of ids and of labels, by title or else by place: `7,roof,0,8`.
fn name_nodes(table: &Table, chosen: &Chosen, layout: &mut TableLayout) {
    let body = &table.head[layout.start..];
    let titled = |words: Vocabulary| {
        words.split(' ').find_map(|word| layout.find(|title| titles::is(word, title)))
    };
    let could_name = |&column: &usize| {
        let cells = || rows::column(body, column);
        layout.roles.get(column) == Some(&Role::Ignored)
            && cells().all(|text| cell::whole(text).is_some() || cell::is_word(text))
            && (layout.header.is_none() && column == 0 || rows::are_distinct(cells()))
    };
    let untitled_label = Some(1).filter(|column| {
        layout.header.is_none() && could_name(column) && rows::column(body, 1).all(cell::is_word)
    });
    let label = chosen.or(Role::Label, titled(LABELS).or(untitled_label));
    let is_id = |title: &str| {
        titles::mentions("id code numero nummer codigo", title) || titles::is(NODES, title)
    };
    let first = Some(0).filter(|_| label.is_none() || layout.header.is_none());
    let guessed = layout.find(is_id).filter(could_name).or(first.filter(could_name));
    let id = chosen.or(Role::Id, titled(IDS).or(guessed));
    layout.assign(Role::Label, label);
    layout.assign(Role::Id, id);
}

/// The columns that give one coordinate.
struct Axis {
    /// The coordinate, or its degrees, minutes and seconds.
    parts: Vec<usize>,
    /// A column with the hemisphere.
    half: Option<usize>,
    /// 0 for a longitude, 1 for a latitude.
    angle: Option<usize>,
    /// A title such as `Longitude (W)` gives all values one hemisphere.
    sign: f64,
}

impl Axis {
    /// Takes in the columns that go with a coordinate: `LatD,LatM,NS⏎48,30,N`.
    fn new(table: &Table, layout: &TableLayout, column: usize, angle: Option<usize>) -> Self {
        let mut found = Self { parts: vec![column], half: None, angle, sign: 1.0 };
        let Some(axis) = angle else { return found };
        let body = &table.head[layout.start..];
        let is_free = |column: usize| layout.roles.get(column) == Some(&Role::Ignored);
        let are_whole = |column| rows::column(body, column).all(|text| cell::whole(text).is_some());
        for (next, units) in (column + 1..)
            .zip(["m min minutes minuten latm lonm", "s sec seconds sekunden lats lons"])
        {
            if !(is_free(next)
                && are_whole(next - 1)
                && titles::mentions(units, layout.title(next)))
            {
                break;
            }
            found.parts.push(next);
        }
        let is_half = |&column: &usize| {
            is_free(column)
                && !body.is_empty()
                && rows::column(body, column).all(|text| angle::hemisphere(text, axis).is_some())
        };
        found.half = [column + found.parts.len(), column.wrapping_sub(1)].into_iter().find(is_half);
        let words = titles::words(&layout.title(column).replace(['(', '['], " "));
        let signs: Vec<_> = words.iter().filter_map(|word| angle::hemisphere(word, axis)).collect();
        if signs == [-1.0] && !rows::column(body, column).any(|text| text.starts_with('-')) {
            found.sign = -1.0;
        }
        found
    }

    fn read(&self, row: &Row, numbers: &mut Numbers) -> Result<f64> {
        let (column, text) = (self.parts[0], row.get(self.parts[0]));
        if text.is_empty() {
            return Err(row.error(format!("The coordinate in column {} is missing.", column + 1)));
        }
        let unreadable = || {
            row.error(format!(
                "{} in column {} is not an angle such as 4.3, 4.3 W or 4°18'00\"W.",
                quoted(text),
                column + 1
            ))
        };
        if let (Some(axis), None) = (self.angle, cell::number(text)) {
            return angle::degrees(text, axis).ok_or_else(unreadable);
        }
        let parts = self
            .parts
            .iter()
            .map(|&part| numbers.read(row.get(part), row.line, part))
            .collect::<Result<Vec<_>>>()?;
        let half = self
            .half
            .zip(self.angle)
            .and_then(|(half, axis)| angle::hemisphere(row.get(half), axis));
        let sign = if parts[0].is_sign_negative() { -1.0 } else { half.unwrap_or(self.sign) };
        Ok(sign * angle::sum(&parts).ok_or_else(unreadable)?)
    }
}

fn read(
    table: &Table,
    layout: &TableLayout,
    space: Space,
    axes: &[Axis; 2],
    join: Join,
    notes: &mut Vec<String>,
) -> Result<Network> {
    let (id, label) = (layout.get(Role::Id), layout.get(Role::Label));
    let width = if layout.header.is_some() { layout.titles.len() } else { table.width };
    let header = layout.header_row(table);
    let (mut points, mut names) = (Vec::new(), Vec::new());
    let (mut ids, mut numbers) = (Ids::default(), table.numbers());
    let mut point = |row: &Row| {
        if row.width() > width && row.written > header.map_or(0, |row| row.written) {
            let cells = row.width();
            return Err(row.error(format!("This row has {cells} cells instead of {width}. Put cells that hold the separator in quotes.")));
        }
        Ok([axes[0].read(row, &mut numbers)?, axes[1].read(row, &mut numbers)?])
    };
    margins::each_row(table, layout.start, notes, |row, _| {
        let is_total = cell::is_one_of(row.get(0), &["total", "totals", "sum", "mean", "average"]);
        if is_total && !points.is_empty() {
            return Ok(Found::Margin);
        }
        match point(row) {
            Ok(point) => points.push(space.check(point)?),
            Err(fault) => return forgiven(!points.is_empty() && margins::is_margin(row), fault),
        }
        check_limit(points.len(), limits::NODES, "nodes")?;
        let Some(key) = id.or(label) else { return Ok(Found::Data) };
        let key = row.name(key)?;
        if key.is_empty() || ids.find_or_add(key.clone())? != names.len() {
            return Err(row.error(format!("The id {} is empty or repeated.", quoted(&key))));
        }
        names.push(label_with_id(&label.map_or(Ok(String::new()), |c| row.name(c))?, &key));
        Ok(Found::Data)
    })?;
    let [x, y] = axes.each_ref().map(|axis| quoted(&layout.name(axis.parts[0])));
    notes.push(match space {
        Space::Globe => format!("Took {x} as the longitude and {y} as the latitude."),
        Space::Plane if titles::mentions(SPACES[1].3[0], layout.title(axes[0].parts[0])) => {
            format!("Took {x} and {y} as x and y.")
        }
        Space::Plane => format!(
            "Took {x} and {y} as x and y. If they are degrees, choose them as such (--lat, --lon)."
        ),
    });
    numbers.finish(notes)?;
    notes.push(match (join, space) {
        (Join::Nearest(k), _) => {
            format!("Joined each node to its {}.", count(k, "nearest neighbour"))
        }
        (Join::Radius(radius), Space::Globe) => format!("Joined nodes up to {radius} km apart."),
        (Join::Radius(radius), Space::Plane) => format!("Joined nodes up to {radius} apart."),
    });
    let names = Some(names).filter(|names| !names.is_empty());
    let network = space.join(&points, join)?.into_network(points.len(), names);
    Ok(Network { positions: Some(space.draw(&points)), ..network })
}
