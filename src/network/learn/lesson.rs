//! The loss of a few sentences, and its slope at each of the network's numbers.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::dense::View;
use super::lstm::Lstm;
use super::{Weights, squash_slope, zeroed};
use crate::model::{LABEL_WIDTH, LINK_WIDTH, ROLES_WIDTH};
use crate::network::features::Keys;
use crate::network::linker::{AS_HEAD, BY_DISTANCE, HEAD_LABEL, OWN_LABEL};
use crate::network::{distance_class, squash};

/// A feature that has no embedding, or a tag that is not given.
pub const NOTHING: u32 = u32::MAX;

/// One word with its answers.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Example {
    /// Keys in a record, and rows of embeddings in a lesson.
    pub features: Keys,
    pub tag: u32,
    /// The root is its own head.
    pub head: u32,
    pub label: u32,
    /// How many words its sentence has.
    pub length: u32,
}

/// Dropout, which is the same for one seed.
#[derive(Clone, Copy)]
pub struct Noise {
    pub share: f32,
    pub seed: u64,
}

impl Noise {
    /// The same `layer` drops the same places of its values, and later of their slopes.
    fn apply(self, layer: u64, numbers: &mut [f32]) {
        let (mut rng, least) =
            (fastrand::Rng::with_seed(self.seed ^ layer), (256.0 * self.share) as u8);
        let kept = 256.0 / (256.0 - f32::from(least));
        for eight in numbers.as_chunks_mut::<8>().0 {
            let lots = rng.u64(..).to_le_bytes();
            (0..8).for_each(|at| eight[at] *= if lots[at] >= least { kept } else { 0.0 });
        }
    }
}

/// Turns scores into the slopes of the cross-entropy with an answer, and gives that.
fn cross_entropy(scores: &mut [f32], answer: u32) -> f64 {
    let Some(&right) = scores.get(answer as usize) else {
        scores.fill(0.0);
        return 0.0;
    };
    let most = scores.iter().copied().fold(f32::MIN, f32::max);
    // What is far behind counts for nothing, and would make slow, subnormal numbers.
    scores
        .iter_mut()
        .for_each(|own| *own = if *own - most > -14.0 { (*own - most).exp() } else { 0.0 });
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|own| *own /= total);
    scores[answer as usize] -= 1.0;
    f64::from(total.ln() + (most - right))
}

fn add(sums: &mut [f32], numbers: &[f32]) {
    sums.iter_mut().zip(numbers).for_each(|(sum, own)| *sum += own);
}

/// Scratch space.
#[derive(Default)]
pub struct Lesson {
    sentences: Vec<Range<usize>>,
    lstms: [Lstm; 4],
    sums: Vec<f32>,
    embedded: Vec<f32>,
    lower: Vec<f32>,
    states: Vec<f32>,
    roles: Vec<f32>,
    hidden: Vec<f32>,
    scores: Vec<f32>,
    at_hidden: Vec<f32>,
    at_roles: Vec<f32>,
    at_states: Vec<f32>,
    at_lower: Vec<f32>,
}

impl Lesson {
    /// Gives the loss of some whole sentences, and adds to `slopes`.
    pub fn learn(
        &mut self,
        weights: &Weights,
        words: &[Example],
        noise: Noise,
        slopes: &mut [f32],
    ) -> f64 {
        self.sentences.clear();
        let mut end = 0;
        while let Some(first) = words.get(end) {
            self.sentences.push(end..end + first.length as usize);
            end += first.length as usize;
        }
        self.sentences.sort_by_key(|own| std::cmp::Reverse(own.len()));
        self.encode(weights, words, noise);

        let (numbers, width) = (&weights.numbers[..], 2 * weights.width);
        weights.to_roles.forward(
            numbers,
            View::new(&self.states, words.len(), width, width),
            &mut self.roles,
        );
        zeroed(&mut self.at_roles, self.roles.len());
        let mut loss = self.learn_links(words) + self.learn_labels(weights, words, slopes);
        let states = View::new(&self.states, words.len(), width, width);
        let at_states = zeroed(&mut self.at_states, self.states.len());
        weights.to_roles.backward((numbers, slopes), states, &self.at_roles, (at_states, width));
        weights.to_tags.forward(numbers, states, &mut self.scores);
        for (scores, word) in self.scores.chunks_mut(weights.to_tags.outputs.max(1)).zip(words) {
            loss += cross_entropy(scores, word.tag);
        }
        weights.to_tags.backward((numbers, slopes), states, &self.scores, (at_states, width));
        self.learn_states(weights, words, noise, slopes);
        loss
    }

