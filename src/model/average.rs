//! Merges models that were trained on shards of a corpus, by averaging their weights.

use super::{BunsetsuParts, Model, Parser, Tagger, WordParts};
use crate::classifier::{Classifier, Screen};

/// The same part of each model, with its share of the sentences.
struct Shards<'a, T>(Vec<(&'a T, f32)>);

impl<'a, T> Shards<'a, T> {
    fn first(&self) -> &'a T {
        self.0[0].0
    }

    /// `None` unless every model has the part.
    fn part<U>(&self, get: impl Fn(&'a T) -> Option<&'a U>) -> Option<Shards<'a, U>> {
        self.0
            .iter()
            .map(|&(whole, share)| Some((get(whole)?, share)))
            .collect::<Option<_>>()
            .map(Shards)
    }

    fn mean<const N: usize>(
        &self,
        get: impl Fn(&'a T) -> &'a Classifier<N>,
    ) -> Result<Classifier<N>, &'static str> {
        let tables: Vec<_> = self.0.iter().map(|&(whole, share)| (get(whole), share)).collect();
        Classifier::mean(&tables).ok_or(OTHER_FLAGS)
    }

    /// The mean among the shards that have the table, if any has.
    fn mean_of_some(
        &self,
        get: impl Fn(&'a T) -> Option<&'a Classifier>,
    ) -> Result<Option<Classifier>, &'static str> {
        let tables: Vec<_> =
            self.0.iter().filter_map(|&(whole, share)| Some((get(whole)?, share))).collect();
        (!tables.is_empty()).then(|| Classifier::mean(&tables).ok_or(OTHER_FLAGS)).transpose()
    }

    /// The shard with the most classes. A class's weights lie where its number puts them, so each
    /// other shard's list must begin that one's.
    fn with_most(&self, names: impl Fn(&'a T) -> &'a [String]) -> Result<&'a T, &'static str> {
        let most = self
            .0
            .iter()
            .map(|shard| shard.0)
            .max_by_key(|whole| names(whole).len())
            .unwrap_or(self.first());
        self.0.iter().all(|shard| names(most).starts_with(names(shard.0))).then_some(most).ok_or(
            "their labels or tags are numbered differently; train each with --init from one model \
             that has seen them all",
        )
    }
}

const OTHER_FLAGS: &str = "they were not trained with the same flags on the same kind of input";

fn bunsetsu(shards: &Shards<'_, BunsetsuParts>) -> Result<BunsetsuParts, &'static str> {
    let first = shards.first();
    shards
        .0
        .iter()
        .all(|shard| shard.0.algorithm == first.algorithm)
        .then_some(())
        .ok_or(OTHER_FLAGS)?;
    let agreed = |get: fn(&BunsetsuParts) -> &Screen| {
        shards.0.iter().fold(get(first).clone(), |screen, shard| screen.agreeing_with(get(shard.0)))
    };
    Ok(BunsetsuParts {
        sure_gaps: agreed(|parts| &parts.sure_gaps),
        sure_pairs: agreed(|parts| &parts.sure_pairs),
        chunks: shards.mean(|parts| &parts.chunks)?,
        links: shards.mean(|parts| &parts.links)?,
        types: shards.mean(|parts| &parts.types)?,
        arbiter: shards.mean_of_some(|parts| parts.arbiter.as_ref())?,
        cases: shards.mean_of_some(|parts| parts.cases.as_ref())?,
        ..*first
    })
}

fn words(shards: &Shards<'_, WordParts>) -> Result<WordParts, &'static str> {
    let mut merged = WordParts {
        actions: shards.mean(|parts| &parts.actions)?,
        action_labels: shards.mean(|parts| &parts.action_labels)?,
        heads: shards.mean(|parts| &parts.heads)?,
        labels: shards.mean(|parts| &parts.labels)?,
        screen: None,
        ..shards.with_most(|parts| parts.label_set.names())?.clone()
    };
    for (parts, _) in &shards.0 {
        merged.label_set.add_attachments(&parts.label_set);
        merged.inflections.extend(&parts.inflections);
        merged.needs_tags &= parts.needs_tags;
        merged.obeys_guidelines &= parts.obeys_guidelines;
    }
    Ok(merged)
}

fn tagger(shards: &Shards<'_, Tagger>) -> Result<Tagger, &'static str> {
    let (words, history) =
        (shards.mean(|tagger| &tagger.words)?, shards.mean(|tagger| &tagger.history)?);
    let scale = words.scale().max(history.scale());
    Ok(Tagger {
        words: words.rescaled(scale),
        history: history.rescaled(scale),
        screen: None,
        ..shards.with_most(|tagger| &tagger.tags)?.clone()
    })
}

/// Each model counts by the sentences of its last run. The rerankers, the tokenisers and the morphology are the first's.
pub fn average(models: &[Model]) -> Result<Model, &'static str> {
    let sentences = |model: &Model| model.runs.last().map_or(1, |run| run.sentences.max(1)) as f32;
    let total: f32 = models.iter().map(sentences).sum();
    let shards = Shards(models.iter().map(|model| (model, sentences(model) / total)).collect());
    let mut merged = shards.first().clone();
    merged.parser = match &merged.parser {
        None => None,
        Some(Parser::Network(_)) => {
            return Err("the mean of networks is no network; train one on all the shards");
        }
        Some(Parser::Bunsetsu(_)) => {
            let parts = shards.part(|model| {
                if let Some(Parser::Bunsetsu(parts)) = &model.parser { Some(parts) } else { None }
            });
            Some(Parser::Bunsetsu(bunsetsu(&parts.ok_or(OTHER_FLAGS)?)?))
        }
        Some(Parser::Words(_)) => {
            let parts = shards.part(|model| {
                if let Some(Parser::Words(parts)) = &model.parser { Some(parts) } else { None }
            });
            Some(Parser::Words(words(&parts.ok_or(OTHER_FLAGS)?)?))
        }
    };
    merged.tagger = shards.part(|model| model.tagger.as_ref()).as_ref().map(tagger).transpose()?;
    if merged.entities.is_some() {
        let all = shards.part(|model| model.entities.as_ref()).ok_or(OTHER_FLAGS)?;
        let mut own = all.with_most(|entities| &entities.kinds)?.clone();
        all.0.iter().for_each(|shard| own.outside = own.outside.agreeing_with(&shard.0.outside));
        own.weights = all.mean(|entities| &entities.weights)?;
        merged.entities = Some(own);
    }
    if let Some(own) = &mut merged.arguments {
        let all = shards.part(|model| model.arguments.as_ref()).ok_or(OTHER_FLAGS)?;
        own.weights = all.mean(|finder| &finder.weights)?;
    }
    for model in models {
        merged.known_tags.add(&model.known_tags);
        let has_same_parts = [model.parser.is_some(), model.tagger.is_some()]
            == [merged.parser.is_some(), merged.tagger.is_some()];
        (has_same_parts && model.tag_sets.iter().all(|&tag_set| merged.admit(tag_set)))
            .then_some(())
            .ok_or(OTHER_FLAGS)?;
    }
    let mut run = merged.runs.pop().ok_or(OTHER_FLAGS)?;
    run.sentences = total as u64;
    Ok(merged.after(run))
}
