//! The network's drawing, and the town.

use twinveil_state::town::{Search, metres};

#[test]
fn a_miss_is_told_in_metres_and_judged_against_the_blind_one() {
    assert_eq!(metres(0.1042), "104\u{a0}m");
    let searches = [0.011, 0.05, 0.107].map(|miss| Search::of(miss, 0.104));
    assert_eq!(searches, [Search::Found, Search::Narrowed, Search::Blind]);
}
