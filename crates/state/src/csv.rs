//! The run's curves as a table. Programs read its columns by place, so a new one goes last.

use twinveil_engine::Overlay;
use twinveil_engine::timeline::{History, Point, Timeline, Track};

type Cell = fn(&History, &Point) -> Option<f64>;
type Column<'a> = (String, &'a History, Cell);

const MSD: Cell = |_, point| Some(point.msd);

/// One row for each iteration that the main curve has kept. A cell without a value is empty.
pub fn curves(timeline: &Timeline, pinned: Option<&History>) -> String {
    let (main, columns) = (timeline.main().history(), columns(timeline, pinned));
    let mut table = "iterations_done".to_owned();
    columns.iter().for_each(|(name, ..)| table += &format!(",{name}"));
    for &Point { iteration, .. } in main.points(0..=timeline.cursor()) {
        table += &format!("\n{iteration}");
        for (_, history, cell) in &columns {
            let point = history.at(iteration).filter(|point| point.iteration == iteration);
            let value = point.and_then(|point| cell(history, point));
            table += &value.map_or_else(|| ",".to_owned(), |x| format!(",{x}"));
        }
    }
    table + "\n"
}

fn columns<'a>(timeline: &'a Timeline, pinned: Option<&'a History>) -> Vec<Column<'a>> {
    let main = timeline.main().history();
    let of_main = |name: &str, cell: Cell| (name.to_owned(), main, cell);
    let of_track =
        |track: &'a Track| (format!("{}_msd_db", track.overlay().id()), track.history(), MSD);
    let if_used = |name: &str, cell: Cell| {
        let mut points = main.points(0..=timeline.cursor());
        points.any(|point| cell(main, point).is_some()).then(|| of_main(name, cell))
    };

    let mut columns = vec![
        of_main("msd_db", MSD),
        of_main("eavesdropper_msd_db", |_, point| Some(point.eavesdropper?[0])),
        of_main("eavesdropper_similarity", |_, point| Some(point.eavesdropper?[1])),
    ];
    let compared = timeline.tracks()[1..].iter().filter(|track| track.overlay() != Overlay::ALONE);
    columns.extend(compared.map(of_track));
    columns.extend(pinned.map(|pinned| ("pinned_msd_db".to_owned(), pinned, MSD)));
    let later = [
        if_used("insider_recovery", |_, point| point.recovery),
        timeline.track(Overlay::ALONE).map(of_track),
        if_used("insider_miss", |run, at| run.insider_scores(at.iteration).miss),
        if_used("insider_blind_miss", |run, at| run.insider_scores(at.iteration).blind_miss),
        if_used("insider_patient_recovery", |run, at| {
            run.insider_scores(at.iteration).patient_recovery
        }),
    ];
    columns.extend(later.into_iter().flatten());
    columns
}
