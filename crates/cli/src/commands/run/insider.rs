//! What `twinveil run` says about the insider.

use twinveil_engine::monte_carlo::Summary;
use twinveil_engine::{Choice, Scenario};

use crate::output::{Report, count, number};

pub fn add_to(report: &mut Report, settings: &Scenario, summary: &Summary) {
    let Some(insider) = summary.insider else { return };
    let target = settings
        .insider_target()
        .map(|node| format!("watches node {}; ", settings.network.name(node)));
    let route = insider.route.map_or("none, as nothing is sent", Choice::id);
    // In a town there is no blind level, and a recovery without one would mislead.
    let (recovery, blind) = (insider.recovery, insider.blind_recovery);
    let score = recovery
        .filter(|_| blind > 0.0)
        .map(|recovery| format!("; recovery {recovery:.3}, against {blind:.3} for blind guessing"));
    report.row(
        "Insider",
        format!("{}route {route}{}", target.unwrap_or_default(), score.unwrap_or_default()),
    );
    if let Some((miss, blind)) = insider.miss.zip(insider.blind_miss) {
        report.row(
            "  her pin",
            format!("misses by {miss:.3} of the town's width, and by {blind:.3} without listening"),
        );
    }
    if let Some(recovery) = insider.patient_recovery {
        report.row(
            "  with patience",
            format!("recovery {recovery:.3}, from all her guesses at the picture"),
        );
    }
    if let (Some(trials), Some(accuracy), Some(bound)) =
        (insider.trials, insider.accuracy, insider.epsilon_lower_bound)
    {
        let (percent, trials, bound) = (100.0 * accuracy, count(trials, "trial"), number(bound));
        report.row(
            "Audit",
            format!("{percent:.1} % right in {trials}, so a record's ε is at least {bound}"),
        );
    }
}

pub fn notes(scenario: &Scenario, summary: &Summary) -> Vec<String> {
    let Some(insider) = summary.insider else { return Vec::new() };
    let attack = if insider.miss.is_some() {
        "The insider is ours, not the paper's. A large miss shows only that this attack failed."
    } else {
        "The insider is ours, not the paper's. A low recovery shows only that this attack failed."
    };
    let audit = "The audit's bound has 95 % confidence, so luck puts it above a true ε for up to one seed in \
                 twenty. It takes the mechanism to be Gaussian, and does not test the clipping. A low \
                 bound may only mean a weak attack.";
    let unpooled = "The audit's target or promise changed in mid-run, so only the trials after the last \
                    such change count.";
    let mut audited = 0;
    scenario.for_each_stretch(scenario.iterations, &mut |settings, iterations| {
        audited += u64::from(settings.insider.audit) * iterations * scenario.runs;
    });
    let notes = [
        insider.route.map(|route| route.summary()),
        Some(attack),
        insider.trials.map(|_| audit),
        insider.trials.filter(|&trials| trials < audited && !summary.diverged).map(|_| unpooled),
    ];
    notes.into_iter().flatten().map(str::to_owned).collect()
}
