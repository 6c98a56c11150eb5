//! Chooses templates by cross-validation. Each round adds the conjunctions that best explain the
//! held-out errors, trains again, and drops those that the others can best stand in for.

mod cases;
mod grow;
mod prune;

use std::io::Write;

use crate::classifier::{Features, Learner};
use crate::error::{Error, Result};
use crate::feature::{Decision, Salted, Templates};
use crate::pipeline::Input;
use cases::{Cases, FOLDS};

/// The slots of a template's atoms, in rising order.
type Conjunction = Vec<usize>;

const EPOCHS: usize = 5;
const ROW_BITS: u32 = 20;
const AGGRESSIVENESS: f32 = 0.5;
/// Turns a margin into log-odds.
const SHARPNESS: f32 = 3.0;

/// The slope and the curvature of the logistic loss, at one case's held-out margin.
#[derive(Clone, Copy)]
struct Residual {
    slope: f32,
    curvature: f32,
}

impl Residual {
    fn new(log_odds: f32, is_positive: bool) -> Self {
        let probability = 1.0 / (1.0 + (-log_odds).exp());
        let slope = f32::from(u8::from(is_positive)) - probability;
        Self { slope, curvature: probability * (1.0 - probability) }
    }
}

struct Search {
    decision: Decision,
    names: Vec<String>,
    cases: Cases,
    rng: fastrand::Rng,
}

impl Search {
    fn line(&self, conjunction: &Conjunction) -> String {
        conjunction.iter().map(|&slot| self.names[slot].as_str()).collect::<Vec<_>>().join(" ")
    }

    fn templates(&self, conjunctions: &[Conjunction]) -> Templates {
        let list: Vec<_> = conjunctions.iter().map(|conjunction| self.line(conjunction)).collect();
        Templates::parse(&list.join("\n"), &self.decision.inventory())
            .expect("the names are the inventory's")
    }

    /// For each case, what each template adds to its log-odds under a model that never saw it.
    /// `conjunctions` are sorted by length, which is the order that templates are scored in.
    fn held_out_terms(&mut self, conjunctions: &[Conjunction]) -> Vec<f32> {
        let (templates, width) = (self.templates(conjunctions), conjunctions.len());
        let mut terms = vec![0.0; self.cases.len() * width];
        let (mut features, mut salted) = (Features::default(), Salted::default());
        for fold in 0..FOLDS {
            let (held_out, mut seen): (Vec<_>, Vec<_>) =
                (0..self.cases.len()).partition(|&case| self.cases.folds[case] == fold);
            let mut learner = Learner::<1>::new(templates.clone(), ROW_BITS, AGGRESSIVENESS);
            for _ in 0..EPOCHS {
                self.rng.shuffle(&mut seen);
                for &case in &seen {
                    learner.extract(self.cases.atoms(case), 0, &mut features);
                    learner.classify(&features, learner.score(&features), self.cases.answers[case]);
                    learner.tick();
                }
            }
            let classifier = learner.classifier();
            for case in held_out {
                templates.salt(self.cases.atoms(case), &mut salted);
                templates.fold(&salted, case * width, |at, hash| {
                    let weight = classifier.weights()[(hash >> (u32::BITS - ROW_BITS)) as usize];
                    terms[at] = f32::from(weight as i8) * classifier.scale() * SHARPNESS;
                    at + 1
                });
            }
        }
        terms
    }
}

/// Starts from the built-in list, and gives one of `size` templates, the most useful first.
pub fn select(
    input: Input,
    decision: Decision,
    size: usize,
    rounds: usize,
    seed: u64,
) -> Result<String> {
    let cases = Cases::read(input, decision)?;
    if cases.len() == 0 {
        return Err(Error::Unusable("the input has no gold trees to choose by".into()));
    }
    let mut search = Search {
        decision,
        names: decision.inventory().names,
        cases,
        rng: fastrand::Rng::with_seed(seed),
    };
    let slots_of = |line: &str| {
        let slots = 0..search.names.len();
        slots.filter(|&slot| line.split(' ').any(|name| name == search.names[slot])).collect()
    };
    let mut chosen: Vec<Conjunction> =
        decision.default_templates().list().lines().map(slots_of).collect();
    for round in 1..=rounds {
        chosen.sort_by_key(Vec::len);
        let terms = search.held_out_terms(&chosen);
        let log_odds: Vec<f32> =
            terms.chunks(chosen.len()).map(|terms| terms.iter().sum()).collect();
        let errors = log_odds
            .iter()
            .zip(&search.cases.answers)
            .filter(|(odds, answer)| (**odds > 0.0) != **answer);
        let (count, errors) = (chosen.len(), errors.count());
        let _ = writeln!(
            std::io::stderr(),
            "round {round}: {count} templates, {errors} held-out errors"
        );

        let newcomers =
            grow::propose(&search.cases, &chosen, log_odds, size.div_ceil(4), &mut search.rng);
        chosen.extend(newcomers);
        chosen.sort_by_key(Vec::len);
        let terms = search.held_out_terms(&chosen);
        let order = prune::by_usefulness(&terms, &search.cases.answers);
        let keep = size.max(count * 4 / 5);
        chosen = order.into_iter().take(keep).map(|index| chosen[index].clone()).collect();
    }
    Ok(chosen.iter().map(|conjunction| search.line(conjunction) + "\n").collect())
}
