use clap::Parser;

use crate::cli::args::FilterArgs;
use crate::pipeline::OutputFormat;
use crate::sentence::AnyBatch;
use crate::stage::{
    Coordination, Featurizer, adopt_given_arguments, adopt_given_entities, adopt_gold_cases,
};

/// Converts sentences and their trees to another format, and decides nothing.
///
/// Example: dep-convert --to cabocha < corpus.knp
///
/// The output is the input's own format, unless --to says otherwise.
#[derive(Parser)]
#[command(name = "dep-convert", version)]
struct Args {
    #[command(flatten)]
    filter: FilterArgs,

    /// Give the links the case labels that KNP's <rel> tags hold, and the predicates their arguments
    #[arg(long)]
    cases: bool,

    /// Carry the input's named entities over to the output's format
    #[arg(long)]
    entities: bool,

    #[command(flatten)]
    coordination: CoordinationArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Coordination")]
struct CoordinationArgs {
    /// Rewrite coordination that is headed by its conjunction into a chain from left to right
    #[arg(long)]
    coordination: bool,

    /// The input's labels for a conjunct under its conjunction
    #[arg(
        long,
        value_name = "LABELS",
        value_delimiter = ',',
        default_value = "lconj,rconj",
        requires = "coordination"
    )]
    conjunct_labels: Vec<String>,

    /// The new label of a conjunction
    #[arg(long, value_name = "LABEL", default_value = "coord", requires = "coordination", value_parser = label)]
    coord_label: String,

    /// The new label of each conjunct after the first
    #[arg(long, value_name = "LABEL", default_value = "conj", requires = "coordination", value_parser = label)]
    conj_label: String,
}

fn label(text: &str) -> Result<String, &'static str> {
    let is_label = !text.is_empty() && !text.contains(char::is_whitespace);
    is_label.then(|| text.to_owned()).ok_or("a label is one word")
}

pub fn main(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::cli::run(arguments, |Args { filter, cases, entities, coordination }| {
        let CoordinationArgs { coordination, conjunct_labels, coord_label, conj_label } =
            coordination;
        let coordination =
            coordination.then_some(Coordination { conjunct_labels, coord_label, conj_label });
        filter.open(OutputFormat::Own, false)?.run(|| {
            let (mut featurizer, coordination) = (Featurizer::default(), coordination.clone());
            move |batch: &mut AnyBatch| {
                featurizer.adopt_gold_if_unparsed(batch)?;
                if cases {
                    adopt_gold_cases(batch);
                    adopt_given_arguments(batch)?;
                }
                if entities {
                    adopt_given_entities(batch)?;
                }
                coordination
                    .as_ref()
                    .map_or(Ok(()), |coordination| coordination.apply(batch))
                    .map(|()| None)
            }
        })
    })
}
