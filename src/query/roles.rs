//! The subject and the object that a predicate would have in the active voice, in any language.

use super::nodes::Nodes;
use crate::feature::{is_abstract, is_animate, is_time};
use crate::sentence::{Argument, of_predicate};
use crate::term::{Modality, Voice, WordTree};

pub const SUBJECT: &str = "subject";
pub const OBJECT: &str = "object";

/// Subjects and objects.
type Roles = [Vec<usize>; 2];

/// The arguments of a Japanese predicate as it is written.
struct Cases {
    ga: Vec<usize>,
    wo: Vec<usize>,
    /// Those with ニ that can act, or else those with によって.
    other: Vec<usize>,
}

impl Nodes<'_> {
    pub fn roles(&self, predicate: usize) -> &[Argument<'static>] {
        of_predicate(self.all_roles(), predicate)
    }

    pub fn all_roles(&self) -> &[Argument<'static>] {
        self.roles.get_or_init(|| {
            let mut all = Vec::new();
            for node in 0..self.len() {
                let roles = match &self.words {
                    Some(words) if words.is_japanese() => self.roles_of_japanese_word(words, node),
                    Some(words) => self.roles_of_word(words, node),
                    None => self.roles_of_bunsetsu(node),
                };
                for (label, units) in [SUBJECT, OBJECT].into_iter().zip(roles.unwrap_or_default()) {
                    all.extend(
                        units
                            .into_iter()
                            .filter(|&unit| unit != node)
                            .map(|unit| Argument::new(node, label, unit)),
                    );
                }
            }
            all
        })
    }

    fn fillers(&self, predicate: usize, labels: &[&str]) -> Vec<usize> {
        let own = self.arguments(predicate).iter().filter(|own| labels.contains(&&*own.label));
        own.filter_map(Argument::unit).collect()
    }

    /// Whether it only says something of a predicate below it, as できる does in 行くことができる.
    fn is_helper(&self, node: usize, below: usize, depth: usize) -> bool {
        let last = self.dependents(below).filter(|&own| own < below).last();
        let mut clauses =
            self.dependents(below).filter(|&own| own < below && (depth == 0 || Some(own) == last));
        clauses.any(|own| {
            self.traits(own).last_helper >= node
                || depth < 3 && self.is_helper(node, own, depth + 1)
        })
    }

    /// The last of its content words, which tells what kind of thing it is.
    fn last_word(&self, node: usize) -> String {
        match &self.words {
            Some(words) => words.lemma(node).into(),
            None => self.text(self.term(node).into_iter().filter_map(|own| own.tokens().last())),
        }
    }

    fn is_animate(&self, node: usize) -> bool {
        is_animate(&self.last_word(node))
            || self.words.as_ref().is_some_and(|own| own.upos(node) == "PROPN")
    }

    fn active(&self, predicate: usize, Cases { ga, wo, other }: Cases) -> Roles {
        let traits = self.traits(predicate);
        let is_thing = || !ga.iter().any(|&own| self.is_animate(own));
        match traits.voice {
            Some(Voice::Passive) if wo.is_empty() => [other, ga],
            // With an object it is polite, unless it tells what another did to someone.
            Some(Voice::Passive) if other.is_empty() && !is_thing() => [ga, wo],
            Some(Voice::Passive) => [other, wo],
            Some(Voice::Causative) if other.is_empty() => [wo, Vec::new()],
            Some(Voice::Causative) => [other, wo],
            _ if traits.is_favour && !other.is_empty() => [other, wo],
            // It is the doer who has が in 店員が来てほしい, and the one who wishes in 私は来てほしい.
            _ if traits.is_favour && !is_thing() => [Vec::new(), wo],
            _ => [ga, wo],
        }
    }

    /// In この件は調査を行います, the topic is what the speaker's own act is about.
    fn is_mere_topic(&self, noun: usize, verb: usize) -> bool {
        let is_spoken = || {
            self.traits(verb).modality.is_some() || self.text(self.tokens(verb)).contains("ます")
        };
        self.term(noun).is_some_and(|own| {
            own.particle().is_some_and(|own| own == "は") && is_abstract(&self.last_word(noun))
        }) && is_spoken()
    }

    /// Of two topics, as in 象は鼻は長い, the later is the subject, unless it has a case of its own or is a time.
    fn inner_topic(&self, outer: usize, predicate: usize) -> Option<usize> {
        let is_topic = |&own: &usize| {
            self.term(own).is_some_and(|own| {
                own.pos() == "名詞" && own.particle().is_some_and(|own| own == "は")
            })
        };
        let is_free = |&own: &usize| {
            self.arguments(predicate).iter().all(|other| other.unit() != Some(own))
                && !is_time(&self.last_word(own))
        };
        self.dependents(predicate)
            .filter(|&own| own > outer && is_topic(&outer))
            .filter(is_topic)
            .filter(is_free)
            .last()
    }

    /// The noun after an adjective, or the one that it shares with its helper, as in 行列が長く感じた.
    fn described_by(&self, adjective: usize, helper: usize) -> Vec<usize> {
        let is_noun = |&own: &usize| self.term(own).is_some_and(|own| own.pos() == "名詞");
        if helper > adjective {
            let own = ["ヲ", "ガ"].into_iter().flat_map(|case| self.fillers(helper, &[case]));
            return own.filter(|own| *own < adjective && is_noun(own)).take(1).collect();
        }
        let is_attributive = self.text(self.tokens(adjective)).ends_with(['い', 'な']);
        self.head(adjective).filter(|own| is_attributive && is_noun(own)).into_iter().collect()
    }

    fn roles_of_bunsetsu(&self, unit: usize) -> Option<Roles> {
        let term = self.term(unit)?;
        let is_idle =
            term.pos() != "形容詞" && self.arguments(unit).iter().all(|own| own.unit().is_none());
        if is_idle || term.is_particle() || self.is_helper(unit, unit, 0) {
            return None;
        }
        let (mut ga, mut wo, traits) =
            (self.fillers(unit, &["ガ"]), self.fillers(unit, &["ヲ"]), term.traits());
        if ga.is_empty() && term.pos() == "形容詞" {
            ga = self.described_by(unit, traits.last_helper);
        }
        if let ([outer], []) = (&ga[..], &wo[..]) {
            ga = self.inner_topic(*outer, unit).map_or(ga, |inner| vec![inner]);
        }
        if term.pos() == "動詞" && !wo.is_empty() && traits.voice.is_none() {
            ga.retain(|&own| !self.is_mere_topic(own, unit));
        }
        if term.pos() == "形容詞" {
            // In 早く着いた it describes no thing.
            let is_adverb = traits.last_helper == 0
                && self.text(self.tokens(unit)).ends_with(['く', 'に'])
                && self.labels(unit)[1] == Some("D")
                && self
                    .head(unit)
                    .and_then(|head| self.term(head))
                    .is_some_and(|head| head.pos() == "動詞");
            let is_wanted = traits.modality == Some(Modality::Wish) && !wo.is_empty();
            return (!is_adverb).then(|| [if is_wanted { wo } else { ga }, Vec::new()]);
        } else if term.pos() != "動詞" {
            // 橋の建設 tells of no act.
            wo.retain(|&own| {
                self.term(own).is_some_and(|own| own.particle().is_none_or(|own| own != "の"))
            });
            ga.retain(|&own| {
                self.term(own).is_some_and(|own| own.particle().is_none_or(|own| own != "の"))
            });
        }
        // A clause has no term that could stand for it.
        [&mut ga, &mut wo].into_iter().for_each(|own| {
            own.retain(|&own| self.term(own).is_some_and(|own| own.pos() != "動詞"))
        });
        let mut other = Vec::new();
        if traits.voice.is_some() || traits.is_favour {
            other = self.fillers(unit, &["ニ"]);
            other.retain(|&own| self.is_animate(own));
            let is_by = |&own: &usize| {
                self.term(own).is_some_and(|own| own.is_particle() && own.lemma() == "よる")
            };
            let by = self
                .dependents(unit)
                .find(|own| is_by(own) && self.text(self.tokens(*own)).starts_with("よって"));
            other.extend(
                by.filter(|_| other.is_empty() && traits.voice == Some(Voice::Passive))
                    .map(|own| own - 1),
            );
        }
        Some(self.active(unit, Cases { ga, wo, other }))
    }

    fn roles_of_japanese_word(&self, words: &WordTree<'_>, word: usize) -> Option<Roles> {
        self.arguments(word).first().filter(|_| !self.is_helper(word, word, 0))?;
        let (mut ga, wo) = (self.fillers(word, &["nsubj"]), self.fillers(word, &["obj"]));
        // In 部屋は広くない, UD gives the subject to ない.
        if let Some(head) =
            words.head(word).filter(|&head| ga.is_empty() && words.traits(word).last_helper >= head)
        {
            ga = self.fillers(head, &["nsubj"]);
            ga.retain(|&own| own < word);
        }
        let can_act = |&own: &usize| match words.particle(own).as_deref() {
            Some("に") => self.is_animate(own),
            other => other == Some("によって"),
        };
        let other = words.below(word, &["obl", "iobj"]).filter(can_act).collect();
        Some(self.active(word, Cases { ga, wo, other }))
    }

    /// Some of the labels are spaCy's.
    fn roles_of_word(&self, words: &WordTree<'_>, word: usize) -> Option<Roles> {
        let mut subjects = self.fillers(word, &["nsubj", "nsubj:xsubj", "nsubj:pass", "nsubjpass"]);
        let mut objects = self.fillers(word, &["obj", "dobj"]);
        let first = words.head(word).filter(|_| words.relation(word) == "conj").unwrap_or(word);
        if let Some(head) = words
            .head(first)
            .filter(|_| subjects.is_empty() && !words.has(word, &["csubj", "expl"]))
        {
            let is_infinitive = || words.has(first, &["mark", "aux"]);
            match (words.label(first), words.upos(word)) {
                ("amod", "ADJ") => subjects.push(head),
                ("acl", "VERB") if !is_infinitive() => subjects.push(head),
                ("acomp", _) => subjects = self.fillers(head, &["nsubj"]),
                ("advcl", "VERB") if !words.is_passive(head) || words.is_passive(word) => {
                    subjects = self.fillers(head, &["nsubj", "nsubj:xsubj", "nsubj:pass"]);
                }
                _ => {}
            }
        }
        if objects.is_empty() {
            objects = self.fillers(word, &["iobj"]);
        }
        if !words.is_passive(word) {
            return Some([subjects, objects]);
        }
        let mut agents = self.fillers(word, &["obl:agent"]);
        agents.extend(words.below(word, &["agent"]).flat_map(|own| words.below(own, &["pobj"])));
        Some([agents, if objects.is_empty() { subjects } else { objects }])
    }
}
