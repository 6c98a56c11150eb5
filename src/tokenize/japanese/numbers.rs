//! Reads a number aloud with its counter, since each changes the sound of the other.

use crate::characters::{is_hiragana, is_kanji};

const DIGITS: [&str; 10] =
    ["ぜろ", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう"];
const LARGE_UNITS: [(char, u64, &str); 3] =
    [('兆', 1_000_000_000_000, "ちょう"), ('億', 100_000_000, "おく"), ('万', 10_000, "まん")];
/// The native numbers from one, as they stand before つ and before the か of days.
const THINGS: [&str; 9] =
    ["ひと", "ふた", "みっ", "よっ", "いつ", "むっ", "なな", "やっ", "ここの"];
const DAYS: [&str; 10] =
    ["つい", "ふつ", "みっ", "よっ", "いつ", "むい", "なの", "よう", "ここの", "とお"];
/// Counters whose first sound changes: as they are, after っ, and after the ん of 三, 千, 万 and 何.
const CHANGING: [(&str, [&str; 3]); 14] = [
    ("本", ["ほん", "ぽん", "ぼん"]),
    ("匹", ["ひき", "ぴき", "びき"]),
    ("杯", ["はい", "ぱい", "ばい"]),
    ("分", ["ふん", "ぷん", "ぷん"]),
    ("分間", ["ふんかん", "ぷんかん", "ぷんかん"]),
    ("歩", ["ほ", "ぽ", "ぽ"]),
    ("泊", ["はく", "ぱく", "ぱく"]),
    ("発", ["はつ", "ぱつ", "ぱつ"]),
    ("敗", ["はい", "ぱい", "ぱい"]),
    ("編", ["へん", "ぺん", "ぺん"]),
    ("票", ["ひょう", "ぴょう", "びょう"]),
    ("品", ["ひん", "ぴん", "ぴん"]),
    ("軒", ["けん", "けん", "げん"]),
    ("話", ["わ", "わ", "わ"]),
];
/// Counters that take ひと and ふた.
const NATIVE: [&str; 14] =
    ["組", "桁", "通り", "切れ", "皿", "袋", "箱", "口", "粒", "部屋", "晩", "坪", "株", "駅"];

fn digit(letter: char) -> Option<u64> {
    let numeral = || "〇一二三四五六七八九".chars().position(|numeral| numeral == letter);
    letter.to_digit(10).map(u64::from).or_else(|| Some(numeral()? as u64))
}

/// The value of digits, numerals or both, such as `1,980`, `三百` and `3万5千`.
fn value(letters: &[char]) -> Option<u64> {
    let (mut total, mut group, mut digits) = (0u64, 0u64, None::<u64>);
    // Units must fall from left to right, or it is several numbers.
    let (mut last_small, mut last_large) = (u64::MAX, u64::MAX);
    for (index, &letter) in letters.iter().enumerate() {
        if let Some(next) = digit(letter) {
            // A code such as 007 is no amount.
            if digits == Some(0) {
                return None;
            }
            digits = Some(digits.unwrap_or(0).checked_mul(10)?.checked_add(next)?);
        } else if let Some(power) = ['十', '百', '千'].iter().position(|&unit| unit == letter) {
            let (unit, times) = (10u64.pow(power as u32 + 1), digits.take().unwrap_or(1));
            if times > 9 || unit >= last_small {
                return None;
            }
            (group, last_small) = (group + times * unit, unit);
        } else if let Some(&(_, unit, _)) = LARGE_UNITS.iter().find(|unit| unit.0 == letter) {
            let times = group.checked_add(digits.take().unwrap_or(0))?;
            if !(1..10_000).contains(&times) || unit >= last_large {
                return None;
            }
            (total, group, last_small, last_large) = (total + times * unit, 0, u64::MAX, unit);
        } else {
            let thousands = letters[index + 1..].iter().take_while(|c| c.is_ascii_digit());
            if letter != ',' || thousands.count() != 3 {
                return None;
            }
        }
    }
    let ones = digits.unwrap_or(0);
    (ones < last_small.min(last_large).min(10u64.pow(16))).then(|| total + group + ones)
}

fn replace_end(said: &mut String, ends: &[(&str, &str)]) -> bool {
    let found = ends.iter().find(|(end, _)| said.ends_with(end));
    found.inspect(|(end, new)| said.replace_range(said.len() - end.len().., new)).is_some()
}

/// Cuts the last syllable short, as before a hard consonant. Tells whether it could.
fn clip(said: &mut String, next: &str) -> bool {
    const ENDS: [(&str, &str); 5] = [
        ("じゅう", "じゅっ"),
        ("いち", "いっ"),
        ("はち", "はっ"),
        ("ろく", "ろっ"),
        ("ゃく", "ゃっ"),
    ];
    let starts_with_any = |kana: &str| next.starts_with(|first| kana.contains(first));
    if starts_with_any("かきくけこぱぴぷぺぽ") {
        replace_end(said, &ENDS)
    } else {
        starts_with_any("さしすせそたちつてと") && replace_end(said, &ENDS[..3])
    }
}

/// Says a value from 1 to 9999.
fn say_group(value: u64, said: &mut String) {
    for (unit, name) in [(1000, "せん"), (100, "ひゃく"), (10, "じゅう")] {
        match (value / unit % 10, unit) {
            (0, _) => {}
            (1, _) => said.push_str(name),
            (3, 1000) => said.push_str("さんぜん"),
            (8, 1000) => said.push_str("はっせん"),
            (3, 100) => said.push_str("さんびゃく"),
            (6, 100) => said.push_str("ろっぴゃく"),
            (8, 100) => said.push_str("はっぴゃく"),
            (times, _) => said.extend([DIGITS[times as usize], name]),
        }
    }
    if let ones @ 1.. = value % 10 {
        said.push_str(DIGITS[ones as usize]);
    }
}

fn say(value: u64, said: &mut String) {
    for (_, unit, name) in LARGE_UNITS {
        if let times @ 1.. = value / unit % 10_000 {
            said.push_str(if times == 1000 { "いっ" } else { "" });
            say_group(times, said);
            clip(said, name);
            said.push_str(name);
        }
    }
    say_group(value % 10_000, said);
    if value == 0 {
        said.push_str(DIGITS[0]);
    }
}

/// A number as it is read, in hiragana.
#[derive(Default)]
pub struct Number {
    pub said: String,
    /// A fraction and 何 have none.
    value: Option<u64>,
}

impl Number {
    /// Reads folded letters. Tells whether they are one number.
    pub fn read(&mut self, letters: &[char]) -> bool {
        self.said.clear();
        self.value = None;
        match letters {
            ['何'] => self.said.push_str("なん"),
            // 二三 is "two or three" more often than 23.
            &[first, second]
                if !first.is_ascii()
                    && digit(first).is_some_and(|first| digit(second) == Some(first + 1)) =>
            {
                return false;
            }
            _ => {
                let point = letters.iter().position(|&letter| letter == '.');
                let (whole, fraction) = letters.split_at(point.unwrap_or(letters.len()));
                let Some(value) = value(whole).filter(|_| !whole.is_empty()) else { return false };
                say(value, &mut self.said);
                match fraction {
                    [] => self.value = Some(value),
                    [_, digits @ ..] => return self.add_fraction(digits),
                }
            }
        }
        true
    }

    fn add_fraction(&mut self, digits: &[char]) -> bool {
        replace_end(&mut self.said, &[("ぜろ", "れい")]);
        clip(&mut self.said, "てん");
        self.said.push_str("てん");
        !digits.is_empty()
            && digits.iter().all(|&letter| {
                digit(letter).inspect(|&digit| self.said.push_str(DIGITS[digit as usize])).is_some()
            })
    }

    fn say_instead(&mut self, said: &str) {
        said.clone_into(&mut self.said);
    }

    /// Fits the number to the counter after it, whose `reading` it may change too.
    pub fn count(&mut self, counter: &str, reading: &mut String, follows_month: bool) {
        const OLDER: [(&str, &str); 3] = [("よん", "よ"), ("なな", "しち"), ("きゅう", "く")];
        let mut read_as = |new: &str| new.clone_into(reading);
        match (counter, self.value.map(|value| value as usize)) {
            ("つ", Some(value @ 1..=9)) => self.say_instead(THINGS[value - 1]),
            ("人", Some(value @ 1..=2)) => {
                self.say_instead(THINGS[value - 1]);
                read_as("り");
            }
            ("日", Some(1)) if follows_month => {
                self.say_instead(DAYS[0]);
                read_as("たち");
            }
            ("日" | "日間", Some(value @ (2..=10 | 14 | 20 | 24))) => {
                match value {
                    ..=10 => self.say_instead(DAYS[value - 1]),
                    _ => _ = replace_end(&mut self.said, &[("よん", "よっ"), ("にじゅう", "はつ")]),
                }
                read_as(if counter == "日" { "か" } else { "かかん" });
            }
            ("日" | "日間", _) => {
                replace_end(&mut self.said, &OLDER[1..]);
                read_as(if counter == "日" { "にち" } else { "にちかん" });
            }
            ("月", _) => {
                replace_end(&mut self.said, &[("よん", "し"), OLDER[1], OLDER[2]]);
                read_as("がつ");
            }
            ("時" | "時間" | "時半", _) => {
                replace_end(&mut self.said, &OLDER);
                replace_end(&mut self.said, &[("ぜろ", "れい")]);
                if counter == "時" {
                    read_as("じ");
                }
            }
            ("人" | "円" | "年" | "年間" | "年度" | "年生" | "年目", _) => {
                replace_end(&mut self.said, &OLDER[..1]);
                match counter {
                    "人" => read_as("にん"),
                    "年" => read_as("ねん"),
                    _ => {}
                }
            }
            (_, Some(value @ (1 | 2))) if NATIVE.contains(&counter) => {
                self.say_instead(THINGS[value - 1]);
            }
            _ => self.meet(counter, reading),
        }
    }

    /// The changes that follow from the two sounds that meet.
    fn meet(&mut self, counter: &str, reading: &mut String) {
        if let Some((_, [plain, clipped, nasal])) = CHANGING.iter().find(|row| row.0 == counter) {
            let is_nasal = self.said.ends_with('ん')
                && (!self.said.ends_with("よん") || counter.starts_with('分'));
            let is_clipped = clip(&mut self.said, clipped);
            (*[plain, nasal, clipped][if is_clipped { 2 } else { usize::from(is_nasal) }])
                .clone_into(reading);
        } else if counter.starts_with(is_kanji) && !NATIVE.contains(&counter)
            || counter.starts_with(['ヶ', 'ヵ', 'ケ', 'カ', 'か'])
                && counter.ends_with(['月', '所', '国'])
        {
            clip(&mut self.said, reading);
        } else if self.said.ends_with("じゅう") && !counter.starts_with(is_hiragana) {
            // Before a borrowed word, only ten is always cut short.
            clip(&mut self.said, reading);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(written: &str) -> Option<Number> {
        let mut number = Number::default();
        number.read(&Vec::from_iter(written.chars())).then_some(number)
    }

    #[test]
    fn digits_and_numerals_are_read_by_their_value() {
        for (written, said) in [
            ("0", "ぜろ"),
            ("十二", "じゅうに"),
            ("八千六百", "はっせんろっぴゃく"),
            ("二〇二四", "にせんにじゅうよん"),
            ("1,980", "せんきゅうひゃくはちじゅう"),
            ("3万5千", "さんまんごせん"),
            ("1000万", "いっせんまん"),
            ("一兆二億", "いっちょうにおく"),
            ("0.25", "れいてんにご"),
            ("1.5", "いってんご"),
        ] {
            assert_eq!(read(written).unwrap().said, said);
        }
    }

    #[test]
    fn what_is_no_one_amount_is_left_alone() {
        let long = "9".repeat(30);
        for written in ["007", "万一", "二三", "十百", "1,2", "1.2.3", "3.", ".", "1万2万", &long]
        {
            assert!(read(written).is_none(), "{written}");
        }
    }
}
