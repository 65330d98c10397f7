//! Any bytes as assembly for each CPU. An object that comes of them must read back.

#![no_main]

use crosspas_linker::{Cpu, read_object, write_object};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = crosspas_frontend::decode(bytes);
    for cpu in Cpu::ALL {
        match crosspas_backends::assemble("fuzz.s", &text, cpu) {
            Ok(object) => {
                if let Ok(file) = write_object(&object) {
                    read_object("fuzz.o", &file).unwrap();
                }
            }
            Err(errors) => assert!(errors.to_string().contains("fuzz.s")),
        }
    }
});
