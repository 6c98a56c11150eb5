//! A tree of bunsetsu or of words, as a request sees it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use super::feature::{Feature, Units};
use crate::format::{document_of, entities_of, is_spaced, misc_of, named_links};
use crate::sentence::{
    AnySentence, Argument, CaseLabel, Chunk, InDocument, Relatives, each_kind, of_predicate,
};
use crate::term::{Term, Terms, Traits, WordTree};

pub struct Nodes<'a> {
    pub sentence: AnySentence<'a>,
    pub(super) words: Option<WordTree<'a>>,
    relatives: OnceCell<Relatives>,
    terms: OnceCell<Terms<'a>>,
    arguments: OnceCell<Vec<Argument<'a>>>,
    pub(super) roles: OnceCell<Vec<Argument<'static>>>,
    entities: OnceCell<Vec<Chunk<'a>>>,
    document: OnceCell<Option<Cow<'a, InDocument>>>,
}

fn given(value: &str) -> Option<Cow<'_, str>> {
    (value != "_").then_some(value.into())
}

/// The value of `name=value` among others between bars.
fn item<'a>(items: &'a str, name: &str) -> Option<&'a str> {
    items.split('|').find_map(|item| item.strip_prefix(name)?.strip_prefix('='))
}

impl<'a> Nodes<'a> {
    /// Its batch needs its tokens.
    pub fn new(sentence: AnySentence<'a>) -> Self {
        let words = match sentence {
            AnySentence::Words(own) => Some(WordTree::new(own, named_links(&own))),
            _ => None,
        };
        let (relatives, terms, arguments, roles, entities, document) = Default::default();
        Self { sentence, words, relatives, terms, arguments, roles, entities, document }
    }

    pub fn units(&self) -> Units {
        if let AnySentence::Bunsetsu(_) = self.sentence { Units::Bunsetsu } else { Units::Words }
    }

    pub fn len(&self) -> usize {
        self.words.as_ref().map_or_else(|| self.sentence.unit_count(), WordTree::len)
    }

    /// A corpus may hold a head that is no node.
    pub fn head(&self, node: usize) -> Option<usize> {
        match &self.sentence {
            AnySentence::Bunsetsu(own) => {
                own.links()[node].head().filter(|&head| head < self.len() && head != node)
            }
            _ => self.words.as_ref()?.head(node),
        }
    }

