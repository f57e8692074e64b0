//! Fetches the lesson's files, all at once, so that a talk needs no network after its first step.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;

use super::script::{self, Step};
use crate::browser::assets;

const INDEX: &str = "lesson/steps.txt";

pub struct File {
    /// The step's name in links.
    pub id: String,
    /// One broken file leaves the other steps working.
    pub step: Result<Step, String>,
}

pub fn ids(index: &str) -> impl Iterator<Item = &str> {
    index.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub fn load(done: fn(Result<Vec<File>, String>)) {
    spawn_local(async move {
        let index = match assets::text(INDEX).await {
            Ok(index) => index,
            Err(error) => return done(Err(error.to_string())),
        };
        // Each download holds a share of the list, and the last to finish hands it over.
        let files = Rc::new(RefCell::new(Vec::new()));
        for (place, id) in ids(&index).enumerate() {
            files.borrow_mut().push(File { id: id.to_owned(), step: Err(String::new()) });
            let (files, path) = (Rc::clone(&files), format!("lesson/{id}.txt"));
            spawn_local(async move {
                let step = fetch(&path).await;
                files.borrow_mut()[place].step = step;
                if let Some(files) = Rc::into_inner(files) {
                    done(Ok(files.into_inner()));
                }
            });
        }
        if files.borrow().is_empty() {
            done(Err(format!("{INDEX} lists no steps")));
        }
    });
}

async fn fetch(path: &str) -> Result<Step, String> {
    let text = assets::text(path).await.map_err(|error| error.to_string())?;
    script::read(&text).map_err(|(line, cause)| format!("{path}, line {line}: {cause}"))
}
