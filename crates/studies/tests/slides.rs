//! Figures and tables cut for a projector.
#![allow(clippy::unwrap_used)]

use twinveil_studies::write::Cut;
use twinveil_studies::{Exhibit, FullReport, Results, Settings, Study};

const SIZE: [f64; 2] = [740.0, 320.0];

/// After the first run of each scenario.
fn begun(id: &str, settings: Settings) -> FullReport {
    let study = Exhibit::find(id).unwrap().with(settings);
    let (plan, mut results) = (study.plan(), Results::default());
    let tasks = plan.tasks().take(plan.experiments().count());
    tasks.for_each(|task| results.add(task, &plan.run(task).unwrap()));
    study.full_report(&results)
}

fn cut(show: &str, lit: &str, columns: &str) -> Cut {
    let mut cut = Cut::default();
    [cut.show, cut.lit, cut.columns] = [show, lit, columns].map(str::to_owned);
    cut
}

fn texts(markup: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(markup).unwrap();
    let texts = document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text());
    texts.map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned).collect()
}

#[test]
fn a_curve_stays_where_it_is_when_the_next_comes_in() {
    let figure = begun("figure1", Settings::Paper);
    let [one, two] =
        ["DLMS", "DLMS, Version 2"].map(|show| figure.slide(&cut(show, "", ""), SIZE).unwrap());
    let longest =
        |svg: &str| svg.split("<polyline").max_by_key(|line| line.len()).map(str::to_owned);
    assert!(two.contains(longest(&one).unwrap().split_once("/>").unwrap().0));
    assert_eq!([&one, &two].map(|svg| texts(svg).contains(&"Version 2".into())), [false, true]);
    assert!(two.contains(r#"viewBox="0 0 740 320""#) && !two.contains("href"));
}

#[test]
fn curves_that_coincide_are_magnified_and_named_with_the_tables_final_msd() {
    let figure = begun("figure1", Settings::Working);
    let all = texts(&figure.slide(&Cut::default(), SIZE).unwrap());
    assert!(all.contains(&"magnified".into()));
    for row in &figure.report().table.as_ref().unwrap().rows {
        let place = all.iter().position(|text| *text == row[0].text).unwrap();
        assert_eq!(format!("{}\u{a0}dB", all[place + 1]), row[2].text);
    }
    let apart = figure.slide(&cut("Version 1, Version 2", "", ""), SIZE).unwrap();
    assert!(!apart.contains("magnified"));
}

#[test]
fn a_table_keeps_only_the_chosen_rows_and_columns() {
    let table = begun("table1", Settings::Working)
        .slide(&cut("DLMS", "Version 2", "side channel"), SIZE)
        .unwrap();
    assert_eq!(
        texts(&table),
        ["Algorithm", "Side channel", "counted", "DLMS", "0.0", "Version 2", "90.0"]
    );
    assert!(table.contains(r#"<tr data-emphasis="lit"><th scope="row"><span>Version 2"#));
}

#[test]
fn naming_a_column_brings_a_figures_table() {
    let slide = begun("figure2", Settings::Paper).slide(&cut("Version 1", "", "final MSD"), SIZE);
    assert_eq!(texts(&slide.unwrap()), ["Algorithm", "Final MSD", "Version 1", "diverges"]);
}

#[test]
fn a_name_that_matches_nothing_is_refused_with_those_that_exist() {
    let refusal = |id, cut: Cut| {
        let blank =
            Exhibit::find(id).unwrap().with(Settings::Working).full_report(&Results::default());
        blank.slide(&cut, SIZE).unwrap_err().to_string()
    };
    let curve = refusal("epsilon", cut("", "Version 3", ""));
    assert!(curve.starts_with("there is no curve called \"Version 3\"; choose from Going alone, "));
    assert!(refusal("privacy", cut("", "", "reads")).contains("Reads has the key"));
    assert!(refusal("map-v1", cut("", "", "oracle")).contains("that have a table"));
}

#[test]
fn every_study_makes_a_clean_slide_at_any_size_before_its_first_run() {
    for exhibit in Exhibit::ALL {
        let blank = exhibit.with(Settings::Working).full_report(&Results::default());
        for size in [SIZE, [0.0; 2], [f64::NAN; 2]] {
            let slide = blank.slide(&Cut::default(), size).unwrap();
            assert!(!texts(&slide).is_empty() && !slide.contains("NaN"), "{}", exhibit.id);
        }
    }
}

#[test]
fn the_second_settings_are_quiet_links_to_readers_and_working_to_programs() {
    let names = [Settings::id, Settings::name, Settings::label].map(|name| name(Settings::Working));
    assert_eq!(names, ["working", "working settings", "quiet links"]);
    let source = Exhibit::find("figure1").unwrap().source(Settings::Working);
    assert!(source.starts_with("Our simulation, quiet links."), "{source}");
}
