; Multiplication of words. The wider kinds are in shared.s.

        xrefb   __scratch

factor  equ     __scratch+12    ; X; __mul32 needs the bytes before this kept
low     equ     __scratch+14    ; B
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
