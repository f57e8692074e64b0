//! XML, read as a stream so that a large file never becomes a tree.

use crate::error::{Error, Result, check_limit};
use crate::text::line_at;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape::escape, escape::unescape};
use std::borrow::Cow;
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

pub enum Piece<'e> {
    Start(Element<'e>),
    /// With its entities, such as `&amp;`, still in it.
    Text(Cow<'e, str>),
    End,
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

pub fn read(text: &str, mut take: impl FnMut(Piece) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0_usize;
    loop {
        let outcome = match reader.read_event() {
            Ok(Event::Start(start)) => {
                depth += 1;
                check_limit(depth, limits::NESTING, "levels of nesting")
                    .and_then(|()| take(Piece::Start(Element { tag: tag(&start), start: &start })))
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                take(Piece::End)
            }
            Ok(Event::Text(part)) => take(Piece::Text(Cow::Borrowed(&part))),
            Ok(Event::CData(part)) => take(Piece::Text(escape(&*part))),
            Ok(Event::GeneralRef(name)) => take(Piece::Text(format!("&{};", &*name).into())),
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err(Error::new("The file ends before its elements are closed.")),
            Ok(_) => Ok(()),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| error.at(line_at(text, reader.buffer_position() as usize)))?;
    }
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
