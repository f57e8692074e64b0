//! The worker that reads users' files and writes networks, downloaded only for those jobs.

fn main() {
    twinveil_web::browser::workers::serve(twinveil_jobs::run_on_files);
}
