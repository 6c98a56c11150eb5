//! Scores links and labels from the words' states, and finds the best tree.

use super::eisner::{Chart, is_tree};
use super::kernels::{Simd, rounded};
use super::tags::Output;
use super::{LANES, MOST_WORDS, distance_class, within};
use crate::model::{Attachment, DISTANCES, LABEL_WIDTH, LINK_WIDTH, Layers, Network, ROLES_WIDTH};
use crate::sentence::{Head, WordLink};

/// Where each part of a word's roles starts. Its vector as a dependent comes first.
pub const AS_HEAD: usize = LINK_WIDTH;
pub const BY_DISTANCE: usize = 2 * LINK_WIDTH;
pub const OWN_LABEL: usize = BY_DISTANCE + DISTANCES;
pub const HEAD_LABEL: usize = OWN_LABEL + LABEL_WIDTH;

/// The scores of links are integers, in this many parts of a nat.
const NAT: f32 = 256.0;
/// A link that leads the word's next best by this much has the score 1, and is sure.
const SURE_LEAD: f32 = 3.0 * NAT;
/// More than any two scores differ by, and little enough to be summed over a piece.
const WANTED: i32 = 1 << 20;
/// How many labels are scored at once.
const LABELS: usize = 64;

/// The place of the largest of some scores. One maximum over score and place together needs no branch.
#[inline(always)]
pub fn best_of(scores: &[f32]) -> usize {
    const PLACES: i32 = 1 << 12;
    let ranked = (0..PLACES)
        .rev()
        .zip(scores)
        .map(|(place, &score)| rounded(within(score, 1000.0) * NAT).wrapping_mul(PLACES) | place);
    (PLACES - 1 - (ranked.fold(i32::MIN, i32::max) & (PLACES - 1))) as usize
}

/// Scratch space for one network.
pub struct Linker {
    simd: Simd,
    to_roles: Output,
    /// For each few labels, their weights for each input.
    label_weights: Vec<[[f32; LABELS]; LABEL_WIDTH]>,
    /// For each kind of attachment, the labels' biases. Those that do not fit it are far below.
    label_biases: [Vec<f32>; 3],
    label_scores: Vec<f32>,
    /// Those of the words that are loaded.
    roles: Vec<f32>,
    /// Their vectors as heads, a few words side by side.
    heads: Vec<[[f32; LANES]; LINK_WIDTH]>,
    /// By word, and then by head. A word's own place has its score as the root.
    scores: Vec<i32>,
    length: usize,
    chart: Chart,
}

impl Linker {
    pub fn new(network: &Network) -> Self {
        let Layers { to_labels, to_roles, label_set, .. } = &network.layers;
        let count = to_labels.outputs();
        let mut label_weights = vec![[[0.0; LABELS]; LABEL_WIDTH]; count.div_ceil(LABELS)];
        for (at, &weight) in to_labels.weights.iter().enumerate() {
            let label = at % count;
            label_weights[label / LABELS][at / count][label % LABELS] =
                f32::from(weight as i8) * to_labels.scales[label];
        }
        let label_biases =
            [Attachment::Root, Attachment::Leftward, Attachment::Rightward].map(|own| {
                let mut biases = vec![-1e6; count.next_multiple_of(LABELS)];
                label_set.fitting(own).for_each(|label| biases[label] = to_labels.biases[label]);
                biases
            });
        let (simd, label_scores, roles, heads, scores, length, chart) = Default::default();
        let to_roles = Output::new(network, to_roles);
        Self {
            simd,
            to_roles,
            label_weights,
            label_biases,
            label_scores,
            roles,
            heads,
            scores,
            length,
            chart,
        }
    }

    /// Scores every link among some words.
    fn load(&mut self, states: &[u8]) {
        let Self { simd, roles, heads, scores, .. } = self;
        roles.clear();
        self.to_roles.add(states, roles);
        let roles = roles.as_chunks::<ROLES_WIDTH>().0;
        let length = roles.len();
        self.length = length;
        heads.resize(length.div_ceil(LANES), [[0.0; LANES]; LINK_WIDTH]);
        for (word, own) in roles.iter().enumerate() {
            let columns = heads[word / LANES].iter_mut().zip(&own[AS_HEAD..]);
            columns.for_each(|(column, &value)| column[word % LANES] = value);
        }
        scores.resize(length * length + LANES, 0);
        simd.run(
            #[inline(always)]
            || {
                let fixed = |score: f32| rounded(within(score, 500.0) * NAT);
                for (word, own) in roles.iter().enumerate() {
                    let row = &mut scores[word * length..];
                    for (heads, row) in heads.iter().zip(row.as_chunks_mut::<LANES>().0) {
                        // Four sums at a time, so that no addition waits for the one before.
                        let mut sums = [[0.0; LANES]; 4];
                        for (columns, own) in
                            heads.as_chunks::<4>().0.iter().zip(own.as_chunks::<4>().0)
                        {
                            for part in 0..4 {
                                for lane in 0..LANES {
                                    sums[part][lane] += own[part] * columns[part][lane];
                                }
                            }
                        }
                        for lane in 0..LANES {
                            row[lane] = fixed(
                                (sums[0][lane] + sums[1][lane]) + (sums[2][lane] + sums[3][lane]),
                            );
                        }
                    }
                    let by_distance: [i32; DISTANCES] =
                        std::array::from_fn(|at| fixed(own[BY_DISTANCE + at]));
                    row[word] = 0;
                    for (head, score) in row[..length].iter_mut().enumerate() {
                        *score += by_distance[distance_class(word, head)];
                    }
                }
            },
        );
    }

