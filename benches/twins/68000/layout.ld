/* libgcc comes last, where the benchmark can find it. */
SECTIONS {
    . = 0x1000;
    .image : {
        KEEP(*(.start))
        EXCLUDE_FILE(*libgcc.a:*) *(.text*)
        *(.rodata* .data*)
    }
    .got : { *(.got*) }
    .libgcc : { *(.text*) }
    .bss : { *(.bss* COMMON) }
    /DISCARD/ : { *(.eh_frame* .note* .comment) }
}
