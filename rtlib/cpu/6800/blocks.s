; Copying and filling blocks of memory.

        xrefb   __scratch

to      equ     __scratch
filler  equ     __scratch
from    equ     __scratch+2
limit   equ     __scratch+4

; Copies A:B bytes from X, between places that are the same or apart.
        section copy,code
        xdef    __copy
__copy: stx     from
        pshb
        addb    from+1
        adca    from
        stab    limit+1
        staa    limit
        pulb
        lsrb
        bcc     .test
        ldab    0,x
        inx
        stx     from
        ldx     to
        bra     .last
.pair:  ldaa    0,x
        ldab    1,x
        inx
        inx
        stx     from
        ldx     to
        staa    0,x
        inx
.last:  stab    0,x
        inx
        stx     to
        ldx     from
.test:  cpx     limit
        bne     .pair
        rts

; Sets A:B bytes at X to the filler.
        section fill,code
        xdef    __fill
__fill: staa    limit
        ldaa    filler
        tstb
        beq     .page
.byte:  staa    0,x
        inx
        decb
        bne     .byte
.page:  tst     limit
        beq     .done
        dec     limit
        bra     .byte
.done:  rts

        stack   1
