//! The text of a whole object: its routines, the stubs that they share, and its data.

use crosspas_ir::Linkage;

use super::Compiled;
use super::operand::SPARE_POINTER;
use super::print::{CALL_THROUGH_POINTER, FAR_POOL, POOL, References, STATICS, print_routine};
use super::program::Program;
use crate::generator::{Writer, fault_symbol, global_section_kind};

/// The stack is tested a page at a time.
const TEST_GRANULARITY: u32 = 256;

pub fn write_object(program: &Program, routines: &[Compiled]) -> String {
    let module = program.module;
    let mut writer = Writer::new(module);
    let mut references = References::default();
    // A whole program has nothing to drop, and in one section its calls can be short.
    let apart = !program.options.whole_program;
    if !apart {
        writer.section("code", "code");
    }
    for compiled in routines {
        let function = &module.functions[compiled.id];
        if apart {
            writer.section(format_args!("text.{}", function.name), "code");
        }
        writer.blank();
        function
            .body
            .iter()
            .for_each(|body| print_routine(program, body, compiled, &mut writer, &mut references));
    }
    write_stubs(program, &mut writer, &references);
    write_globals(program, &mut writer);
    write_shared_memory(program, routines, &mut writer);
    references.imports.iter().for_each(|name| writer.import(name));
    references.direct_imports.iter().for_each(|name| writer.import_direct(name));
    writer.finish()
}

fn write_stubs(program: &Program, writer: &mut Writer, references: &References) {
    let apart = !program.options.whole_program;
    let start = |writer: &mut Writer, name: &str| {
        if apart {
            writer.section(format_args!("text.{name}"), "code")
        } else {
            writer.blank()
        }
        writer.label(name);
    };
    for &fault in &references.faults {
        start(writer, &fault_symbol(fault));
        writer.line(program.cpu.facts().load_byte_argument, format_args!("#{}", fault.code()));
        writer.line("jmp", "__fault");
        writer.import("__fault");
    }
    if references.calls_through_pointer {
        start(writer, CALL_THROUGH_POINTER);
        writer.line("jmp", format_args!("({POOL}+{})", SPARE_POINTER.offset));
    }
}

fn write_globals(program: &Program, writer: &mut Writer) {
    for (id, global) in
        program.module.globals.iter().filter(|(_, global)| global.linkage != Linkage::Imported)
    {
        let kind = if program.direct_globals[id] { "direct" } else { global_section_kind(global) };
        writer.section(format_args!("{kind}.{}", global.name), kind);
        if program.alignment(id) > 1 {
            writer.line("align", program.alignment(id));
        }
        writer.global(global);
    }
}

/// Every object's pool is the same memory. Its static slots are its own.
fn write_shared_memory(program: &Program, routines: &[Compiled], writer: &mut Writer) {
    let most = |measure: fn(&Compiled) -> u32| routines.iter().map(measure).max().unwrap_or(0);
    let pool = most(|compiled| compiled.pool_bytes);
    let direct = pool.min(program.direct_pool_bytes);
    let statics = most(|compiled| compiled.frame.statics_end);
    for (name, kind, size) in [
        (POOL, "direct,common", direct),
        (FAR_POOL, "bss,common", pool - direct),
        (STATICS, "bss", statics),
    ] {
        writer.section(name.trim_start_matches('_'), kind);
        writer.label(name);
        writer.line("rmb", size);
    }
    writer.blank();
    match (program.stack_is_unbounded, most(|compiled| compiled.frame.least_stack).min(0x10000)) {
        (true, need) => writer.line("stack", format_args!("{},recursive", need + TEST_GRANULARITY)),
        (false, _) if program.has_software_stack() => {}
        (false, need) => writer.line("stack", need),
    }
}
