; The multiplication and division that serve both fast and small programs.

        xrefb   __scratch
        xref    __mul16,__udiv16,__udiv32

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
remainder equ   __scratch+8
signs   equ     __scratch+12    ; of the remainder, then of the quotient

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

; As __udiv16, but signed.
        section sdiv16,code
        xdef    __sdiv16
__sdiv16:
        tsta
        bpl     .by_either
        bsr     .negate
        bsr     .by_either
        bsr     .negate_x
        bra     .negate
.by_either:
        cmpx    #0
        bmi     .by_negative
        jmp     __udiv16
.by_negative:
        bsr     .negate_x
        jsr     __udiv16
.negate:
        nega
        negb
        sbca    #0
        rts
.negate_x:
        exg     d,x
        bsr     .negate
        exg     d,x
        rts

; Negates NUMBER if the byte at SIGN is negative.
apply_sign macro sign,number
        lda     sign
        bpl     \.done
        ldx     #number
        bsr     .negate
\.done:
        endm

        section sdiv32,code
        xdef    __sdiv32
__sdiv32:
        lda     left
        sta     signs
        eora    right
        sta     signs+1
        apply_sign signs,left
        apply_sign right,right
        jsr     __udiv32
        apply_sign signs,remainder
        apply_sign signs+1,left
        rts
.negate:
        ldd     #0
        subd    2,x
        std     2,x
        ldd     #0
        sbcb    1,x
        sbca    ,x
        std     ,x
        rts

        stack   6
