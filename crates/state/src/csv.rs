//! The run's curves as a table.

use twinveil_engine::timeline::{History, Point, Timeline};

type Column<'a> = (String, &'a History, fn(&Point) -> Option<f64>);

/// One row for each iteration that the main curve has kept. A cell without a value is empty.
pub fn curves(timeline: &Timeline, pinned: Option<&History>) -> String {
    let (main, msd) = (timeline.main().history(), |point: &Point| Some(point.msd));
    let mut columns: Vec<Column<'_>> = vec![
        ("msd_db".to_owned(), main, msd),
        ("eavesdropper_msd_db".to_owned(), main, |point| Some(point.eavesdropper?[0])),
        ("eavesdropper_similarity".to_owned(), main, |point| Some(point.eavesdropper?[1])),
    ];
    for track in &timeline.tracks()[1..] {
        columns.push((format!("{}_msd_db", track.variant().id()), track.history(), msd));
    }
    if let Some(pinned) = pinned {
        columns.push(("pinned_msd_db".to_owned(), pinned, msd));
    }
    if main.points(0..=timeline.cursor()).any(|point| point.recovery.is_some()) {
        columns.push(("insider_recovery".to_owned(), main, |point| point.recovery));
    }

    let mut table = "iterations_done".to_owned();
    columns.iter().for_each(|(name, ..)| table += &format!(",{name}"));
    for &Point { iteration, .. } in main.points(0..=timeline.cursor()) {
        table += &format!("\n{iteration}");
        for (_, history, value) in &columns {
            let point = history.at(iteration).filter(|point| point.iteration == iteration);
            table += &point.and_then(value).map_or_else(|| ",".to_owned(), |x| format!(",{x}"));
        }
    }
    table + "\n"
}
