; Products and quotients of 32- and 64-bit fractions, and sums of unpacked doubles.
; softsingle.pas and doublenumbers.pas say what each does.

        section single.product,code
        xdef    __softsingle.product
__softsingle.product:
        move.l  d3,a1
        move.w  d0,d2
        mulu    d1,d2
        move.w  d2,a0
        clr.w   d2
        swap    d2
        upper_product
        move.w  a0,d1
        stick_unless beq.s,d0
        move.l  a1,d3
        rts

        section single.half_quotient,code
        xdef    __softsingle.halfquotient
__softsingle.halfquotient:
        move.l  d3,a1
        and.b   #$FE,d1
        bsr.w   __fraction_quotient
        move.l  a1,d3
        rts

; Long division by words. Dividing by the divisor's first word gives a digit that is at most two too
; large; if that overflows, the digit starts at 65536. Leaves it in d2.w, and the remainder in d0.
quotient_word macro
        move.l  d1,d3
        swap    d3
        divu    d3,d0
        bvc.s   \.guessed
        sub.l   d1,d0
        swap    d0
        clr.w   d0
        clr.w   d2
        bra.s   \.less
\.guessed:
        move.w  d0,d2
        move.w  d0,d3
        mulu    d1,d3
        clr.w   d0
        sub.l   d3,d0
        bcc.s   \.done
\.less: subq.w  #1,d2
        add.l   d1,d0
        bcc.s   \.less
\.done:
        endm

; Leaves half of d0 over d1 in d0, with a sticky bit. It changes d2 and d3.
        section single.quotient,code
        xdef    __fraction_quotient
__fraction_quotient:
        lsr.l   #1,d0
        quotient_word
        swap    d2
        quotient_word
        exg     d0,d2
        tst.l   d2
        stick_unless beq.s,d0
        rts

; The words are summed in columns, from the lowest, in d2.w:d0. Each word of the first operand is
; last read before the result takes its place.
        section double.product,code
        xdef    __doublenumbers.multiplyfraction
__doublenumbers.multiplyfraction:
        movem.l d3-d4,-(sp)
        moveq   #0,d0
        moveq   #0,d2
        moveq   #0,d3
        moveq   #0,d4
.column set     6
        rept    7
.row    set     0
        rept    4
        if      .column-.row >= 0 && .column-.row <= 3
        move.w  2*.row(a0),d1
        mulu    2*(.column-.row)(a1),d1
        add.l   d1,d0
        addx.w  d3,d2
        endif
.row    set     .row+1
        endr
        if      .column > 2
        or.w    d0,d4
        else
        move.w  d0,2*.column+2(a0)
        endif
        move.w  d2,d0
        swap    d0
        moveq   #0,d2
.column set     .column-1
        endr
        move.w  d0,(a0)
        tst.w   d4
        stick_unless beq.s,7(a0)
        movem.l (sp)+,d3-d4
        rts

; As quotient_word, with the remainder in d0:d1, the divisor in d2:d3 and the digit in d4.
        section double.quotient,code
        xdef    __doublenumbers.halfquotient
__doublenumbers.halfquotient:
        movem.l d3-d7,-(sp)
        move.l  (a0),d0         ; movem would read past the operands, perhaps into a port
        move.l  4(a0),d1
        move.l  (a1),d2
        move.l  4(a1),d3
        and.b   #$FE,d3
        lsr.l   #1,d0
        roxr.l  #1,d1
        rept    4
        bsr.s   .word
        endr
        or.l    d0,d1
        stick_unless beq.s,-1(a0)
        movem.l (sp)+,d3-d7
        rts
.word:  move.l  d0,d4
        divu    (a1),d4
        bvc.s   .guessed
        sub.l   d3,d1
        subx.l  d2,d0
        swap    d0
        swap    d1
        move.w  d1,d0
        clr.w   d1
        clr.w   d4
        bra.s   .less
.guessed:
        move.l  d4,d0
        swap    d1
        move.w  d1,d0
        clr.w   d1
        move.w  4(a1),d6
        mulu    d4,d6
        swap    d6
        moveq   #0,d5
        move.w  d6,d5
        clr.w   d6
        move.w  d3,d7
        mulu    d4,d7
        add.l   d7,d6
        move.w  d2,d7
        mulu    d4,d7
        addx.l  d7,d5
        sub.l   d6,d1
        subx.l  d5,d0
        bcc.s   .done
.less:  subq.w  #1,d4
        add.l   d3,d1
        addx.l  d2,d0
        bcc.s   .less
.done:  move.w  d4,(a0)+
        rts

; The fields of an unpacked number.
NEGATIVE equ    0
EXPONENT equ    2
MANTISSA equ    4
ZERO_EXPONENT equ -$1000

; The sum's exponent is in d4, and its mantissa in d0:d1.
        section double.sum,code
        xdef    __doublenumbers.addnumber
__doublenumbers.addnumber:
        movem.l d3-d7,-(sp)
        move.w  EXPONENT(a0),d4
        cmp.w   EXPONENT(a1),d4
        bge.s   .larger
        move.w  EXPONENT(a1),d4
.larger:
        addq.w  #1,d4
        exg     a0,a1
        bsr.s   .align
        exg     a0,a1
        move.l  d0,d2
        move.l  d1,d3
        bsr.s   .align
        move.b  NEGATIVE(a1),d5
        cmp.b   NEGATIVE(a0),d5
        bne.s   .differ
        add.l   d3,d1
        addx.l  d2,d0
        bra.s   .test
.differ:
        sub.l   d3,d1
        subx.l  d2,d0
        bcc.s   .test
        move.b  d5,NEGATIVE(a0)
        neg.l   d1
        negx.l  d0
.test:  move.l  d0,d2
        bmi.s   .store
        or.l    d1,d2
        bne.s   .shift
        and.b   d5,NEGATIVE(a0)
        move.w  #ZERO_EXPONENT,d4
        bra.s   .store
.shift: subq.w  #1,d4
        add.l   d1,d1
        addx.l  d0,d0
        bpl.s   .shift
.store: move.w  d4,EXPONENT(a0)
        move.l  d0,MANTISSA(a0)
        move.l  d1,MANTISSA+4(a0)
        movem.l (sp)+,d3-d7
        rts
; Fetches the mantissa of the number at a0, shifted to suit the sum's exponent.
.align: move.l  MANTISSA(a0),d0
        move.l  MANTISSA+4(a0),d1
        move.w  d4,d5
        sub.w   EXPONENT(a0),d5
        cmp.w   #64,d5
        bls.s   .long
        moveq   #64,d5
.long:  cmp.w   #32,d5
        bcs.s   .bits
        sub.w   #32,d5
        exg     d0,d1
        tst.l   d0
        stick_unless beq.s,d1
        moveq   #0,d0
        bra.s   .long
.bits:  moveq   #-1,d6
        lsl.l   d5,d6
        not.l   d6
        move.l  d6,d7
        and.l   d1,d6
        and.l   d0,d7
        ror.l   d5,d7
        lsr.l   d5,d0
        lsr.l   d5,d1
        or.l    d7,d1
        tst.l   d6
        stick_unless beq.s,d1
        rts