    fn row(&self, word: usize) -> &[i32] {
        &self.scores[word * self.length..][..self.length]
    }

    fn fill_chart(&mut self, bonus: impl Fn(usize, usize) -> i32) {
        let Self { simd, scores, length, chart, .. } = self;
        simd.run(
            #[inline(always)]
            || chart.fill(*length, |word, head| scores[word * *length + head] + bonus(word, head)),
        );
    }

    /// Scores the labels of a link between two of the words whose roles are loaded.
    fn score_labels(&mut self, layers: &Layers, loaded: [usize; 2], word: usize, head: usize) {
        let Self { simd, roles, label_weights, label_biases, label_scores, .. } = self;
        let [own, of_head] = loaded.map(|at| &roles.as_chunks::<ROLES_WIDTH>().0[at]);
        let by_distance =
            &layers.label_distances.as_chunks::<LABEL_WIDTH>().0[distance_class(word, head)];
        let attachment = Attachment::of(word, Some(head).filter(|&head| head != word));
        label_biases[attachment as usize].clone_into(label_scores);
        simd.run(
            #[inline(always)]
            || {
                let share = f32::from(word != head);
                let hidden: [f32; LABEL_WIDTH] = std::array::from_fn(|at| {
                    own[OWN_LABEL + at] + share * of_head[HEAD_LABEL + at] + by_distance[at]
                });
                // Most of them are below 0, and so count for nothing.
                let active = (0..LABEL_WIDTH)
                    .fold(0_u64, |bits, at| bits | u64::from(hidden[at] > 0.0) << at);
                for (scores, weights) in
                    label_scores.as_chunks_mut::<LABELS>().0.iter_mut().zip(&*label_weights)
                {
                    let (mut sums, mut rest) = (*scores, active);
                    while rest != 0 {
                        let at = rest.trailing_zeros() as usize % LABEL_WIDTH;
                        for label in 0..LABELS {
                            sums[label] += hidden[at] * weights[at][label];
                        }
                        rest &= rest - 1;
                    }
                    *scores = sums;
                }
            },
        );
    }

    fn best_label(&self, layers: &Layers) -> u32 {
        let best = self.simd.run(
            #[inline(always)]
            || best_of(&self.label_scores),
        );
        best.min(layers.to_labels.outputs() - 1) as u32
    }

    /// The labels that any link of a sentence could have, each with its score, the best first.
    pub fn ranked_labels(
        &mut self,
        layers: &Layers,
        states: &[u8],
        word: usize,
        head: Option<usize>,
    ) -> Vec<(u32, i32)> {
        let (width, own_head) = (2 * layers.width, head.unwrap_or(word));
        self.roles.clear();
        let both = [word, own_head].map(|own| &states[own * width..][..width]).concat();
        self.to_roles.add(&both, &mut self.roles);
        self.score_labels(layers, [0, 1], word, own_head);
        let scored =
            |label: usize| (label as u32, rounded(within(self.label_scores[label], 1000.0) * NAT));
        let mut ranked =
            Vec::from_iter(layers.label_set.fitting(Attachment::of(word, head)).map(scored));
        ranked.sort_by_key(|&(label, score)| (-score, label));
        ranked
    }

    /// The labelled links of a tree of the loaded words, which start at `first`. Each score is the
    /// link's lead over its word's best other head.
    fn links_of(&mut self, layers: &Layers, heads: &[usize], first: usize, links: &mut [WordLink]) {
        for (word, (&head, link)) in heads.iter().zip(links).enumerate() {
            self.score_labels(layers, [word, head], word, head);
            let (row, label) = (self.row(word), self.best_label(layers));
            let rival = self.simd.run(
                #[inline(always)]
                || {
                    (0..).zip(row).fold(-WANTED, |best, (at, &own)| {
                        best.max(if at == head as i32 { -WANTED } else { own })
                    })
                },
            );
            let lead = ((row[head] - rival) as f32 / SURE_LEAD).min(10.0);
            *link = match head == word {
                true => WordLink::root(label, lead),
                false => WordLink::to_word(first + head, label, lead),
            };
        }
    }

