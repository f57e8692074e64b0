//! Background work, downloaded when the page first asks for a job.

use twinveil_web::{jobs, workers};

fn main() {
    workers::serve(jobs::run);
}
