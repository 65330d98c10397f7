//! Standard input, read by a thread of its own so that waiting for it can be cut short.

use std::collections::VecDeque;
use std::io::{self, BufRead};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use super::text::{Decoder, plain_text};

#[derive(Default)]
pub struct Keyboard {
    bytes: VecDeque<u8>,
    decoder: Decoder,
    has_ended: bool,
    /// The thread reads once for each request, and sends nothing but an empty reply at the end.
    reader: Option<(Sender<()>, Receiver<Vec<u8>>)>,
    is_asked: bool,
}

impl Keyboard {
    /// One that has these bytes and no more.
    pub fn of(bytes: Vec<u8>) -> Keyboard {
        Keyboard { bytes: plain_text(&bytes).into(), has_ended: true, ..Keyboard::default() }
    }

    /// Whether the next byte, or the end, has come.
    pub fn is_ready(&self) -> bool {
        self.has_ended || !self.bytes.is_empty()
    }

    /// Whether an earlier wait was in vain.
    pub fn is_overdue(&self) -> bool {
        self.is_asked
    }

    pub fn take(&mut self) -> Option<u8> {
        self.bytes.pop_front()
    }

    /// Waits for more input, but for no longer than this.
    pub fn wait(&mut self, patience: Duration) {
        let (requests, replies) = self.reader.get_or_insert_with(start_reader);
        if !std::mem::replace(&mut self.is_asked, true) {
            // If the thread has gone, waiting for its reply says so.
            requests.send(()).ok();
        }
        let reply = replies.recv_timeout(patience);
        let has_come = reply != Err(RecvTimeoutError::Timeout);
        let bytes = reply.unwrap_or_default();
        (self.has_ended, self.is_asked) = (has_come && bytes.is_empty(), !has_come);
        self.bytes.extend(if bytes.is_empty() {
            self.decoder.release()
        } else {
            self.decoder.decode(&bytes)
        });
    }
}

fn start_reader() -> (Sender<()>, Receiver<Vec<u8>>) {
    let ((requests, asked), (answers, replies)) = (channel(), channel());
    thread::spawn(move || asked.iter().try_for_each(|()| answers.send(read_some())));
    (requests, replies)
}

/// An error counts as the end.
fn read_some() -> Vec<u8> {
    let mut input = io::stdin().lock();
    loop {
        match input.fill_buf().map(<[u8]>::to_vec) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => {
                let bytes = result.unwrap_or_default();
                input.consume(bytes.len());
                return bytes;
            }
        }
    }
}
