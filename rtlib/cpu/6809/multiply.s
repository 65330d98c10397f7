; Multiplication. Y and U are kept.

        xrefb   __scratch

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
factor  equ     __scratch+12    ; X, within __mul16
low     equ     __scratch+14    ; B, likewise
cross   equ     __scratch+15

; Leaves the low word of D times X in D. A high byte of zero saves a multiplication.
        section mul16,code
        xdef    __mul16
__mul16:
        stx     factor
        tsta
        bne     .wide_d
        lda     factor
        bne     .wide_x
        lda     factor+1
        mul
        rts
.wide_x:
        stb     low
        mul
        bra     .finish
.wide_d:
        stb     low
        ldb     factor+1
        mul
        lda     factor
        beq     .finish
        stb     cross
        ldb     low
        mul
        addb    cross
.finish:
        stb     cross
        lda     low
        ldb     factor+1
        mul
        adda    cross
        rts

; Adds one operand's high byte times the other's low byte to the middle of the product.
middle  macro   high,low
        lda     high
        beq     \.done
        ldb     low
        mul
        addd    product+1
        std     product+1
        bcc     \.done
        inc     product
\.done:
        endm

; The whole product of two unsigned words, which it keeps.
        section umul16x16,code
        xdef    __umul16x16
__umul16x16:
        lda     left+1
        ldb     right+1
        mul
        std     product+2
        lda     left
        ldb     right
        mul
        std     product
        middle  left,right+1
        middle  right,left+1
        rts

; Read as unsigned, a negative factor adds 65536 times the other to the product.
correct macro   factor,other
        tst     factor
        bpl     \.done
        subd    other
\.done:
        endm

; The whole product of two signed words.
        section smul16x16,code
        xdef    __smul16x16
__smul16x16:
        jsr     __umul16x16
        ldd     product
        correct left,right
        correct right,left
        std     product
        rts

; The low 32 bits of the product of two 32-bit numbers.
        section mul32,code
        xdef    __mul32
__mul32:
        ldx     left+2
        ldd     right
        beq     .other
        jsr     __mul16
.other: std     product
        ldx     right+2
        stx     right
        ldd     left
        beq     .low
        jsr     __mul16
.low:   addd    product
        ldx     left+2
        stx     left
        std     left+2
        jsr     __umul16x16
        ldd     left+2
        addd    product
        std     product
        rts

        stack   2
