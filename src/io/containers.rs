//! Names the binary files that hold text in a form that is not read.

use memchr::memmem;

/// How a zip file starts. Only those of workbooks are opened.
pub const ZIP: &[u8] = b"PK\x03\x04";

pub fn is_workbook(start: &[u8], name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let has = |part: &str| memmem::find(start, part.as_bytes()).is_some();
    start.starts_with(ZIP)
        && (name.ends_with(".xlsx")
            || name.ends_with(".xlsm")
            || has("xl/work")
            || has("xl/_rels")
            || has("xl/theme"))
}

/// What a file seems to be, and a command that converts it. Its `name` only tells zip files apart.
pub fn advice(start: &[u8], name: &str) -> Option<&'static str> {
    let has = |part: &str| memmem::find(start, part.as_bytes()).is_some();
    let is_named = |ending| name.to_ascii_lowercase().ends_with(ending);
    Some(match start {
        [b'P', b'A', b'R', b'1', next, ..]
            if next.is_ascii_control() && !next.is_ascii_whitespace() =>
        {
            "this is a Parquet file; convert it with `duckdb -c \"COPY (FROM 'FILE') TO 'corpus.jsonl'\"`"
        }
        [b'P', b'K', 3, 4, ..] if is_named(".ods") || is_named(".xlsb") => {
            "this is a workbook, but not xlsx; convert it with `soffice --convert-to xlsx FILE`"
        }
        _ if is_workbook(start, name) => return None,
        [b'P', b'K', 3, 4, ..]
            if is_named(".docx") || has("word/document") || has("application/epub") =>
        {
            "this is a Word or EPUB file; convert it with `pandoc FILE -o text.md`"
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            "this is a zip archive; unpack it with `unzip FILE`, or pipe in `unzip -p FILE '*.txt'`"
        }
        [b'%', b'P', b'D', b'F', b'-', b'1'..=b'2', b'.', ..] => {
            "this is a PDF file; convert it with `pdftotext FILE`, and add `--sentences wrapped`"
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is an old Excel or Word file, or one with a password; save it as CSV or text, as `soffice --convert-to csv FILE` does"
        }
        [b'7', b'z', 0xbc, 0xaf, ..] => "this is a 7z archive; unpack it with `7z x FILE`",
        [0x04, 0x22, 0x4d, 0x18, ..] => "this is compressed with lz4; unpack it with `lz4 -d FILE`",
        _ if start.get(257..262) == Some(b"ustar") && start[..257].contains(&0) => {
            "this is a tar archive; unpack it with `tar -xf FILE`, or pipe in `tar -xOf FILE`"
        }
        _ => return None,
    })
}
