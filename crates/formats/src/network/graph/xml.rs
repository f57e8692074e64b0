//! XML, read as a stream so that a large file never becomes a tree.

use crate::error::{Error, Result, check_limit};
use crate::text::line_at;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape::unescape};
use twinveil_engine::limits;

pub struct Element<'e> {
    /// In lower case, and without its namespace.
    pub tag: String,
    start: &'e BytesStart<'e>,
}

impl Element<'_> {
    /// An attribute's value, or nothing.
    pub fn get(&self, name: &str) -> Result<String> {
        // The check for repeated attributes takes quadratic time.
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if attribute.key.as_ref().eq_ignore_ascii_case(name) {
                return unescaped(&attribute.value);
            }
        }
        Ok(String::new())
    }
}

pub trait Document {
    /// What is remembered of an element until it is closed.
    type Open;

    fn start(&mut self, element: &Element, open: &[Self::Open]) -> Result<Self::Open>;

    /// Where the text inside an element goes, if it is wanted.
    fn text(_open: &mut Self::Open) -> Option<&mut String> {
        None
    }

    fn end(&mut self, _open: Self::Open) -> Result<()> {
        Ok(())
    }
}

pub fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) | Event::Empty(start) => return Some(tag(&start)),
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub fn read<D: Document>(text: &str, document: &mut D) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open = Vec::new();
    loop {
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if open.is_empty() => return Ok(()),
            Ok(Event::Eof) => Err(Error::new("The file ends before its elements are closed.")),
            Ok(event) => take(event, &mut open, document),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| error.at(line_at(text, reader.buffer_position() as usize)))?;
    }
}

fn take<D: Document>(event: Event, open: &mut Vec<D::Open>, document: &mut D) -> Result<()> {
    match (event, open.last_mut().and_then(D::text)) {
        (Event::Start(start), _) => {
            check_limit(open.len() + 1, limits::NESTING, "levels of nesting")?;
            let opened = document.start(&Element { tag: tag(&start), start: &start }, open)?;
            open.push(opened);
        }
        (Event::End(_), _) => open.pop().map_or(Ok(()), |closed| document.end(closed))?,
        (Event::Text(part), Some(text)) => *text += &unescaped(&part)?,
        (Event::CData(part), Some(text)) => *text += &part,
        (Event::GeneralRef(name), Some(text)) => *text += &unescaped(&format!("&{};", &*name))?,
        _ => {}
    }
    Ok(())
}

fn tag(start: &BytesStart) -> String {
    start.local_name().as_ref().to_ascii_lowercase()
}

fn malformed(error: impl ToString) -> Error {
    let detail: String = error.to_string().chars().take(120).collect();
    Error::new(format!("The XML is not well formed: {detail}."))
}

pub fn unescaped(text: &str) -> Result<String> {
    Ok(unescape(text).map_err(malformed)?.into_owned())
}
