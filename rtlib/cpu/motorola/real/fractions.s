; Products and quotients of 32- and 64-bit fractions, for the standard functions and for doubles.
; softsingle.pas and doublenumbers.pas say what each does.

; Makes a number's last byte sticky for A.
remember macro  byte
        nega
        ldab    byte
        stick
        stab    byte
        endm

clear_lowest macro byte
        lsr     byte
        asl     byte
        endm

; Leaves A zero only if the remainder of divide_row is.
any_rest macro  size,rest
        stab    spare
        oraa    spare
        upwards oraa,size-2,rest+2
        endm

result  macro
        ldx     pool
        stx     left
        ldx     pool+2
        stx     left+2
        remember left+3
        rts
        endm

        section single.product,code
        xdef    __softsingle.product
__softsingle.product:
        multiply 4,left,right,.product
.product:
        ldaa    pool+4
        upwards oraa,3,pool+5
        result

        section single.quotient,code
        xdef    __softsingle.halfquotient
__softsingle.halfquotient:
        clear_lowest left+3
        clear_lowest right+3
        load_pair left
        quotient_byte .first,pool,1
        quotient_byte .row,pool+1,1
        quotient_byte .row,pool+2,1
        quotient_byte .row,pool+3,1
        upwards com,4,pool
        any_rest 4,left
        result
        divide_row 4,left,right,.first

operand equ     pool            ; a copy of the second
work    equ     __scratch
first   equ     pool+10
next    equ     pool+12         ; the address of a byte of the first
lost    equ     pool+14

; Copies the eight bytes at X.
load    macro   to
.at     set     0
        rept    4
        if      CPU6809
        ldd     .at,x
        else
        ldaa    .at,x
        ldab    .at+1,x
        endif
        store_pair to+.at
.at     set     .at+2
        endr
        endm

        section double.fetch,code
; Copies the second operand to `operand`, and leaves the address of the first in `first` and X.
fetch:
        if      CPU6809
        stx     first
        tfr     u,x
        else
        store_pair first
        ldx     pool+8
        endif
        load    operand
        ldx     first
        rts

        section double.product,code
        xdef    __doublenumbers.multiplyfraction
__doublenumbers.multiplyfraction:
        jsr     fetch
        clra
        upwards staa,8,work
        staa    lost
        ldaa    #8
        staa    count
.rows:  stx     next
        ldaa    7,x
        bsr     .row
        oraa    lost
        staa    lost
        ldx     next
        dex
        dec     count
        bne     .rows
        remember work+7
        ldx     first
.at     set     0
        rept    8
        ldaa    work+.at
        staa    .at,x
.at     set     .at+1
        endr
        rts
.row:   multiply_row 8,work,operand,1

        section double.quotient,code
        xdef    __doublenumbers.halfquotient
__doublenumbers.halfquotient:
        jsr     fetch
        load    work
        clear_lowest work+7
        clear_lowest operand+7
        ldaa    #8
        staa    count
        ldaa    #1
        staa    digit
        load_pair work
        jbsr    .first
.store: psha
        ldaa    digit
        coma
        staa    0,x
        ldaa    #1
        staa    digit
        pula
        dec     count
        beq     .sticky
        inx
        jbsr    .row
        bra     .store
.sticky:
        any_rest 8,work
        remember <0,x>
        rts
        divide_row 8,work,operand,.first
