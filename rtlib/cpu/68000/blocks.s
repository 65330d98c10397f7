; Copying and filling memory of any size, at any addresses.

; Copies d0.l bytes from a1 to a0. The two are the same or do not overlap. Changes d0-d1/a0-a1.
        section __copy,code
        xdef    __copy
__copy:
        moveq   #16,d1
        cmp.l   d1,d0
        bls.s   .bytes
        move.w  a0,d1
        sub.w   a1,d1
        lsr.b   #1,d1
        bcs.s   .bytes                  ; one address is odd whenever the other is even
        move.w  a0,d1
        lsr.b   #1,d1
        bcc.s   .aligned
        move.b  (a1)+,(a0)+
        subq.l  #1,d0
.aligned:
        moveq   #16,d1
        sub.l   d1,d0
.sixteen:
        move.l  (a1)+,(a0)+
        move.l  (a1)+,(a0)+
        move.l  (a1)+,(a0)+
        move.l  (a1)+,(a0)+
        sub.l   d1,d0
        bcc.s   .sixteen
        add.l   d1,d0
        bra.s   .bytes
.byte:
        move.b  (a1)+,(a0)+
.bytes:
        dbra    d0,.byte
        subi.l  #$10000,d0
        bcc.s   .byte
        rts

; Sets d0.l bytes at a0 to d1.b. Changes d0-d2/a0.
        section __fill,code
        xdef    __fill
__fill:
        moveq   #16,d2
        cmp.l   d2,d0
        bls.s   .bytes
        move.w  a0,d2
        lsr.b   #1,d2
        bcc.s   .aligned
        move.b  d1,(a0)+
        subq.l  #1,d0
.aligned:
        move.b  d1,d2
        lsl.w   #8,d1
        move.b  d2,d1
        move.w  d1,d2
        swap    d1
        move.w  d2,d1
        moveq   #16,d2
        sub.l   d2,d0
.sixteen:
        move.l  d1,(a0)+
        move.l  d1,(a0)+
        move.l  d1,(a0)+
        move.l  d1,(a0)+
        sub.l   d2,d0
        bcc.s   .sixteen
        add.l   d2,d0
        bra.s   .bytes
.byte:
        move.b  d1,(a0)+
.bytes:
        dbra    d0,.byte
        rts
