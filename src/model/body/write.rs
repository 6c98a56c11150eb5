//! Turns a model into its parts.

use serde_bytes::Bytes;

use super::{Body, Part, Table, config};
use crate::classifier::Classifier;
use crate::feature::FEATURE_SET;
use crate::model::lexicon::Lexicon;
use crate::model::{
    EntityTagger, Model, Parser, Reranker, Segmenter, Tagger, Tokenizer, WordParts,
};

impl<'a> Table<'a> {
    fn of<const N: usize>(classifier: &'a Classifier<N>) -> Self {
        let weights = Bytes::new(classifier.weights());
        Self { templates: classifier.templates().list(), scale: classifier.scale(), weights }
    }
}

fn part_of(parser: &Parser) -> Part<'_> {
    match parser {
        Parser::Bunsetsu(parts) => Part::Bunsetsu {
            algorithm: parts.algorithm,
            sure_score: parts.sure_score,
            sure_gaps: Bytes::new(parts.sure_gaps.cells()),
            chunks: Table::of(&parts.chunks),
            sure_pairs: Bytes::new(parts.sure_pairs.cells()),
            links: Table::of(&parts.links),
            arbiter: parts.arbiter.as_ref().map(Table::of),
            types: Table::of(&parts.types),
            cases: parts.cases.as_ref().map(Table::of),
        },
        Parser::Network(own) => Part::Network {
            layers: own.layers.clone().into(),
            keys: Bytes::new(&own.keys),
            embeddings: Bytes::new(&own.embeddings),
            classes: Bytes::new(own.lexicon.classes.cells()),
            clusters: Bytes::new(own.lexicon.clusters.cells()),
        },
        Parser::Words(parts) => Part::Words {
            label_set: parts.label_set.clone(),
            sure_score: parts.sure_score,
            beam: parts.beam,
            needs_tags: parts.needs_tags,
            vocabulary: Bytes::new(&[]),
            actions: Table::of(&parts.actions),
            action_labels: Table::of(&parts.action_labels),
            heads: Table::of(&parts.heads),
            labels: Table::of(&parts.labels),
        },
    }
}

fn part_of_tokenizer(tokenizer: &Tokenizer) -> Part<'_> {
    let Tokenizer { lexicon, pairs, features, guesses, least_cut, sure_cut, margin, .. } =
        tokenizer;
    let Lexicon { alphabet, nodes, entries, note_ends, notes, .. } = lexicon;
    Part::Tokenizer {
        tags: lexicon.tags.clone(),
        classes: lexicon.classes.clone(),
        roots: lexicon.roots.clone(),
        fronts: tokenizer.fronts as u16,
        guessed_tags: tokenizer.guessed_tags.clone(),
        least_cut: *least_cut,
        sure_cut: *sure_cut,
        margin: *margin,
        arrays: [
            &alphabet[..],
            nodes,
            entries,
            note_ends,
            notes.as_bytes(),
            pairs,
            features,
            guesses,
        ]
        .map(Bytes::new),
    }
}

