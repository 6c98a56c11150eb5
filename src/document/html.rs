//! A page of HTML, which is one document.

use html5gum::Token;

use super::kind::{Kind, MOST_RECORD_BYTES, gather};
use super::markup::{Host, Markup, tokenizer};
use super::prose::ProseBuilder;
use super::records::Records;
use crate::sentence::Counting;

fn title(page: &[u8]) -> Option<String> {
    let opens = |token: &Token<usize>, name: &[u8]| matches!(token, Token::StartTag(tag) if *tag.name == name);
    let head = tokenizer(page).flatten().take_while(|token| !opens(token, b"body"));
    let Token::String(text) = head.skip_while(|token| !opens(token, b"title")).nth(1)? else {
        return None;
    };
    Some(Vec::from_iter(String::from_utf8_lossy(&text.value).split_ascii_whitespace()).join(" "))
}

#[derive(Default)]
pub struct Page(Vec<u8>);

impl Kind for Page {
    fn takes_lines(&self) -> bool {
        false
    }

    fn read_line(&mut self, bytes: &[u8], _: u64, _: &mut Records) -> Result<(), String> {
        gather(&mut self.0, bytes, MOST_RECORD_BYTES, "page")
    }

    fn finish(&mut self, records: &mut Records) -> Result<(), String> {
        let is_wanted = records.selection.keep.iter().any(|name| name == "title");
        let title = is_wanted.then(|| title(&self.0)).flatten().unwrap_or_default();
        records.open_file(&[("title", &title)]);
        let mut builder = ProseBuilder::new(&self.0, 1, Counting::ByLine);
        Markup::new(Host::Page).keep_text(&mut builder, 0..self.0.len(), records);
        records.push(builder.end_paragraph());
        Ok(())
    }
}
