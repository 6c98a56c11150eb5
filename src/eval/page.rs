//! `dep-eval --html`: the wrong sentences, drawn.

use super::Report;
use crate::error::Result;
use crate::format::html;
use crate::pipeline::Output;
use crate::sentence::AnySentence;

pub struct ErrorPage(Output);

impl ErrorPage {
    pub fn open(mut output: Output) -> Result<Self> {
        output.write(html::header(html::ERROR_LEGEND).as_bytes())?;
        Ok(Self(output))
    }

    pub(super) fn add(
        &mut self,
        gold: &AnySentence<'_>,
        system: Option<&AnySentence<'_>>,
    ) -> Result<()> {
        let mut figure = Vec::new();
        html::write_comparison(&mut figure, gold, system);
        self.0.write(&figure)
    }

    pub fn finish(mut self, report: &Report) -> Result<()> {
        self.0.write(
            format!("<pre>{}</pre>\n{}", html::escape(&report.to_string()), html::FOOTER)
                .as_bytes(),
        )
    }
}