    /// It may also hold a cycle.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.head(node), |&node| self.head(node)).take(self.len())
    }

    pub fn dependents(&self, node: usize) -> impl Iterator<Item = usize> {
        self.relatives.get_or_init(|| Relatives::new(self.len(), |own| self.head(own))).of(node)
    }

    /// None unless its batch has them.
    pub fn all_arguments(&self) -> &[Argument<'a>] {
        self.arguments.get_or_init(|| self.sentence.arguments().unwrap_or_default())
    }

    pub fn arguments(&self, predicate: usize) -> &[Argument<'a>] {
        of_predicate(self.all_arguments(), predicate)
    }

    pub fn traits(&self, node: usize) -> Traits {
        match &self.words {
            Some(words) => words.traits(node),
            None => self.term(node).map(|term| term.traits()).unwrap_or_default(),
        }
    }

    /// It and all below it, in order.
    pub fn subtree(&self, node: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![node], 0);
        while let Some(&head) = found.get(next) {
            found.extend(self.dependents(head).filter(|&dependent| dependent != node));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// A word's label, or a bunsetsu's case and its type.
    pub fn labels(&self, node: usize) -> [Option<&'a str>; 2] {
        match &self.sentence {
            AnySentence::Bunsetsu(own) => {
                let link = own.links()[node];
                [
                    link.case().map(CaseLabel::name),
                    link.head().map(|_| ["D", "P", "I", "A"][link.kind() as usize]),
                ]
            }
            _ => {
                [self.words.as_ref().map(|own| own.label(node)).filter(|&label| label != "_"), None]
            }
        }
    }

    pub fn term(&self, node: usize) -> Option<Term<'_, 'a>> {
        let AnySentence::Bunsetsu(own) = self.sentence else { return None };
        Some(self.terms.get_or_init(|| Terms::new(own)).get(node))
    }

    pub fn tokens(&self, node: usize) -> Range<usize> {
        if let AnySentence::Bunsetsu(own) = &self.sentence {
            own.tokens_of(node)
        } else {
            node..node + 1
        }
    }

    /// Whether a bunsetsu has a token with which `text` ends.
    pub fn has_end_of(&self, node: usize, text: &str) -> bool {
        let AnySentence::Bunsetsu(own) = &self.sentence else { return false };
        own.tokens()[own.tokens_of(node)]
            .iter()
            .any(|token| text.ends_with(own.value(token.surface)))
    }

    /// Some tokens as they were written.
    pub fn text(&self, tokens: impl Iterator<Item = usize>) -> String {
        let (mut text, mut last) = (String::new(), None);
        for token in tokens {
            match &self.sentence {
                AnySentence::Bunsetsu(own) => {
                    text +=
                        &(own.batch.layout.unescape_surface)(own.value(own.tokens()[token].surface))
                }
                AnySentence::Words(own) => {
                    text.extend(
                        last.replace(token)
                            .filter(|&last| last + 1 != token || is_spaced(own, last))
                            .map(|_| ' '),
                    );
                    text += own.value(own.tokens()[token].form);
                }
                AnySentence::Tags(_) => {}
            }
        }
        if text.trim().len() == text.len() { text } else { text.trim().into() }
    }

    /// The kind of the entity that its content words are in.
    fn entity(&self, node: usize) -> Option<Cow<'a, str>> {
        let entities = self.entities.get_or_init(|| entities_of(&self.sentence));
        let tokens = self
            .term(node)
            .filter(|_| !entities.is_empty())
            .map_or(self.tokens(node), |term| term.tokens());
        let before =
            &entities[..entities.partition_point(|entity| entity.words.start < tokens.end)];
        before
            .last()
            .filter(|entity| entity.words.end > tokens.start)
            .map(|entity| entity.kind.into())
    }

    pub fn value(&self, node: usize, feature: &Feature) -> Option<Cow<'a, str>> {
        let word = || {
            if let AnySentence::Words(own) = self.sentence {
                Some((own, own.tokens()[node]))
            } else {
                None
            }
        };
        match feature {
            Feature::Form => Some(word().map_or_else(
                || self.text(self.tokens(node)).into(),
                |(own, word)| own.value(word.form).into(),
            )),
            Feature::Term if word().is_some_and(|(own, word)| own.value(word.lemma) != "_") => {
                Some(self.words.as_ref()?.term(node))
            }
            Feature::Lemma | Feature::Term => word().map_or_else(
                || Some(self.term(node)?.lemma()),
                |(own, word)| given(own.value(word.lemma)),
            ),
            Feature::Upos => word().and_then(|(own, word)| given(own.value(word.upos))),
            Feature::Xpos => word().and_then(|(own, word)| given(own.value(word.xpos))),
            Feature::Named(name) => word()
                .and_then(|(own, word)| {
                    item(own.value(word.feats), name).or_else(|| item(misc_of(&own, node), name))
                })
                .map(Cow::from),
            Feature::Norm => Some(self.term(node)?.norm()),
            Feature::Pos => Some(self.term(node)?.pos().into()),
            Feature::Particle => match &self.words {
                Some(words) => words.particle(node).map(Cow::from),
                None => self.term(node)?.particle(),
            },
            &Feature::Trait(number) => self.traits(node).named()[number].1.map(Cow::from),
            Feature::Negated => self
                .term(node)
                .map_or_else(
                    || self.words.as_ref().is_some_and(|own| own.is_negated(node)),
                    |term| term.is_negated(),
                )
                .then_some("yes".into()),
            Feature::Entity => self.entity(node),
            Feature::Phrase => self.noun_phrase(node).map(|tokens| self.text(tokens).into()),
            Feature::Subtree => Some(
                self.text(self.subtree(node).into_iter().flat_map(|node| self.tokens(node))).into(),
            ),
            Feature::Label => self.labels(node).into_iter().flatten().next().map(Cow::from),
        }
    }

    /// Its number, id and kept fields if it is of a document; its place and its text; or one of its comments.
    pub fn meta(&self, name: &str) -> Option<Cow<'_, str>> {
        let document = self
            .document
            .get_or_init(|| each_kind!(AnySentence, &self.sentence, own => document_of(own)));
        if let Some((_, value)) =
            document.iter().flat_map(|own| own.document.values()).find(|value| value.0 == name)
        {
            return Some(value);
        }
        let comments = each_kind!(AnySentence, &self.sentence, own => own.markup_before(0));
        let comment = |line: &'a str| {
            let knp_id = line
                .strip_prefix("# S-ID:")
                .filter(|_| name == "sent_id")
                .and_then(|rest| rest.split(' ').next());
            knp_id.or_else(|| {
                Some(
                    line.strip_prefix('#')?
                        .trim_start()
                        .strip_prefix(name)?
                        .trim_start()
                        .strip_prefix('=')?
                        .trim(),
                )
            })
        };
        comments.lines().find_map(comment).map(Cow::from).or_else(|| {
            Some(Cow::Owned(match name {
                "text" => self.text(0..each_kind!(AnySentence, &self.sentence, own => own.len())),
                "line" => self.sentence.line().to_string(),
                "file" => self.sentence.place().origin.to_string(),
                "sent_id" => each_kind!(AnySentence, &self.sentence, own => own.place_id()),
                _ => return None,
            }))
        })
    }
}
