; Products and quotients of 32- and 64-bit fractions, for the standard functions and for doubles.
; softsingle.pas and doublenumbers.pas say what each does.

work    equ     __scratch

; Makes the lowest bit of a number sticky for A.
remember macro  number
        cmp     #1
        lda     number
        stick
        sta     number
        endm

clear_lowest macro number
        lsr     number
        asl     number
        endm

        section single.product,code
        xdef    __softsingle.product
__softsingle.product:
        lda     #0
        upwards sta,3,work
.index   set     0
        rept    4
        ldx     right+.index
        jsr     .row
        stx     right+.index
.index   set     .index+1
        endr
        sta     left+3
        copy    3,left,work
        txa
        upwards ora,3,right
        remember left
        rts
.row:   multiply_row 4,work,left,8

        section single.quotient,code
        xdef    __softsingle.halfquotient
__softsingle.halfquotient:
        clear_lowest left
        clear_lowest right
        lda     #1
        sta     digit
        lda     left+3
        jsr     .first
        stx     left+3
        jsr     .row
        stx     work+2
        jsr     .row
        stx     work+1
        jsr     .row
        stx     work
        upwards ora,3,left
        remember work
        copy    3,left,work
        rts
.row:   divide_row 4,left,right,.first

; A 64-bit fraction has its upper half first, so byte N of its value is at N xor 4.
operand equ     pool            ; a copy of the second
second  equ     pool+8
first   equ     pool+10
index   equ     pool+12
lost    equ     pool+13

        section double.fetch,code
; Copies the second operand to `operand`, and keeps the address of the first.
fetch:  sty     first
        sta     first+1
        ldx     #7
.copy:  txa
        eor     #4
        tay
        lda     (second),y
        sta     operand,x
        dex
        bpl     .copy
        rts

        section double.product,code
        xdef    __doublenumbers.multiplyfraction
__doublenumbers.multiplyfraction:
        jsr     fetch
        lda     #0
        upwards sta,7,work
        sta     lost
        sta     index
.rows:  pha
        lda     index
        eor     #4
        tay
        lda     (first),y
        tay
        pla
        sty     digit
        ldx     digit
        jsr     .row
        cpx     #0
        beq     .exact
        stx     lost
.exact: inc     index
        ldx     index
        cpx     #8
        bne     .rows
        sta     work+7
        lda     lost
        remember work
        ldx     #7
.store: txa
        eor     #4
        tay
        lda     work,x
        sta     (first),y
        dex
        bpl     .store
        rts
.row:   multiply_row 8,work,operand,1

        section double.quotient,code
        xdef    __doublenumbers.halfquotient
__doublenumbers.halfquotient:
        jsr     fetch
        ldx     #7
.load:  txa
        eor     #4
        tay
        lda     (first),y
        sta     work,x
        dex
        bpl     .load
        clear_lowest work
        clear_lowest operand
        lda     #1
        sta     digit
        lda     #7
        sta     index
        lda     work+7
        jsr     .first
.store: pha
        lda     index
        eor     #4
        tay
        txa
        sta     (first),y
        pla
        dec     index
        bmi     .sticky
        jsr     .row
        jmp     .store
.sticky:
        upwards ora,7,work
        cmp     #1
        txa
        stick
        sta     (first),y
        rts
.row:   divide_row 8,work,operand,.first
