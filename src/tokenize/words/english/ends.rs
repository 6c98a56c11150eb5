//! Settles the ends of sentences that the conventions of printed English leave in no doubt. A treebank of web text
//! has too few of those to teach them.

use super::abbreviations::{Abbreviation, kind_of};
use super::is_listed;
use crate::characters::as_seen;
use crate::sentence::Span;

/// With a capital, these start a sentence far more often than they go on with a name.
const STARTERS: &str = "a about after again all also although an and another any are as at because before being \
    both but by can could despite did do does during each even every few finally for from had has have he her here \
    his how however i if in instead is it its just later let many meanwhile more moreover most much my neither \
    never no nobody none nor not nothing now of on once one only or other others our perhaps please several she \
    since so some someone still such thank thanks that the their then there therefore these they this those though \
    thus to today under unfortunately unless until was we were what when where whether which while who why with \
    without would yes yet you your";
const SPEECH_VERBS: &str = "said says asked asks cried replied answered shouted called whispered exclaimed \
    demanded inquired enquired muttered murmured yelled screamed snapped added repeated gasped roared growled \
    wondered suggested protested echoed insisted begged urged groaned laughed sighed snarled barked queried \
    told thought wrote continued interrupted agreed retorted shrieked stammered pleaded hissed";
/// The most tokens in a footnote's mark, and in a speaker's name.
const FOOTNOTE_TOKENS: usize = 8;
const NAME_TOKENS: usize = 4;

/// The tokens from a sentence's start on. Nothing before it is seen.
pub struct Ahead<'a> {
    pub text: &'a str,
    pub tokens: &'a [Span],
}

fn is_stop(token: &str) -> bool {
    !token.is_empty() && token.chars().all(|c| matches!(c, '.' | '!' | '?' | '…' | '‽'))
}

fn is_capitalised(token: &str) -> bool {
    token.trim_start_matches(['\'', '’']).starts_with(char::is_uppercase)
}

fn is_starter(token: &str) -> bool {
    let word = token.split(['\'', '’']).next().unwrap_or(token);
    let word = if token.ends_with("'t") || token.ends_with("’t") {
        &word[..word.len().max(1) - 1]
    } else {
        word
    };
    is_capitalised(token)
        && (is_listed(STARTERS, word) || matches!(token, "Mr." | "Mrs." | "Ms." | "Dr."))
}

fn is_quote(token: &str) -> bool {
    matches!(token, "\"" | "'" | "“" | "”" | "‘" | "’" | "«" | "»")
}

