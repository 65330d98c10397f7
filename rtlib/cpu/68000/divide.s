; 32-bit division. Both routines take the dividend in d0 and the divisor in d1, return the quotient
; in d0 and the remainder in d1, and change d2, a0 and a1.

; The quotient is rounded towards zero, and the remainder has the sign of the dividend.
        section __divide_signed32,code
        xdef    __divide_signed32
__divide_signed32:
        tst.l   d1
        bpl.s   .positive_divisor
        neg.l   d1
        bsr.s   .positive_divisor
        neg.l   d0
        rts
.positive_divisor:
        tst.l   d0
        bmi.s   .negative_dividend
        jmp     (__divide_unsigned32).l
.negative_dividend:
        neg.l   d0
        jsr     (__divide_unsigned32).l
        neg.l   d0
        neg.l   d1
        rts

        section __divide_unsigned32,code
        xdef    __divide_unsigned32
__divide_unsigned32:
        cmpi.l  #$FFFF,d1
        bhi.s   .long_divisor
        moveq   #0,d2                   ; the high word of the quotient
        divu.w  d1,d0
        bvc.s   .unpack
; The quotient is too long, so divu has left d0 alone. Divide a word at a time.
        swap    d0
        move.w  d0,d2
        divu.w  d1,d2
        swap    d2                      ; high quotient : remainder
        move.w  d2,d0
        swap    d0
        divu.w  d1,d0
.unpack:
        move.w  d0,d2
        swap    d0
        move.w  d0,d1
        move.l  d2,d0
        rts

; The quotient fits a word. Dividing by the divisor's top 16 bits gives it, or one more.
.long_divisor:
        movea.l d0,a0
        movea.l d1,a1
        cmpi.l  #$FFFFFF,d1
        bls.s   .scale
        lsr.l   #8,d0
        lsr.l   #8,d1
.scale:
        lsr.l   #1,d0
        lsr.l   #1,d1
        cmpi.l  #$FFFF,d1
        bhi.s   .scale
        divu.w  d1,d0
        subq.w  #1,d0                   ; too small is safe: the product cannot overflow
        bcc.s   .multiply_back
        moveq   #0,d0
.multiply_back:
        move.l  a1,d1
        move.w  d1,d2
        mulu.w  d0,d2
        swap    d1
        mulu.w  d0,d1
        swap    d1                      ; the high word of this product is zero
        suba.l  d1,a0
        suba.l  d2,a0
        andi.l  #$FFFF,d0
.correct:
        cmpa.l  a1,a0
        bcs.s   .done
        suba.l  a1,a0
        addq.l  #1,d0
        bra.s   .correct
.done:
        move.l  a0,d1
        rts
