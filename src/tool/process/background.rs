//! Writes output on its own thread, so that the system calls overlap with computing.

use std::io::{self, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

const QUEUED_BLOCKS: usize = 4;

type Queue = SyncSender<Vec<u8>>;

pub(crate) struct Background(Option<(Queue, JoinHandle<io::Result<()>>)>);

impl Background {
    pub fn new(mut output: impl Write + Send + 'static) -> Self {
        let (blocks, queue) = sync_channel::<Vec<u8>>(QUEUED_BLOCKS);
        let write = move |block: Vec<u8>| output.write_all(&block).and_then(|()| output.flush());
        Self(Some((blocks, thread::spawn(move || queue.into_iter().try_for_each(write)))))
    }

    /// Queues a block. An error comes from writing an earlier block.
    pub fn send(&mut self, block: Vec<u8>) -> io::Result<()> {
        let queued = self.0.as_ref().is_some_and(|(blocks, _)| blocks.send(block).is_ok());
        if queued { Ok(()) } else { self.finish() }
    }

    /// Waits until all blocks are written.
    pub fn finish(&mut self) -> io::Result<()> {
        let Some((blocks, writer)) = self.0.take() else { return Ok(()) };
        drop(blocks);
        writer.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into()))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        // Even after an error, the output then ends with a whole block, and so a whole sample.
        let _ = self.finish();
    }
}
