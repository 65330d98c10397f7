; Division. The quotient replaces the dividend.

        xrefb   __scratch

left    equ     __scratch
right   equ     __scratch+4
remainder equ   __scratch+8
count   equ     __scratch+14

; Divides A:BYTE by `right`, where twice the remainder always fits in A.
quick_byte macro byte,unrolled
        ldx     #8/unrolled
        asl     byte
\.bits: rept    unrolled
        rol     a
        cmp     right
        bcc     *+4
        sbc     right
        rol     byte
        endr
        dex
        bne     \.bits
        endm

; Divides A:BYTE by any `right` that is above A.
any_byte macro  byte
        ldy     #8
        asl     byte
\.bit:  rol     a
        bcs     \.fits
        cmp     right
        bcc     \.next
\.fits: sbc     right
        sec
\.next: rol     byte
        dey
        bne     \.bit
        endm

        section udiv8,code
        xdef    __udiv8
__udiv8:
        lda     #0
        quick_byte left,4
        sta     remainder
        rts

        section udiv16by8,code
        xdef    __udiv16by8
__udiv16by8:
        lda     left+1
        cmp     right
        bcs     .high
        ldx     #0
        stx     left+1
.low:   ldx     right
        bmi     .large
        quick_byte left,4
        sta     remainder
        rts
.high:  lda     #0
        quick_byte left+1,1
        beq     .low
.large: any_byte left
        sta     remainder
        rts

        section udiv16,code
        xdef    __udiv16
__udiv16:
        lda     right+1
        bne     .word
        sta     remainder+1
        jmp     __udiv16by8
; The quotient is a byte.
.word:  lda     left+1
        ldx     #0
        stx     left+1
        cmp     right+1
        bcc     .none
        stx     remainder+1
        ldx     #8
        asl     left
.bit:   rol     a
        rol     remainder+1
        cmp     right
        tay
        lda     remainder+1
        sbc     right+1
        bcc     .next
        sta     remainder+1
        tya
        sbc     right
        tay
        sec
.next:  tya
        rol     left
        dex
        bne     .bit
        sta     remainder
        rts
.none:  sta     remainder+1
        lda     left
        sta     remainder
        stx     left
        rts

; X counts down the bytes of the dividend, and the remainder is as narrow as the divisor allows.
        section udiv32,code
        xdef    __udiv32
__udiv32:
        lda     #0
        sta     remainder
        sta     remainder+1
        sta     remainder+2
        sta     remainder+3
        ldx     #3
        ldy     #2
.width: lda     right+1,y
        bne     .preload
        dey
        bpl     .width

.zeros: ldy     left,x
        bne     .by_byte
        dex
        bne     .zeros
.by_byte:
        any_byte <left,x>
        dex
        bpl     .by_byte
        sta     remainder
        rts

; Whole bytes go into the remainder until it is just one shorter than the divisor.
.preload:
        lda     remainder+1
        sta     remainder+2
        lda     remainder
        sta     remainder+1
        lda     left,x
        sta     remainder
        lda     #0
        sta     left,x
        dex
        bmi     .done
        lda     remainder,y
        beq     .preload
        tya
        bne     .by_long

.by_word:
        lda     #8
        sta     count
        asl     left,x
.word_bit:
        rol     remainder
        rol     remainder+1
        lda     remainder
        bcs     .carried
        sec
        sbc     right
        tay
        lda     remainder+1
        sbc     right+1
        bcc     .word_next
.word_fits:
        sty     remainder
        sta     remainder+1
.word_next:
        rol     left,x
        dec     count
        bne     .word_bit
        dex
        bpl     .by_word
.done:  rts
.carried:
        sbc     right
        tay
        lda     remainder+1
        sbc     right+1
        sec
        bcs     .word_fits

.by_long:
        ldy     #8
        asl     left,x
.long_bit:
        rol     remainder
        rol     remainder+1
        rol     remainder+2
        rol     remainder+3
        lda     remainder
        cmp     right
        lda     remainder+1
        sbc     right+1
        lda     remainder+2
        sbc     right+2
        lda     remainder+3
        sbc     right+3
        bcc     .long_next
.at     set     0
        rept    4
        lda     remainder+.at
        sbc     right+.at
        sta     remainder+.at
.at     set     .at+1
        endr
.long_next:
        rol     left,x
        dey
        bne     .long_bit
        dex
        bpl     .by_long
        rts
