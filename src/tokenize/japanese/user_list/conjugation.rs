//! The forms of a user's verb or adjective. JUMAN's lexicon has an ending within its word, and UniDic's
//! after it, so each gets rows of its own.

use crate::characters::katakana;
use crate::tokenize::japanese::lexicon::{ADJECTIVE_STEM, Row};

/// Adds the common forms of an adjective in な that is given by its stem.
pub fn with_copulas(row: Row) -> Vec<Row> {
    const FORMS: [(&str, &str); 8] = [
        ("だ", "基本形"),
        ("な", "ダ列基本連体形"),
        ("に", "ダ列基本連用形"),
        ("で", "ダ列タ系連用テ形"),
        ("だった", "ダ列タ形"),
        ("なら", "ダ列基本条件形"),
        ("です", "デス列基本形"),
        ("でした", "デス列タ形"),
    ];
    let forms = FORMS.into_iter().filter(|_| row.tag == ADJECTIVE_STEM).map(|(ending, form)| Row {
        surface: format!("{}{ending}", row.surface),
        tag: row.tag.replace("語幹", form),
        lemma: row.lemma.clone(),
        reading: format!("{}{ending}", row.reading),
        ..row
    });
    let mut rows = Vec::from_iter(forms);
    rows.push(row);
    rows
}

/// For each row of the syllabary: its name, its five endings, and the ending before た, which is then voiced or not.
const FIVE_GRADE: [(char, &str, &str, bool); 9] = [
    ('カ', "かきくけこ", "い", false),
    ('ガ', "がぎぐげご", "い", true),
    ('サ', "さしすせそ", "し", false),
    ('タ', "たちつてと", "っ", false),
    ('ナ', "なにぬねの", "ん", true),
    ('バ', "ばびぶべぼ", "ん", true),
    ('マ', "まみむめも", "ん", true),
    ('ラ', "らりるれろ", "っ", false),
    ('ワ', "わいうえお", "っ", false),
];

pub enum Conjugation {
    FiveGrade(usize),
    OneGrade,
    Adjective,
}

/// A POS with its conjugation type, and each form's name and ending.
type Paradigm = (String, Vec<(&'static str, String)>);

fn paradigm(tag: String, names: &'static str, endings: &str) -> Paradigm {
    (tag, names.split(' ').zip(endings.split(' ').map(String::from)).collect())
}

const JUMAN_FORMS: &str =
    "基本形 基本連用形 基本条件形 タ形 タ系連用テ形 タ系条件形 タ系連用タリ形 未然形 意志形 命令形";
const UNIDIC_FORMS: &str =
    "終止形-一般 連体形-一般 連用形-一般 仮定形-一般 連用形-促音便 未然形-一般 意志推量形";

impl Conjugation {
    /// By its name in IPADIC, in UniDic or in an input method.
    pub fn named(name: &str) -> Option<Self> {
        let name = katakana(name).replace("ワア", "ワ");
        let row = FIVE_GRADE.iter().position(|row| name.contains(&format!("{}行", row.0)));
        match row {
            Some(row) if name.contains("五段") => Some(Self::FiveGrade(row)),
            _ if name.contains("一段") => Some(Self::OneGrade),
            _ => name.starts_with("形容詞").then_some(Self::Adjective),
        }
    }

    /// JUMAN's and UniDic's. The first form of each is the dictionary's.
    fn paradigms(&self, stem: &str) -> [Paradigm; 2] {
        let has_i = stem.ends_with(|c| "いきしちにひみりぎじぢびぴ".contains(c));
        let (types, endings) = match *self {
            Self::FiveGrade(row) => {
                let (name, endings, sound, is_voiced) = FIVE_GRADE[row];
                let [a, i, u, e, o] =
                    std::array::from_fn(|at| endings.chars().nth(at).unwrap_or_default());
                let [ta, te] = if is_voiced { ["だ", "で"] } else { ["た", "て"] }
                    .map(|end| format!("{sound}{end}"));
                let unidic = if name == 'ワ' { "ワア".into() } else { name.to_string() };
                (
                    [format!("動詞,*,子音動詞{name}行"), format!("動詞,一般,五段-{unidic}行")],
                    [
                        format!("{u} {i} {e}ば {ta} {te} {ta}ら {ta}り {a} {o}う {e}"),
                        format!("{u} {u} {i} {e} {sound} {a} {o}う"),
                    ],
                )
            }
            Self::OneGrade => (
                [
                    "動詞,*,母音動詞".into(),
                    format!("動詞,一般,{}一段-ラ行", if has_i { '上' } else { '下' }),
                ],
                ["る  れば た て たら たり  よう ろ".into(), "る る  れ   よう".into()],
            ),
            Self::Adjective => (
                [
                    format!("形容詞,*,イ形容詞{}段", if has_i { "イ" } else { "アウオ" }),
                    "形容詞,一般,形容詞".into(),
                ],
                ["い く ければ かった くて かったら かったり".into(), "い い く けれ かっ".into()],
            ),
        };
        let ([juman, unidic], [juman_endings, unidic_endings]) = (types, endings);
        let mut own = [
            paradigm(juman, JUMAN_FORMS, &juman_endings),
            paradigm(unidic, UNIDIC_FORMS, &unidic_endings),
        ];
        own[1].1.retain_mut(|(form, ending)| {
            *form = match (*form, &ending[..]) {
                ("連用形-促音便", "い") => "連用形-イ音便",
                ("連用形-促音便", "ん") => "連用形-撥音便",
                ("連用形-促音便", "" | "し") => return false,
                _ => form,
            };
            true
        });
        own
    }

    /// `is_plain` says that the word is the dictionary's form, or as some input methods have it, the stem.
    /// Any other form stands for its lemma, if it is one of that.
    pub fn forms(&self, word: &Row, is_plain: bool) -> Vec<Row> {
        let ending = self.paradigms("")[0].1[0].1.clone();
        let plain = if is_plain { &word.surface } else { &word.lemma };
        let stem = plain.strip_suffix(&ending).unwrap_or(plain);
        let Some(own_ending) = word.surface.strip_prefix(stem).filter(|_| !stem.is_empty()) else {
            return Vec::new();
        };
        let reading = word.reading.strip_suffix(own_ending).unwrap_or(&word.reading);
        let lemma = if word.lemma == stem { format!("{stem}{ending}") } else { word.lemma.clone() };
        let mut rows = Vec::new();
        for ((tag, forms), is_for_unidic) in self.paradigms(reading).into_iter().zip([false, true])
        {
            rows.extend(forms.into_iter().map(|(form, ending)| Row {
                surface: format!("{stem}{ending}"),
                tag: format!("{tag},{form}"),
                lemma: lemma.clone(),
                reading: format!("{reading}{ending}"),
                cost: word.cost,
                is_for_unidic: Some(is_for_unidic),
            }));
        }
        rows
    }
}
