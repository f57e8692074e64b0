//! The built-in studies' plans. Working one out can take longer than a run, so a worker keeps them.

use std::cell::RefCell;
use std::rc::Rc;

use twinveil_studies::{Exhibit, Plan, Settings, Study};

thread_local! {
    static PLANS: RefCell<Vec<(&'static str, Settings, Rc<Plan>)>> = RefCell::default();
}

/// The settings under which a study differs.
pub fn offered(exhibit: Exhibit) -> impl Iterator<Item = Settings> {
    let differs =
        move |&settings: &Settings| exhibit.has_settings() || settings == Settings::Working;
    Settings::ALL.into_iter().filter(differs)
}

pub fn of(exhibit: Exhibit, settings: Settings) -> Rc<Plan> {
    PLANS.with_borrow_mut(|plans| {
        match plans.iter().find(|known| (known.0, known.1) == (exhibit.id, settings)) {
            Some((.., plan)) => plan.clone(),
            None => plans
                .push_mut((exhibit.id, settings, exhibit.with(settings).plan().into()))
                .2
                .clone(),
        }
    })
}

/// See [`super::Request::Repeats`].
pub fn repeats(exhibit: Exhibit, settings: Settings) -> String {
    let settings = if exhibit.has_settings() { settings } else { Settings::Working };
    let all = || Exhibit::ALL.iter().flat_map(|&each| offered(each).map(move |it| (each, it)));
    let plans: Vec<Plan> = all().map(|(each, it)| Plan::clone(&of(each, it))).collect();
    let mut numbered = all().zip(Plan::repeats(&plans));
    let own = numbered.find(|((each, it), _)| (each.id, *it) == (exhibit.id, settings));
    let word = |repeat: Option<usize>| repeat.map_or("-".to_owned(), |number| number.to_string());
    own.into_iter().flat_map(|(_, repeats)| repeats).map(word).collect::<Vec<_>>().join(" ")
}
