//! The pipeline's stages as they act on a batch. A plan first does whatever the stages before
//! have left undone, so any of them can be given text. After an error, the batch holds the
//! finished sentences before the bad one.

mod argument_finding;
mod bunsetsu;
mod coordination;
mod entity_finding;
mod faults;
mod featurize;
mod given;
mod japanese_words;
mod mismatch;
mod network_passes;
mod passes;
mod plan;
mod raw_units;
mod readings;
mod reranking;
mod semantic;
mod stats;
mod tagging;
mod tokenizing;
mod unidic_words;
mod wants;
pub mod word_passes;
mod worker;

pub use argument_finding::{adopt_given_arguments, describe_parties, given_arguments};
pub use coordination::Coordination;
pub use entity_finding::{NameReader, adopt_given_entities};
pub use featurize::{Featurizer, adopt_gold_cases};
pub use readings::{Reading, ReadingFinder};
pub use reranking::{NO_LISTS, RerankWorker, Reranking, prepare_lists};
pub use semantic::{Rules, Semantics, ready_graph};
pub use stats::Stats;
pub use tokenizing::TokenizeWorker;
pub use wants::{Given, Goal, Tagging, Wants};
pub use worker::Worker;
