//! `--entities` as it acts on a batch.

use super::unidic_words::as_tokens;
use crate::cpu::prefetch::warm;
use crate::error::Result;
use crate::feature::{DescribedToken, Names, Spellings, WordMaker};
use crate::format::running_text::JAPANESE;
use crate::format::{entities_of, restore_any_tokens};
use crate::model::{EntityLexicon, EntityTagger, Model};
use crate::sentence::{
    AnyBatch, AnySentence, Batch, Bunsetsu, Chunk, Entities, Kind, Sentence, Token, each_kind,
};
use crate::tag::entity_decoder::EntityFinder;
use crate::tag::figures::{self, Figure};
use crate::tag::{read_spellings, titles};

/// Makes the atoms of a sentence of any kind.
#[derive(Default)]
pub struct NameReader {
    maker: WordMaker,
    words: Vec<DescribedToken>,
    spellings: Spellings,
    names: Names,
    /// Whether words are those of UD Japanese.
    pub has_japanese_words: bool,
    tokens: Option<Batch<Bunsetsu>>,
}

impl NameReader {
    /// The sentence's batch needs its tokens.
    pub fn read(&mut self, sentence: &AnySentence<'_>, lexicon: &EntityLexicon) -> &Names {
        let (classes, lists) = (lexicon.classes.as_ref(), lexicon.lists.as_ref());
        let mut read_japanese = |sentence: &Sentence<'_, Bunsetsu>| {
            self.maker.fill(sentence, &mut self.words);
            let surfaces = sentence.tokens().iter().map(|token| sentence.value(token.surface));
            self.names.read_japanese(&self.words, surfaces, lists);
        };
        match sentence {
            AnySentence::Bunsetsu(sentence) => read_japanese(sentence),
            AnySentence::Words(sentence) if self.has_japanese_words => {
                let new = || Batch::new(&sentence.batch.origin, &JAPANESE);
                let tokens = self.tokens.get_or_insert_with(new);
                as_tokens(sentence, tokens);
                read_japanese(&tokens.sentence(0));
            }
            AnySentence::Words(sentence) => {
                read_spellings(&mut self.spellings, sentence, classes, None);
                self.names.read_words(sentence, &self.spellings, lists);
            }
            AnySentence::Tags(sentence) => {
                read_spellings(&mut self.spellings, sentence, classes, None);
                self.names.read_words(sentence, &self.spellings, lists);
            }
        }
        &self.names
    }
}

#[derive(Default)]
pub struct EntityWorker {
    reader: NameReader,
    finder: EntityFinder,
}

fn first_token(sentence: &AnySentence<'_>) -> usize {
    each_kind!(AnySentence, sentence, sentence => sentence.token_range().start)
}

/// The figures that rules find in a sentence. In Japanese they are only those of the kinds that the model knows.
fn figures_of<K: Kind>(
    sentence: &Sentence<'_, K>,
    tagger: &EntityTagger,
    is_japanese: bool,
) -> Vec<Figure> {
    let surfaces = sentence.tokens().iter().map(|token| sentence.value(token.surface()));
    if is_japanese {
        let mut found = figures::japanese::find(surfaces);
        found.retain(|(_, kind)| tagger.kinds.iter().any(|known| known == kind));
        found
    } else if tagger.finds_english_figures {
        figures::english::find(surfaces)
    } else {
        Vec::new()
    }
}

/// A figure takes the place of the pieces that the model found of it. It is no entity within a longer one.
fn add_figures(figures: Vec<Figure>, found: &mut Vec<Chunk<'_>>) {
    for (words, kind) in figures {
        let first = found.partition_point(|entity| entity.words.end <= words.start);
        let end = found.partition_point(|entity| entity.words.start < words.end);
        let is_covered = found[first..end].iter().any(|entity| {
            (entity.kind == kind || entity.words != words)
                && entity.words.start <= words.start
                && words.end <= entity.words.end
        });
        if !is_covered {
            found.splice(first..end, [Chunk { words, kind }]);
        }
    }
}

impl EntityWorker {
    pub fn find(&mut self, model: &Model, batch: &mut AnyBatch) -> Result<()> {
        let Some(tagger) = &model.entities else { return Ok(()) };
        restore_any_tokens(batch)?;
        self.reader.has_japanese_words = model.manifest.has_japanese_words();
        warm(tagger.weights.weights(), batch.len());
        let (mut found, mut own) = (Entities::default(), Vec::new());
        for sentence in batch.sentences() {
            let names = self.reader.read(&sentence, &tagger.lexicon);
            own.extend(
                self.finder.find(tagger, names).iter().map(|(words, kind)| Chunk {
                    words: words.clone(),
                    kind: &tagger.kinds[*kind],
                }),
            );
            if let AnySentence::Bunsetsu(sentence) = &sentence
                && tagger.kinds.iter().any(|kind| kind == "PERSON")
            {
                own.iter_mut()
                    .filter(|own| own.words.len() > 1)
                    .for_each(|own| titles::trim(sentence, own));
            }
            let is_japanese =
                self.reader.has_japanese_words || matches!(sentence, AnySentence::Bunsetsu(_));
            add_figures(
                each_kind!(AnySentence, &sentence, sentence => figures_of(sentence, tagger, is_japanese)),
                &mut own,
            );
            own.drain(..).for_each(|entity| found.push(first_token(&sentence), entity));
        }
        each_kind!(AnyBatch, batch, batch => batch.entities = Some(found));
        Ok(())
    }
}

/// Makes the entities that a batch's lines came with its own, so that any format can write them.
pub fn adopt_given_entities(batch: &mut AnyBatch) -> Result<()> {
    restore_any_tokens(batch)?;
    let mut given = Entities::default();
    for sentence in batch.sentences() {
        entities_of(&sentence)
            .into_iter()
            .for_each(|entity| given.push(first_token(&sentence), entity));
    }
    each_kind!(AnyBatch, batch, batch => batch.entities = Some(given));
    Ok(())
}
