//! The page. `www/js/boot.js` starts it.

fn main() {
    twinveil_web::start_page();
}
