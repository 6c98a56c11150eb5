//! Reads compressed data as `gzip -d` and its kin do: any number of members, and then perhaps zeros,
//! as on a tape.

use std::io::{self, BufRead, ErrorKind, Read};

#[derive(Clone, Copy)]
pub enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

/// Enough to tell each from text.
pub const MAGIC_BYTES: usize = 10;

impl Compression {
    pub fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x1f, 0x8b, ..] => Self::Gzip,
            // The second is a frame to skip, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if b"1AY&SY\x17rE8P\x90"
                    .chunks(6)
                    .any(|block| rest.iter().zip(block).all(|(a, b)| a == b)) =>
            {
                Self::Bzip2
            }
            _ => return None,
        })
    }

    /// Also that of its program.
    fn name(self) -> &'static str {
        ["gzip", "zstd", "xz", "bzip2"][self as usize]
    }
}

enum Member<R: BufRead> {
    Gzip(flate2::bufread::GzDecoder<R>),
    Zstd(zstd::Decoder<'static, R>),
    Xz(liblzma::bufread::XzDecoder<R>),
    Bzip2(bzip2::bufread::BzDecoder<R>),
}

impl<R: BufRead> Member<R> {
    fn new(compression: Compression, reader: R) -> io::Result<Self> {
        Ok(match compression {
            Compression::Gzip => Self::Gzip(flate2::bufread::GzDecoder::new(reader)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(reader)?.single_frame();
                // The largest that `zstd --long` makes.
                decoder.window_log_max(if usize::BITS > 32 { 31 } else { 30 })?;
                Self::Zstd(decoder)
            }
            Compression::Xz => Self::Xz(liblzma::bufread::XzDecoder::new(reader)),
            Compression::Bzip2 => Self::Bzip2(bzip2::bufread::BzDecoder::new(reader)),
        })
    }

    fn decoder(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Zstd(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
        }
    }

    fn into_rest(self) -> R {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}

/// A reader that can be given back the bytes that told what comes next.
type Rewound<R> = io::Chain<io::Cursor<Vec<u8>>, R>;

pub struct Members<R: BufRead> {
    compression: Compression,
    /// `None` after the last.
    member: Option<Member<Rewound<R>>>,
}

fn skip_zeros(reader: &mut impl BufRead) -> io::Result<()> {
    while let zeros @ 1.. = reader.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
        reader.consume(zeros);
    }
    Ok(())
}

impl<R: BufRead> Members<R> {
    pub fn new(compression: Compression, reader: R) -> io::Result<Self> {
        let member = Member::new(compression, io::Cursor::default().chain(reader))?;
        Ok(Self { compression, member: Some(member) })
    }

    fn start_next(&mut self, mut rest: Rewound<R>) -> io::Result<()> {
        skip_zeros(&mut rest)?;
        let mut magic = Vec::new();
        rest.by_ref().take(MAGIC_BYTES as u64).read_to_end(&mut magic)?;
        if magic.is_empty() {
            return Ok(());
        }
        let name = self.compression.name();
        self.compression = Compression::of(&magic).ok_or_else(|| {
            let cause = format!(
                "something that is not {name} follows the {name} data, which is whole; give that part \
                 as a file of its own, or drop it with `{name} -dc`"
            );
            io::Error::new(ErrorKind::InvalidData, cause)
        })?;
        let (mut unread, reader) = rest.into_inner();
        unread.read_to_end(&mut magic)?;
        self.member = Some(Member::new(self.compression, io::Cursor::new(magic).chain(reader))?);
        Ok(())
    }

    fn explained(&self, error: io::Error) -> io::Error {
        let name = self.compression.name();
        let has = |part: &str| error.to_string().to_lowercase().contains(part);
        let cause = match error.kind() {
            _ if error.raw_os_error().is_some() => return error,
            _ if has("dictionary") => {
                let advice = "unpack it with `zstd -D DICTIONARY -dc FILE`";
                return io::Error::other(format!(
                    "the {name} data was made with a dictionary; {advice}"
                ));
            }
            _ if has("memory") || has("allocat") => {
                return io::Error::other(format!(
                    "the window of the {name} data needs more memory than can be had; compress it again with a smaller one"
                ));
            }
            ErrorKind::UnexpectedEof => format!("the {name} data is cut off"),
            _ => format!("the {name} data is damaged ({error})"),
        };
        io::Error::new(error.kind(), format!("{cause}; get or make the file again"))
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !bytes.is_empty()) {
            match member.decoder().read(bytes) {
                Ok(0) => {
                    let rest = self.member.take().expect("it was just read").into_rest();
                    self.start_next(rest)?;
                }
                outcome => return outcome.map_err(|error| self.explained(error)),
            }
        }
        Ok(0)
    }
}
