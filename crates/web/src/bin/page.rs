//! The first view.

use twinveil_web::browser;

fn main() {
    browser::crash::report_panics();
}
