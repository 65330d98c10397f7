; Singles: multiplication, division and square root. softsingle.pas says what each does, and add.s
; how an unpacked number is held.

        xref    __single_round,__single_zero,__single_infinity,__single_nan

exponent equ    __scratch       ; 16 bits; those of `right` are four bytes on
kinds   equ     __scratch+2
work    equ     __scratch+8

; The kinds of operand that decide the result, whatever finite number the other is. Both make a NaN.
ZERO    equ     1
INFINITE equ    2

; Unpacks the number AT bytes past `left`. A zero there is of the kind in Y.
unpack  macro   at
        lda     left+at+2
        cmp     #$80
        ora     #$80
        sta     left+at+2
        lda     left+at+3
        rol     a
        sta     exponent+at
        beq     \.rare
        cmp     #255
        bne     \.done
\.rare: ldx     #at
        jsr     classify
\.done:
        endm

        section single.classify,code
; Notes the kind of a zero, an infinity or a NaN, or normalises a subnormal.
classify:
        lda     left+2,x
        asl     a
        ora     left+1,x
        ora     left,x
        bne     .fraction
        tya
        ldy     exponent,x
        beq     .note
        eor     #ZERO|INFINITE
.note:  ora     kinds
        sta     kinds
        rts
.fraction:
        lda     #ZERO|INFINITE
        ldy     exponent,x
        bne     .note
.shift: asl     left,x
        rol     left+1,x
        rol     left+2,x
        bmi     .done
        dec     exponent,x
        lda     #$FF
        sta     exponent+1,x
        bne     .shift
.done:  rts

; Gives the result that the kinds in A decide.
decided:
        cmp     #INFINITE
        jcc     __single_zero
        jeq     __single_infinity
        jmp     __single_nan

; Unpacks both operands and gives the result its sign. A zero on the right is of the kind in Y.
        section single.finish,code
operands:
        lda     #0
        sta     exponent+1
        sta     exponent+5
        sta     kinds
        unpack  4
        ldy     #ZERO
        unpack  0
        lda     left+3
        eor     right+3
        sta     left+3
        lda     kinds
        rts

; Takes a mantissa of at least a quarter, and an exponent that suits one below a half.
finish: ldx     exponent
        bit     left+2
        bmi     .large
        asl     a
        upwards rol,3,left
        bmi     .range
.large: inx
        bne     .range
        inc     exponent+1
.range: ldy     exponent+1
        bmi     .tiny
        bne     .huge
        cpx     #255
        beq     .huge
        cpx     #0
        beq     .tiny
.round: jmp     __single_round
.huge:  jmp     __single_infinity
.tiny:  lsr     left+2
        rotate_right 2,left
        ror     a
        stick
        inx
        cpx     #1
        bne     .tiny
        dex
        beq     .round

; Sets the exponent to OPERATION of the two, and a constant.
exponents macro operation,constant
        lda     exponent
        operation exponent+4
        tax
        lda     exponent+1
        operation exponent+5
        tay
        txa
        clc
        adc     #lo(constant)
        sta     exponent
        tya
        adc     #hi(constant)
        sta     exponent+1
        endm

        section single.multiply,code
        xdef    __softsingle.multiply
__softsingle.multiply:
        ldy     #ZERO
        jsr     operands
        jne     decided
        clc
        exponents adc,-127
        if      !OPTIMISE_SIZE
; Zero bytes of the multiplier cost little, and whole numbers have them.
        lda     left
        bne     .start
        lda     right
        beq     .start
.at     set     0
        rept    3
        ldx     left+.at
        ldy     right+.at
        stx     right+.at
        sty     left+.at
.at     set     .at+1
        endr
        endif
.start: lda     #0
        sta     work
        sta     work+1
        ldx     right
        jsr     .row
        stx     right
        ldx     right+1
        jsr     .row
        stx     right+1
        ldx     right+2
        jsr     .row
        sta     left+2
        copy    2,left,work
        lda     right
        ora     right+1
        cmp     #1
        txa
        stick
        jmp     finish
.row:   multiply_row 3,work,left,8

        section single.divide,code
        xdef    __softsingle.divide
__softsingle.divide:
        ldy     #INFINITE
        jsr     operands
        jne     decided
        sec
        exponents sbc,126
        lda     #1
        sta     digit
        lda     left+2
        jsr     .first
        stx     left+2
        jsr     .row
        stx     work+1
        jsr     .row
        stx     work
        ldy     #$40            ; two bits more
        sty     digit
        jsr     .row
        upwards ora,2,left
        cmp     #1
        copy    2,left,work
        txa
        ror     a
        ror     a
        ror     a               ; the carry that came in is the sticky bit, below those two
        jmp     finish
.row:   divide_row 3,left,right,.first

; A bit at a time. `step` is half the bit on trial, in byte X of the root; `rest` doubles to keep pace.
root    equ     left-1
rest    equ     right
step    equ     work

        section single.root,code
        xdef    __softsingle.squareroot
__softsingle.squareroot:
        lda     #0
        sta     exponent+1
        sta     kinds
        ldy     #ZERO
        unpack  0
        lda     kinds
        cmp     #ZERO
        beq     .decided
        bit     left+3
        jmi     __single_nan
        tax
        beq     .finite
.decided:
        jmp     decided
.finite:
        stx     rest
        copy    3,rest+1,left
        upwards stx,4,root
        lda     exponent
        clc
        adc     #127
        tax
        lda     exponent+1
        adc     #0
        lsr     a
        txa
        ror     a
        sta     exponent
        bcs     .even
        rotate_right 4,rest
.even:  ldx     #3
        ldy     #25
        lda     #$40
        sta     step
        clc
.bit:   lda     root,x
        ora     step
        sta     root,x
        bcs     .fits
        lda     rest+3
        cmp     root+3
        bcc     .fails
        bne     .fits
.at     set     0
        rept    3
        lda     rest+.at
        sbc     root+.at
.at     set     .at+1
        endr
        bcs     .fits
.fails: lda     root,x
        eor     step
        sta     root,x
.next:  lsr     step
        bcc     .double
        ror     step
        dex
.double:
        asl     rest
        upwards rol,3,rest+1
        dey
        bne     .bit
        ldx     exponent
        lda     root
        ora     #1              ; no root is a tie
        jmp     __single_round
.fits:  chain   sbc,4,rest,root
        lda     root,x
        clc
        adc     step
        sta     root,x
        bcc     .next
        inc     root+1,x
        bcs     .next
