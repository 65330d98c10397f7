; Copying and filling blocks of memory. Both keep Y and U.

        xrefb   __scratch

from    equ     __scratch
filler  equ     __scratch
limit   equ     __scratch+2

; Copies D bytes to X, between places that are the same or apart.
        section copy,code
        xdef    __copy
__copy: pshs    u
        leau    d,x
        stu     limit
        ldu     from
        lsrb
        bcc     .test
        lda     ,u+
        sta     ,x+
        bra     .test
.pair:  pulu    d
        std     ,x++
.test:  cmpx    limit
        bne     .pair
        puls    u,pc

; Sets D bytes at X to the filler.
        section fill,code
        xdef    __fill
__fill: stx     limit
        leax    d,x
        lda     filler
        lsrb
        ldb     filler
        bcc     .test
        sta     ,-x
        bra     .test
.pair:  std     ,--x
.test:  cmpx    limit
        bne     .pair
        rts

        stack   2
