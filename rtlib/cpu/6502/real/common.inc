; What the files of real arithmetic share: their memory, and long multiplication and division.

        xrefb   __scratch

        section pool,direct,common
pool:   rmb     16

left    equ     pool+8          ; the first 32-bit parameter, and the result
right   equ     pool+12
digit   equ     __scratch+15

copy    macro   size,to,from
.at     set     0
        rept    size
        lda     from+.at
        sta     to+.at
.at     set     .at+1
        endr
        endm

; Applies ADC or SBC, with the carry as it stands, to SIZE bytes.
chain   macro   operation,size,to,other
.at     set     0
        rept    size
        lda     to+.at
        operation other+.at
        sta     to+.at
.at     set     .at+1
        endr
        endm

; Applies an instruction to SIZE bytes, from the lowest up.
upwards macro   operation,size,number
.at     set     0
        rept    size
        operation number+.at
.at     set     .at+1
        endr
        endm

rotate_right macro size,number
.at     set     size
        rept    size
.at     set     .at-1
        ror     number+.at
        endr
        endm

; Sets the lowest bit of A if the carry is set.
stick   macro
        bcc     \.exact
        ora     #1
\.exact:
        endm

multiply_bit macro size,sum,addend
        bcc     \.shift
        tay
        clc
        chain   adc,size-1,sum,addend
        tya
        adc     addend+size-1
\.shift:
        ror     a
        rotate_right size-1,sum
        ror     digit
        endm

; A subroutine that adds ADDEND times X to SUM, whose top byte is in A, and shifts a byte of SUM out
; into X. The flags must be those of X.
multiply_row macro size,sum,addend,unrolled
        if      !OPTIMISE_SIZE
        bne     \.bits
        tay
        ldx     sum
        copy    size-2,sum,sum+1
        sty     sum+size-2
        lda     #0
        rts
        endif
\.bits: stx     digit
        lsr     digit
        if      OPTIMISE_SIZE || unrolled = 1
        ldx     #8
\.bit:  multiply_bit size,sum,addend
        dex
        bne     \.bit
        else
        rept    8
        multiply_bit size,sum,addend
        endr
        endif
        ldx     digit
        rts
        endm

; A subroutine that divides REST, whose top byte is in A, by DIVISOR. It gives bits of the quotient
; in X, as many as push the one bit of `digit` out, and readies `digit` for eight more.
; Entered at FIRST, it does not double REST before the first bit.
divide_row macro size,rest,divisor,first
\.bit:  asl     rest
        upwards rol,size-2,rest+1
        rol     a
        bcs     \.fits
first:  cmp     divisor+size-1
        bcc     \.next
        bne     \.fits
        tay
.at     set     0
        rept    size-1
        lda     rest+.at
        sbc     divisor+.at
.at     set     .at+1
        endr
        tya
        bcc     \.next
\.fits: tay
        chain   sbc,size-1,rest,divisor
        tya
        sbc     divisor+size-1
        sec
\.next: rol     digit
        bcc     \.bit
        ldx     digit
        ldy     #1
        sty     digit
        rts
        endm
