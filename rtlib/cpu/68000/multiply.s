; 32-bit multiplication.

; d0 = the low 32 bits of d0 * d1, with or without signs. Changes d1, d2 and a0.
        section __multiply32,code
        xdef    __multiply32
__multiply32:
        movea.w d0,a0
        move.l  d0,d2
        swap    d2
        mulu.w  d1,d2                   ; left high * right low
        swap    d1
        mulu.w  d1,d0                   ; left low * right high
        add.w   d0,d2
        swap    d1
        move.w  a0,d0
        mulu.w  d1,d0                   ; left low * right low
        swap    d0
        add.w   d2,d0
        swap    d0
        rts
