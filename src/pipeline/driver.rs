//! Runs a filter: a reader, workers and an ordered writer, on bounded channels.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::sync::{Arc, Once, OnceLock};
use std::thread;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use super::block::Block;
use super::input::{Blocks, Input};
use super::item::{Item, Scratch};
use super::output::{Output, OutputFormat};
use crate::error::{Error, Result};
use crate::format::{Writer, own_writer};
use crate::io::bursts::Bursts;
use crate::message::{progress, warn_once};
use crate::sentence::AnyBatch;

/// Blocks that may wait before and after each worker. This is what bounds memory.
const QUEUE: usize = 2;

/// Appends a block's output, up to its first bad sentence.
pub trait BlockWorker: FnMut(&Block<'_>, &mut Vec<u8>) -> Result<()> + Send + 'static {}

impl<F: FnMut(&Block<'_>, &mut Vec<u8>) -> Result<()> + Send + 'static> BlockWorker for F {}

/// What is written in place of a batch's sentences.
pub type Report = Vec<u8>;

/// Acts on a batch. If it fails, it leaves in the batch just the sentences that it finished.
pub trait Step: FnMut(&mut AnyBatch) -> Result<Option<Report>> + Send + 'static {}

impl<F: FnMut(&mut AnyBatch) -> Result<Option<Report>> + Send + 'static> Step for F {}

/// Passes each batch of `input` through a step and writes it, in order.
pub fn run(
    input: Input,
    output: Output,
    jobs: NonZeroUsize,
    new_step: &dyn Fn() -> Box<dyn Step>,
) -> Result<()> {
    let (format, recovery) = (output.format, input.recovery.clone());
    // Only the stage that writes the final result reports, so that nothing is said three times.
    if format != OutputFormat::Stream && !std::io::stdout().is_terminal() {
        progress::start();
    }
    let first_format = Arc::new(OnceLock::new());
    let outcome = run_on_blocks(input, output, jobs, || {
        let first_format = first_format.clone();
        let (mut step, mut scratch, recovery) = (new_step(), Scratch::default(), recovery.clone());
        move |block: &Block<'_>, out: &mut Vec<u8>| {
            block.for_each_item(&mut scratch, &recovery, |item: Item<'_>| match item {
                Item::Unparsed(sentence) => {
                    progress::advance(1);
                    format.render_unparsed(&sentence, out);
                    Ok(())
                }
                Item::Batch(batch) => {
                    let stepped = step(batch);
                    progress::advance(batch.len());
                    if format == OutputFormat::Own {
                        warn_of_two_formats(&first_format, batch);
                    }
                    match stepped {
                        Ok(Some(report)) => {
                            out.extend_from_slice(&report);
                            Ok(())
                        }
                        _ => format.render(batch, out).and(stepped.map(drop)),
                    }
                }
            })
        }
    });
    recovery.report(if format == OutputFormat::Reports {
        "left out"
    } else {
        "passed on unparsed"
    });
    outcome.and(recovery.check_any_was_read())
}

/// Each file is written in its own format unless one is named, and few readers take two in one output.
fn warn_of_two_formats(first: &OnceLock<&'static Writer>, batch: &AnyBatch) {
    static SAID: Once = Once::new();
    if let Some(sentence) = batch.first_with_tokens().filter(|_| !batch.is_foreign()) {
        let own = own_writer(batch.layout(), false);
        if !std::ptr::eq(*first.get_or_init(|| own), own) {
            let cause = "the files differ in language or format, so the output has two formats; name one that \
                         holds all, such as `--to jsonl` or `--to conllu`";
            warn_once(&SAID, &sentence.place(), cause);
        }
    }
}

pub fn run_on_blocks<L: BlockWorker>(
    input: Input,
    mut output: Output,
    jobs: NonZeroUsize,
    new_worker: impl Fn() -> L,
) -> Result<()> {
    if jobs.get() == 1 {
        // With one worker, threads would add only copies and switches.
        run_alone(input, &output, new_worker())?;
    } else {
        run_in_parallel(input, &mut output, (0..jobs.get()).map(|_| new_worker()))?;
    }
    output.finish()
}

fn run_alone(input: Input, output: &Output, mut worker: impl BlockWorker) -> Result<()> {
    let bursts = Bursts::new(output.sink.clone(), output.format == OutputFormat::Stream);
    let mut blocks = input.blocks();
    blocks.bursts = Some(bursts.clone());
    let mut work = || {
        while let Some(block) = blocks.next_block()? {
            let outcome = worker(&block, &mut bursts.bytes());
            bursts.release_if_full().and(outcome)?;
        }
        Ok(())
    };
    let outcome = work();
    bursts.release();
    bursts.outcome().and(outcome)
}

type Job = Result<Block<'static>>;
type Done = (Vec<u8>, Result<()>);

/// Buffers that are done with. If freed, they would go back to the system and be faulted in anew.
#[derive(Clone)]
struct Spares(Sender<Vec<u8>>, Receiver<Vec<u8>>);

impl Spares {
    fn new() -> Self {
        let (given, taken) = unbounded();
        Self(given, taken)
    }

    fn take(&self) -> Vec<u8> {
        self.1.try_recv().unwrap_or_default()
    }

    fn give(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        self.0.send(buffer).expect("the receiver is beside the sender");
    }
}

/// Blocks are dealt to the workers in turn and collected in the same turn, which keeps their order.
fn run_in_parallel(
    input: Input,
    output: &mut Output,
    block_workers: impl Iterator<Item = impl BlockWorker>,
) -> Result<()> {
    let (mut inboxes, mut outboxes, mut workers) = (Vec::new(), Vec::new(), Vec::new());
    let spares = Spares::new();
    for worker in block_workers {
        let spares = spares.clone();
        let ((inbox, jobs), (done, outbox)) = (bounded(QUEUE), bounded(QUEUE));
        workers.push(spawn(move || work(worker, &jobs, &done, &spares))?);
        inboxes.push(inbox);
        outboxes.push(outbox);
    }
    // After an error nothing is joined: the reader may be waiting for input that never comes.
    let readers_spares = spares.clone();
    let reader = spawn(move || deal(input.blocks(), &inboxes, &readers_spares))?;
    for (bytes, outcome) in outboxes.iter().cycle().map_while(|outbox| outbox.recv().ok()) {
        output.write(&bytes).and(outcome)?;
        spares.give(bytes);
    }
    drop(outboxes);
    for thread in workers.into_iter().chain([reader]) {
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    Ok(())
}

fn spawn(body: impl FnOnce() + Send + 'static) -> Result<thread::JoinHandle<()>> {
    thread::Builder::new().spawn(body).map_err(Error::io("cannot start a thread; lower --jobs"))
}

fn deal(mut blocks: Blocks<'_>, inboxes: &[Sender<Job>], spares: &Spares) {
    for inbox in inboxes.iter().cycle() {
        let Some(job) = blocks.next_block().transpose() else { return };
        let is_last = job.is_err();
        if inbox.send(job.map(|block| block.into_owned(|| spares.take()))).is_err() || is_last {
            return;
        }
    }
}

fn work(mut worker: impl BlockWorker, jobs: &Receiver<Job>, done: &Sender<Done>, spares: &Spares) {
    for job in jobs {
        let mut out = spares.take();
        let outcome = job.and_then(|block| {
            let outcome = worker(&block, &mut out);
            if let Block::Tokens(block) = block {
                spares.give(block.bytes.into_owned());
            }
            outcome
        });
        if done.send((out, outcome)).is_err() {
            return;
        }
    }
}
