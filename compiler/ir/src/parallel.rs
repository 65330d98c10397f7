//! Work on several functions at once. Results keep their order, so output never depends on timing.

use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const STACK_BYTES: usize = 64 << 20;
/// Waves of functions are seldom wide enough to keep more threads busy.
const MOST_THREADS: usize = 8;

/// None where there is one core, or no thread can be started.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let cores = std::thread::available_parallelism().ok()?.get();
    let builder = ThreadPoolBuilder::new().num_threads(cores.min(MOST_THREADS));
    (cores > 1).then(|| builder.stack_size(STACK_BYTES).build().ok())?
});

pub fn map_in_parallel<Item: Send, Result: Send>(
    items: Vec<Item>,
    work: impl Fn(Item) -> Result + Send + Sync,
) -> Vec<Result> {
    match (items.len() > 1).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| items.into_par_iter().with_max_len(1).map(work).collect()),
        None => items.into_iter().map(work).collect(),
    }
}
