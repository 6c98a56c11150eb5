//! Makes a model of its parts, and checks each.

use std::borrow::Cow;

use super::{Body, DAMAGED, Part, Table, config};
use crate::classifier::{Answers, Classifier, RANK, Screen, WordSet};
use crate::feature::{Decision, FEATURE_SET, Inflections, NameLists, Templates};
use crate::format::is_writable_tag;
use crate::model::lexicon::{Lexicon, Notes};
use crate::model::{
    AffixRule, Affixes, ArgumentFinder, BunsetsuParts, Crossing, EntityLexicon, EntityTagger,
    KnownTags, Labels, Model, Morphology, Network, NetworkLexicon, Paradigm, Parser, Reranker,
    Segmenter, Tagger, Tokenizer, WordFinder, WordParts, is_language_code,
};
use crate::sentence::{CaseLabel, ModelId, TagSet, is_entity_kind};

/// How weights outlive the bytes that they were read from.
pub type Keep<'a> = fn(&'a [u8]) -> Cow<'static, [u8]>;

impl<'a> Table<'a> {
    fn open<const N: usize>(
        self,
        decision: Decision,
        keep: Keep<'a>,
    ) -> Result<Classifier<N>, String> {
        let templates =
            Templates::parse(&self.templates, &decision.inventory()).map_err(|cause| {
                format!("the model's templates cannot be used: {cause}; upgrade kakari")
            })?;
        Ok(Classifier::new(templates, keep(self.weights), self.scale).ok_or(DAMAGED)?)
    }

    /// Opens a table in which each feature has a window of up to `classes` weights.
    fn open_windows(
        self,
        decision: Decision,
        classes: usize,
        keep: Keep<'a>,
    ) -> Result<Classifier, String> {
        Ok(Some(self.open(decision, keep)?)
            .filter(|table| table.has_room_for(classes))
            .ok_or(DAMAGED)?)
    }
}

fn check(is_sound: bool) -> Result<(), &'static str> {
    is_sound.then_some(()).ok_or(DAMAGED)
}

fn word_parts(model: &mut Model) -> Result<&mut WordParts, &'static str> {
    if let Some(Parser::Words(parts)) = &mut model.parser { Ok(parts) } else { Err(DAMAGED) }
}

fn bunsetsu_parts(model: &mut Model) -> Result<&mut BunsetsuParts, &'static str> {
    if let Some(Parser::Bunsetsu(parts)) = &mut model.parser { Ok(parts) } else { Err(DAMAGED) }
}

fn word_finder(model: &mut Model) -> Result<&mut WordFinder, &'static str> {
    model.segmenter.as_mut().and_then(|own| own.words.as_mut()).ok_or(DAMAGED)
}

