//! Reads a step's file. `docs/lesson.md` describes the format.

use serde::Serialize;
use serde_json::Value;
use twinveil_engine::scenario::{Effect, Parameter};
use twinveil_engine::signal::picture::PIXELS;
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Experiment, ScenarioError, Variant};

use super::prose;
use super::scene::Scene;
use crate::SPEEDS;

/// The sections of a file, in order. The first two are required.
pub const PARTS: [&str; 4] = ["question", "answer", "try", "summary"];
/// Controls that are not a single setting.
const TOOLS: [&str; 9] = [
    "speed",
    "secret",
    "seed",
    "more",
    "compare",
    "timeline",
    "eavesdropper",
    "insiders",
    "records",
];
/// The keys of a section that hold words.
const PROSE: [&str; 5] = ["text", "prompt", "right", "wrong", "notes"];
/// A link to a later part replays the earlier ones, which must not take for ever.
const LONGEST_RUN: u32 = 100_000;

#[derive(Debug, Default, Serialize)]
pub struct Step {
    pub title: String,
    /// Its line on a talk's closing screen. Like the title, it is plain text.
    pub finding: String,
    /// Each guess as markup, and whether it is right.
    pub choices: Vec<(String, bool)>,
    pub parts: Vec<Part>,
}

/// What one press of the clicker brings. The words are markup.
#[derive(Debug, Default, Serialize)]
pub struct Part {
    pub text: String,
    pub prompt: String,
    /// For the speaker only.
    pub notes: String,
    #[serde(skip)]
    pub scene: Scene,
}

/// A `key: value` line, with the indented lines that continue it.
struct Entry<'a> {
    line: usize,
    key: &'a str,
    value: String,
}

/// A line's number, and what is wrong there.
pub type Fault = (usize, String);

/// `panels` names those that the page has.
pub fn read(file: &str, panels: &[&str]) -> Result<Step, Fault> {
    let mut step = Step::default();
    let sections = sections(file)?;
    for Entry { line, key, value } in &sections[0].1 {
        match *key {
            "title" => step.title.clone_from(value),
            "finding" => step.finding.clone_from(value),
            _ => return Err((*line, "only title and finding come before [question]".to_owned())),
        }
    }
    if step.title.is_empty() {
        return Err((1, "a step begins with \"title: …\"".to_owned()));
    }
    if sections.len() < 3 {
        return Err((file.lines().count(), "a step needs a [question] and an [answer]".to_owned()));
    }
    for (line, entries) in &sections[1..] {
        let before = step.parts.last().map(|part| &part.scene);
        let mut part =
            Part { scene: read_scene(*line, entries, before, panels)?, ..Part::default() };
        for entry in entries.iter().filter(|entry| PROSE.contains(&entry.key)) {
            let markup = prose::markup(&entry.value, &part.scene.settings);
            let markup = markup.map_err(|cause| (entry.line, cause))?;
            match entry.key {
                "text" => part.text.extend(["<p>", &markup, "</p>"]),
                "notes" => part.notes.extend(["<p>", &markup, "</p>"]),
                "prompt" => part.prompt = markup,
                key => step.choices.push((markup, key == "right")),
            }
        }
        step.parts.push(part);
    }
    Ok(step)
}

