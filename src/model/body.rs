//! The body of a model file: a list of parts, in bincode.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use super::{
    Algorithm, BunsetsuParts, KnownTags, Labels, Model, Parser, Reranker, Tagger, Tokenizer,
    TrainingRun, WordParts,
};
use crate::feature::{Decision, FEATURE_SET, Templates};
use crate::format::is_writable_tag;
use crate::learn::{Classifier, RANK, Screen, Vocabulary};
use crate::lexicon::{Class, Lexicon};
use crate::sentence::{CaseLabel, ModelId, TagSet, Task};

pub const MOST_BYTES: usize = 1 << 30;
pub const DAMAGED: &str = "the model is damaged; copy or train it again";

/// How weights outlive the bytes that they were read from.
pub type Keep<'a> = fn(&'a [u8]) -> Cow<'static, [u8]>;

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    feature_set: u32,
    tag_sets: Vec<TagSet>,
    runs: Vec<TrainingRun>,
    #[serde(borrow)]
    parts: Vec<Part<'a>>,
}

/// Files store the position: add at the end, and never change a variant.
#[derive(Serialize, Deserialize)]
enum Part<'a> {
    Bunsetsu {
        algorithm: Algorithm,
        sure_score: f32,
        #[serde(borrow)]
        sure_gaps: &'a Bytes,
        chunks: Table<'a>,
        sure_pairs: &'a Bytes,
        links: Table<'a>,
        arbiter: Option<Table<'a>>,
        types: Table<'a>,
        cases: Option<Table<'a>>,
    },
    Words {
        label_set: Labels,
        sure_score: f32,
        beam: u16,
        needs_tags: bool,
        vocabulary: &'a Bytes,
        actions: Table<'a>,
        action_labels: Table<'a>,
        heads: Table<'a>,
        labels: Table<'a>,
    },
    Tagger {
        task: Task,
        tags: Vec<String>,
        words: Table<'a>,
        history: Table<'a>,
    },
    Reranker {
        task: Task,
        alpha: f32,
        scale: f32,
        subtrees: &'a Bytes,
    },
    Tokenizer {
        tags: Vec<String>,
        classes: Vec<Class>,
        roots: Vec<u32>,
        fronts: u16,
        guessed_tags: Vec<u16>,
        least_cut: i32,
        sure_cut: i32,
        margin: i32,
        /// The lexicon's five, then the pairs, the features and the guesses.
        arrays: [&'a Bytes; 8],
    },
    /// Follows the `Bunsetsu` part that it is true of.
    FoldsLookalikes,
    KnownTags(KnownTags),
}

#[derive(Serialize, Deserialize)]
struct Table<'a> {
    templates: String,
    scale: f32,
    #[serde(borrow)]
    weights: &'a Bytes,
}

impl<'a> Table<'a> {
    fn of<const N: usize>(classifier: &'a Classifier<N>) -> Self {
        let weights = Bytes::new(classifier.weights());
        Self { templates: classifier.templates().list(), scale: classifier.scale(), weights }
    }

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

fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MOST_BYTES>()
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
        Parser::Words(parts) => Part::Words {
            label_set: parts.label_set.clone(),
            sure_score: parts.sure_score,
            beam: parts.beam,
            needs_tags: parts.needs_tags,
            vocabulary: Bytes::new(parts.vocabulary.bits()),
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
        arrays: [alphabet, nodes, entries, note_ends, notes, pairs, features, guesses]
            .map(|array| Bytes::new(array)),
    }
}

