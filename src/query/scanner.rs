//! The words and signs of a request, and the mistakes in it.

use regex::RegexBuilder;
use unicode_width::UnicodeWidthStr;

use super::request::Value;

/// Keeps a regular expression's work for each character small.
const MOST_PATTERN_BYTES: usize = 1 << 20;

const BARE_OPERATOR: &str = "in re\"…\", Grew takes `(`, `|` and `{` for plain characters, but here they are operators; \
    write /…/ for a pattern with operators, and `[(]` for the character";

/// What is wrong, and at which byte.
pub struct Mistake {
    pub at: usize,
    pub hint: String,
}

pub type Result<T> = std::result::Result<T, Mistake>;

impl Mistake {
    /// The hint, and under it the line with a caret.
    pub fn shown_in(&self, text: &str) -> String {
        const CONTEXT: usize = 60;
        let start = text[..self.at].rfind('\n').map_or(0, |newline| newline + 1);
        let before = &text[text[..self.at]
            .char_indices()
            .rev()
            .nth(CONTEXT)
            .map_or(start, |(at, _)| at.max(start))..self.at];
        let after =
            String::from_iter(text[self.at..].chars().take_while(|&c| c != '\n').take(CONTEXT));
        let [before, after] = [before, &after].map(|part| part.replace(char::is_control, " "));
        let line = if text.trim().contains('\n') {
            format!("line {}: ", 1 + text[..start].matches('\n').count())
        } else {
            String::new()
        };
        format!("{line}{}\n  {before}{after}\n  {}^", self.hint, " ".repeat(before.width()))
    }
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    pub warning: Option<&'static str>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, warning: None }
    }

    /// What is left, from the next sign on. A comment runs from `%` to the end of its line.
    pub fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..]
                .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('%') {
                return rest;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    /// Where the next sign is.
    pub fn next_at(&mut self) -> usize {
        self.rest();
        self.at
    }

    /// Whether the next sign is the first on its line.
    pub fn starts_line(&mut self) -> bool {
        let at = self.next_at();
        self.text[..at].trim_end_matches(|c: char| c != '\n' && c.is_whitespace()).ends_with('\n')
    }

    pub fn mistake<T>(&mut self, hint: impl Into<String>) -> Result<T> {
        let is_wide =
            self.rest().starts_with(|c| matches!(c, '！'..='～' | '“' | '”' | '「' | '→'));
        let hint = hint.into() + if is_wide { "; write its signs in ASCII" } else { "" };
        Err(Mistake { at: self.at, hint })
    }

    pub fn take(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.take(sign) { Ok(()) } else { self.mistake(format!("`{sign}` is due here")) }
    }

    fn run(&mut self, belongs: impl Fn(char, &str) -> bool) -> Option<&'a str> {
        let rest = self.rest();
        let length = rest
            .char_indices()
            .find(|&(at, c)| !belongs(c, &rest[at..]))
            .map_or(rest.len(), |(at, _)| at);
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    pub fn name(&mut self) -> Option<&'a str> {
        self.run(|c, _| c.is_alphanumeric() || c == '_')
    }

    /// The name of a field of a document, which may have dots and hyphens, or be in quotes.
    pub fn field(&mut self) -> Result<String> {
        if self.take("\"") {
            return self.quoted('"', false);
        }
        let name = self.run(|c, _| c.is_alphanumeric() || "_.-".contains(c));
        name.map_or_else(
            || self.mistake("the name of a field is due here, such as `id`"),
            |name| Ok(name.into()),
        )
    }

    pub fn number(&mut self) -> Result<i64> {
        let mut ahead = *self;
        match ahead
            .run(|c, _| c.is_ascii_digit() || c == '-')
            .and_then(|digits| digits.parse().ok())
        {
            Some(number) => {
                *self = ahead;
                Ok(number)
            }
            None => self.mistake("a whole number is due here"),
        }
    }

    /// Reads up to a closing sign. A pattern keeps its backslashes.
    fn quoted(&mut self, closing: char, is_pattern: bool) -> Result<String> {
        let (mut text, mut chars) = (String::new(), self.text[self.at..].chars());
        let is_grews = is_pattern && closing == '"';
        while let Some(c) = chars.next().filter(|&c| c != '\n') {
            // Grew takes two backslashes for one before it reads the pattern.
            let after = chars.as_str().strip_prefix('\\').filter(|_| is_grews && c == '\\');
            if let Some(rest) = after.filter(|own| own.starts_with(|c| ".*+?[]^$(|)".contains(c))) {
                chars = rest.chars();
            } else if is_grews && "(|{".contains(c) && !text.ends_with('[') {
                self.warning = Some(BARE_OPERATOR);
            }
            match (c, (c == '\\').then(|| chars.next()).flatten()) {
                (_, None) if c == closing => {
                    self.at = self.text.len() - chars.as_str().len();
                    return Ok(text);
                }
                // Grew's own `re"…"` has a backslash before these operators.
                (_, Some(next))
                    if !is_pattern || next == closing || (is_grews && "(|)".contains(next)) =>
                {
                    text.push(next)
                }
                (_, next) => text.extend([c].into_iter().chain(next)),
            }
        }
        Err(Mistake { at: self.at - 1, hint: format!("this `{closing}` is never closed") })
    }

    fn pattern(&mut self, closing: char) -> Result<Value> {
        let (at, source) = (self.at, self.quoted(closing, true)?);
        let ignores_case = closing == '/' && self.text[self.at..].starts_with('i');
        self.at += usize::from(ignores_case);
        let build = |source: &str| {
            RegexBuilder::new(source)
                .case_insensitive(ignores_case)
                .size_limit(MOST_PATTERN_BYTES)
                .build()
        };
        // By itself first, since `a)(b` would pass within the brackets.
        build(&source).and_then(|_| build(&format!("^(?:{source})$"))).map(Value::Pattern).map_err(
            |error| {
                let cause = error
                    .to_string()
                    .lines()
                    .last()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
                    .to_owned();
                Mistake { at, hint: format!("this pattern is wrong: {cause}") }
            },
        )
    }

    pub fn value(&mut self) -> Result<Value> {
        if self.take("re\"") {
            self.pattern('"')
        } else if self.take("/") {
            self.pattern('/')
        } else if self.take("\"") {
            self.quoted('"', false).map(Value::Text)
        } else {
            let bare = self.run(|c, rest| {
                c.is_alphanumeric() || "_:@'・".contains(c) || (c == '-' && !rest.starts_with("->"))
            });
            bare.map_or_else(
                || self.mistake("a value is due here; put it in double quotes if it has signs"),
                |text| Ok(Value::Text(text.into())),
            )
        }
    }
}
