//! Tables of answers, in which a user's text can break no row and become no formula.

#[derive(Clone, Copy, PartialEq)]
pub enum Rows {
    Tsv,
    /// As Excel reads it.
    Csv,
}

fn push_tsv_cell(out: &mut Vec<u8>, cell: &str) {
    for c in cell.chars() {
        match c {
            '\\' | '\t' | '\n' | '\r' => out.extend(c.escape_default().map(|c| c as u8)),
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => {
                out.extend(format!("\\u{:04X}", u32::from(c)).bytes())
            }
            _ => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

fn push_csv_cell(out: &mut Vec<u8>, cell: &str) {
    let is_formula = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    // Where Excel expects semicolons, one would start a new cell.
    if is_formula || cell.is_empty() || cell.contains([',', ';', '"', '\t', '\r', '\n']) {
        out.extend(
            format!("\"{}{}\"", if is_formula { "'" } else { "" }, cell.replace('"', "\"\""))
                .bytes(),
        );
    } else {
        out.extend_from_slice(cell.as_bytes());
    }
}

impl Rows {
    pub fn push(self, out: &mut Vec<u8>, cells: impl Iterator<Item: AsRef<str>>) {
        let (push_cell, separator, ending): (fn(&mut Vec<u8>, &str), _, _) = match self {
            Self::Tsv => (push_tsv_cell, b'\t', "\n"),
            Self::Csv => (push_csv_cell, b',', "\r\n"),
        };
        for (index, cell) in cells.enumerate() {
            out.extend((index > 0).then_some(separator));
            push_cell(out, cell.as_ref());
        }
        out.extend_from_slice(ending.as_bytes());
    }

    /// What stands above the rows. Without a byte-order mark, Excel would not take them for UTF-8.
    pub fn header(self, titles: &[String]) -> Vec<u8> {
        let mut out = Vec::new();
        if self == Self::Csv {
            out.extend_from_slice("\u{feff}".as_bytes());
            self.push(&mut out, titles.iter());
        }
        out
    }
}
