//! Holds the analyses of an n-best list against the gold that it came with.

use crate::format::given_word_links;
use crate::sentence::{Head, Link, Sentence, Source, Task, chunks};

/// How many mistakes each analysis of a sentence has. `None` if it came with no gold to tell.
pub fn mistakes(task: Task, sentence: &Sentence<'_>) -> Option<Vec<f32>> {
    let halves = |a: bool, b: bool| (f32::from(a) + f32::from(b)) / 2.0;
    let gold_tags = || {
        let numbers = sentence.batch.lists.gold_tags.get(sentence.token_range())?;
        let tags: Vec<_> = numbers.iter().map(|&tag| sentence.label(Link::tag(tag))).collect();
        tags.iter().all(|tag| !matches!(*tag, "" | "_\t_")).then_some(tags)
    };
    type Count<'a> = Box<dyn Fn(&[Link]) -> f32 + 'a>;
    let count: Count = match task {
        Task::Pos => {
            let gold = gold_tags()?;
            let differ = |(&link, gold): (&Link, &&str)| {
                let (found, gold) = (sentence.label(link).split_once('\t'), gold.split_once('\t'));
                found
                    .zip(gold)
                    .map_or(1.0, |(found, gold)| halves(found.0 != gold.0, found.1 != gold.1))
            };
            Box::new(move |links| links.iter().zip(&gold).map(differ).sum())
        }
        Task::Chunk => {
            let gold = chunks(gold_tags()?);
            Box::new(move |links| {
                let found = chunks(links.iter().map(|&link| sentence.label(link)));
                let right = found.iter().filter(|chunk| gold.contains(chunk)).count();
                (found.len() + gold.len() - 2 * right) as f32 / 2.0
            })
        }
        Task::Parse if sentence.batch.source == Source::Conll => {
            let gold = Some(given_word_links(sentence))
                .filter(|gold| gold.iter().all(|link| link.head != Head::Unknown))?;
            Box::new(move |links| {
                let wrong = links.iter().zip(&gold).map(|(&link, gold)| {
                    let is_misplaced = link.head() != gold.word();
                    halves(is_misplaced, is_misplaced || sentence.label(link) != gold.label)
                });
                wrong.sum()
            })
        }
        Task::Parse => {
            let gold = sentence.gold_links();
            let has_heads = gold.iter().rev().skip(1).all(|link| link.head().is_some());
            (sentence.has_gold_units() && has_heads).then_some(())?;
            Box::new(move |links| {
                links.iter().zip(gold).filter(|(link, gold)| link.head() != gold.head()).count()
                    as f32
            })
        }
    };
    Some(sentence.analyses().map(|analysis| count(analysis.links)).collect())
}
