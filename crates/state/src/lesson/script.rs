//! Reads a step's file. `docs/lesson-files.md` describes the format.

pub use super::file::Fault;
use super::file::{self, Entry, Section};
use super::step::{Part, PartKind, Step};
use super::{challenge, prose, staging};
use crate::text::escape;

/// The keys of a section that hold words. All others set its scene.
const PROSE: [&str; 6] = ["headline", "text", "prompt", "right", "wrong", "notes"];

/// `panels` names those that the page has.
pub fn read(file: &str, panels: &[&str]) -> Result<Step, Fault> {
    let (mut step, (opening, sections)) = (Step::default(), file::sections(file)?);
    for entry in &opening {
        match entry.key {
            "title" => step.title.clone_from(&entry.value),
            "finding" => step.finding.clone_from(&entry.value),
            _ => return Err(entry.fault("only title and finding come before the first section")),
        }
    }
    if step.title.is_empty() {
        return Err((1, "a step begins with \"title: …\"".to_owned()));
    }
    for section in &sections {
        if (section.kind, section.name) != ("goal", "") {
            add_part(&mut step, section, panels)?;
        } else if let Some(Part { challenge: Some(challenge), .. }) = step.parts.last_mut() {
            challenge::read::add_goal(challenge, section)?;
        } else {
            return Err((section.line, "a [goal] follows a [challenge]".to_owned()));
        }
    }
    if step.parts.iter().flat_map(|part| &part.challenge).any(|it| it.goals.is_empty()) {
        return Err((file.lines().count(), "a [challenge] needs a [goal]".to_owned()));
    }
    if step.parts.last().is_none_or(|part| part.kind == PartKind::Question) {
        let cause = "a step needs a [question] and an [answer], or a [screen NAME]";
        return Err((file.lines().count(), cause.to_owned()));
    }
    Ok(step)
}

fn add_part(step: &mut Step, section: &Section<'_>, panels: &[&str]) -> Result<(), Fault> {
    let (kind, name) = heading(section, &step.parts).map_err(|cause| (section.line, cause))?;
    let (words, staged): (Vec<&Entry<'_>>, Vec<_>) =
        section.entries.iter().partition(|entry| PROSE.contains(&entry.key));
    let is_rule = |key| kind == PartKind::Challenge && challenge::read::KEYS.contains(&key);
    let (rules, staged): (Vec<&Entry<'_>>, Vec<_>) =
        staged.into_iter().partition(|entry| is_rule(entry.key));
    // A try is judged from iteration 0, so a challenge carries on no earlier run.
    let before = step.parts.last().filter(|_| kind != PartKind::Challenge).map(|part| &part.scene);
    let scene = staging::read(section.line, &staged, before, panels)?;
    let mut part = Part { name: name.to_owned(), kind, scene, ..Part::default() };
    for entry in words {
        let markup = prose::of_settings(&entry.value, &part.scene.settings);
        let markup = markup.map_err(|cause| entry.fault(cause))?;
        match entry.key {
            "headline" => part.headline = markup,
            "text" => part.text.extend(["<p>", &markup, "</p>"]),
            "notes" => part.notes.extend(["<p>", &markup, "</p>"]),
            "prompt" => part.prompt = markup,
            key => step.choices.push((markup, key == "right")),
        }
    }
    if kind == PartKind::Challenge {
        part.challenge = Some(challenge::read::challenge(section.line, &rules, &part.scene)?);
    }
    if part.headline.is_empty() {
        part.headline = borrowed_headline(step, &part);
    }
    step.parts.push(part);
    Ok(())
}

/// The kind of part that a heading starts, and its name in links.
fn heading<'a>(section: &Section<'a>, earlier: &[Part]) -> Result<(PartKind, &'a str), String> {
    use PartKind::{Answer, Question, Screen, Summary, Try};
    let kind = PartKind::ALL.into_iter().find(|kind| kind.id() == section.kind);
    let Some(kind) = kind.filter(|&kind| kind == Screen || section.name.is_empty()) else {
        return Err("a heading is [question], [answer], [try], [summary], [screen NAME], [challenge] or [goal]".into());
    };
    let name = if kind == Screen { section.name } else { section.kind };
    let is_taken = earlier.iter().any(|part| part.name == name);
    let is_in_order = match (earlier.last().map(|part| part.kind), kind) {
        (Some(Question), Answer) | (Some(Answer), Try) => true,
        (Some(Question | Summary), _) | (_, Answer | Try) | (None, Summary) => false,
        (_, kind) => kind != Question || !is_taken,
    };
    if !is_in_order {
        Err("[question], [answer] and [try] stand together and in order, and [summary] last".into())
    } else if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '-') {
        Err("a screen needs a name of letters, digits and hyphens, as in [screen opening]".into())
    } else if is_taken || (kind == Screen && PartKind::ALL.iter().any(|it| it.id() == name)) {
        Err(format!("the name \"{name}\" is already taken"))
    } else {
        Ok((kind, name))
    }
}