fn add<'a>(model: &mut Model, part: Part<'a>, keep: Keep<'a>) -> Result<(), String> {
    match part {
        Part::Bunsetsu {
            algorithm,
            sure_score,
            sure_gaps,
            chunks,
            sure_pairs,
            links,
            arbiter,
            types,
            cases,
        } => {
            let open = |table: Option<Table<'a>>, decision, width| {
                table.map(|table| table.open_windows(decision, width, keep)).transpose()
            };
            model.parser = Some(Parser::Bunsetsu(BunsetsuParts {
                algorithm,
                folds_lookalikes: false,
                has_short_reach: false,
                sure_score,
                sure_gaps: Screen::new(keep(sure_gaps)).ok_or(DAMAGED)?,
                chunks: chunks.open(Decision::Chunk, keep)?,
                sure_pairs: Screen::new(keep(sure_pairs)).ok_or(DAMAGED)?,
                links: links.open(Decision::Link, keep)?,
                arbiter: open(arbiter, Decision::Arbiter, RANK)?,
                types: types.open(Decision::Type, keep)?,
                cases: open(cases, Decision::Case, CaseLabel::CLASSES)?,
            }));
        }
        Part::Words {
            label_set,
            sure_score,
            beam,
            needs_tags,
            vocabulary: _,
            actions,
            action_labels,
            heads,
            labels,
        } => {
            check(label_set.is_sound() && beam > 0)?;
            let open =
                |table: Table<'a>, decision| table.open_windows(decision, Labels::MOST, keep);
            model.parser = Some(Parser::Words(WordParts {
                actions: open(actions, Decision::Action)?,
                action_labels: open(action_labels, Decision::ActionLabel)?,
                heads: open(heads, Decision::Head)?,
                labels: open(labels, Decision::Label)?,
                label_set,
                sure_score,
                beam,
                needs_tags,
                inflections: Inflections::new(),
                sees_phrases: false,
                obeys_guidelines: false,
                crossing: None,
                screen: None,
            }));
        }
        Part::Tagger { task, tags, words, history } => {
            let is_sound = (1..=Tagger::MOST_TAGS).contains(&tags.len())
                && tags.iter().all(|tag| is_writable_tag(task, tag));
            let words = words.open_windows(Decision::Pos, tags.len(), keep)?;
            let history = history.open_windows(Decision::PosHistory, tags.len(), keep)?;
            model.tagger =
                Some(Tagger { task, tags, words, history, clusters: None, screen: None });
            check(is_sound)?;
        }
        Part::Entities { kinds, weights, outside, classes } => {
            check(kinds.iter().all(|kind| is_entity_kind(kind)))?;
            model.entities = Some(EntityTagger {
                weights: weights.open_windows(
                    Decision::Entity,
                    EntityTagger::PLACES * kinds.len().max(1),
                    keep,
                )?,
                kinds,
                finds_english_figures: false,
                outside: Screen::new(keep(outside)).ok_or(DAMAGED)?,
                lexicon: EntityLexicon {
                    classes: classes.map(|cells| WordSet::new(keep(cells))),
                    lists: None,
                },
            });
        }
        Part::NameLists { names, clusters } => {
            let lists = NameLists {
                names: WordSet::new(keep(names)),
                clusters: WordSet::new(keep(clusters)),
            };
            model.entities.as_mut().ok_or(DAMAGED)?.lexicon.lists = Some(lists);
        }
        Part::KnownTags(tags) => model.known_tags = tags,
        Part::Inflections(inflections) => word_parts(model)?.inflections = inflections,
        Part::ParserScreen(cells) => {
            word_parts(model)?.screen = Some(Answers::new(keep(cells)).ok_or(DAMAGED)?)
        }
        Part::TaggerScreen(cells) => {
            let tagger = model.tagger.as_mut().ok_or(DAMAGED)?;
            tagger.screen = Some(Answers::new(keep(cells)).ok_or(DAMAGED)?)
        }
        Part::SeesPhrases => word_parts(model)?.sees_phrases = true,
        Part::ObeysGuidelines => word_parts(model)?.obeys_guidelines = true,
        Part::KnowsPrint => model.segmenter.as_mut().ok_or(DAMAGED)?.knows_print = true,
        Part::Affixes { rules, weights } => {
            check(rules.iter().all(AffixRule::is_sound))?;
            word_finder(model)?.affixes =
                Some(Affixes { rules, weights: weights.open(Decision::Affixation, keep)? });
        }
        Part::EnglishFigures => {
            model.entities.as_mut().ok_or(DAMAGED)?.finds_english_figures = true
        }
        Part::Crossing { labels, moves } => {
            word_parts(model)?.crossing =
                Some(Crossing { labels, moves: moves.open(Decision::Crossing, keep)? });
        }
        Part::WordClusters(cells) => {
            model.tagger.as_mut().ok_or(DAMAGED)?.clusters = Some(WordSet::new(keep(cells)));
        }
        Part::WordClasses(cells) => model.word_classes = Some(WordSet::new(keep(cells))),
        Part::Segmenter { sure_ends, ends } => {
            let (sure_ends, ends) = (
                Screen::new(keep(sure_ends)).ok_or(DAMAGED)?,
                ends.open(Decision::SentenceEnd, keep)?,
            );
            model.segmenter = Some(Segmenter { sure_ends, ends, words: None, knows_print: false });
        }
        Part::WordFinder { sure_gaps, gaps, has_spaces_in_words, known, multiwords } => {
            let is_word = |word: &String| !word.is_empty() && !word.contains(char::is_control);
            check(multiwords.values().all(|words| !words.is_empty() && words.iter().all(is_word)))?;
            model.segmenter.as_mut().ok_or(DAMAGED)?.words = Some(WordFinder {
                sure_gaps: Screen::new(keep(sure_gaps)).ok_or(DAMAGED)?,
                gaps: gaps.open(Decision::WordEnd, keep)?,
                known: WordSet::new(keep(known)),
                has_spaces_in_words,
                multiwords,
                affixes: None,
                folds_typography: false,
            });
        }
        Part::Morphology { paradigms, feats, lemmas, known } => {
            check(paradigms.iter().all(Paradigm::is_sound))?;
            model.morphology = Some(Morphology {
                paradigms,
                feats: feats.open_windows(Decision::Feats, Paradigm::MOST_FEATS, keep)?,
                traits: None,
                lemmas: lemmas.open(Decision::Lemma, keep)?,
                known: WordSet::new(keep(known)),
            });
        }
        Part::Traits(table) => {
            let table = table.open_windows(Decision::Trait, Paradigm::MOST_FEATS, keep)?;
            model.morphology.as_mut().ok_or(DAMAGED)?.traits = Some(table);
        }
        Part::Readings(weights) => {
            let tokenizer = model.tokenizer.as_mut().ok_or(DAMAGED)?;
            tokenizer.readings = Some(keep(weights));
            check(tokenizer.is_sound())?;
        }
        Part::ReadsLoosely => model.tokenizer.as_mut().ok_or(DAMAGED)?.reads_loosely = true,
        Part::HasShortReach => bunsetsu_parts(model)?.has_short_reach = true,
        Part::FoldsLookalikes => bunsetsu_parts(model)?.folds_lookalikes = true,
        Part::Reranker { task, alpha, scale, subtrees } => {
            model.rerankers.push(Reranker { task, alpha, scale, subtrees: keep(subtrees) });
        }
        Part::Tokenizer {
            tags,
            classes,
            roots,
            fronts,
            guessed_tags,
            least_cut,
            sure_cut,
            margin,
            arrays,
        } => {
            let [alphabet, nodes, entries, note_ends, notes, pairs, features, guesses] =
                arrays.map(|array| keep(array));
            let notes = Notes::new(notes).ok_or(DAMAGED)?;
            let lexicon =
                Lexicon { tags, classes, roots, alphabet, nodes, entries, note_ends, notes };
            let tokenizer = Tokenizer {
                lexicon,
                fronts: fronts.into(),
                pairs,
                features,
                guesses,
                guessed_tags,
                least_cut,
                sure_cut,
                margin,
                readings: None,
                reads_loosely: false,
            };
            model.tokenizer = Some(Some(tokenizer).filter(Tokenizer::is_sound).ok_or(DAMAGED)?);
        }
        Part::Network { layers, keys, embeddings, classes, clusters } => {
            let (classes, clusters) = (WordSet::new(keep(classes)), WordSet::new(keep(clusters)));
            let (lexicon, layers) = (NetworkLexicon { classes, clusters }, *layers);
            let network =
                Network { layers, keys: keep(keys), embeddings: keep(embeddings), lexicon };
            check(network.is_sound())?;
            model.parser = Some(Parser::Network(network.into()));
        }
        Part::FoldsTypography => word_finder(model)?.folds_typography = true,
        Part::Arguments { weights, frames } => {
            let weights =
                weights.open_windows(Decision::Argument, ArgumentFinder::MOST_CLASSES, keep)?;
            model.arguments = Some(ArgumentFinder { weights, frames: WordSet::new(keep(frames)) });
        }
        Part::Language(code) => {
            check(is_language_code(&code))?;
            (model.manifest.language, model.manifest.is_stated) = (Some(code), true);
        }
    }
    Ok(())
}

pub fn decode<'a>(bytes: &'a [u8], id: ModelId, keep: Keep<'a>) -> Result<Model, String> {
    // The checksum held, so what cannot be read here is what a later kakari added.
    let (body, _): (Body<'a>, _) = bincode::serde::borrow_decode_from_slice(bytes, config())
        .map_err(|_| "the model has a part that this version does not know; upgrade kakari")?;
    let Body { feature_set, tag_sets, runs, parts } = body;
    if feature_set != FEATURE_SET {
        return Err(format!(
            "the model has feature set {feature_set}, not {FEATURE_SET}; upgrade kakari"
        ));
    }
    let mut model = Model { id, tag_sets, runs, ..Model::default() };
    parts.into_iter().try_for_each(|part| add(&mut model, part, keep))?;
    check(model.tag_sets.iter().all(|tags| match model.parser {
        Some(Parser::Bunsetsu(_)) => tags.is_japanese(),
        Some(_) => *tags == TagSet::Conll,
        None => true,
    }))?;
    if let Some(tagger) = model.tagger.as_ref().filter(|_| model.known_tags.is_empty()) {
        model.known_tags = KnownTags::of_tagger(&tagger.tags);
    }
    Ok(model)
}
