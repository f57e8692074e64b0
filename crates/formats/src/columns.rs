//! The roles of a table's columns: those that the user chose, and how all are reported.

use crate::error::{Error, Result, count, listed, quoted};
use crate::hints::{Hints, Role};
use crate::preview::{Account, Preview};
use crate::rows::Row;
use crate::table::Table;
use crate::titles;

/// The user's hints, with each column found in the table.
pub struct Chosen<'t> {
    pub hints: &'t Hints,
    roles: Vec<(Role, usize)>,
    /// The place in the table's head of a row in which a title was found.
    pub header: Option<usize>,
}

impl<'t> Chosen<'t> {
    pub fn new(table: &Table, hints: &'t Hints) -> Result<Self> {
        let mut chosen = Self { hints, roles: Vec::new(), header: None };
        let width = table.head.iter().map(Row::width).max().unwrap_or(0);
        for (role, name) in &hints.columns {
            let column = match name.parse::<usize>() {
                Ok(number) if (1..=width).contains(&number) => number - 1,
                _ => chosen.find(table, name).ok_or_else(|| {
                    let titles = listed(&table.head[table.top()].cells);
                    let (name, columns) = (quoted(name), count(width, "column"));
                    Error::new(format!(
                        "There is no column {name}. The table has {columns}: {titles}."
                    ))
                })?,
            };
            if chosen.role(column).is_some_and(|other| other != *role) {
                return Err(Error::new(format!("Column {} cannot have two roles.", column + 1)));
            }
            chosen.roles.push((*role, column));
        }
        Ok(chosen)
    }

    fn find(&mut self, table: &Table, name: &str) -> Option<usize> {
        let keyword = titles::keyword(name);
        let is_alike = |title: &str| !keyword.is_empty() && titles::keyword(title) == keyword;
        let (row, start, column) = table.near_top().find_map(|(row, start)| {
            let exact = row.iter().position(|title| title == name);
            Some((row, start, exact.or_else(|| row.iter().position(is_alike))?))
        })?;
        self.header = start.checked_sub(1);
        Some(column + usize::from(table.has_row_names(row, start)))
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = usize> {
        self.roles.iter().filter(move |(other, _)| *other == role).map(|&(_, column)| column)
    }

    pub fn get(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    pub fn has_any(&self, roles: &[Role]) -> bool {
        self.roles.iter().any(|(role, _)| roles.contains(role))
    }

    pub fn role(&self, column: usize) -> Option<Role> {
        self.roles.iter().find(|&&(_, other)| other == column).map(|&(role, _)| role)
    }

    /// The column chosen for a role, or else the detected one unless it was given another role.
    pub fn or(&self, role: Role, detected: Option<usize>) -> Option<usize> {
        self.get(role).or(detected.filter(|&column| self.role(column).is_none()))
    }
}

/// Where a table's data starts, and what each column is for.
#[derive(Clone, Default)]
pub struct TableLayout {
    /// The place in the table's head of the first row of data.
    pub start: usize,
    /// The line of the header, if there is one.
    pub header: Option<usize>,
    /// One for each column that has a title.
    pub titles: Vec<String>,
    /// One for each column.
    pub roles: Vec<Role>,
}

impl TableLayout {
    /// A layout in which no column has a role yet. `shift` columns come before the first title.
    pub fn new(table: &Table, header: Option<&Row>, shift: usize, start: usize) -> Self {
        let titles: Vec<_> = header.map_or_else(Vec::new, |row| {
            std::iter::repeat_n("", shift).chain(row.iter()).map(str::to_owned).collect()
        });
        let width = table.head[start..].iter().map(Row::width).fold(titles.len(), usize::max);
        let header = header.map(|row| row.line);
        Self { start, header, titles, roles: vec![Role::Ignored; width] }
    }

    pub fn assign(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        for column in columns {
            self.roles.resize(self.roles.len().max(column + 1), Role::Ignored);
            self.roles[column] = role;
        }
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&column| self.roles[column] == role)
    }

    pub fn get(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    pub fn header_row<'t, 'a>(&self, table: &'t Table<'a>) -> Option<&'t Row<'a>> {
        table.head.iter().find(|row| Some(row.line) == self.header)
    }

    pub fn title(&self, column: usize) -> &str {
        self.titles.get(column).map_or("", String::as_str)
    }

    /// The first column that has no role yet, and whose title passes the test.
    pub fn find(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.all(Role::Ignored).find(|&column| test(self.title(column)))
    }

    /// What to call a column in a note.
    pub fn name(&self, column: usize) -> String {
        match self.title(column) {
            "" => format!("column {}", column + 1),
            title => title.to_owned(),
        }
    }

    pub fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(&columns.into_iter().map(|column| self.name(column)).collect::<Vec<_>>())
    }

    /// Notes the lines above the data, the comments and the columns that have no role.
    pub fn note_unused(&self, table: &Table, notes: &mut Vec<String>) {
        table.note_skipped(self.start, self.header, notes);
        if self.get(Role::Ignored).is_some() {
            notes.push(format!("Not used: {}.", self.list(self.all(Role::Ignored))));
        }
    }

    pub fn show(&self, table: &Table, preview: &mut Preview) {
        let shown = 0..self.roles.len().min(Account::COLUMNS);
        let short = |text: &str| text.chars().take(40).collect::<String>();
        let cells = |row: &Row| shown.clone().map(|column| short(row.get(column))).collect();
        let titles = shown.clone().filter(|_| self.header.is_some());
        preview.titles = titles.map(|column| short(self.title(column))).collect();
        preview.rows = table.head[self.start..].iter().take(Account::ROWS).map(cells).collect();
        preview.roles = self.roles[shown].to_vec();
        preview.columns = self.roles.len();
    }
}
