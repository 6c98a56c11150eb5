//! The encoding that a page of HTML says it is in.

use encoding_rs::Encoding;

pub fn may_be_page(start: &[u8], name: &str) -> bool {
    let first = start.trim_ascii_start();
    let first = first[..first.len().min(10)].to_ascii_lowercase();
    let tags = ["<!doctype", "<html", "<?xml", "<head", "<meta"];
    tags.iter().any(|tag| first.starts_with(tag.as_bytes()))
        || name
            .to_ascii_lowercase()
            .split('.')
            .skip(1)
            .any(|ending| matches!(ending, "html" | "htm" | "xhtml"))
}

pub fn encoding(start: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(start).to_ascii_lowercase();
    start.split('<').find_map(|tag| {
        let key = [("meta", "charset"), ("?xml", "encoding")]
            .into_iter()
            .find(|own| tag.starts_with(own.0))?
            .1;
        let value = tag.split('>').next()?.split_once(key)?.1.trim_start().strip_prefix('=')?;
        let label = value.split(['"', '\'', ';', '/', '?', ' ']).find(|label| !label.is_empty())?;
        // A page whose tags could be read as ASCII is not in UTF-16, whatever it says.
        super::encoding_named(label).ok().map(Encoding::output_encoding)
    })
}
