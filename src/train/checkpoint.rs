//! Saves a learner's state now and then, so that the same command on the same input can go on from
//! there, to the model that it would have made in one piece.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::trainer::Trainer;
use crate::error::{Error, Result};
use crate::io::AtomicFile;
use crate::message::print;

/// The two versions have one layout, but a Japanese parser has more templates since the second.
const MAGICS: [&[u8; 21]; 2] = [b"\x89kakari checkpoint 1\n", b"\x89kakari checkpoint 2\n"];

#[repr(C)]
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
struct Position {
    /// How many sentences have been learned, over all epochs.
    learned: u64,
    /// The checksum of the settings and of the input so far.
    fingerprint: u64,
    /// The generator's state when the epoch began, and now.
    epoch_seed: u64,
    seed: u64,
}

pub struct Checkpoints<'a> {
    path: Option<&'a Path>,
    interval: u64,
    input: crc32fast::Hasher,
    now: Position,
    /// A run that began as version 1 goes on as that.
    pub is_version_1: bool,
    /// The checkpoint that the run has yet to catch up with, and the rest of its file.
    saved: Option<(Position, GzDecoder<File>)>,
}

impl<'a> Checkpoints<'a> {
    pub fn open(path: Option<&'a Path>, interval: u64, settings: &[u8]) -> Result<Self> {
        let mut checkpoints = Self {
            path,
            interval,
            input: Default::default(),
            now: Position::default(),
            is_version_1: false,
            saved: None,
        };
        checkpoints.input.update(settings);
        let Some(path) = path else { return Ok(checkpoints) };
        match File::open(path) {
            Ok(file) => {
                let (mut state, mut magic, mut position) =
                    (GzDecoder::new(file), [0; MAGICS[0].len()], Position::default());
                let read = state
                    .read_exact(&mut magic)
                    .and_then(|()| state.read_exact(bytemuck::bytes_of_mut(&mut position)));
                if read.is_err() || !MAGICS.contains(&&magic) {
                    return Err(checkpoints.unusable("is not a checkpoint"));
                }
                checkpoints.is_version_1 = magic == *MAGICS[0];
                checkpoints.saved = Some((position, state));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                drop(AtomicFile::create(path)?)
            }
            Err(error) => return Err(Error::io(format!("cannot read {}", path.display()))(error)),
        }
        Ok(checkpoints)
    }

    fn unusable(&self, fault: &str) -> Error {
        Error::Unusable(format!(
            "{} {fault}; remove it to start afresh",
            self.path.unwrap_or(Path::new("")).display()
        ))
    }

    pub fn note_input(&mut self, record: &[u32]) {
        if self.path.is_some() {
            self.input.update(bytemuck::cast_slice(record));
        }
    }

    /// Says whether an epoch of so many sentences is yet to be learned, at least in part.
    pub fn start_epoch(&mut self, sentences: u64, rng: &mut fastrand::Rng) -> bool {
        if let Some((saved, _)) = &self.saved {
            if saved.learned > self.now.learned + sentences {
                self.now.learned += sentences;
                return false;
            }
            rng.seed(saved.epoch_seed);
        }
        self.now.epoch_seed = rng.get_seed();
        true
    }

    /// Learns a sentence, unless the checkpoint has it already.
    pub fn learn(
        &mut self,
        trainer: &mut dyn Trainer,
        record: &[u32],
        epoch: u32,
        rng: &mut fastrand::Rng,
    ) -> Result<()> {
        self.now.learned += 1;
        let fingerprint = || u64::from(self.input.clone().finalize());
        if let Some((saved, mut state)) =
            self.saved.take_if(|saved| saved.0.learned == self.now.learned)
        {
            if saved.fingerprint != fingerprint() {
                return Err(self.unusable("was made from other input, or with other flags"));
            }
            let read = trainer.state().into_iter().try_for_each(|bytes| state.read_exact(bytes));
            // Reading past the end is what checks the file's checksum.
            if !matches!(read.and_then(|()| state.read(&mut [0])), Ok(0)) {
                return Err(self.unusable("is damaged, or was made by another version of kakari"));
            }
            rng.seed(saved.seed);
            print(format_args!("resuming after {} sentences", saved.learned));
        } else if self.saved.is_none() {
            trainer.learn(record, epoch, rng);
            if let Some(path) = self.path.filter(|_| self.now.learned.is_multiple_of(self.interval))
            {
                let position =
                    Position { fingerprint: fingerprint(), seed: rng.get_seed(), ..self.now };
                AtomicFile::create(path)?.finish(|file| {
                    let mut file = GzEncoder::new(file, Compression::fast());
                    let magic = MAGICS[usize::from(!self.is_version_1)];
                    file.write_all(&[magic, bytemuck::bytes_of(&position)].concat())?;
                    trainer.state().into_iter().try_for_each(|bytes| file.write_all(bytes))?;
                    file.finish().map(drop)
                })?;
            }
        }
        Ok(())
    }

    pub fn finish(&self) -> Result<()> {
        if self.saved.is_some() {
            Err(self.unusable("was made from more input than this"))
        } else {
            Ok(())
        }
    }
}
