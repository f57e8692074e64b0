//! Reads `steps.txt`, which lists the steps of each lesson and talk.

use super::course::Course;
use super::script::Fault;

/// Names before any heading make a lesson. Lists without steps are left out.
pub fn read(file: &str) -> Result<Vec<Course>, Fault> {
    let (mut courses, mut course) = (Vec::new(), Course::default());
    for (line, text) in (1..).zip(file.lines().map(str::trim)) {
        if let Some(heading) = text.strip_prefix('[') {
            let (kind, title) = heading.split_once(']').unwrap_or_default();
            let talk = kind.strip_prefix("talk ").map(|name| name.trim().to_owned());
            if kind != "lesson" && talk.as_ref().is_none_or(String::is_empty) {
                return Err((
                    line,
                    "a heading is [lesson] or [talk NAME], then a title".to_owned(),
                ));
            }
            let next = Course { title: title.trim().to_owned(), talk, steps: Vec::new() };
            courses.push(std::mem::replace(&mut course, next));
        } else if !text.starts_with('#') {
            course.add(text, &mut |_| true);
        }
    }
    courses.push(course);
    courses.retain(|course| !course.steps.is_empty());
    Ok(courses)
}
