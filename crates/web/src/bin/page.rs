//! The first view.

fn main() {
    twinveil_web::start_page();
}
