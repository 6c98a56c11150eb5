//! Opens a file as people save it: compressed or not, in UTF-8, UTF-16, EUC-JP or Shift_JIS.
//! Nothing here waits for more than the line in hand, so a stage can still answer line by line.

use std::io::{self, BufReader, Cursor, Read};

use encoding_rs::{
    Decoder, DecoderResult, EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
};

use super::compression::{Compression, MAGIC_BYTES, Members};
use super::{containers, declared};

pub type Reader<'a> = Box<dyn Read + 'a>;

const PIECE: usize = 64 << 10;
/// Stands for bytes that the encoding does not have. It is not UTF-8, so the line is reported.
const MALFORMED: u8 = 0xff;
/// How streams and models begin.
const BINARY: &[u8] = b"\x89k";

/// How Common Crawl's records begin. They count their bytes, which are UTF-8.
pub const WARC: &[u8] = b"WARC/1.";

pub fn encoding_named(name: &str) -> Result<&'static Encoding, &'static str> {
    let name = name.to_ascii_lowercase();
    let label = match name.replace(['-', '_'], "").as_str() {
        "cp932" => "shift_jis",
        "eucjp" => "euc-jp",
        _ => &name,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("no encoding has that name")
}

/// Appends what one read gives. `false` at the end of the input.
fn read_more(reader: &mut Reader<'_>, bytes: &mut Vec<u8>) -> io::Result<bool> {
    let length = bytes.len();
    bytes.resize(length + PIECE, 0);
    let outcome = reader.read(&mut bytes[length..]);
    bytes.truncate(length + *outcome.as_ref().unwrap_or(&0));
    outcome.map(|count| count > 0)
}

/// The input's first bytes: enough to tell its kind, unless fewer are a whole line or all that there is.
fn start_of(reader: &mut Reader<'_>) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    while start.len() < MAGIC_BYTES && !start.contains(&b'\n') && read_more(reader, &mut start)? {}
    Ok(start)
}

/// Gives UTF-8 text, or the bytes of a stream. Without `encoding`, that is detected.
pub fn decoded<'a>(
    mut reader: Reader<'a>,
    name: &str,
    encoding: Option<&'static Encoding>,
) -> io::Result<Reader<'a>> {
    let mut start = start_of(&mut reader)?;
    // A server may compress a file that is compressed already.
    for _ in 0..2 {
        let Some(compression) = Compression::of(&start) else { break };
        let compressed = BufReader::with_capacity(PIECE, Cursor::new(start).chain(reader));
        reader = Box::new(Members::new(compression, compressed)?);
        start = start_of(&mut reader)?;
    }
    let is_page = declared::may_be_page(&start, name);
    if is_page || start.starts_with(containers::ZIP) {
        while start.len() < PIECE && read_more(&mut reader, &mut start)? {}
    }
    let declared = is_page.then(|| declared::encoding(&start)).flatten();
    if let Some(advice) = containers::advice(&start, name) {
        return Err(io::Error::new(io::ErrorKind::InvalidData, advice));
    }
    let encoding = match start[..] {
        _ if start.starts_with(BINARY) || start.starts_with(containers::ZIP) => Some(UTF_8),
        _ if encoding.is_some() => encoding,
        _ if start.starts_with(WARC) => Some(UTF_8),
        // Its bytes are all ASCII, so nothing else would show it.
        _ if declared == Some(ISO_2022_JP) && start.contains(&0x1b) => declared,
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ => unmarked_utf16(&start),
    };
    let state = encoding.map_or(State::Undecided, State::reading);
    Ok(Box::new(Transcoder { reader, state, declared, input: start, output: Cursor::default() }))
}

/// UTF-16 without a byte-order mark shows in the zero beside each newline.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let units = start.as_chunks::<2>().0;
    let count = |newline: &[u8; 2]| units.iter().filter(|&unit| unit == newline).count();
    let most_newlines = memchr::memchr_iter(b'\n', start).count() / 2;
    [(UTF_16LE, b"\n\0"), (UTF_16BE, b"\0\n")]
        .into_iter()
        .find(|(_, newline)| count(newline) > most_newlines)
        .map(|found| found.0)
}

