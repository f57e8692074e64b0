//! The claims of the paper's simulations. They use the very scenarios of the figures.

use twinveil_engine::{Scenario, decibels};

use super::{Claim, Finding};
use crate::experiments::curves::{CHANGE_AT, comparison, extra_power, tracking};
use crate::experiments::sweeps::{ALPHA, BETA, Line, Sweep};
use crate::experiments::traffic;
use crate::lab::{ALIKE_DB, Outcome};
use crate::settings::{DLMS, Entrant, ORACLE, PGCDLMS, PP_PART, PP_WHOLE, ROBUST, V1, V2};
use crate::{Lab, Settings, words};

/// Differences below this are no reason to prefer one value of a setting.
const NEGLIGIBLE_DB: f64 = 1.0;
const PROPOSED: [Entrant; 3] = [V2, V1, ORACLE];

pub const CLAIMS: &[Claim] = &[
    Claim {
        id: "oracle",
        claim: "The oracle matches the non-private algorithms",
        paper: "Almost the same curves in Figure\u{a0}1",
        rule: "its final MSD is within 3 dB of that of PGCDLMS and of DLMS, on either side. Links \
               without noise, which take transmit power out of it, are given for context.",
        check: oracle_matches,
    },
    Claim {
        id: "comparable",
        claim: "The final MSD is comparable to that of DLMS",
        paper: "Stated in the abstract",
        rule: "each version ends at most 3 dB above DLMS in Figure 1.",
        check: comparable,
    },
    Claim {
        id: "tracking",
        claim: "The algorithm recovers when the secret changes",
        paper: "Acceptable tracking in Figure\u{a0}1",
        rule: "each form learns, and ends at most 3 dB above its level before the change.",
        check: tracks,
    },
    Claim {
        id: "v2-faster",
        claim: "Version 2 converges faster than Version 1",
        paper: "Seen in Figure\u{a0}2",
        rule: "both learn, and Version 2 takes at least a tenth fewer iterations to come within 3 dB \
               of the higher of their final MSDs.",
        check: version2_is_faster,
    },
    Claim {
        id: "below-pp-dlms",
        claim: "Both versions end below PP-DLMS",
        paper: "Seen in Figure\u{a0}2",
        rule: "each version ends below both forms of our PP-DLMS.",
        check: below_pp_dlms,
    },
    Claim {
        id: "rprdlms-lowest",
        claim: "RPRDLMS ends lowest of all",
        paper: "Seen in Figure\u{a0}2",
        rule: "our RPRDLMS substitute ends below the other four curves.",
        check: substitute_is_lowest,
    },
    Claim {
        id: "alpha",
        claim: "α = 1.5 gives the lowest final MSD",
        paper: "α = 1.5",
        rule: "each form learns at 1.5, and ends within 1 dB of its best for α from 0.75 to 4.",
        check: |lab, settings| judge_sweep(lab, settings, &ALPHA, alpha_is_best),
    },
    Claim {
        id: "beta",
        claim: "β hardly matters",
        paper: "Not sensitive to β",
        rule: "each form learns, and its final MSD varies by at most 1 dB for β from 1 to 100.",
        check: |lab, settings| judge_sweep(lab, settings, &BETA, beta_is_idle),
    },
    Claim {
        id: "traffic",
        claim: "Version 2 sends more than Version 1",
        paper: "O(2LNₖ) against O(LNₖ)",
        rule: "its side channel carries more numbers. We read Version 1 as sending the data of the \
               sender’s whole neighbourhood.",
        check: |lab, settings| {
            let [v2, v1] = [V2, V1].map(|entrant| traffic::count(lab, entrant, settings));
            let [second, first] = [&v2, &v1].map(|outcome| outcome.summary.traffic.side_channel);
            let [a, b] = [second, first].map(|count| words::fixed(count, 0));
            let measured = format!("{a} numbers per node and iteration, against {b}.");
            Finding::new(&[&v2, &v1], &[second > first], measured)
        },
    },
];