    fn encode(&mut self, weights: &Weights, words: &[Example], noise: Noise) {
        let Self { sentences, lstms, sums, embedded, lower, states, .. } = self;
        let (numbers, width) = (&weights.numbers[..], weights.width);
        for (sums, word) in zeroed(sums, words.len() * width).chunks_mut(width).zip(words) {
            let rows = word.features.iter().filter(|&&row| row != NOTHING);
            rows.for_each(|&row| add(sums, &numbers[weights.embeddings + row as usize * width..]));
        }
        embedded.clear();
        embedded.extend(sums.iter().map(|&sum| squash(sum)));
        noise.apply(1, embedded);
        zeroed(lower, 2 * sums.len());
        zeroed(states, 2 * sums.len());
        for (direction, lstm) in lstms[..2].iter_mut().enumerate() {
            lstm.forward(
                (weights.lstms[direction], numbers),
                (sentences, direction),
                embedded,
                lower,
            );
        }
        noise.apply(2, lower);
        for direction in 0..2 {
            lstms[2 + direction].forward(
                (weights.lstms[2 + direction], numbers),
                (sentences, direction),
                lower,
                states,
            );
        }
        add(states, lower);
        noise.apply(3, states);
    }

    fn learn_states(
        &mut self,
        weights: &Weights,
        words: &[Example],
        noise: Noise,
        slopes: &mut [f32],
    ) {
        let Self { lstms, sums, embedded, at_states, at_lower, .. } = self;
        let (numbers, width) = (&weights.numbers[..], weights.width);
        noise.apply(3, at_states);
        at_lower.clone_from(at_states);
        for direction in 0..2 {
            lstms[2 + direction].backward(
                (weights.lstms[2 + direction], numbers, slopes),
                direction,
                at_states,
                at_lower,
            );
        }
        noise.apply(2, at_lower);
        let at_sums = zeroed(embedded, sums.len());
        for (direction, lstm) in lstms[..2].iter_mut().enumerate() {
            lstm.backward(
                (weights.lstms[direction], numbers, slopes),
                direction,
                at_lower,
                at_sums,
            );
        }
        noise.apply(1, at_sums);
        at_sums.iter_mut().zip(&*sums).for_each(|(own, &sum)| *own *= squash_slope(sum));
        for (own, word) in at_sums.chunks(width).zip(words) {
            let rows = word.features.iter().filter(|&&row| row != NOTHING);
            rows.for_each(|&row| {
                add(&mut slopes[weights.embeddings + row as usize * width..], own)
            });
        }
    }

    fn learn_links(&mut self, words: &[Example]) -> f64 {
        let mut loss = 0.0;
        for sentence in &self.sentences {
            let (first, length) = (sentence.start * ROLES_WIDTH, sentence.len());
            let (roles, at_roles) = (&self.roles[first..], &mut self.at_roles[first..]);
            let [dependents, heads] =
                [0, AS_HEAD].map(|part| View::new(&roles[part..], length, LINK_WIDTH, ROLES_WIDTH));
            let scores = zeroed(&mut self.scores, length * length);
            dependents.add_product(heads.transposed(), scores, length);
            for (word, row) in scores.chunks_mut(length).enumerate() {
                let place = |head| word * ROLES_WIDTH + BY_DISTANCE + distance_class(word, head);
                row[word] = 0.0;
                row.iter_mut().enumerate().for_each(|(head, score)| *score += roles[place(head)]);
                loss += cross_entropy(row, words[sentence.start + word].head);
                row.iter().enumerate().for_each(|(head, slope)| at_roles[place(head)] += slope);
                row[word] = 0.0;
            }
            let at_scores = View::new(scores, length, length, length);
            at_scores.add_product(heads, at_roles, ROLES_WIDTH);
            at_scores.transposed().add_product(dependents, &mut at_roles[AS_HEAD..], ROLES_WIDTH);
        }
        loss
    }

