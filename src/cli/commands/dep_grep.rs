use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Parser;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::args::{FilterArgs, ModelArgs};
use crate::cli::search::{Answer, Job};
use crate::error::{Error, Result};
use crate::format::{Rows, TEXT};
use crate::io::{Sink, decoded};
use crate::message::say;
use crate::pipeline::{OutputFormat, Prose};
use crate::query::{Columns, PRESETS, Preset, Query};

/// Finds the sentences whose trees match a request, or prints a table of the matches.
///
/// Example: dep-grep 'pattern { V -[ヲ]-> O; V [lemma=買う] }' --print O.lemma news.txt
///
/// The REQUEST is in the syntax of Grew, and is left out with --preset or -f. Raw text is parsed as
/// far as the request needs, and trees are searched as they are. A bunsetsu has the features form,
/// lemma, norm, pos, particle, negated and entity, and its link has a case such as ガ or ヲ. A word has
/// form, lemma, upos, xpos, negated, entity and its FEATS, and its link has a label such as obj.
/// A predicate has voice, tense and modality, and its arguments are links such as E:ガ, E:obj and E:subject.
#[derive(Parser)]
#[command(
    name = "dep-grep",
    version,
    override_usage = "dep-grep [OPTIONS] REQUEST [FILE]...\n       dep-grep [OPTIONS] (--preset NAME | -f FILE) [FILE]..."
)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    request: RequestArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
struct RequestArgs {
    /// Read the request from a file
    #[arg(short, long = "file", value_name = "FILE")]
    file: Option<PathBuf>,

    /// Use a ready request for Japanese and English, with its own columns
    #[arg(long, value_name = "NAME", value_parser = preset(), conflicts_with = "file")]
    preset: Option<&'static Preset>,

    /// Print the preset's request, which you can change and give to -f
    #[arg(long, requires = "preset")]
    show_request: bool,

    /// Write a row of values between tabs for each match, such as V.lemma,O.subtree,meta.id
    #[arg(long, value_name = "COLUMNS", conflicts_with_all = ["to", "keys"])]
    print: Option<String>,

    /// Write the rows as CSV for Excel, with a header
    #[arg(long, conflicts_with_all = ["to", "keys"])]
    csv: bool,

    /// Write only the number of matches, or with -v, of sentences
    #[arg(short, long, conflicts_with_all = ["to", "keys", "print", "csv", "output_dir"])]
    count: bool,

    /// Take the sentences that have no match
    #[arg(short = 'v', long)]
    invert_match: bool,
}

fn preset() -> impl TypedValueParser<Value = &'static Preset> {
    let names = PRESETS.iter().map(|preset| PossibleValue::new(preset.name).help(preset.help));
    PossibleValuesParser::new(names).map(|name| {
        PRESETS.iter().find(|preset| preset.name == name).expect("the names are the table's")
    })
}

fn read_request(path: &Path) -> Result<String> {
    const MORE_THAN_ANY: u64 = 2 << 20;
    let (name, mut text) = (path.display().to_string(), String::new());
    let file = std::fs::File::open(path).and_then(|file| decoded(Box::new(file), &name, None));
    file.and_then(|file| file.take(MORE_THAN_ANY).read_to_string(&mut text))
        .map_err(Error::io(format!("cannot read {name}")))?;
    Ok(text)
}

impl RequestArgs {
    fn job(self, filter: &mut FilterArgs) -> Result<Job> {
        let (source, text) = match (self.preset, &self.file) {
            (Some(preset), _) => (preset.name.into(), preset.request.into()),
            (_, Some(path)) => (path.display().to_string(), read_request(path)?),
            _ => {
                let missing = || {
                    Error::Usage(
                        "give a request, such as 'pattern { V -[ヲ]-> O }', or --preset or -f"
                            .into(),
                    )
                };
                (
                    "the request".into(),
                    filter
                        .take_first_argument()
                        .ok_or_else(missing)?
                        .to_string_lossy()
                        .into_owned(),
                )
            }
        };
        let query =
            Query::new(&text).map_err(|mistake| Error::Usage(format!("{source}: {mistake}")))?;
        query.warning.inspect(|warning| say(format_args!("warning: {source}: {warning}")));
        let own_columns =
            Preset::columns_in(&text).filter(|_| !filter.names_format() && !self.invert_match);
        let answer = match self.print.as_deref().or(own_columns) {
            _ if self.count => Answer::Count,
            Some(columns) => {
                let columns = Columns::new(columns, &query)
                    .map_err(|mistake| Error::Usage(format!("the columns: {mistake}")))?;
                if self.invert_match && !columns.are_all_meta() {
                    return Err(Error::Usage(
                        "with -v no node is matched, so print only columns such as meta.text"
                            .into(),
                    ));
                }
                Answer::Rows(columns, if self.csv { Rows::Csv } else { Rows::Tsv })
            }
            None if self.csv => {
                return Err(Error::Usage("--csv needs columns; name them with --print".into()));
            }
            None => Answer::Sentences,
        };
        Ok(Job { query, answer, is_inverted: self.invert_match })
    }
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { mut filter, model, request }| {
        if let Some(preset) = request.preset.filter(|_| request.show_request) {
            return Sink::stdout()?.write(preset.request.as_bytes());
        }
        let job = request.job(&mut filter)?;
        let default = match job.answer {
            Answer::Sentences if filter.writes_to_terminal() => OutputFormat::of(&TEXT),
            Answer::Sentences => OutputFormat::Own,
            Answer::Rows(..) | Answer::Count => OutputFormat::Reports,
        };
        filter.open(default, false)?.taking_prose(Prose::Any).heavy().search(job, model.path())
    })
}
