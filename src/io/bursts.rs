//! Lets the stages of a pipeline take long turns when they share one core.
//!
//! Each time that the core passes to another stage, that stage must bring its tables back into the cache,
//! which can take a quarter of all the time. So a stage holds its frames back while more input is ready, and
//! writes them in one burst. The next stage works through them while this one waits on the full pipe.
//! Nothing is held while a stage waits for input, so it still serves as a coprocess.

use std::cell::{RefCell, RefMut};
use std::io::{self, Read};
use std::rc::Rc;

use super::pipe::{self, Descriptor, is_ready};
use super::sink::Sink;
use crate::error::Result;

/// Holding more costs memory, and saves little.
const MOST_HELD_BYTES: usize = 2 << 20;
/// A stage that holds this much is being fed in bulk, so it lets the stage before it refill the pipe.
const BULK_BYTES: usize = 256 << 10;

struct Held {
    output: Sink,
    bytes: Vec<u8>,
    most_bytes: usize,
    /// Of a write that was made while reading.
    outcome: Result<()>,
}

/// The output of a stage with one worker. Its input has a copy, to release what is held before it waits.
#[derive(Clone)]
pub struct Bursts(Rc<RefCell<Held>>);

impl Bursts {
    pub fn new(output: Sink, is_stream: bool) -> Self {
        let feeds_next_stage = is_stream && pipe::enlarge(&io::stdout());
        let has_one_core =
            || std::thread::available_parallelism().is_ok_and(|cores| cores.get() == 1);
        let most_bytes = if feeds_next_stage && has_one_core() { MOST_HELD_BYTES } else { 0 };
        Self(Rc::new(RefCell::new(Held { output, bytes: Vec::new(), most_bytes, outcome: Ok(()) })))
    }

    /// What is to be written, for the caller to append to.
    pub fn bytes(&self) -> RefMut<'_, Vec<u8>> {
        RefMut::map(self.0.borrow_mut(), |held| &mut held.bytes)
    }

    pub fn release(&self) {
        let Held { output, bytes, outcome, .. } = &mut *self.0.borrow_mut();
        if outcome.is_ok() && !bytes.is_empty() {
            *outcome = output.write(bytes);
        }
        bytes.clear();
    }

    /// Fails if any write has since it was last asked.
    pub fn outcome(&self) -> Result<()> {
        std::mem::replace(&mut self.0.borrow_mut().outcome, Ok(()))
    }

    pub fn release_if_full(&self) -> Result<()> {
        let most_bytes = self.0.borrow().most_bytes;
        if self.bytes().len() >= most_bytes {
            self.release();
        }
        self.outcome()
    }
}

/// A file or a pipe that releases what is held before a read of it would wait.
pub struct Watched<R> {
    pub reader: R,
    pub bursts: Option<Bursts>,
}

impl<R: Read + Descriptor> Read for Watched<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if let Some(bursts) = &self.bursts {
            let held = bursts.bytes().len();
            if held > 0 && !is_ready(&self.reader, held >= BULK_BYTES) {
                bursts.release();
            }
        }
        self.reader.read(bytes)
    }
}