/// The encoding of whole lines, of which the first is not ASCII. A Japanese one must make Japanese
/// of them, since Latin-1 is often valid Shift_JIS too. A page that was saved again as UTF-8 still declares
/// its old encoding.
fn detect(lines: &[u8], declared: Option<&'static Encoding>) -> &'static Encoding {
    let japanese_in = |encoding: &'static Encoding| {
        let (mut score, text) = (0, encoding.decode_without_bom_handling(lines).0);
        for c in text.chars() {
            score += i64::from(matches!(c, 'ぁ'..='ヶ' | '詞' | '。' | '、'))
                - 4 * i64::from(c == char::REPLACEMENT_CHARACTER);
        }
        score
    };
    if simdutf8::basic::from_utf8(lines).is_ok() {
        return UTF_8;
    } else if let Some(declared) = declared.filter(|own| ![UTF_8, ISO_2022_JP].contains(own)) {
        return declared;
    }
    let scored = [UTF_8, EUC_JP, SHIFT_JIS].map(|encoding| (japanese_in(encoding), encoding));
    scored
        .into_iter()
        .filter(|(score, _)| *score > 0)
        .max_by_key(|(score, _)| *score)
        .map_or(UTF_8, |best| best.1)
}

enum State {
    /// Everything so far was ASCII.
    Undecided,
    Unchanged,
    Decoding(Decoder),
    Ended,
}

impl State {
    fn reading(encoding: &'static Encoding) -> Self {
        if encoding == UTF_8 {
            Self::Unchanged
        } else {
            Self::Decoding(encoding.new_decoder_with_bom_removal())
        }
    }
}

struct Transcoder<'a> {
    reader: Reader<'a>,
    state: State,
    /// That which a page names.
    declared: Option<&'static Encoding>,
    input: Vec<u8>,
    output: Cursor<Vec<u8>>,
}

impl Transcoder<'_> {
    /// Turns the input in hand, or else one more read, into output.
    fn refill(&mut self) -> io::Result<()> {
        let Self { reader, state, declared, input, .. } = self;
        let is_last = input.is_empty() && !read_more(reader, input)?;
        if let (State::Undecided, Some(first)) =
            (&state, input.iter().position(|byte| !byte.is_ascii()))
        {
            // A few kanji in EUC-JP can be valid UTF-8, so a read that stopped only for room is followed up.
            if input.len() >= PIECE && input.len() - first < 1000 {
                read_more(reader, input)?;
            }
            while !input[first..].contains(&b'\n')
                && input.len() < 16 * PIECE
                && read_more(reader, input)?
            {}
            let end = memchr::memrchr(b'\n', &input[first..]).map(|last| first + last);
            // A very long line was read only in part, and perhaps up to the middle of a character.
            let is_cut_utf8 = end.is_none()
                && input.len() >= 16 * PIECE
                && str::from_utf8(input).is_err_and(|error| error.error_len().is_none());
            let lines = &input[first..end.unwrap_or(input.len())];
            *state = State::reading(if is_cut_utf8 { UTF_8 } else { detect(lines, *declared) });
        }
        let input = std::mem::take(input);
        let output = if let State::Decoding(decoder) = state {
            decode(decoder, &input, is_last)
        } else {
            input
        };
        self.output = Cursor::new(output);
        if is_last {
            self.state = State::Ended;
        }
        Ok(())
    }
}

fn decode(decoder: &mut Decoder, mut input: &[u8], is_last: bool) -> Vec<u8> {
    let (mut output, mut piece) = (Vec::new(), [0; 4096]);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(input, &mut piece, is_last);
        output.extend_from_slice(&piece[..written]);
        input = &input[read..];
        match result {
            DecoderResult::InputEmpty => return output,
            DecoderResult::Malformed(..) => output.push(MALFORMED),
            DecoderResult::OutputFull => {}
        }
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            match (self.output.read(bytes)?, &self.state) {
                (0, State::Unchanged) if self.input.is_empty() => return self.reader.read(bytes),
                (count @ 1.., _) | (count, State::Ended) => return Ok(count),
                _ => self.refill()?,
            }
        }
    }
}