fn parts_for_text_of_words(model: &Model) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    if let Some(Parser::Words(WordParts {
        inflections,
        crossing,
        sees_phrases,
        obeys_guidelines,
        screen,
        ..
    })) = &model.parser
    {
        parts.extend(sees_phrases.then_some(Part::SeesPhrases));
        parts.extend(screen.iter().map(|own| Part::ParserScreen(Bytes::new(own.cells()))));
        parts.extend(obeys_guidelines.then_some(Part::ObeysGuidelines));
        parts.extend((!inflections.is_empty()).then(|| Part::Inflections(inflections.clone())));
        parts.extend(crossing.iter().map(|crossing| Part::Crossing {
            labels: crossing.labels.clone(),
            moves: Table::of(&crossing.moves),
        }));
    }
    let clusters = model.tagger.iter().flat_map(|tagger| &tagger.clusters);
    parts.extend(clusters.map(|set| Part::WordClusters(Bytes::new(set.cells()))));
    parts.extend(model.word_classes.iter().map(|set| Part::WordClasses(Bytes::new(set.cells()))));
    if let Some(Segmenter { sure_ends, ends, words, knows_print }) = &model.segmenter {
        parts.push(Part::Segmenter {
            sure_ends: Bytes::new(sure_ends.cells()),
            ends: Table::of(ends),
        });
        parts.extend(words.iter().map(|words| Part::WordFinder {
            sure_gaps: Bytes::new(words.sure_gaps.cells()),
            gaps: Table::of(&words.gaps),
            has_spaces_in_words: words.has_spaces_in_words,
            known: Bytes::new(words.known.cells()),
            multiwords: words.multiwords.clone(),
        }));
        parts
            .extend(words.iter().filter(|own| own.folds_typography).map(|_| Part::FoldsTypography));
        parts.extend(knows_print.then_some(Part::KnowsPrint));
        parts.extend(words.iter().flat_map(|words| &words.affixes).map(|affixes| Part::Affixes {
            rules: affixes.rules.clone(),
            weights: Table::of(&affixes.weights),
        }));
    }
    parts.extend(model.morphology.iter().map(|morphology| Part::Morphology {
        paradigms: morphology.paradigms.clone(),
        feats: Table::of(&morphology.feats),
        lemmas: Table::of(&morphology.lemmas),
        known: Bytes::new(morphology.known.cells()),
    }));
    let traits = model.morphology.iter().flat_map(|morphology| &morphology.traits);
    parts.extend(traits.map(|table| Part::Traits(Table::of(table))));
    parts
}

pub fn encode(model: &Model) -> Vec<u8> {
    let (tag_sets, runs) = (model.tag_sets.clone(), model.runs.clone());
    let mut parts = Vec::from_iter(model.parser.iter().map(part_of));
    if matches!(&model.parser, Some(Parser::Bunsetsu(parser)) if parser.folds_lookalikes) {
        parts.push(Part::FoldsLookalikes);
    }
    if matches!(&model.parser, Some(Parser::Bunsetsu(parser)) if parser.has_short_reach) {
        parts.push(Part::HasShortReach);
    }
    if let Some(Tagger { task, tags, words, history, screen, .. }) = &model.tagger {
        parts.push(Part::Tagger {
            task: *task,
            tags: tags.clone(),
            words: Table::of(words),
            history: Table::of(history),
        });
        parts.extend(screen.iter().map(|own| Part::TaggerScreen(Bytes::new(own.cells()))));
    }
    for &Reranker { task, alpha, scale, ref subtrees } in &model.rerankers {
        parts.push(Part::Reranker { task, alpha, scale, subtrees: Bytes::new(subtrees) });
    }
    if let Some(tokenizer) = &model.tokenizer {
        parts.push(part_of_tokenizer(tokenizer));
        parts.extend(tokenizer.readings.iter().map(|weights| Part::Readings(Bytes::new(weights))));
        parts.extend(tokenizer.reads_loosely.then_some(Part::ReadsLoosely));
    }
    parts.extend((!model.known_tags.is_empty()).then(|| Part::KnownTags(model.known_tags.clone())));
    parts.extend(parts_for_text_of_words(model));
    if let Some(EntityTagger { kinds, weights, outside, lexicon, finds_english_figures }) =
        &model.entities
    {
        parts.push(Part::Entities {
            kinds: kinds.clone(),
            weights: Table::of(weights),
            outside: Bytes::new(outside.cells()),
            classes: lexicon.classes.as_ref().map(|set| Bytes::new(set.cells())),
        });
        parts.extend(finds_english_figures.then_some(Part::EnglishFigures));
        parts.extend(lexicon.lists.iter().map(|lists| Part::NameLists {
            names: Bytes::new(lists.names.cells()),
            clusters: Bytes::new(lists.clusters.cells()),
        }));
    }
    parts.extend(model.arguments.iter().map(|own| Part::Arguments {
        weights: Table::of(&own.weights),
        frames: Bytes::new(own.frames.cells()),
    }));
    let stated = model.manifest.language.iter().filter(|_| model.manifest.is_stated);
    parts.extend(stated.cloned().map(Part::Language));
    let body = Body { feature_set: FEATURE_SET, tag_sets, runs, parts };
    bincode::serde::encode_to_vec(body, config()).expect("memory takes any model")
}
