//! Links a program for its platform, which may size the memory to the program.

use crosspas_linker::{Image, LinkError, LinkOptions, Object, link};

use crate::Platform;

pub fn link_for(
    platform: &Platform,
    objects: &[Object],
    library: &[Object],
    mut options: LinkOptions,
) -> Result<Image, LinkError> {
    let image = link(objects, library, &options)?;
    let Some(spare) = platform.spare else { return Ok(image) };
    // The first link has shown where the program ends.
    let stack = options.stack.unwrap_or(image.least_stack());
    let spare = if options.stack.and(options.heap).is_some() { 0 } else { spare };
    let sizes = [stack, options.heap.unwrap_or(0), spare].map(|size| size.next_multiple_of(2));
    let end = sizes.into_iter().fold(image.heap.start, u32::saturating_add);
    options.memory.ram.end = options.memory.ram.end.min(end);
    link(objects, library, &options)
}
