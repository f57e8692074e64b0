//! The worker that reads users' files, downloaded only for an import.

fn main() {
    twinveil_web::browser::workers::serve(twinveil_jobs::read);
}
