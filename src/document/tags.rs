//! The few tags and character references of HTML that other kinds of document borrow.

use std::ops::Range;

use super::prose::ProseBuilder;

/// The character that a reference at the start of `bytes` stands for, and the reference's length.
fn reference(bytes: &[u8]) -> Option<(char, usize)> {
    let end = bytes.iter().take(10).position(|&byte| byte == b';')?;
    let c = match str::from_utf8(&bytes[1..end]).ok()? {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => '\u{a0}',
        "lrm" => '\u{200e}',
        "rlm" => '\u{200f}',
        name => {
            let digits = name.strip_prefix('#')?;
            let (digits, radix) =
                digits.strip_prefix(['x', 'X']).map_or((digits, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|c| !c.is_control())?
        }
    };
    Some((c, end + 1))
}

/// Keeps some bytes of the source, with a character for each reference.
pub fn keep_unescaped(builder: &mut ProseBuilder<'_>, range: Range<usize>) {
    let (source, mut kept) = (&builder.source[..range.end], range.start);
    for at in memchr::memchr_iter(b'&', &source[range.start..]).map(|at| range.start + at) {
        if let Some((c, length)) = reference(&source[at..]) {
            builder.keep(kept..at);
            builder.replace(at..at + length, c.encode_utf8(&mut [0; 4]).as_bytes());
            kept = at + length;
        }
    }
    builder.keep(kept..range.end);
}

/// Follows tags from one piece of a source to the next.
#[derive(Default)]
pub struct Tags {
    /// What ends the comment or the element whose content is being left out.
    awaited: Option<&'static str>,
}

/// Elements that hold no prose, each with its end.
const HIDDEN: [(&str, &str); 7] = [
    ("<!--", "-->"),
    ("<script", "</script>"),
    ("<style", "</style>"),
    ("<pre", "</pre>"),
    ("<svg", "</svg>"),
    ("<rt", "</r"),
    ("<rp", "</r"),
];
const INLINE: &str =
    "a abbr b c code del em font i ins kbd lang mark rb ruby s small span strong sub sup u v";
const LONGEST_TAG: usize = 2000;

fn starts_with(bytes: &[u8], prefix: &str) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// The name and the length of the tag at the start of `bytes`. WebVTT also has times as tags.
fn tag(bytes: &[u8]) -> Option<(&[u8], usize)> {
    let inside = bytes[1..].strip_prefix(b"/").unwrap_or(&bytes[1..]);
    let name = &inside[..inside.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()];
    let is_tag = name.first()?.is_ascii_alphabetic() || inside.get(name.len()) == Some(&b':');
    let end = memchr::memchr2(b'>', b'<', &bytes[1..bytes.len().min(LONGEST_TAG)])? + 1;
    (is_tag && bytes[end] == b'>').then_some((name, end + 1))
}

impl Tags {
    pub fn is_hiding(&self) -> bool {
        self.awaited.is_some()
    }

    /// Keeps the text among some bytes. `end_paragraph` is called at each tag that stands between paragraphs.
    pub fn keep_text(
        &mut self,
        builder: &mut ProseBuilder<'_>,
        range: Range<usize>,
        mut end_paragraph: impl FnMut(&mut ProseBuilder<'_>),
    ) {
        let (source, mut at) = (&builder.source[..range.end], range.start);
        while at < range.end {
            let rest = &source[at..];
            if let Some(awaited) = self.awaited {
                at += 1;
                if starts_with(rest, awaited) {
                    self.awaited = None;
                    at += memchr::memchr(b'>', rest).unwrap_or(0);
                }
            } else if let Some(hidden) = HIDDEN.iter().find(|(start, _)| {
                starts_with(rest, start)
                    && (*start == "<!--"
                        || !rest.get(start.len()).is_some_and(u8::is_ascii_alphabetic))
            }) {
                (self.awaited, at) = (Some(hidden.1), at + hidden.0.len());
            } else if let Some((name, length)) = rest.starts_with(b"<").then(|| tag(rest)).flatten()
            {
                if !name[0].is_ascii_digit()
                    && !INLINE.split(' ').any(|inline| name.eq_ignore_ascii_case(inline.as_bytes()))
                {
                    end_paragraph(builder);
                }
                at += length;
            } else if matches!(rest[0], b'\n' | b'\r') {
                builder.join_line();
                at += 1 + rest[1..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            } else {
                let length = memchr::memchr3(b'<', b'\n', b'\r', &rest[1..])
                    .map_or(rest.len(), |end| end + 1);
                keep_unescaped(builder, at..at + length);
                at += length;
            }
        }
    }
}
