; Multiplication. The operands are lost, except to __umul16x16.

        xrefb   __scratch
        xref    __negate32

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
shifted equ     __scratch+12

; Adds B times FACTOR to A, modulo 256.
add_product macro factor
        bra     \.test
\.add:  adda    factor
\.shift:
        asl     factor
\.test: lsrb
        bcs     \.add
        bne     \.shift
        endm

; With A clear, leaves B times FACTOR in A:B.
byte_product macro factor
        lsrb
        rept    8
        bcc     *+4
        adda    factor
        rora
        rorb
        endr
        endm

; The low byte of the product of two bytes.
        section mul8,code
        xdef    __mul8
__mul8: clra
        ldab    right
        add_product left
        staa    product
        rts

; The whole product of two unsigned bytes.
        section mul8x8,code
        xdef    __mul8x8
__mul8x8:
        clra
        ldab    left
        byte_product right
        staa    product
        stab    product+1
        rts

; Adds one operand's high byte times the other's low byte to A. A high byte is usually 0 or -1.
cross   macro   high,low
        ldab    high
        beq     \.done
        cmpb    #-1
        beq     \.minus
        add_product low
        bra     \.done
\.minus:
        suba    low
\.done:
        endm

; Leaves the low word of A:B times `right` in A:B.
        section mul16,code
        xdef    __mul16
__mul16:
        staa    left
        oraa    right
        bne     .wide
.bytes: byte_product right+1
        rts
.wide:  stab    left+1
        clra
        bsr     .bytes
        stab    product
        cross   left,right+1
        cross   right,left+1
        ldab    product
        rts

; Adds `right` times the byte at OUT to A:B, and shifts one byte of the result out to there.
word_by_byte macro out
        ldx     #4
        lsr     out
\.bits: rept    2
        bcc     *+6
        addb    right+1
        adca    right
        rora
        rorb
        ror     out
        endr
        dex
        bne     \.bits
        endm

; The whole product of two unsigned words, which it may exchange. The top half is also in A:B.
        section umul16x16,code
        xdef    __umul16x16
__umul16x16:
        ldaa    left
        beq     .start
        ldab    left+1
        ldx     right
        stx     left
        staa    right
        stab    right+1
        clra
.start: ldx     left
        stx     product+2
        clrb
        word_by_byte product+3
        tst     left
        bne     .high
        stab    product+2
        tab
        clra
        bra     .done
.high:  word_by_byte product+2
.done:  staa    product
        stab    product+1
        rts

; Adds `left` times the byte of `right` that has SIZE bytes of the product above it.
row     macro   size
        ldab    right+size-1
        beq     \.done
        if      size>2
        ldx     left
        stx     shifted
        endif
        ldx     left+2
        stx     shifted+2
        accumulate size,shifted
\.done:
        endm

accumulate macro size,addend
        bra     \.test
\.add:  ldaa    product+size-1
        adda    addend+3
        staa    product+size-1
.at     set     1
        rept    size-1
        ldaa    product+size-1-.at
        adca    addend+3-.at
        staa    product+size-1-.at
.at     set     .at+1
        endr
\.shift:
        asl     addend+3
.at     set     1
        rept    size-1
        rol     addend+3-.at
.at     set     .at+1
        endr
\.test: lsrb
        bcs     \.add
        bne     \.shift
        endm

; The low 32 bits of the product of two 32-bit numbers.
        section mul32,code
        xdef    __mul32
__mul32:
        ldaa    right
        bpl     .positive
        ldx     #left
        jsr     __negate32
        ldx     #right
        jsr     __negate32
.positive:
        ldx     left
        bne     .clear
        ldaa    left+2
        bne     .clear
        ldab    left+3          ; a byte makes the better multiplier
        ldx     right
        stx     left
        ldx     right+2
        stx     left+2
        staa    right
        staa    right+1
        staa    right+2
        stab    right+3
.clear: ldx     #0
        stx     product
        stx     product+2
        row     1
        row     2
        row     3
        ldab    right+3
        accumulate 4,left
        rts

        stack   2
