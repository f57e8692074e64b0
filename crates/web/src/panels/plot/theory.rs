//! The learning curve that theory predicts for DLMS.

use std::cell::RefCell;

use twinveil_engine::algorithms::Algorithm;
use twinveil_jobs::theory::CURVE;
use twinveil_state::{State, text};

use crate::widgets::theory::{self, Question};

thread_local! {
    static PREDICTION: RefCell<Question> = RefCell::default();
}

pub(super) fn follow(state: &State) {
    let applies = state.settings().algorithm.kind == Algorithm::Dlms && theory::applies(state);
    let scenario = applies.then(|| state.run.timeline.scenario());
    PREDICTION.with_borrow_mut(|prediction| prediction.follow(CURVE, scenario));
}

/// A point every `stride` iterations, as far as there is a prediction.
pub(super) fn points([start, end]: [u64; 2], stride: u64) -> Vec<(f64, f64)> {
    PREDICTION.with_borrow(|prediction| {
        let (curve, _) = prediction.answer().get(1..).unwrap_or_default().as_chunks::<2>();
        let point = |index: u64| {
            let at = (start + index * stride).min(end) as f64;
            let reached = &curve[..curve.partition_point(|[from, _]| *from <= at)];
            Some((at, reached.last()?[1]))
        };
        let mut points: Vec<_> = (0..=(end - start).div_ceil(stride)).map_while(point).collect();
        while points.pop_if(|point| point.1.is_nan()).is_some() {}
        points
    })
}

/// A sentence for the plot's text alternative, or nothing.
pub(super) fn finding() -> String {
    PREDICTION.with_borrow(|prediction| match prediction.answer().first() {
        Some(level) if level.is_nan() => " Theory predicts no steady state.".to_owned(),
        Some(&level) => format!(" Theory predicts {} in the end.", text::db(level)),
        None => String::new(),
    })
}
