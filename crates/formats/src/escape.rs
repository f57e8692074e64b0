//! Keeps a user's text as text in the files that Twinveil writes.

/// One CSV cell that a spreadsheet shows as text.
///
/// Text that it would run as a formula, or change into another number or a date, gets a leading
/// apostrophe, which this crate's readers take off again. Write numbers without this function.
pub fn csv_cell(text: &str) -> String {
    let guard = if needs_guard(text) { "'" } else { "" };
    if guard.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
        return text.to_owned();
    }
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn needs_guard(text: &str) -> bool {
    let survives_as_number = text.len() <= 15
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && (text == "0" || !text.starts_with('0'));
    let is_risky = |c: char| c.is_ascii_digit() || "=+-−@.,＝＋－＠".contains(c);
    // Looking past apostrophes keeps the guard reversible for text that has its own.
    let bare = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace() || c.is_control());
    !survives_as_number && (bare.starts_with(is_risky) || text.starts_with(['\t', '\r', '\n']))
}

/// The text behind the apostrophe that [`csv_cell`] adds.
pub(crate) fn unguarded(cell: &str) -> Option<&str> {
    cell.strip_prefix('\'').filter(|text| needs_guard(text))
}
