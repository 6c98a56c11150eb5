//! Reads gzip as `gzip -d` does: any number of members, and then perhaps zeros, as on a tape.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

const JUNK: &str = "something that is not gzip follows the gzip data, which is whole; \
                    give that part as a file of its own, or drop it with `gzip -dc`";

pub struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Members<R> {
    pub fn new(reader: R) -> Self {
        Self(Some(GzDecoder::new(reader)))
    }
}

/// Says whether another member follows the zeros.
fn skip_zeros(reader: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = reader.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => {
                return match bytes {
                    [] => Ok(false),
                    [0x1f] | [0x1f, 0x8b, ..] => Ok(true),
                    _ => Err(io::Error::new(io::ErrorKind::InvalidData, JUNK)),
                };
            }
            zeros => reader.consume(zeros),
        }
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !bytes.is_empty()) {
            match member.read(bytes)? {
                0 if skip_zeros(member.get_mut())? => {
                    self.0 = self.0.take().map(|member| GzDecoder::new(member.into_inner()))
                }
                0 => self.0 = None,
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}
