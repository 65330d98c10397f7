; Copying and filling blocks of memory.

        xrefb   __scratch

to      equ     __scratch
from    equ     __scratch+4
count   equ     __scratch+8

; Copies count bytes between places that are the same or apart.
        section copy,code
        xdef    __copy
__copy: ldy     #0
        ldx     count+1
        beq     .rest
.page:  lda     (from),y
        sta     (to),y
        iny
        bne     .page
        inc     from+1
        inc     to+1
        dex
        bne     .page
.rest:  ldy     count
        beq     .done
.byte:  dey
        lda     (from),y
        sta     (to),y
        tya
        bne     .byte
.done:  rts

; Sets count bytes to A.
        section fill,code
        xdef    __fill
__fill: ldy     #0
        ldx     count+1
        beq     .rest
.page:  sta     (to),y
        iny
        sta     (to),y
        iny
        bne     .page
        inc     to+1
        dex
        bne     .page
.rest:  ldy     count
        beq     .done
.byte:  dey
        sta     (to),y
        bne     .byte
.done:  rts
