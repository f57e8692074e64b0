//! How the map is coming on, for someone who has never heard of a vector or a decibel.

use twinveil_engine::timeline::Timeline;

use super::Headway;
use crate::records::{Price, Winner};

pub(super) fn clause(timeline: &Timeline, headway: Headway) -> String {
    let price = Price::of(timeline);
    let off = price.percent(price.ours);
    if timeline.cursor() == 0 {
        return "Everyone starts with a blank map of the town's air".to_owned();
    }
    if !timeline.settings().profile().cooperates {
        return match headway {
            Headway::Closing | Headway::Learned => {
                format!("Each person walks far enough to map the town alone, to within {off}")
            }
            _ => format!("Alone, each person knows only the streets walked: a map is {off} off"),
        };
    }
    let verb = match headway {
        Headway::Starting => "have yet to map",
        Headway::Drowned | Headway::Stalled => "have mapped little of",
        Headway::Learning | Headway::Closing => "are mapping",
        Headway::Learned => "have mapped",
    };
    // A sentence stands for a while, so it gives numbers only once they hold still.
    let comparison = match (headway, price.alone, price.winner()) {
        (Headway::Learned, Some(alone), _) => {
            format!(" ({off} off, against {} alone)", price.percent(alone))
        }
        (Headway::Learned, None, _) => format!(" ({off} off)"),
        (Headway::Closing, _, Some((Winner::Together, _))) => {
            ", better than anyone could alone".to_owned()
        }
        _ => String::new(),
    };
    format!("Together they {verb} the town's air{comparison}")
}
