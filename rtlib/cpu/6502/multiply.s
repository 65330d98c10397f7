; Multiplication. The operands are lost, except to __umul16x16.

        xrefb   __scratch
        xref    __negate32

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
shifted equ     __scratch+12

; The low byte of the product of two bytes.
        section mul8,code
        xdef    __mul8
__mul8: lda     #0
        beq     .test
.add:   clc
        adc     left
.shift: asl     left
.test:  lsr     right
        bcs     .add
        bne     .shift
        sta     product
        rts

; The whole product of two unsigned bytes.
        section mul8x8,code
        xdef    __mul8x8
__mul8x8:
        lda     left
        ora     right
        cmp     #16
        bcc     .nibbles
        lda     right
        beq     .low
        dec     right           ; every addition finds the carry set
        lda     left
        lsr     a
        sta     product
        lda     #0
        ldx     #2
.four:  rept    4
        bcc     *+4
        adc     right
        ror     a
        ror     product
        endr
        dex
        bne     .four
        sta     product+1
        rts
; The multiplier leaves the top of A, inverted to clear the carry, as the product grows below it.
.nibbles:
        lda     left
        rept    4
        asl     a
        endr
        eor     #$F0
        rept    4
        asl     a
        bcs     *+4
        adc     right
        endr
.low:   sta     product
        lda     #0
        sta     product+1
        rts

exchange macro  byte
        lda     right+byte
        ldx     left+byte
        sta     left+byte
        stx     right+byte
        endm

negate  macro   number,size
        sec
.at     set     0
        rept    size
        lda     #0
        sbc     number+.at
        sta     number+.at
.at     set     .at+1
        endr
        endm

; The low word of the product of two words. Unless it overflows, one of them or its negation is a
; byte, which becomes the multiplier.
        section mul16,code
        xdef    __mul16
__mul16:
        ldx     right+1
        bne     .wide
.byte:  lda     left+1
        bne     .start
        jmp     __mul8x8
.wide:  inx
        beq     .negate
        exchange 0
        exchange 1
        beq     .byte
        bpl     .words
.negate:
        negate  left,2
        negate  right,2
        tax
        beq     .byte
.words: ldx     #8
.cross: asl     a
        asl     right+1
        bcc     .next
        clc
        adc     left
.next:  dex
        bne     .cross
        tax
.start: lda     #0              ; the product grows in X:A
        beq     .test
.add:   clc
        adc     left
        tay
        txa
        adc     left+1
        tax
        tya
.shift: asl     left
        rol     left+1
.test:  lsr     right
        bcs     .add
        bne     .shift
        sta     product
        stx     product+1
        rts

; Adds `right` times the byte in X to A:product+2, and shifts one byte of the result out.
word_by_byte macro out
        stx     out
        lsr     out
        ldx     #8
\.bit:  bcc     \.shift
        tay
        clc
        lda     product+2
        adc     right
        sta     product+2
        tya
        adc     right+1
\.shift:
        ror     a
        ror     product+2
        ror     out
        dex
        bne     \.bit
        endm

; The whole product of two unsigned words, which it may exchange.
        section umul16x16,code
        xdef    __umul16x16
__umul16x16:
        lda     left+1
        beq     .low
        exchange 0
        exchange 1
        lda     #0
.low:   sta     product+2
        ldx     left
        word_by_byte product
        ldx     left+1
        bne     .high
        ldy     product+2
        sty     product+1
        sta     product+2
        stx     product+3
        rts
.high:  word_by_byte product+1
        sta     product+3
        rts

; Adds `left` times byte N of `right` to the product, working on a copy of the bytes that count.
row     macro   n
        lda     right+n
        beq     \.done
.at     set     0
        rept    4-n
        lda     left+.at
        sta     shifted+.at
.at     set     .at+1
        endr
        accumulate n,shifted
\.done:
        endm

accumulate macro n,addend
        jmp     \.test
\.add:  clc
.at     set     0
        rept    4-n
        lda     product+n+.at
        adc     addend+.at
        sta     product+n+.at
.at     set     .at+1
        endr
\.shift:
        asl     addend
.at     set     1
        rept    3-n
        rol     addend+.at
.at     set     .at+1
        endr
\.test: lsr     right+n
        bcs     \.add
        bne     \.shift
        endm

; The low 32 bits of the product of two 32-bit numbers.
        section mul32,code
        xdef    __mul32
__mul32:
        lda     right+3
        bpl     .positive
        ldx     #left
        jsr     __negate32
        ldx     #right
        jsr     __negate32
.positive:
        lda     left+1
        ora     left+2
        ora     left+3
        bne     .clear
        ldx     #3
.exchange:
        lda     left,x
        ldy     right,x
        sta     right,x
        sty     left,x
        dex
        bpl     .exchange
.clear: lda     #0
        sta     product
        sta     product+1
        sta     product+2
        sta     product+3
        row     3
        row     2
        row     1
        accumulate 0,left
        rts
