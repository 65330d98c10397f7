; Start-up ends with a jump to __begin, which the linker makes __main, or else __unpack.

        xref    __begin,__main,__initial_data

; Gives RAM its first contents, from records of a count, an address and that many bytes.
        section unpack,code
        xdef    __unpack
__unpack:
        ldx     #__initial_data
.record:
        ldb     ,x+
        jeq     __main
        ldu     ,x++
.byte:  lda     ,x+
        sta     ,u+
        decb
        bne     .byte
        bra     .record
