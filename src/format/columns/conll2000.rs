//! CoNLL-2000: a word, its POS and perhaps its chunk tag on each line, between spaces.

use crate::format::definition::{Claim, Format, Reader, Reads, Writer};
use crate::format::unparsed;
use crate::sentence::{ColumnToken, Layout, Span, Split, TagSet, is_chunk_tag};

const HELP: &str = "CoNLL-2000: words with their POS and chunk tags";

pub static CONLL2000: Format = Format {
    name: "conll2000",
    reader: Some(Reader {
        claim: Claim::Weak(starts_as_columns),
        ..Reader::new(HELP, Reads::Tokens(&[&LAYOUT]))
    }),
    writer: Some(Writer {
        tags: Some(|out, sentence, _| out.extend_from_slice(sentence.text().as_bytes())),
        copies_lines: |batch| batch.source() == &LAYOUT,
        own_layouts: &[&LAYOUT],
        ..Writer::new(HELP, |out, sentence| unparsed::write_above(out, sentence, "_ _\n"))
    }),
};

static LAYOUT: Layout = Layout {
    shape: "a word, its POS and perhaps a chunk tag such as B-NP or O, between spaces",
    ..Layout::new("conll2000", "CoNLL-2000", TagSet::Columns, Split::Columns(token_fields))
};

fn token_fields(text: &str, line: Span) -> Option<ColumnToken> {
    let (bytes, end, mut at) = (text.as_bytes(), line.end as usize, line.start as usize);
    let [word, pos, chunk, more] = [(); 4].map(|()| {
        let run = |from: usize, is_space| {
            bytes[from..end]
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace() == is_space)
                .count()
        };
        let start = at + run(at, true);
        at = start + run(start, false);
        Span::new(start, at)
    });
    let fits =
        !pos.is_empty() && more.is_empty() && (chunk.is_empty() || is_chunk_tag(chunk.of(text)));
    fits.then_some(ColumnToken { word, pos, chunk })
}

const PENN_TAGS: &str = "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP \
                         SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB -LRB- -RRB- -X-";

/// Whether a file's first line is in columns, rather than a short sentence of plain text.
pub fn starts_as_columns(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    let Some(token) = token_fields(&line, Span::new(0, line.len())) else { return false };
    let (word, pos, chunk) = (token.word.of(&line), token.pos.of(&line), token.chunk.of(&line));
    let is_mark = |text: &str| text.chars().all(|c| c.is_ascii_punctuation());
    chunk.len() > 1 || PENN_TAGS.split(' ').any(|tag| tag == pos) || (is_mark(word) && is_mark(pos))
}