/// For a section that states none. Bold words inside a sentence are terms, not claims.
fn borrowed_headline(step: &Step, part: &Part) -> String {
    let bold_opening = part.text.strip_prefix("<p><b>").and_then(|text| text.split_once("</b>"));
    let own = match part.kind {
        PartKind::Question | PartKind::Challenge => Some(part.prompt.as_str()),
        PartKind::Answer => step.right_choice(),
        _ => bold_opening.map(|(claim, _)| claim),
    };
    let has_answered = part.kind != PartKind::Question && !step.finding.is_empty();
    let shared = if has_answered { &step.finding } else { &step.title };
    own.filter(|own| !own.is_empty()).map_or_else(|| escape(shared).into_owned(), str::to_owned)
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
    fn a_screen_without_a_headline_borrows_one() {
        let file = "title: A < B\n[question]\nprompt: Why?\nright: So\n[answer]\ntext: *No*\n\
                    [try]\ntext: It *works.* Yes\n[screen end]\n[screen last]\nheadline: *Own*";
        let headlines = |file: &str| -> Vec<_> {
            read(file).unwrap().parts.into_iter().map(|part| part.headline).collect()
        };
        assert_eq!(headlines(file), ["Why?", "So", "A &lt; B", "A &lt; B", "<b>Own</b>"]);
        assert_eq!(headlines(&format!("finding: Found\n{file}"))[2], "Found");
        assert_eq!(headlines(&file.replace("It *", "*It "))[2], "It works.");
    }

    #[test]
    fn the_projector_and_the_panels_keep_their_lines_until_they_are_replaced() {
        let file = "title: T\n[screen a]\nprojector.panels: tap\npanels: plot, tap\nrun: 0\n\
                    panel.plot.curves: a, b\n[screen b]\n[screen c]\npanels: plot\npanel.plot.curves:";
        let step = read(file).unwrap();
        let layout = |part: usize, projected| step.parts[part].scene.layout(projected);
        assert_eq!(layout(1, false).panels.unwrap(), ["plot", "tap"]);
        assert_eq!(layout(1, true).panels.unwrap(), ["tap"]);
        assert_eq!(layout(2, true).panels.unwrap(), ["plot"]);
        assert_eq!(layout(1, true).option("plot", "curves"), Some("a, b"));
        assert_eq!(layout(2, true).option("plot", "curves"), None);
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
            ("run: -1", 5, "from 0 to"),
            ("projector.panels: graph", 5, "not \"graph\""),
            ("panel.graph.curves: 2", 5, "not \"graph\""),
            ("panel.plot: 2", 5, "panel.PANEL.OPTION"),
            ("[screen]", 5, "needs a name"),
            ("[screen answer]", 5, "already taken"),
            ("[screen a]\n[screen a]", 6, "already taken"),
            ("[screen a]\n[try]", 6, "in order"),
            ("[slide a]", 5, "[screen NAME]"),
            ("text: {nodes}", 5, "did you mean \"network.nodes\""),
            ("text: 2 * 3", 5, "no closing *"),
            ("and so on", 5, "indent"),
            ("[question]", 5, "in order"),
        ];
        for (mistake, line, cause) in mistakes {
            let fault = read(&format!("{LEAST}{mistake}")).unwrap_err();
            assert!(fault.0 == line && fault.1.contains(cause), "{mistake}: {fault:?}");
        }
        assert!(read("").unwrap_err().1.contains("title"));
        assert!(read("title: T\n[question]").unwrap_err().1.contains("[answer]"));
    }
}
