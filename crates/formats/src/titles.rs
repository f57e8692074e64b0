//! What a column's title says, however it is spelled.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Words in lower case and without accents, separated by spaces.
pub type Vocabulary = &'static str;

pub const INDEXES: Vocabulary = "index idx unnamed0 row rowid no nr num number";
pub const NODES: Vocabulary = "node nodes nodeid sensor sensorid station stationid site siteid \
    device deviceid mote moteid vertex bus meter meterid probe knoten fuhler noeud capteur nodo \
    estacion stazione sensore estacao stationsid numbersta numersta stn";
pub const LABELS: Vocabulary = "name label nodename stationname sensorname sitename city town \
    nom nombre nome naam bezeichnung ort ville";
/// What a table says of each node, in words or numbers that could pass for other nodes.
pub const TRAITS: Vocabulary = "degree type kind class category group floor level zone area region \
    building cluster community partition module block size typ gruppe etage groupe grupo";

const UNITS: Vocabulary = "unit units utc gmt cet local ts s ms sec min h hr d m km cm mm ft mi \
    deg degc degf degrees c f k celsius kelvin pa hpa kpa mbar bar v mv kv ma w kw mw kwh mwh \
    mvar mva hz db dbm ohm pu ppm ppb lux lx kg m2 m3 mbps gbps percent rn";

pub fn is_in(vocabulary: Vocabulary, word: &str) -> bool {
    vocabulary.split(' ').any(|known| known == word)
}

/// The words of a title before its unit: `FromBus_2 (id)` gives `from`, `bus` and `2`.
pub fn words(title: &str) -> Vec<String> {
    let title = title.split(['(', '[']).next().unwrap_or(title);
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in title.chars().take(60).nfd().filter(|&c| !is_combining_mark(c)) {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == c.is_numeric()
            && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

/// A title in lower case, without its unit, accents, spaces and punctuation.
pub fn keyword(title: &str) -> String {
    words(title).concat()
}

/// Whether the whole title is in the vocabulary.
pub fn is(vocabulary: Vocabulary, title: &str) -> bool {
    is_in(vocabulary, &keyword(title))
}

/// Whether the title, or one of its words, is in the vocabulary.
pub fn mentions(vocabulary: Vocabulary, title: &str) -> bool {
    let words = words(title);
    is_in(vocabulary, &words.concat()) || words.iter().any(|word| is_in(vocabulary, word))
}

/// Whether a cell is a unit, such as `°C`, `(m)` or `km/h`.
pub fn is_unit(text: &str) -> bool {
    let is_bracketed = text.starts_with(['(', '[']) && text.ends_with([')', ']']);
    let has_sign = text.contains(['°', '%', '/', '²', '³', 'µ', 'Ω', '℃']) && text.len() < 10;
    is_bracketed || has_sign || is(UNITS, text)
}
