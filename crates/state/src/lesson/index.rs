//! Reads `steps.txt`, which lists the steps of each lesson and talk.

use super::course::{Course, CourseKind};
use super::file::Fault;

/// Names before any heading make a lesson. Lists without steps are left out.
pub fn read(file: &str) -> Result<Vec<Course>, Fault> {
    let (mut courses, mut course) = (Vec::new(), Course::default());
    for (line, text) in (1..).zip(file.lines().map(str::trim)) {
        if let Some(heading) = text.strip_prefix('[') {
            let cause = "a heading is [lesson], [talk NAME], [shelf] or [challenges], then a title";
            let next = begin(heading).ok_or_else(|| (line, cause.to_owned()))?;
            courses.push(std::mem::replace(&mut course, next));
        } else if let Some(closing) = text.strip_prefix("closing:") {
            if course.talk.is_none() {
                return Err((line, "only a talk has a closing line".to_owned()));
            }
            closing.trim().clone_into(&mut course.closing);
        } else if !text.starts_with('#') {
            course.add(text, &mut |_| true);
        }
    }
    courses.push(course);
    courses.retain(|course| !course.steps.is_empty());
    Ok(courses)
}

fn begin(heading: &str) -> Option<Course> {
    let (kind, title) = heading.split_once(']')?;
    let talk = kind.strip_prefix("talk ").map(str::trim).filter(|name| !name.is_empty());
    let kind = match kind {
        "lesson" => CourseKind::Lesson,
        "shelf" => CourseKind::Shelf,
        "challenges" => CourseKind::Challenges,
        _ => talk.and(Some(CourseKind::Talk))?,
    };
    let (title, talk) = (title.trim().to_owned(), talk.map(str::to_owned));
    Some(Course { kind, title, talk, ..Course::default() })
}