    /// Gives a word its best head though that link crosses others, if it leads well and makes no
    /// cycle (McDonald and Pereira 2006). UD lets punctuation neither cross nor be crossed.
    fn let_cross(&self, heads: &mut [usize], best: &[usize], is_mark: impl Fn(usize) -> bool) {
        for (word, &head) in best.iter().enumerate() {
            let (row, between) = (self.row(word), word.min(head) + 1..word.max(head));
            let mut above =
                std::iter::successors(Some(head), |&own| (heads[own] != own).then(|| heads[own]));
            let is_crossed = |own: usize| {
                ![word, head].contains(&heads[own])
                    && own != head
                    && between.contains(&own) != between.contains(&heads[own])
            };
            if row[head] - row[heads[word]] > NAT as i32
                && !is_mark(word)
                && above.all(|own| own != word)
                && !(0..heads.len()).any(|own| is_crossed(own) && is_mark(own))
            {
                heads[word] = head;
            }
        }
    }

    /// Finds a sentence's best tree. It has as many of the `wanted` heads as such a tree can.
    pub fn parse(
        &mut self,
        layers: &Layers,
        states: &[u8],
        wanted: impl Fn(usize) -> Head,
        links: &mut [WordLink],
    ) {
        let pieces = states.chunks(MOST_WORDS * 2 * layers.width).zip(links.chunks_mut(MOST_WORDS));
        for (first, (states, links)) in (0..).step_by(MOST_WORDS).zip(pieces) {
            self.load(states);
            let own_wanted =
                Vec::from_iter((0..self.length).map(|word| match wanted(first + word) {
                    Head::Word(head) => head.checked_sub(first).filter(|&head| head < self.length),
                    Head::Root => Some(word),
                    Head::Unknown => None,
                }));
            let best = self.simd.run(
                #[inline(always)]
                || {
                    let mut best = Vec::with_capacity(self.length);
                    for (word, wanted) in own_wanted.iter().enumerate() {
                        let ranked = (0..).zip(self.row(word)).map(|(at, score)| score << 8 | at);
                        best.push(
                            wanted.unwrap_or((ranked.fold(i32::MIN, i32::max) & 255) as usize),
                        );
                    }
                    best
                },
            );
            if is_tree(&best) {
                self.links_of(layers, &best, first, links);
                continue;
            }
            self.fill_chart(|word, head| WANTED * i32::from(own_wanted[word] == Some(head)));
            let mut heads = self.chart.best_tree();
            self.links_of(layers, &heads, first, links);
            if layers.may_cross {
                let names = layers.label_set.names();
                self.let_cross(&mut heads, &best, |word| {
                    names[links[word].label() as usize] == "punct"
                });
                self.links_of(layers, &heads, first, links);
            }
        }
        let Some(root) = links.iter().position(|link| link.is_root()) else { return };
        for (word, link) in links.iter_mut().enumerate().skip(MOST_WORDS) {
            if link.is_root() {
                *link = self.labelled(layers, states, word, Some(root), 0.0);
            }
        }
    }

    pub fn labelled(
        &mut self,
        layers: &Layers,
        states: &[u8],
        word: usize,
        head: Option<usize>,
        score: f32,
    ) -> WordLink {
        let label = self.ranked_labels(layers, states, word, head).first().map_or(0, |best| best.0);
        head.map_or(WordLink::root(label, score), |head| WordLink::to_word(head, label, score))
    }

    /// The best trees of a sentence's first piece, each with its log-probability.
    pub fn best_trees(
        &mut self,
        layers: &Layers,
        states: &[u8],
        count: usize,
    ) -> Vec<(f32, Vec<WordLink>)> {
        self.load(&states[..states.len().min(MOST_WORDS * 2 * layers.width)]);
        self.fill_chart(|_, _| 0);
        let totals = (0..self.length).map(|word| {
            let most = self.row(word).iter().copied().max().unwrap_or(0);
            let shares = self.row(word).iter().map(|&own| ((own - most) as f32 / NAT).exp());
            most as f32 / NAT + shares.sum::<f32>().ln()
        });
        let all: f32 = totals.sum();
        let trees = self.chart.best_trees(count);
        let tree = |heads: Vec<usize>| {
            let mut links = vec![WordLink::OPEN; heads.len()];
            self.links_of(layers, &heads, 0, &mut links);
            let score: i32 =
                heads.iter().enumerate().map(|(word, &head)| self.row(word)[head]).sum();
            ((score as f32 / NAT - all).min(0.0), links)
        };
        trees.into_iter().map(tree).collect()
    }
}
