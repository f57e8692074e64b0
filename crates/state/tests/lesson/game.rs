//! The guessing game.

use twinveil_engine::Scenario;
use twinveil_state::game::Game;

const ROUNDS: u64 = 20_000;

fn game(noise: f64, deal: u64) -> Game {
    let mut settings = Scenario::default();
    settings.records.noise = noise;
    Game::new(&settings, deal).unwrap()
}

fn score(noise: f64, rule: fn(f64) -> bool) -> f64 {
    let mut game = game(noise, 0);
    (0..ROUNDS).for_each(|_| game.answer(rule(game.heard())));
    assert_eq!(game.score.trials, ROUNDS);
    game.score.accuracy().unwrap()
}

#[test]
fn the_best_rule_reaches_the_promised_odds_and_others_fall_short() {
    // Φ(1), as the records lie one deviation either side of zero.
    let odds = game(1.0, 0).promise().unwrap().odds();
    assert!((odds - 0.8413).abs() < 1e-4);
    assert!((score(1.0, |heard| heard > 0.0) - odds).abs() < 0.01);
    assert!(score(1.0, |heard| heard > 1.0) < odds - 0.05);
    assert!((score(1.0, |_| true) - 0.5).abs() < 0.015);
}

#[test]
fn without_noise_there_is_no_promise_and_the_record_itself_is_heard() {
    let mut game = game(0.0, 0);
    assert!(game.promise().is_none());
    for _ in 0..20 {
        let heard = game.heard();
        game.answer(true);
        let record = if game.last.unwrap()[0] { 1.0 } else { -1.0 };
        assert!((heard - record).abs() < 1e-9, "{heard}");
    }
}

#[test]
fn each_deal_has_other_rounds_and_any_noise_can_be_played() {
    assert_ne!(game(2.0, 0).heard(), game(2.0, 1).heard());
    assert!((score(1000.0, |heard| heard > 0.0) - 0.5).abs() < 0.015);
}
