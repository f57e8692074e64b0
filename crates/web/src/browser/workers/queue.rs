//! The order in which waiting jobs start.

use std::collections::VecDeque;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Someone is waiting for this one: it starts before any waiting batch job.
    Interactive,
    Batch,
}

/// First in, first out within each priority.
pub struct Queue<T> {
    interactive: VecDeque<T>,
    batch: VecDeque<T>,
}

impl<T> Queue<T> {
    pub const fn new() -> Self {
        Self { interactive: VecDeque::new(), batch: VecDeque::new() }
    }

    pub fn push(&mut self, item: T, priority: Priority) {
        match priority {
            Priority::Interactive => self.interactive.push_back(item),
            Priority::Batch => self.batch.push_back(item),
        }
    }

    /// The next job that has at least this priority.
    pub fn pop(&mut self, least: Priority) -> Option<T> {
        let interactive = self.interactive.pop_front();
        if least == Priority::Batch {
            interactive.or_else(|| self.batch.pop_front())
        } else {
            interactive
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.interactive.retain(&keep);
        self.batch.retain(&keep);
    }
}

#[cfg(test)]
mod tests {
    use super::{Priority::*, *};

    fn mixed_queue() -> Queue<u8> {
        let mut queue = Queue::new();
        for (item, priority) in [(1, Batch), (2, Interactive), (3, Batch), (4, Interactive)] {
            queue.push(item, priority);
        }
        queue
    }

    fn drain(mut queue: Queue<u8>) -> Vec<u8> {
        std::iter::from_fn(|| queue.pop(Batch)).collect()
    }

    #[test]
    fn interactive_jobs_go_first_and_each_kind_keeps_its_order() {
        assert_eq!(drain(mixed_queue()), [2, 4, 1, 3]);
    }

    #[test]
    fn jobs_of_either_kind_can_be_withdrawn() {
        let mut queue = mixed_queue();
        queue.retain(|item| *item > 2);
        assert_eq!(drain(queue), [4, 3]);
    }
}
