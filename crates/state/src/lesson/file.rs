//! The shape of a step's file: `[headings]`, each with its `key: value` lines.

/// A line's number, and what is wrong there.
pub type Fault = (usize, String);

/// A `key: value` line, with the indented lines that continue it.
pub(super) struct Entry<'a> {
    pub line: usize,
    pub key: &'a str,
    pub value: String,
}

pub(super) struct Section<'a> {
    pub line: usize,
    /// The heading's first word, and the rest of it.
    pub kind: &'a str,
    pub name: &'a str,
    pub entries: Vec<Entry<'a>>,
}

impl Entry<'_> {
    /// The names in a value such as `plot, tap`.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.value.split(',').map(str::trim).filter(|name| !name.is_empty())
    }

    pub fn fault(&self, cause: impl ToString) -> Fault {
        (self.line, cause.to_string())
    }
}

/// What precedes the first heading, and then each section.
pub(super) fn sections(file: &str) -> Result<(Vec<Entry<'_>>, Vec<Section<'_>>), Fault> {
    let (mut opening, mut sections) = (Vec::<Entry<'_>>::new(), Vec::<Section<'_>>::new());
    for (line, raw) in (1..).zip(file.lines()) {
        let text = raw.trim();
        if text.is_empty() || raw.starts_with('#') {
            continue;
        }
        let entries = sections.last_mut().map_or(&mut opening, |section| &mut section.entries);
        if let Some(entry) = entries.last_mut().filter(|_| raw.starts_with([' ', '\t'])) {
            entry.value.extend([" ", text]);
        } else if let Some(heading) = text.strip_prefix('[') {
            let Some(heading) = heading.strip_suffix(']') else {
                return Err((line, "a heading ends with ], and has its line to itself".to_owned()));
            };
            let (kind, name) = heading.split_once(' ').unwrap_or((heading, ""));
            sections.push(Section { line, kind, name: name.trim(), entries: Vec::new() });
        } else if let Some((key, value)) = text.split_once(':') {
            entries.push(Entry { line, key: key.trim(), value: value.trim().to_owned() });
        } else {
            let cause = "write \"key: value\", or indent the line to continue the one above";
            return Err((line, cause.to_owned()));
        }
    }
    Ok((opening, sections))
}
