//! Runs a filter: a reader, workers and an ordered writer, on bounded channels.

use std::num::NonZeroUsize;
use std::thread;

use crossbeam_channel::{Receiver, Sender, bounded};

use super::block::Block;
use super::{Input, Output, OutputFormat};
use crate::error::{Error, Result};
use crate::sentence::Batch;

/// Blocks that may wait before and after each worker. This is what bounds memory.
const QUEUE: usize = 2;

/// One worker: its step, and the batch that it refills.
struct Lane<F> {
    step: F,
    batch: Batch,
    format: OutputFormat,
}

impl<F: FnMut(&mut Batch) -> Result<()>> Lane<F> {
    /// Appends the block's output, up to its first bad sentence.
    fn process(&mut self, block: &Block<'_>, out: &mut Vec<u8>) -> Result<()> {
        block.for_each_batch(&mut self.batch, |batch| {
            let stepped = (self.step)(batch);
            self.format.render(batch, out).and(stepped)
        })
    }
}

/// Passes each batch of `input` through a step and writes it, in order. A step that fails must
/// leave in the batch just the sentences that it finished.
pub fn run<F>(
    mut input: Input,
    mut output: Output,
    jobs: NonZeroUsize,
    new_step: impl Fn() -> F,
) -> Result<()>
where
    F: FnMut(&mut Batch) -> Result<()> + Send + 'static,
{
    let format = output.format;
    let new_lane = || Lane { step: new_step(), batch: Batch::default(), format };
    if jobs.get() == 1 {
        // With one worker, threads would add only copies and switches.
        let (mut lane, mut out) = (new_lane(), Vec::new());
        while let Some(block) = input.next_block()? {
            out.clear();
            let outcome = lane.process(&block, &mut out);
            output.write(&out).and(outcome)?;
        }
    } else {
        run_in_parallel(input, &mut output, (0..jobs.get()).map(|_| new_lane()))?;
    }
    output.finish()
}

type Job = Result<Block<'static>>;
type Done = (Vec<u8>, Result<()>);

/// Blocks are dealt to the lanes in turn and collected in the same turn, which keeps their order.
fn run_in_parallel<F>(
    input: Input,
    output: &mut Output,
    lanes: impl Iterator<Item = Lane<F>>,
) -> Result<()>
where
    F: FnMut(&mut Batch) -> Result<()> + Send + 'static,
{
    let (mut inboxes, mut outboxes, mut workers) = (Vec::new(), Vec::new(), Vec::new());
    for lane in lanes {
        let ((inbox, jobs), (done, outbox)) = (bounded(QUEUE), bounded(QUEUE));
        workers.push(spawn(move || work(lane, &jobs, &done))?);
        inboxes.push(inbox);
        outboxes.push(outbox);
    }
    // After an error nothing is joined: the reader may be waiting for input that never comes.
    let reader = spawn(move || deal(input, &inboxes))?;
    for (bytes, outcome) in outboxes.iter().cycle().map_while(|outbox| outbox.recv().ok()) {
        output.write(&bytes).and(outcome)?;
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

fn deal(mut input: Input, inboxes: &[Sender<Job>]) {
    for inbox in inboxes.iter().cycle() {
        let Some(job) = input.next_block().transpose() else { return };
        let is_last = job.is_err();
        if inbox.send(job.map(Block::into_owned)).is_err() || is_last {
            return;
        }
    }
}

fn work<F: FnMut(&mut Batch) -> Result<()>>(
    mut lane: Lane<F>,
    jobs: &Receiver<Job>,
    done: &Sender<Done>,
) {
    let mut last_size = 0;
    for job in jobs {
        let mut out = Vec::with_capacity(last_size + last_size / 8);
        let outcome = job.and_then(|block| lane.process(&block, &mut out));
        last_size = out.len();
        if done.send((out, outcome)).is_err() {
            return;
        }
    }
}
