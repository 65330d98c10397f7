; Division. The quotient replaces the dividend, which is in A:B if it is a word.

        xrefb   __scratch

left    equ     __scratch
right   equ     __scratch+4
remainder equ   __scratch+8
count   equ     __scratch+14

; Divides A:B by a byte, where twice the remainder always fits in A. B gets the inverted quotient.
quick_byte macro divisor
        aslb
        rept    8
        rola
        cmpa    divisor
        bcs     *+4
        suba    divisor
        rolb
        endr
        endm

; Divides A:B by a divisor of SIZE bytes whose value fits in one, and returns.
by_byte macro   size
.divisor equ    right+size-1
        cmpa    .divisor
        bcc     .high
.low:   tst     .divisor
        bmi     .large
.quick: quick_byte .divisor
.store: comb
        staa    remainder+size-1
        clra
        if      size=2
        staa    remainder
        endif
        rts
.high:  stab    left+1
        tab
        clra
        bsr     .quick
        stab    left
        ldaa    remainder+size-1
        ldab    left+1
        bsr     .low
        ldaa    left
        rts
.large: ldx     #8
        aslb
.bit:   rola
        bcs     .fits
        cmpa    .divisor
        bcs     .next
.fits:  suba    .divisor
        clc
.next:  rolb
        dex
        bne     .bit
        bra     .store
        endm

        section udiv8,code
        xdef    __udiv8
__udiv8:
        clra
        ldab    left
        quick_byte right
        comb
        stab    left
        staa    remainder
        rts

        section udiv16by8,code
        xdef    __udiv16by8
__udiv16by8:
        by_byte 1

        section udiv16,code
        xdef    __udiv16
__udiv16:
        tst     right
        bne     .word
        by_byte 2
; The quotient is a byte.
.word:  cmpa    right
        bcs     .none
        aslb
        stab    left
        tab
        ldaa    #0
        ldx     #8
.word_bit:
        rolb
        rola
        subb    right+1
        sbca    right
        bcc     .word_next
        addb    right+1
        adca    right
.word_next:
        rol     left
        dex
        bne     .word_bit
        staa    remainder
        stab    remainder+1
        ldab    left
        comb
        clra
        rts
.none:  staa    remainder
        stab    remainder+1
        clra
        clrb
        rts

        section udiv32,code
        xdef    __udiv32
__udiv32:
        ldx     right
        bne     .long
; The remainder is a word, in A:B, and X steps through the dividend.
        stx     remainder
        ldaa    #1
        staa    count
        ldx     #left
        clra
        clrb
.byte:  tsta
        bne     .bit
        cmpb    right+2
        bcs     .whole
        bne     .bit
        ldaa    0,x
        cmpa    right+3
        ldaa    #0
        bcc     .bit
.whole: tba                     ; this byte of the quotient is zero
        ldab    0,x
        clr     0,x
        bra     .step
.bit:   asl     0,x
        rolb
        rola
        bcs     .fits
        cmpa    right+2
        bcs     .next
        bne     .fits
        cmpb    right+3
        bcs     .next
.fits:  subb    right+3
        sbca    right+2
        inc     0,x
.next:  asl     count
        bcc     .bit
        inc     count
.step:  inx
        cpx     #left+4
        bne     .byte
        staa    remainder+2
        stab    remainder+3
        rts

; The quotient is a word, and the top of the remainder is in A:B.
.long:  ldx     left
        stx     remainder+2
        clra
        clrb
        staa    left
        staa    left+1
        ldx     #16
.long_bit:
        asl     left+3
        rol     left+2
        rol     remainder+3
        rol     remainder+2
        rolb
        rola
        cmpa    right
        bcs     .long_next
        bne     .long_fits
        cmpb    right+1
        bcs     .long_next
        bne     .long_fits
        ldab    remainder+3
        subb    right+3
        ldab    remainder+2
        sbcb    right+2
        ldab    right+1
        bcs     .long_next
.long_fits:
        stab    remainder+1
        ldab    remainder+3
        subb    right+3
        stab    remainder+3
        ldab    remainder+2
        sbcb    right+2
        stab    remainder+2
        ldab    remainder+1
        sbcb    right+1
        sbca    right
        inc     left+3
.long_next:
        dex
        bne     .long_bit
        staa    remainder
        stab    remainder+1
        rts

        stack   2
