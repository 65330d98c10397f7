; Start-up ends with a jump to __begin, which the linker makes __main, or else __unpack.

        xref    __begin,__main,__initial_data
        xrefb   __scratch

from    equ     __scratch
to      equ     __scratch+2

; Gives RAM its first contents, from records of a count, an address and that many bytes.
        section unpack,code
        xdef    __unpack
__unpack:
        lda     #lo(__initial_data)
        sta     from
        lda     #hi(__initial_data)
        sta     from+1
        ldy     #0
.record:
        jsr     .take
        tax
        jeq     __main
        jsr     .take
        sta     to
        jsr     .take
        sta     to+1
.byte:  jsr     .take
        sta     (to),y
        inc     to
        bne     .on
        inc     to+1
.on:    dex
        bne     .byte
        beq     .record

.take:  lda     (from),y
        inc     from
        bne     .taken
        inc     from+1
.taken: rts