/// Each entrant's outcome, and their final levels as a sentence.
fn race<'a, const N: usize>(
    lab: &'a Lab,
    entrants: [Entrant; N],
    scenario: impl Fn(Entrant) -> Scenario,
) -> ([Outcome<'a>; N], String) {
    let outcomes = entrants.map(|entrant| lab.measure(scenario(entrant)));
    let levels = entrants.iter().zip(&outcomes);
    let levels = levels
        .map(|(entrant, outcome)| format!("{}: {}", entrant.name, words::level(outcome.level())));
    let sentence = levels.collect::<Vec<_>>().join(". ") + ".";
    (outcomes, sentence)
}

fn oracle_matches(lab: &Lab, settings: Settings) -> Finding {
    let entrants = [ORACLE, PGCDLMS, DLMS];
    let ([oracle, pgcdlms, dlms], levels) =
        race(lab, entrants, |entrant| tracking(entrant, settings));
    // The smallest of the paper's steps takes this long to settle without link noise.
    let clean = entrants.map(|entrant| {
        lab.measure(Scenario { link_noise_var: 0.0, ..entrant.scenario(settings, 6000, 2) })
    });
    let context = words::list(&clean.each_ref().map(|outcome| words::level(outcome.level())));
    let power = extra_power(ORACLE, &oracle, DLMS, &dlms);
    let parts =
        [&pgcdlms, &dlms].map(|other| (oracle.final_db() - other.final_db()).abs() <= ALIKE_DB);
    let evidence = [[&oracle, &pgcdlms, &dlms], clean.each_ref()].concat();
    Finding::new(&evidence, &parts, format!("{levels}{power} Without link noise: {context}."))
}

fn comparable(lab: &Lab, settings: Settings) -> Finding {
    let ([v2, v1, dlms], levels) = race(lab, [V2, V1, DLMS], |entrant| tracking(entrant, settings));
    let parts = [&v2, &v1].map(|version| version.final_db() - dlms.final_db() <= ALIKE_DB);
    Finding::new(&[&v2, &v1, &dlms], &parts, levels + &extra_power(V2, &v2, DLMS, &dlms))
}

fn tracks(lab: &Lab, settings: Settings) -> Finding {
    let outcomes = PROPOSED.map(|entrant| lab.measure(tracking(entrant, settings)));
    let judge = |(entrant, outcome): (&Entrant, &Outcome)| {
        let (curve, end) = (outcome.runs.msd_db(), CHANGE_AT as usize);
        // As long a stretch as the final MSD is taken over.
        let Some(before) = curve.get(end / 2..end).filter(|_| outcome.learns()) else {
            return (false, format!("{}: does not learn", entrant.name));
        };
        let power: f64 = before.iter().map(|db| libm::exp10(db / 10.0)).sum();
        let before = decibels(power / before.len() as f64);
        let [from, to] = [before, outcome.final_db()].map(words::decibels);
        (
            outcome.final_db() - before <= ALIKE_DB,
            format!("{}: {from} before, {to} after", entrant.name),
        )
    };
    let (parts, texts): (Vec<_>, Vec<_>) = PROPOSED.iter().zip(&outcomes).map(judge).unzip();
    Finding::new(&outcomes.each_ref(), &parts, texts.join(". ") + ".")
}

fn version2_is_faster(lab: &Lab, settings: Settings) -> Finding {
    let ([v2, v1], levels) = race(lab, [V2, V1], |entrant| comparison(entrant, settings));
    let goal = v2.final_db().max(v1.final_db()) + ALIKE_DB;
    let times = [&v2, &v1].map(|each| each.iterations_to(goal).filter(|_| each.learns()));
    let [Some(second), Some(first)] = times else {
        return Finding::new(&[&v2, &v1], &[false], format!("They do not both learn. {levels}"));
    };
    let goal = words::decibels(goal);
    let measured = format!(
        "Version 2 reaches {goal} after {second} iterations, and Version 1 after {first}. They end at {} and {}.",
        words::level(v2.level()),
        words::level(v1.level())
    );
    Finding::new(&[&v2, &v1], &[10 * second <= 9 * first], measured)
}

fn below_pp_dlms(lab: &Lab, settings: Settings) -> Finding {
    let (outcomes, levels) =
        race(lab, [V2, V1, PP_PART, PP_WHOLE], |each| comparison(each, settings));
    let [v2, v1, part, whole] = outcomes.each_ref().map(Outcome::final_db);
    let deviation = words::short(outcomes[3].scenario.algorithm.own_noise_std);
    let power = extra_power(V2, &outcomes[0], PP_WHOLE, &outcomes[3]);
    let measured = format!("{levels} PP-DLMS’s own noise has deviation {deviation}.{power}");
    Finding::new(&outcomes.each_ref(), &[v2, v1].map(|db| db < part.min(whole)), measured)
}

fn substitute_is_lowest(lab: &Lab, settings: Settings) -> Finding {
    let (outcomes, levels) =
        race(lab, [ROBUST, V2, V1, PP_PART, PP_WHOLE], |each| comparison(each, settings));
    let [substitute, others @ ..] = outcomes.each_ref().map(Outcome::final_db);
    Finding::new(
        &outcomes.each_ref(),
        &[others.iter().all(|&db| substitute < db)],
        levels + &extra_power(V2, &outcomes[1], ROBUST, &outcomes[0]),
    )
}

/// `judge` gives `None` for a line that learns nowhere.
fn judge_sweep(
    lab: &Lab,
    settings: Settings,
    sweep: &Sweep,
    judge: fn(&Line) -> Option<(bool, String)>,
) -> Finding {
    let lines = PROPOSED.map(|entrant| sweep.line(lab, entrant, settings));
    let verdicts = PROPOSED.iter().zip(&lines).map(|(entrant, line)| {
        let (passes, text) = judge(line).unwrap_or((false, "does not learn".to_owned()));
        (passes, format!("{}: {text}", entrant.name))
    });
    let (parts, texts): (Vec<_>, Vec<_>) = verdicts.unzip();
    let all = lines.iter().flat_map(|line| &line.outcomes);
    let evidence: Vec<_> =
        lines.iter().filter_map(Line::best).chain(all).map(|(_, each)| each).collect();
    Finding::new(&evidence, &parts, texts.join(". ") + ".")
}

fn alpha_is_best(line: &Line) -> Option<(bool, String)> {
    let (alpha, best) = line.best()?;
    let (_, chosen) = line.outcomes.iter().find(|(value, _)| *value == 1.5)?;
    let [alpha, lowest, theirs] =
        [words::short(*alpha), words::level(best.level()), words::level(chosen.level())];
    let passes = chosen.learns() && chosen.final_db() - best.final_db() <= NEGLIGIBLE_DB;
    Some((passes, format!("{theirs} at 1.5; lowest at {alpha}, {lowest}")))
}

fn beta_is_idle(line: &Line) -> Option<(bool, String)> {
    line.best()?;
    Some(match line.spread() {
        Some(spread) => (spread <= NEGLIGIBLE_DB, format!("varies by {}", words::decibels(spread))),
        None => (false, "diverges at some values".to_owned()),
    })
}