impl Ahead<'_> {
    /// Empty beyond either end.
    fn token(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| as_seen(token.of(self.text)))
    }

    /// Whether a token touches the one before it.
    fn is_glued(&self, at: usize) -> bool {
        (1..self.tokens.len()).contains(&at) && self.tokens[at - 1].end == self.tokens[at].start
    }

    fn closes(&self, at: usize) -> bool {
        match self.token(at) {
            ")" | "]" | "}" | "”" | "»" => true,
            "\"" | "'" | "’" | "*" | "**" | "_" => {
                self.is_glued(at)
                    && !(self.is_glued(at + 1)
                        && self.token(at + 1).starts_with(char::is_alphanumeric))
            }
            token => {
                let is_raised = |c| matches!(c, '¹' | '²' | '³' | '⁰'..='⁹' | '†' | '‡');
                self.is_glued(at) && (token.chars().all(is_raised) || self.is_plain_footnote(at))
            }
        }
    }

    /// Whether a token is among the digits that follow a word's stop without a space, as in `grew.4,5`.
    fn is_plain_footnote(&self, at: usize) -> bool {
        let is_part = |own: &usize| {
            let is_listed = |c: char| c.is_ascii_digit() || matches!(c, ',' | '-' | '–');
            self.is_glued(*own) && self.token(*own).chars().all(is_listed)
        };
        let parts = (0..=at).rev().take(FOOTNOTE_TOKENS).take_while(is_part).count();
        let (stop, word) = (at.wrapping_sub(parts), self.token(at.wrapping_sub(parts + 1)));
        parts > 0
            && self.token(stop) == "."
            && self.token(stop + 1).starts_with(|c: char| c.is_ascii_digit())
            && self.is_glued(stop)
            && !word.ends_with(|c: char| c.is_ascii_digit())
    }

    /// Where the footnote's mark that opens at a token closes.
    fn footnote_end(&self, at: usize) -> Option<usize> {
        (self.token(at) == "[").then_some(())?;
        let end = (at + 2..at + FOOTNOTE_TOKENS).find(|&end| self.token(end) == "]")?;
        let is_numbered = self.token(at + 1).starts_with(|c: char| c.is_ascii_digit());
        (self.is_glued(at) || is_numbered).then_some(end)
    }

    /// The stop before a gap, if only closing marks and footnotes lie between.
    fn stop_before(&self, gap: usize) -> Option<usize> {
        let mut at = gap - 1;
        for _ in 0..2 * FOOTNOTE_TOKENS {
            if is_stop(self.token(at)) || kind_of(self.token(at)).is_some() {
                return Some(at);
            }
            self.closes(at).then_some(())?;
            let mut starts = (at.saturating_sub(FOOTNOTE_TOKENS)..at).rev();
            at = starts
                .find(|&start| self.footnote_end(start) == Some(at))
                .unwrap_or(at)
                .checked_sub(1)?;
        }
        None
    }

    /// The number of the list's item that starts at a token, as `2.`, `b)` and `(2)` do, and the token after its mark.
    fn item(&self, at: usize) -> Option<(u32, usize)> {
        let at = at + usize::from(matches!(self.token(at), "(" | "*"));
        let token = self.token(at);
        let label = token.strip_suffix('.').unwrap_or(token);
        let has_mark = self.is_glued(at + 1) && matches!(self.token(at + 1), "." | ")");
        (has_mark || label != token).then_some(())?;
        let roman = || {
            "i ii iii iv v vi vii viii ix x"
                .split(' ')
                .position(|own| own.eq_ignore_ascii_case(label))
        };
        let number = match label.as_bytes() {
            [letter @ (b'a'..=b'h' | b'A'..=b'H')] => u32::from(*letter) + 1000,
            [b'0'..=b'9', ..] => {
                label.rsplit('.').next()?.parse().ok().filter(|&number| number < 100)?
            }
            _ => roman()? as u32 + 2000,
        };
        Some((number, at + 1 + usize::from(has_mark)))
    }

    /// Whether the words from a token on say who spoke, as `Mr. Lee asked` does.
    fn names_speaker(&self, at: usize) -> bool {
        let name = (at..at + NAME_TOKENS).take_while(|&at| is_capitalised(self.token(at))).count();
        let (verb, next) = (self.token(at + name), self.token(at + name + 1));
        name > 0 && is_listed(SPEECH_VERBS, verb) && !matches!(next, "nothing" | "that" | ":")
    }

    fn without_stop(&self, gap: usize) -> Option<bool> {
        let (last, next) = (self.token(gap - 1), self.token(gap));
        let is_rule = |token: &str| token.len() > 3 && !token.contains(char::is_alphanumeric);
        if self.is_glued(gap) && !is_rule(last) && !is_rule(next) {
            return Some(false);
        }
        (self.starts_next_item(gap) || next == "•" || self.follows_speaker(gap)).then_some(true)
    }

    /// Whether the sentence so far is a name as transcripts write it, such as `MR. LEE:`.
    fn follows_speaker(&self, gap: usize) -> bool {
        let is_name =
            |at| is_capitalised(self.token(at)) && !self.token(at).contains(char::is_lowercase);
        (2..=NAME_TOKENS + 1).contains(&gap)
            && self.token(gap - 1) == ":"
            && (0..gap - 1).all(is_name)
            && is_capitalised(self.token(gap))
    }

    /// Whether the sentence is an item of a list, and the item after it starts at a token.
    fn starts_next_item(&self, at: usize) -> bool {
        self.item(at).is_some_and(|(number, after)| {
            self.item(0).is_some_and(|(first, _)| first + 1 == number)
                && is_capitalised(self.token(after))
        })
    }

    fn after_stop(&self, stop: usize, gap: usize) -> Option<bool> {
        let is_opener = |&at: &usize| {
            is_quote(self.token(at)) || matches!(self.token(at), "(" | "[" | "_" | "*")
        };
        let first = gap + (gap..gap + 3).take_while(is_opener).count();
        let (mark, word, is_closed) = (self.token(stop), self.token(first), stop + 1 < gap);
        let is_ellipsis =
            mark.starts_with("..") || mark == "…" || self.token(stop.wrapping_sub(1)) == ".";
        let is_address = word.starts_with("http") || word.starts_with("www.");
        let (is_small, is_capital) =
            (word.starts_with(char::is_lowercase) && !is_address, is_capitalised(word));
        match kind_of(mark) {
            _ if self.starts_next_item(gap) => Some(true),
            Some(Abbreviation::Leading) if !is_closed => Some(false),
            Some(_) if !is_capital => (is_small || !is_closed).then_some(false),
            Some(_) if is_starter(word) || is_closed && is_quote(self.token(stop + 1)) => {
                Some(true)
            }
            Some(Abbreviation::BeforeName) if first == gap && !is_closed => Some(false),
            Some(_) if mark == "etc." => Some(true),
            Some(_)
                if self.token(gap) == "(" || mark.starts_with(char::is_lowercase) && !is_closed =>
            {
                Some(false)
            }
            Some(_) => None,
            None if self.is_glued(gap) => None,
            None if is_small && mark == "." && self.token(gap - 1) == ")" => None,
            None if is_ellipsis && !is_closed && (stop < 2 || mark.len() > 4) => None,
            None if is_small => (is_closed || is_ellipsis && mark.len() <= 3).then_some(false),
            None if !is_capital
                || is_ellipsis && (word == "I" || !is_starter(word)) && !is_closed =>
            {
                None
            }
            None if mark != "." && self.token(stop.wrapping_sub(1)) == "(" => Some(false),
            None if mark != "." && is_quote(self.token(gap - 1)) && self.names_speaker(gap) => {
                Some(false)
            }
            None => Some(true),
        }
    }

    /// Whether the sentence ends before a token, if that is plain.
    pub fn ruling(&self, gap: usize) -> Option<bool> {
        let is_letter = |at: u32| self.text.as_bytes()[at as usize].is_ascii_lowercase();
        if is_letter(self.tokens[gap - 1].end - 1)
            && is_letter(self.tokens[gap].start)
            && self.tokens[gap].len() > 2
        {
            return None;
        }
        let next = self.token(gap);
        let is_after_item = |start: usize| {
            self.item(start).is_some_and(|(_, after)| after == gap)
                && (start == 0 || self.token(start - 1) == ":")
        };
        let is_in_footnote = (gap.saturating_sub(2)..=gap)
            .any(|at| self.footnote_end(at).is_some_and(|end| end >= gap));
        if self.closes(gap)
            || is_in_footnote
            || matches!(next, "," | ";" | ":" | "." | "!" | "?")
            || (gap.saturating_sub(3)..gap).any(is_after_item)
        {
            return Some(false);
        }
        match self.stop_before(gap) {
            Some(stop) => self
                .after_stop(stop, gap)
                .or_else(|| self.item(gap).and(self.item(0)).map(|_| true)),
            None => self.without_stop(gap),
        }
    }
}
