use twinveil_engine::Scenario;
use twinveil_studies::claims::{Finding, Verdict};
use twinveil_studies::model::{
    Axis, Body, Cell, Chart, HeatMap, Level, Mark, Pen, Point, Records, Report, Series, Table,
    Tile, Tone,
};
use twinveil_studies::write::{svg, text};
use twinveil_studies::{CustomSweep, Figure, Results, Settings, Study, StudyError};

fn report(body: Body) -> Report {
    let cell = |text: &str| Cell {
        text: text.to_owned(),
        detail: None,
        scenario: Some(Scenario::default()),
        tone: Some(Tone::Good),
        pen: None,
    };
    Report {
        title: "A title".to_owned(),
        finding: "A finding".to_owned(),
        caveat: String::new(),
        body,
        table: Some(Table {
            name: "A table".to_owned(),
            columns: vec![cell("A column")],
            rows: vec![vec![cell("A cell")]],
        }),
        notes: Vec::new(),
        differences: None,
    }
}

#[test]
fn reports_built_by_literal_are_written() {
    let point = |x: f64| Point { x, level: Level::Db(-x), band: None, origin: None };
    let chart = Chart {
        x: Axis {
            label: "An axis".to_owned(),
            key: "x".to_owned(),
            range: [0.0, 9.0],
            logarithmic: false,
        },
        y_label: "MSD",
        series: vec![Series {
            name: "A series".to_owned(),
            pen: Pen::Blue,
            scenario: None,
            points: vec![point(0.0), point(9.0)],
        }],
        marks: vec![Mark { x: 4.0, label: "A mark".to_owned() }],
    };
    let tile = Tile { level: Level::Diverged, dotted: false, scenario: Scenario::default() };
    let heat_map = HeatMap {
        x_label: "An axis",
        y_label: "Another",
        columns: vec!["1".to_owned()],
        rows: vec![("2".to_owned(), vec![tile])],
        dot_label: String::new(),
    };
    for body in [Body::Chart(chart), Body::HeatMap(heat_map)] {
        assert!(svg::inline(&report(body), 600.0).unwrap().contains("An axis"));
    }
    let records =
        Body::Records(Records { columns: vec!["a".to_owned()], rows: vec![vec![1.into()]] });
    assert_eq!(position!(&records, Body: Chart(_), HeatMap(_), Records(_)), 2);
    assert!(text::report(&report(records)).contains("A cell"));
}

#[test]
fn a_study_is_planned_run_and_written() {
    let base = Scenario::from_json(r#"{"iterations": 20, "runs": 1}"#).unwrap();
    let sweep = CustomSweep::new(&base, "algorithm.step_size", &[0.1, 0.2]).unwrap();
    let (plan, mut results) = (sweep.plan(), Results::default());
    for task in plan.tasks() {
        results.add(task, &plan.run(task).unwrap());
    }
    assert_eq!(sweep.csv(&results).unwrap().lines().count(), 3);
    assert!(Figure::Table1.with(Settings::Working).plan().scenarios().count() > 1);
}

#[test]
fn every_enum_has_the_same_variants() {
    assert_variants!(Figure: Figure1, Figure2, Table1, Alpha, Beta, Step, MapV1, MapV2, Privacy, TradeOff, Scorecard);
    assert_variants!(Settings: Paper, Working);
    assert_variants!(Pen: Blue, Green, Purple, Gold, Grey);
    assert_variants!(Tone: Good, Mixed, Bad, Muted);
    assert_eq!(position!(Level::Db(0.0), Level: Pending, Diverged, Db(_)), 2);
    let finding = Finding {
        measured: String::new(),
        verdict: Verdict::Pending,
        scenario: Scenario::default(),
    };
    assert_eq!(position!(finding.verdict, Verdict: Holds, HoldsInPart, NotReproduced, Pending), 3);
    let kind = position!(Figure::find("none", "paper").err().unwrap(), StudyError:
        Scenario(_), Unknown { kind, name, known }, SweepSize { most, given }, NoPicture, NotPng, Csv(_),
    );
    assert_eq!(kind, 1);
}
