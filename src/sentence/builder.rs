//! The one way in which readers and tokenisers add sentences and tokens to a batch.

use super::batch::{Batch, Extent, Kind, MOST_TOKENS, Sentence};
use super::position::moved_jumps;
use super::span::Span;
use super::token::{Morpheme, Token};

pub struct Builder<'a, K: Kind> {
    pub batch: &'a mut Batch<K>,
    first_token: usize,
}

impl<'a, K: Kind> Builder<'a, K> {
    /// Goes on after the batch's last sentence. The batch needs its tokens.
    pub fn new(batch: &'a mut Batch<K>) -> Self {
        Self { first_token: batch.token_count(), batch }
    }

    /// How many tokens the sentence has so far.
    #[inline]
    pub fn token_count(&self) -> usize {
        self.batch.spans.len() - self.first_token
    }

    /// Adds running text, and gives where it starts in the batch's.
    pub fn add_text(&mut self, text: &str) -> usize {
        self.batch.text.push_str(text);
        self.batch.text.len() - text.len()
    }

    /// Keeps a field for tokens that have no lines.
    #[inline]
    pub fn add_value(&mut self, value: &str) -> Span {
        let start = self.batch.strings.len();
        self.batch.strings.push_str(value);
        Span::new(start, self.batch.strings.len())
    }

    /// Adds a token that stands at `span` in the batch's text, after the one before.
    #[inline(always)]
    pub fn add_token(&mut self, span: Span, token: K::Token) -> Result<(), String> {
        if self.token_count() == MOST_TOKENS {
            return Err(format!(
                "this sentence has more than {MOST_TOKENS} tokens; give one sentence a line"
            ));
        }
        self.batch.spans.push(span);
        self.batch.tokens.push(token);
        Ok(())
    }

    /// Ends at `text_end` a sentence that began `offset` characters into `line`.
    pub fn end_sentence(&mut self, line: u64, offset: u64, text_end: usize) {
        self.first_token = self.batch.spans.len();
        let (text_end, tokens_end) = (text_end as u32, self.first_token as u32);
        self.batch.extents.push(Extent { line, offset, text_end, tokens_end });
        self.batch.analysis.end_sentence();
    }
}

impl<K: Kind<Token = Morpheme>> Builder<'_, K> {
    /// A morpheme that has only its tag, which is four fields between commas.
    pub fn add_tag(&mut self, tag: &str) -> Morpheme {
        let (whole, mut fields) =
            (self.add_value(tag), tag.as_bytes().splitn(4, |&byte| byte == b','));
        let mut start = whole.start;
        let [pos, subpos, conjugation_type, conjugation_form] = [(); 4].map(|()| {
            let span = Span { start, end: start + fields.next().map_or(0, <[u8]>::len) as u32 };
            start = whole.end.min(span.end + 1);
            span
        });
        Morpheme { pos, subpos, conjugation_type, conjugation_form, ..Morpheme::default() }
    }

    /// Gives such a morpheme its other fields.
    pub fn with_words(
        &mut self,
        tagged: Morpheme,
        [surface, lemma, reading]: [&str; 3],
    ) -> Morpheme {
        let surface_span = self.add_value(surface);
        let mut add = |field| if field == surface { surface_span } else { self.add_value(field) };
        Morpheme { surface: surface_span, lemma: add(lemma), reading: add(reading), ..tagged }
    }
}

/// Moves the fields of tokens to another string. Those that lay together, or were shared with the token
/// before, still are.
fn copy_values<T: Token>(tokens: &mut [T], old: &str, new: &mut String) {
    let mut before = (T::default(), T::default());
    new.reserve(64 * tokens.len());
    for token in tokens {
        let (original, tags, start) = (*token, token.tags(), new.len() as u32);
        new.push_str(tags.of(old));
        let last = before.0.spans_mut().last().copied().zip(before.1.spans_mut().last().copied());
        let (surface, at) = (original.surface(), new.len());
        new.push_str(surface.of(old));
        for span in token.spans_mut() {
            *span = match last {
                _ if tags.start <= span.start && span.end <= tags.end => Span {
                    start: start + span.start - tags.start,
                    end: start + span.end - tags.start,
                },
                _ if *span == surface => Span::new(at, at + surface.len()),
                Some((shared, moved)) if shared == *span => moved,
                _ => {
                    new.push_str(span.of(old));
                    Span::new(new.len() - span.len(), new.len())
                }
            };
        }
        before = (original, *token);
    }
}

impl<K: Kind> Batch<K> {
    /// Becomes a copy of one sentence of another batch, without its analysis.
    pub fn copy_tokens(&mut self, sentence: &Sentence<'_, K>) {
        let (whole, start) = (sentence.batch, sentence.span().start);
        self.reset(&whole.origin, whole.layout);
        (self.tag_set, self.is_foreign) = (whole.tag_set, whole.is_foreign);
        self.documents.extend(sentence.in_document().cloned());
        self.jumps.extend(moved_jumps(&whole.jumps, sentence.span().range(), 0));
        self.id_prefix.clone_from(&whole.id_prefix);
        let moved = |span: Span| Span {
            start: span.start.saturating_sub(start),
            end: span.end.saturating_sub(start),
        };
        self.text.push_str(sentence.text());
        self.spans.extend(sentence.spans().iter().copied().map(moved));
        self.tokens.extend_from_slice(whole.tokens.get(sentence.token_range()).unwrap_or_default());
        if whole.layout.has_lines() {
            self.tokens.iter_mut().flat_map(Token::spans_mut).for_each(|span| *span = moved(*span));
        } else {
            copy_values(&mut self.tokens, &whole.strings, &mut self.strings);
        }
        Builder::new(self).end_sentence(sentence.line(), sentence.offset(), sentence.span().len());
    }
}

impl<K: Kind> Sentence<'_, K> {
    /// A batch of it alone, with its analysis.
    pub fn to_batch(self) -> Batch<K> {
        let Batch { origin, layout, stage, model, .. } = self.batch;
        let mut alone = Batch::new(origin, layout);
        alone.copy_tokens(&self);
        alone.entities = self.entities().map(Iterator::collect);
        if let Some(own) = self.arguments() {
            alone.arguments.insert(Default::default()).push(0, own);
        }
        Batch { stage: *stage, model: *model, analysis: K::of_sentence(&self), ..alone }
    }
}
