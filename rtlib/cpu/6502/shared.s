; The multiplication and division that serve both fast and small programs.

        xrefb   __scratch
        xref    __umul16x16,__udiv16,__udiv32

left    equ     __scratch
right   equ     __scratch+4
product equ     __scratch+8
remainder equ   __scratch+8
signs   equ     __scratch+12    ; of the remainder, then of the quotient

; Read as unsigned, a negative factor adds 65536 times the other to the product.
correct macro   factor,other
        bit     factor+1
        bpl     \.done
        sec
        lda     product+2
        sbc     other
        sta     product+2
        lda     product+3
        sbc     other+1
        sta     product+3
\.done:
        endm

; The whole product of two signed words.
        section smul16x16,code
        xdef    __smul16x16
__smul16x16:
        jsr     __umul16x16
        correct left,right
        correct right,left
        rts

; Negates NUMBER if the byte at SIGN is negative.
apply_sign macro sign,number,negate
        bit     sign
        bpl     \.done
        ldx     #number
        jsr     negate
\.done:
        endm

; Divides the magnitudes of two numbers whose last bytes are at TOP.
signed  macro   top,divide,negate
        lda     left+top
        ora     right+top
        bmi     .negative
        jmp     divide
.negative:
        lda     left+top
        sta     signs
        eor     right+top
        sta     signs+1
        apply_sign signs,left,negate
        apply_sign right+top,right,negate
        jsr     divide
        apply_sign signs,remainder,negate
        apply_sign signs+1,left,negate
        rts
        endm

        section sdiv16,code
        xdef    __sdiv16
__sdiv16:
        signed  1,__udiv16,.negate
.negate:
        sec
        lda     #0
        sbc     0,x
        sta     0,x
        lda     #0
        sbc     1,x
        sta     1,x
        rts

        section sdiv32,code
        xdef    __sdiv32
__sdiv32:
        signed  3,__udiv32,__negate32

; Negates the 32-bit number at the page-zero address in X.
        section negate32,code
        xdef    __negate32
__negate32:
        sec
        ldy     #4
.byte:  lda     #0
        sbc     0,x
        sta     0,x
        inx
        dey
        bne     .byte
        rts
