; Multiplication and division in the fewest bytes, in place of multiply.s and divide.s.

        xrefb   __scratch

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
remainder equ   __scratch+8

        section mul8,code
        xdef    __mul8
__mul8:
        ldx     #8
.bit:   asl     a
        asl     right
        bcc     .next
        clc
        adc     left
.next:  dex
        bne     .bit
        sta     product
        rts

        section mul8x8,code
        xdef    __mul8x8
__mul8x8:
        lda     #0
        ldx     #8
.bit:   lsr     right
        bcc     .next
        clc
        adc     left
.next:  ror     a
        ror     product
        dex
        bne     .bit
        sta     product+1
        rts

        section mul16,code
        xdef    __mul16
__mul16:
        ldx     #16
.bit:   asl     a
        rol     product+1
        asl     right
        rol     right+1
        bcc     .next
        clc
        adc     left
        tay
        lda     product+1
        adc     left+1
        sta     product+1
        tya
.next:  dex
        bne     .bit
        sta     product
        rts

; The first round only shifts, to bring out the first bit of the multiplier.
        section umul16x16,code
        xdef    __umul16x16
__umul16x16:
        lda     left
        sta     product
        lda     left+1
        sta     product+1
        lda     #0
        sta     product+2
        ldx     #17
        clc
.bit:   bcc     .shift
        tay
        clc
        lda     product+2
        adc     right
        sta     product+2
        tya
        adc     right+1
.shift: ror     a
        ror     product+2
        ror     product+1
        ror     product
        dex
        bne     .bit
        sta     product+3
        rts

; X counts up to zero, and wraps round within page zero.
        section mul32,code
        xdef    __mul32
__mul32:
        ldy     #32
.bit:   asl     product
        rol     product+1
        rol     product+2
        rol     product+3
        asl     right
        rol     right+1
        rol     right+2
        rol     right+3
        bcc     .next
        clc
        ldx     #-4
.add:   lda     product+4,x
        adc     left+4,x
        sta     product+4,x
        inx
        bne     .add
.next:  dey
        bne     .bit
        rts

        section udiv8,code
        xdef    __udiv8
__udiv8:
        lda     #0
        ldx     #8
        asl     left
.bit:   rol     a
        cmp     right
        bcc     .next
        sbc     right
.next:  rol     left
        dex
        bne     .bit
        sta     remainder
        rts

        section udiv16by8,code
        xdef    __udiv16by8
__udiv16by8:
        lda     #0
        ldx     #16
.bit:   asl     left
        rol     left+1
        rol     a
        bcs     .fits
        cmp     right
        bcc     .next
.fits:  sbc     right
        inc     left
.next:  dex
        bne     .bit
        sta     remainder
        rts

        section udiv16,code
        xdef    __udiv16
__udiv16:
        lda     #0
        sta     remainder
        sta     remainder+1
        ldx     #16
.bit:   asl     left
        rol     left+1
        rol     remainder
        rol     remainder+1
        sec
        lda     remainder
        sbc     right
        tay
        lda     remainder+1
        sbc     right+1
        bcc     .next
        sty     remainder
        sta     remainder+1
        inc     left
.next:  dex
        bne     .bit
        rts

        section udiv32,code
        xdef    __udiv32
__udiv32:
        lda     #0
        ldx     #3
.clear: sta     remainder,x
        dex
        bpl     .clear
        ldy     #32
.bit:   asl     left
        rol     left+1
        rol     left+2
        rol     left+3
        rol     remainder
        rol     remainder+1
        rol     remainder+2
        rol     remainder+3
        sec
        ldx     #-4
.compare:
        lda     remainder+4,x
        sbc     right+4,x
        inx
        bne     .compare
        bcc     .next
        ldx     #-4
.subtract:
        lda     remainder+4,x
        sbc     right+4,x
        sta     remainder+4,x
        inx
        bne     .subtract
        inc     left
.next:  dey
        bne     .bit
        rts
