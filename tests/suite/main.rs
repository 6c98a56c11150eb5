//! The tests that run the real commands. They are one program, because each program takes long to link.

mod algorithms;
mod alignment;
mod cases;
mod columns;
mod common;
mod conll;
mod corpora;
mod dictionaries;
mod documents;
mod english_text;
mod entities;
mod errors;
mod evaluation;
mod everyday;
mod files;
mod formats;
mod japanese_tools;
mod languages;
mod library;
#[cfg(target_os = "linux")]
mod one_core;
mod pipeline;
mod program;
mod properties;
mod queries;
mod raw_text;
mod recovery;
mod reranking;
mod scripts;
mod stored;
mod tagging;
mod terms;
mod training;
mod treebanks;
mod views;
mod words;
