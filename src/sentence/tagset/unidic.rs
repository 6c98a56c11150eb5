//! UniDic's tags, as a lexicon holds them and as UD Japanese writes them in XPOS.

pub const NOUN: &str = "名詞,普通名詞-一般,*,*";
pub const SIGN: &str = "補助記号,一般,*,*";
pub const SPACE: &str = "空白,*,*,*";

/// Newer treebanks and Sudachi add the conjugation type to an XPOS.
pub fn without_conjugation(xpos: &str) -> &str {
    let levels = match () {
        _ if xpos.starts_with("名詞") => return xpos,
        _ if xpos.starts_with("助動詞") => 1,
        _ if xpos.starts_with("接尾辞-名詞的") => return xpos,
        _ => 2,
    };
    let hyphens = xpos.bytes().enumerate().filter(|&(_, byte)| byte == b'-');
    hyphens.map(|(at, _)| &xpos[..at]).nth(levels - 1).unwrap_or(xpos)
}

/// The POS and the other levels of an XPOS.
pub fn fields_of(xpos: &str) -> (&str, &str) {
    without_conjugation(xpos).split_once('-').unwrap_or((without_conjugation(xpos), "*"))
}

/// The nearest tag to that of a user's word, which is held as JUMAN has it.
pub fn for_users_tag(tag: &str) -> &'static str {
    let mut fields = tag.split(',');
    match [(); 3].map(|()| fields.next().unwrap_or_default()) {
        [_, "人名", _] => "名詞,固有名詞-人名-一般,*,*",
        [_, "地名", _] => "名詞,固有名詞-地名-一般,*,*",
        [_, "組織名" | "固有名詞", _] => "名詞,固有名詞-一般,*,*",
        [_, "サ変名詞", _] => "名詞,普通名詞-サ変可能,*,*",
        [_, "時相名詞" | "副詞的名詞", _] => "名詞,普通名詞-副詞可能,*,*",
        [_, "数詞", _] => "名詞,数詞,*,*",
        [_, "名詞性名詞助数辞", _] => "接尾辞,名詞的-助数詞,*,*",
        [_, "終助詞", _] => "助詞,終助詞,*,*",
        ["接尾辞", ..] => "接尾辞,名詞的-一般,*,*",
        ["形容詞", _, kind] if kind.starts_with('イ') => "形容詞,一般,*,*",
        ["形容詞", ..] => "形状詞,一般,*,*",
        ["動詞", ..] => "動詞,一般,*,*",
        ["助動詞" | "判定詞", ..] => "助動詞,*,*,*",
        ["助詞", ..] => "助詞,副助詞,*,*",
        ["感動詞", ..] => "感動詞,一般,*,*",
        ["副詞", ..] => "副詞,*,*,*",
        ["連体詞", ..] => "連体詞,*,*,*",
        ["接続詞", ..] => "接続詞,*,*,*",
        ["接頭辞", ..] => "接頭辞,*,*,*",
        ["特殊", ..] => SIGN,
        _ => NOUN,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_conjugation_is_cut_from_an_xpos() {
        for (xpos, fields) in [
            ("動詞-一般-五段-カ行", ("動詞", "一般")),
            ("助動詞-助動詞-タ", ("助動詞", "*")),
            ("接尾辞-名詞的-助数詞", ("接尾辞", "名詞的-助数詞")),
            ("名詞-固有名詞-人名-姓", ("名詞", "固有名詞-人名-姓")),
            ("副詞", ("副詞", "*")),
        ] {
            assert_eq!(fields_of(xpos), fields);
        }
    }
}
