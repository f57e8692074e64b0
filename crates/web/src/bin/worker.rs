//! Background work, downloaded when the page first asks for a job.

fn main() {
    twinveil_web::browser::workers::serve(twinveil_jobs::run);
}