/// Each section's first line and its entries, starting with what precedes the first heading.
fn sections(file: &str) -> Result<Vec<(usize, Vec<Entry<'_>>)>, Fault> {
    let (mut sections, mut start, mut entries) = (Vec::new(), 1, Vec::<Entry<'_>>::new());
    for (line, raw) in (1..).zip(file.lines()) {
        let text = raw.trim();
        if text.is_empty() || raw.starts_with('#') {
            continue;
        }
        if let Some(entry) = entries.last_mut().filter(|_| raw.starts_with([' ', '\t'])) {
            entry.value.extend([" ", text]);
        } else if let Some(heading) = text.strip_prefix('[') {
            if heading.strip_suffix(']') != PARTS.get(sections.len()).copied() {
                return Err((
                    line,
                    format!("the sections are, in order, [{}]", PARTS.join("], [")),
                ));
            }
            sections.push((std::mem::replace(&mut start, line), std::mem::take(&mut entries)));
        } else if let Some((key, value)) = text.split_once(':') {
            entries.push(Entry { line, key: key.trim(), value: value.trim().to_owned() });
        } else {
            let cause = "write \"key: value\", or indent the line to continue the one above";
            return Err((line, cause.to_owned()));
        }
    }
    sections.push((start, entries));
    Ok(sections)
}

/// A scene keeps whatever its section does not mention from the one before.
fn read_scene(
    line: usize,
    entries: &[Entry<'_>],
    before: Option<&Scene>,
    panels: &[&str],
) -> Result<Scene, Fault> {
    let mut scene = before.cloned().unwrap_or_default();
    for entry in entries.iter().filter(|entry| !PROSE.contains(&entry.key)) {
        apply(&mut scene, entry, panels).map_err(|error| (entry.line, error.to_string()))?;
    }
    if scene.settings.scenario().signal.picture.is_some() {
        scene.settings.scenario_mut().signal.length = PIXELS;
    }
    follow(&mut scene, before).map_err(|error| (line, error.to_string()))?;
    Ok(scene)
}

fn apply(
    scene: &mut Scene,
    Entry { key, value, .. }: &Entry<'_>,
    panels: &[&str],
) -> Result<(), ScenarioError> {
    let refuse = |wanted: &str, found: &str| {
        ScenarioError::invalid(key, format!("takes {wanted}, not \"{found}\""))
    };
    let names = value.split(',').map(str::trim).filter(|name| !name.is_empty());
    let whole = |most: u32| {
        let number = value.parse().ok().filter(|number| (1..=most).contains(number));
        number.ok_or_else(|| refuse(&format!("a whole number from 1 to {most}"), value))
    };
    match *key {
        "run" => scene.length = whole(LONGEST_RUN)?.into(),
        "speed" => scene.speed = whole(SPEEDS[SPEEDS.len() - 1])?,
        "panels" => {
            scene.panels.clear();
            for name in names {
                if !panels.contains(&name) {
                    return Err(refuse(&panels.join(", "), name));
                }
                scene.panels.push(name.to_owned());
            }
        }
        "controls" => {
            scene.controls.clear();
            for name in names {
                if !TOOLS.contains(&name) {
                    Parameter::find(name)?;
                }
                scene.controls.push(name.to_owned());
            }
        }
        "compare" => {
            scene.curves.clear();
            for name in names {
                let mut known = Variant::overlays().chain([Variant::Reference]);
                let curve = known.find(|variant| variant.id() == name);
                let wanted = "reference, a key rule or an algorithm";
                scene.curves.push(curve.ok_or_else(|| refuse(wanted, name))?);
            }
        }
        path => {
            // A word such as dlms needs no quotes.
            let json: Result<Value, _> = serde_json::from_str(value);
            scene.settings.set(path, &json.unwrap_or_else(|_| value.as_str().into()))?;
        }
    }
    Ok(())
}

/// Joins a scene to the end of the one before, just as a visitor's change there would be.
fn follow(scene: &mut Scene, before: Option<&Scene>) -> Result<(), ScenarioError> {
    let mut timeline = Timeline::of(before.map_or_else(Experiment::default, |b| b.script.clone()))?;
    timeline.seek(before.map_or(0, Scene::end));
    if timeline.change_experiment(scene.settings.clone())? == Effect::Restart {
        timeline.seek(0);
    }
    (scene.script, scene.start) = (timeline.script().clone(), timeline.cursor());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEAST: &str = "title: T\n[question]\nrun: 50\n[answer]\n";

    fn read(file: &str) -> Result<Step, Fault> {
        super::read(file, &["plot", "tap"])
    }

    #[test]
    fn a_finding_and_notes_are_read_but_not_required() {
        let bare = read(LEAST).unwrap();
        assert_eq!((&*bare.finding, &*bare.parts[1].notes), ("", ""));
        let step =
            read(&format!("finding: So < 1\n{LEAST}notes: Say *this*\nnotes: Wait")).unwrap();
        assert_eq!(step.finding, "So < 1");
        assert_eq!(step.parts[1].notes, "<p>Say <b>this</b></p><p>Wait</p>");
        assert_eq!(step.parts[1].text, "");
        assert_eq!(read(&format!("\nrun: 3\n{LEAST}")).unwrap_err().0, 2);
    }

    #[test]
    fn a_later_part_changes_the_run_where_the_earlier_one_ends() {
        let file = "# Note\r\ntitle: A < B\r\n\r\n[question]\r\nrun: 50\r\ntext: One\r\n  line\r\n\
                    wrong: No\r\nright: Yes\r\n[answer]\r\nalgorithm.key: v1\r\n[try]\r\nseed: 2";
        let step = read(file).unwrap();
        assert_eq!((&*step.title, &*step.parts[0].text), ("A < B", "<p>One line</p>"));
        assert_eq!(step.choices, [("No".to_owned(), false), ("Yes".to_owned(), true)]);
        let [answer, restarted] = [&step.parts[1].scene, &step.parts[2].scene];
        assert_eq!(
            (answer.start, answer.end(), answer.script.scenario().changes[0].at),
            (50, 100, 50)
        );
        assert_eq!((restarted.start, restarted.script.scenario().changes.len()), (0, 0));
    }

    #[test]
    fn the_example_in_the_manual_is_a_valid_step() {
        let manual = include_str!("../../../../docs/lesson.md");
        let example = manual.split("```").nth(1).unwrap().trim_start_matches("text");
        assert_eq!(read(example).unwrap().parts[1].scene.settings.scenario().mask.std, 3000.0);
    }

    #[test]
    fn each_mistake_is_named_with_its_line() {
        let mistakes = [
            ("mask.stdd: 3", 5, "did you mean \"mask.std\""),
            ("mask.std: loud", 5, "mask.std must be"),
            ("mask.std: -1", 4, "mask.std must be between"),
            ("controls: mask.sdt", 5, "did you mean \"mask.std\""),
            ("panels: plot, graph", 5, "not \"graph\""),
            ("compare: v3", 5, "not \"v3\""),
            ("run: 0", 5, "from 1 to"),
            ("text: {nodes}", 5, "did you mean \"network.nodes\""),
            ("text: 2 * 3", 5, "no closing *"),
            ("and so on", 5, "indent"),
            ("[summary]", 5, "in order"),
        ];
        for (mistake, line, cause) in mistakes {
            let fault = read(&format!("{LEAST}{mistake}")).unwrap_err();
            assert!(fault.0 == line && fault.1.contains(cause), "{mistake}: {fault:?}");
        }
        assert!(read("").unwrap_err().1.contains("title"));
        assert!(read("title: T\n[question]").unwrap_err().1.contains("[answer]"));
    }
}
