//! A shadow of the program's call stack, kept so that a stop can name the active calls.
//!
//! The real stack will not do: 6502 code moves its contents about and uses `RTS` for jumps, and
//! a non-local `goto` abandons frames. So a return goes back to the newest call with that return
//! address, and is taken for a jump if there is none.

/// Beyond this depth the older half is forgotten, so that abandoned frames cannot fill the host.
const DEEPEST: usize = 1 << 20;

#[derive(Clone, Copy)]
struct Call {
    site: u32,
    return_address: u32,
}

pub(crate) struct CallStack {
    calls: Vec<Call>,
    /// How many calls return to an address with these low 16 bits. It spares jumps a search.
    waiting: Vec<u32>,
}

fn bucket(address: u32) -> usize {
    usize::from(address as u16)
}

impl CallStack {
    pub fn new() -> Self {
        Self { calls: Vec::new(), waiting: vec![0; 1 << 16] }
    }

    #[inline]
    pub fn call(&mut self, site: u32, return_address: u32) {
        if self.calls.len() == DEEPEST {
            self.forget(0..DEEPEST / 2);
        }
        self.calls.push(Call { site, return_address });
        self.waiting[bucket(return_address)] += 1;
    }

    #[inline]
    pub fn return_to(&mut self, address: u32) {
        if self.waiting[bucket(address)] != 0
            && let Some(depth) = self.calls.iter().rposition(|call| call.return_address == address)
        {
            self.forget(depth..self.calls.len());
        }
    }

    pub fn depth(&self) -> usize {
        self.calls.len()
    }

    /// The addresses of the active call instructions, innermost first.
    pub fn sites(&self) -> impl Iterator<Item = u32> {
        self.calls.iter().rev().map(|call| call.site)
    }

    #[inline]
    fn forget(&mut self, depths: std::ops::Range<usize>) {
        for call in self.calls.drain(depths) {
            self.waiting[bucket(call.return_address)] -= 1;
        }
    }
}
