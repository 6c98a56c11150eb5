//! Seeded random inputs through the real binaries.

mod common;

use common::*;
use fastrand::Rng;

/// Sentences of the example's tokens in random order, enough for many batches.
fn word_salad(rng: &mut Rng, sentences: usize) -> String {
    let tokens: Vec<_> = MECAB.split_inclusive('\n').filter(|line| *line != "EOS\n").collect();
    let mut sentence = |_| {
        let length = rng.usize(..60);
        (0..length).map(|_| tokens[rng.usize(..tokens.len())]).collect::<String>() + "EOS\n"
    };
    (0..sentences).map(&mut sentence).collect()
}

#[test]
fn any_number_of_jobs_gives_the_same_bytes() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3 {
        let input = word_salad(&mut rng, 1000);
        let (stream, parsed) = (bytes("featurize -j1", &input), bytes("comp-parse -j1", &input));
        for _ in 0..3 {
            let [a, b, c] = [(); 3].map(|()| rng.usize(1..9));
            assert!(bytes(&format!("featurize -j{a}"), &input) == stream, "-j{a}");
            let script = format!("cat | featurize -j{a} | sr-parse -j{b} | comp-parse -j{c}");
            assert!(bytes(&script, &input) == parsed, "{script}");
        }
    }
}
