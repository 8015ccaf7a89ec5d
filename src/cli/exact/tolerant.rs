//! Output that outlives its reader, so that a closed pipe costs neither the page nor the exit status.

use std::io::{self, Write};

/// Passes writes on until the pipe closes, and then drops them.
pub(super) struct Tolerant<W> {
    out: W,
    pub(super) closed: bool,
}

impl<W: Write> Tolerant<W> {
    pub(super) fn new(out: W) -> Self {
        Tolerant { out, closed: false }
    }

    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        if !self.closed {
            match write(&mut self.out) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.closed = true,
                other => return other,
            }
        }
        Ok(())
    }
}

impl<W: Write> Write for Tolerant<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.attempt(|out| out.write_all(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush)
    }
}
