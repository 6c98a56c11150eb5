//! The English words that keep a stop, and whether a sentence can end at one.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Abbreviation {
    /// It leads on to something, as `Mr.` and `e.g.` do.
    Leading,
    /// A name may follow it or a new sentence, as after `J.`, `U.S.` and `St.`.
    BeforeName,
    /// It closes a phrase, as `Inc.` and `oz.` do.
    Closing,
    /// These three are also words, and keep their stop only before a number, after one, or with a capital.
    BeforeNumber,
    AfterNumber,
    Capitalised,
}

use Abbreviation::*;

const LISTS: [(Abbreviation, &str); 6] = [
    (
        Leading,
        "mr mrs messrs mme mlle mx drs prof profs capt sgt lt cmdr cdr cpl pvt maj adm brig supt insp msgr \
               e.g i.e p.s p.p.s cf viz vs approx incl excl esp",
    ),
    (
        BeforeName,
        "ms dr st sts ste mt mts gen gov sen sens rep reps col rev revd fr pres atty asst assoc natl intl",
    ),
    (
        Closing,
        "jr sr esq inc corp co ltd bros pty etc al ibid jan feb aug sept sep oct nov dec tue tues thu thur \
               thurs fri ave blvd rd hwy dept univ assn bldg ext vol pp ft oz lb lbs tsp tbsp tbs fl qt doz sq cu \
               yd yds pkg hr hrs yr yrs wk wks govt misc mfg mgmt acct appt attn avg resp spp subsp eds \
               calif fla ariz colo conn mich minn okla tenn wis wyo",
    ),
    (
        BeforeNumber,
        "no nos art sec sect ch chap mar apr jun jul tel fig figs eq eqs eqn ref refs vols op para pt \
                    pts ca ed est apt rm ver tab ex pg min max seq suppl",
    ),
    (AfterNumber, "in min mins sec secs gal pt pts mi mo mos deg cal ed wt mil"),
    (Capitalised, "mon wed sat sun mar apr jun jul fig mass penn ill wash ore"),
];

/// Names that end in a mark.
const EXCLAIMED: [&str; 8] = ["Yahoo", "Jeopardy", "Wham", "Yum", "Joomla", "Kahoot", "E", "Y"];

/// Each word's kinds, as bits.
static KINDS: LazyLock<FxHashMap<&str, u8>> = LazyLock::new(|| {
    let mut kinds = FxHashMap::default();
    for (kind, words) in LISTS {
        words.split(' ').for_each(|word| *kinds.entry(word).or_default() |= 1 << kind as u8);
    }
    kinds
});

fn kinds_of(word: &str) -> impl Fn(Abbreviation) -> bool + use<> {
    let bits = (word.len() <= 6).then(|| KINDS.get(&*word.to_ascii_lowercase())).flatten();
    move |kind| bits.is_some_and(|bits| bits >> kind as u8 & 1 == 1)
}

/// As in `J`, `U.S` and `M.Phil`.
fn is_dotted(word: &str) -> bool {
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    let is_short = |part: &str| {
        part.len() <= 4
            && part.starts_with(char::is_uppercase)
            && part.chars().all(char::is_alphabetic)
    };
    let is_degree = || word.len() <= 7 && !word.ends_with("NET") && word.split('.').any(is_letter);
    word.split('.').all(is_letter) || word.split('.').all(is_short) && is_degree()
}

fn starts_with_month(text: &str) -> bool {
    let month = text.split_once('.').map(|parts| parts.0);
    month.is_some_and(|month| {
        "Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec".split(' ').any(|own| own == month)
    })
}

pub fn is_exclaimed_name(word: &str) -> bool {
    EXCLAIMED.contains(&word)
}

/// Whether the stop after a word is its own. `before` is the token before it, and `after` some text after the stop.
pub fn keeps_stop(word: &str, before: &str, after: &str) -> bool {
    let is = kinds_of(word);
    let goes_on = after.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit());
    let follows_number = before.starts_with(|c: char| c.is_numeric());
    let has_no_vowel = || {
        (3..=5).contains(&word.len())
            && word.starts_with(|c: char| c.is_ascii_alphabetic() && !"aeiouAEIOU".contains(c))
            && word.bytes().skip(1).all(|byte| b"bcdfghjklmnpqrstvwxz".contains(&byte))
    };
    match word {
        "I" => after.len() == 2 && after.ends_with('.') && after.starts_with(char::is_uppercase),
        "Al" | "Jan" if !goes_on => false,
        _ if is(Leading) || is(BeforeName) || is(Closing) || is_dotted(word) => true,
        _ if is(Capitalised)
            && word.starts_with(char::is_uppercase)
            && starts_with_month(after) =>
        {
            true
        }
        _ if after.starts_with(',') => word.len() <= 6 && word.chars().all(char::is_alphabetic),
        _ if is(BeforeNumber) && after.starts_with(|c: char| c.is_ascii_digit()) => true,
        _ => {
            goes_on
                && (is(AfterNumber) && follows_number
                    || is(Capitalised) && word.starts_with(char::is_uppercase)
                    || has_no_vowel())
        }
    }
}

/// The kind of a token that has kept its mark: one of the first three.
pub fn kind_of(token: &str) -> Option<Abbreviation> {
    let word =
        token.strip_suffix(['.', '!']).filter(|word| word.starts_with(char::is_alphabetic))?;
    let is = kinds_of(word);
    Some(match word {
        _ if is(Leading) || word == "v" => Leading,
        "B.C" | "A.D" | "D.C" | "P.M" | "A.M" => Closing,
        _ if is(BeforeName) || token.ends_with('!') => BeforeName,
        _ if is_dotted(word) && word.starts_with(char::is_uppercase) => BeforeName,
        _ => Closing,
    })
}
