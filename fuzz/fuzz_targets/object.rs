//! Any bytes as an object, an image or a library. What is read is dumped and linked.

#![no_main]

use crosspas_linker::{
    Format, LinkOptions, MemoryMap, link, read_executable, read_library, read_object,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut objects = read_library("fuzz.a", bytes).unwrap_or_default();
    objects.extend(read_object("fuzz.o", bytes));
    for object in objects.iter().chain(&read_executable("fuzz.elf", bytes)) {
        crosspas_backends::dump(object);
    }
    let Some(first) = objects.first() else { return };
    let memory = MemoryMap { direct: Some(2..0x100), ram: 0x200..0xFF00 };
    let mut options = LinkOptions::new(first.cpu, memory);
    options.entry = first.exports().next().unwrap_or_default().into();
    options.definitions.extend(first.imports().map(|name| (name.into(), 0x80)));
    if let Ok(image) = link(&objects, &[], &options) {
        image.map().to_string();
        Format::all().for_each(|format| drop(image.encode(format)));
    }
});