pub fn encode(model: &Model) -> Vec<u8> {
    let (tag_sets, runs) = (model.tag_sets.clone(), model.runs.clone());
    let mut parts = Vec::from_iter(model.parser.iter().map(part_of));
    if matches!(&model.parser, Some(Parser::Bunsetsu(parser)) if parser.folds_lookalikes) {
        parts.push(Part::FoldsLookalikes);
    }
    if let Some(Tagger { task, tags, words, history }) = &model.tagger {
        parts.push(Part::Tagger {
            task: *task,
            tags: tags.clone(),
            words: Table::of(words),
            history: Table::of(history),
        });
    }
    for &Reranker { task, alpha, scale, ref subtrees } in &model.rerankers {
        parts.push(Part::Reranker { task, alpha, scale, subtrees: Bytes::new(subtrees) });
    }
    parts.extend(model.tokenizer.iter().map(part_of_tokenizer));
    parts.extend((!model.known_tags.is_empty()).then(|| Part::KnownTags(model.known_tags.clone())));
    let body = Body { feature_set: FEATURE_SET, tag_sets, runs, parts };
    bincode::serde::encode_to_vec(body, config()).expect("memory takes any model")
}

fn add<'a>(model: &mut Model, part: Part<'a>, keep: Keep<'a>) -> Result<(), String> {
    let parser = match part {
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
            Parser::Bunsetsu(BunsetsuParts {
                algorithm,
                folds_lookalikes: false,
                sure_score,
                sure_gaps: Screen::new(keep(sure_gaps)).ok_or(DAMAGED)?,
                chunks: chunks.open(Decision::Chunk, keep)?,
                sure_pairs: Screen::new(keep(sure_pairs)).ok_or(DAMAGED)?,
                links: links.open(Decision::Link, keep)?,
                arbiter: open(arbiter, Decision::Arbiter, RANK)?,
                types: types.open(Decision::Type, keep)?,
                cases: open(cases, Decision::Case, CaseLabel::CLASSES)?,
            })
        }
        Part::Words {
            label_set,
            sure_score,
            beam,
            needs_tags,
            vocabulary,
            actions,
            action_labels,
            heads,
            labels,
        } => {
            if !label_set.is_sound() || beam == 0 {
                return Err(DAMAGED.into());
            }
            let open =
                |table: Table<'a>, decision| table.open_windows(decision, Labels::MOST, keep);
            Parser::Words(WordParts {
                actions: open(actions, Decision::Action)?,
                action_labels: open(action_labels, Decision::ActionLabel)?,
                heads: open(heads, Decision::Head)?,
                labels: open(labels, Decision::Label)?,
                vocabulary: Vocabulary::new(keep(vocabulary)).ok_or(DAMAGED)?,
                label_set,
                sure_score,
                beam,
                needs_tags,
            })
        }
        Part::Tagger { task, tags, words, history } => {
            let is_sound = (1..=Tagger::MOST_TAGS).contains(&tags.len())
                && tags.iter().all(|tag| is_writable_tag(task, tag));
            let words = words.open_windows(Decision::Pos, tags.len(), keep)?;
            let history = history.open_windows(Decision::PosHistory, tags.len(), keep)?;
            model.tagger = Some(Tagger { task, tags, words, history });
            return is_sound.then_some(()).ok_or(DAMAGED.into());
        }
        Part::KnownTags(tags) => {
            model.known_tags = tags;
            return Ok(());
        }
        Part::FoldsLookalikes => {
            let Some(Parser::Bunsetsu(parts)) = &mut model.parser else {
                return Err(DAMAGED.into());
            };
            parts.folds_lookalikes = true;
            return Ok(());
        }
        Part::Reranker { task, alpha, scale, subtrees } => {
            model.rerankers.push(Reranker { task, alpha, scale, subtrees: keep(subtrees) });
            return Ok(());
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
            };
            model.tokenizer = Some(Some(tokenizer).filter(Tokenizer::is_sound).ok_or(DAMAGED)?);
            return Ok(());
        }
    };
    let suits = |tags: &TagSet| {
        if matches!(parser, Parser::Words(_)) { *tags == TagSet::Conll } else { tags.is_japanese() }
    };
    model.tag_sets.iter().all(suits).then_some(()).ok_or(DAMAGED)?;
    model.parser = Some(parser);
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
    if let Some(tagger) = model.tagger.as_ref().filter(|_| model.known_tags.is_empty()) {
        model.known_tags = KnownTags::of_tagger(&tagger.tags);
    }
    Ok(model)
}