    fn learn_labels(&mut self, weights: &Weights, words: &[Example], slopes: &mut [f32]) -> f64 {
        let Self { sentences, roles, hidden, scores, at_hidden, at_roles, .. } = self;
        // Each word, and where its own vector, its head's and that of their distance are.
        let links = || {
            sentences.iter().flat_map(|sentence| {
                sentence.clone().map(|word| {
                    let head = sentence.start + words[word].head as usize;
                    let of_head = (head != word).then_some(head * ROLES_WIDTH + HEAD_LABEL);
                    let distance =
                        weights.label_distances + distance_class(word, head) * LABEL_WIDTH;
                    (
                        word,
                        [Some(word * ROLES_WIDTH + OWN_LABEL), of_head].into_iter().flatten(),
                        distance,
                    )
                })
            })
        };
        zeroed(hidden, words.len() * LABEL_WIDTH);
        for (word, parts, distance) in links() {
            let own = &mut hidden[word * LABEL_WIDTH..][..LABEL_WIDTH];
            parts.for_each(|part| add(own, &roles[part..]));
            add(own, &weights.numbers[distance..]);
            own.iter_mut().for_each(|own| *own = own.max(0.0));
        }
        let inputs = View::new(hidden, words.len(), LABEL_WIDTH, LABEL_WIDTH);
        weights.to_labels.forward(&weights.numbers, inputs, scores);
        let rows = scores.chunks_mut(weights.to_labels.outputs).zip(words);
        let loss = rows.map(|(scores, word)| cross_entropy(scores, word.label)).sum();
        let at_hidden = zeroed(at_hidden, hidden.len());
        weights.to_labels.backward(
            (&weights.numbers, slopes),
            inputs,
            scores,
            (at_hidden, LABEL_WIDTH),
        );
        at_hidden.iter_mut().zip(&*hidden).for_each(|(slope, &own)| *slope *= f32::from(own > 0.0));
        for (word, parts, distance) in links() {
            let own = &at_hidden[word * LABEL_WIDTH..][..LABEL_WIDTH];
            parts.for_each(|part| add(&mut at_roles[part..], own));
            add(&mut slopes[distance..], own);
        }
        loss
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::learn::Shape;

    #[test]
    fn the_slopes_are_those_of_finite_differences() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut weights =
            Weights::random(Shape { width: 16, features: 12, tags: 3, labels: 4 }, &mut rng);
        weights.numbers.iter_mut().for_each(|own| *own += 0.4 * (rng.f32() - 0.5));
        let lengths = [3, 1, 6].into_iter().flat_map(|length| vec![length; length as usize]);
        let words =
            Vec::from_iter(
                lengths.map(|length| Example {
                    features: [(); 9]
                        .map(|()| Some(rng.u32(..14)).filter(|&row| row < 12).unwrap_or(NOTHING)),
                    tag: Some(rng.u32(..4)).filter(|&tag| tag < 3).unwrap_or(NOTHING),
                    head: rng.u32(..length),
                    label: rng.u32(..4),
                    length,
                }),
            );
        let (mut lesson, noise) = (Lesson::default(), Noise { share: 0.2, seed: 7 });
        let (mut slopes, mut unused) = (vec![0.0; weights.numbers.len()], weights.numbers.clone());
        lesson.learn(&weights, &words, noise, &mut slopes);

        let layers =
            weights.lstms.into_iter().chain([weights.to_tags, weights.to_roles, weights.to_labels]);
        let mut parts =
            Vec::from_iter(layers.flat_map(|own| [own.start..own.biases().start, own.biases()]));
        parts.extend([
            weights.label_distances..weights.embeddings,
            weights.embeddings..slopes.len(),
        ]);
        let mut bent = 0;
        for part in parts {
            // The steepest shows a wrong slope best, and any other shows one that is missing.
            let steepest =
                part.clone().max_by(|&a, &b| slopes[a].abs().total_cmp(&slopes[b].abs())).unwrap();
            assert!(slopes[steepest].abs() > 0.05, "{part:?}");
            for at in [steepest].into_iter().chain((0..20).map(|_| rng.usize(part.clone()))) {
                let own = weights.numbers[at];
                // A difference across the bend of a rectifier is no slope, so the step shrinks until none bends.
                let difference = |size: f32| {
                    let [more, less, _] = [size, -size, 0.0].map(|step| {
                        weights.numbers[at] = own + step;
                        let loss = lesson.learn(&weights, &words, noise, &mut unused);
                        (loss, Vec::from_iter(lesson.hidden.iter().map(|&own| own > 0.0)))
                    });
                    (more.1 == less.1).then_some((more.0 - less.0) as f32 / (2.0 * size))
                };
                let Some(found) = [1e-3, 3e-4].into_iter().find_map(difference) else {
                    bent += 1;
                    continue;
                };
                assert!(
                    (found - slopes[at]).abs() < 0.003 + 0.01 * found.abs(),
                    "{at} in {part:?}: {found} for {}",
                    slopes[at]
                );
            }
        }
        assert!(bent < 10, "{bent}");
    }
}
