; Division. The quotient replaces the dividend. Y and U are kept.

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

; Divides D by a divisor of SIZE bytes whose value fits in one, and returns. With a SIZE of 1 the
; results go to memory, and with 2 to D and X.
by_byte macro   size
.divisor equ    right+size-1
        cmpa    .divisor
        bcc     .high
.low:   tst     .divisor
        bmi     .large
.quick: quick_byte .divisor
.store: comb
        sta     remainder+size-1
        clra
        if      size=1
        std     left
        else
        sta     remainder
        ldx     remainder
        endif
        rts
.high:  stb     left+3
        tfr     a,b
        clra
        bsr     .quick
        stb     left+2
        lda     remainder+size-1
        ldb     left+3
        bsr     .low
        lda     left+2
        if      size=1
        sta     left
        endif
        rts
.large: ldx     #8
        aslb
.bit:   rola
        bcs     .fits
        cmpa    .divisor
        bcs     .next
.fits:  suba    .divisor
        andcc   #$FE
.next:  rolb
        leax    -1,x
        bne     .bit
        bra     .store
        endm

        section udiv8,code
        xdef    __udiv8
__udiv8:
        clra
        ldb     left
        quick_byte right
        comb
        stb     left
        sta     remainder
        rts

        section udiv16by8,code
        xdef    __udiv16by8
__udiv16by8:
        ldd     left
        by_byte 1

; Divides D by X, and leaves the quotient in D and the remainder in X.
        section udiv16,code
        xdef    __udiv16
__udiv16:
        stx     right
        cmpx    #256
        bcc     .word
        by_byte 2
; The quotient is a byte.
.word:  cmpa    right
        bcs     .none
        aslb
        stb     left
        tfr     a,b
        lda     #0
        ldx     #8
.word_bit:
        rolb
        rola
        subd    right
        bcc     .word_next
        addd    right
.word_next:
        rol     left
        leax    -1,x
        bne     .word_bit
        tfr     d,x
        ldb     left
        comb
        clra
        rts
.none:  tfr     d,x
        ldd     #0
        rts

        section udiv32,code
        xdef    __udiv32
__udiv32:
        ldd     right
        bne     .long
; The remainder is a word, in D, and X steps through the dividend.
        std     remainder
        sta     count
        ldx     #left
.byte:  tsta
        bne     .bits
        lda     ,x
        exg     a,b
        cmpd    right+2
        bcc     .undo
        clr     ,x              ; this byte of the quotient is zero
        bra     .step
.undo:  tfr     a,b
        clra
.bits:  inc     count
.bit:   asl     ,x
        rolb
        rola
        bcs     .fits
        cmpd    right+2
        bcs     .next
.fits:  subd    right+2
        inc     ,x
.next:  asl     count
        bcc     .bit
.step:  leax    1,x
        cmpx    #left+4
        bne     .byte
        std     remainder+2
        rts

; The quotient is a word, and the bottom of the remainder is in D.
.long:  ldd     left
        ldx     #0
        stx     left
        stx     remainder
        ldx     #16
        stx     count
.long_bit:
        asl     left+3
        rol     left+2
        rolb
        rola
        rol     remainder+1
        rol     remainder
        ldx     remainder
        cmpx    right
        bcs     .long_next
        bne     .long_fits
        cmpd    right+2
        bcs     .long_next
.long_fits:
        subd    right+2
        std     remainder+2
        ldd     remainder
        sbcb    right+1
        sbca    right
        std     remainder
        ldd     remainder+2
        inc     left+3
.long_next:
        dec     count+1
        bne     .long_bit
        std     remainder+2
        rts

        stack   2
