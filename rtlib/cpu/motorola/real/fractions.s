; Products and quotients of 32- and 64-bit fractions, and sums of unpacked doubles.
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

; Copies the eight bytes that start FROM bytes past X.
load    macro   to,from
.at     set     0
        rept    4
        if      CPU6809
        ldd     from+.at,x
        else
        ldaa    from+.at,x
        ldab    from+.at+1,x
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
        load    operand,0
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
        load    work,0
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

; The fields of an unpacked number.
NEGATIVE equ    0
EXPONENT equ    1
MANTISSA equ    3
ZERO_EXPONENT equ -$1000

second  equ     pool+8
scale   equ     __scratch       ; the sum's exponent
sign    equ     __scratch+2     ; that of the second operand

; Applies an instruction to SIZE bytes of the mantissa at X, from byte FROM on in steps of STEP.
each    macro   operation,size,from,step
.at     set     from
        rept    size
        operation MANTISSA+.at,x
.at     set     .at+step
        endr
        endm

; Adds `operand` to the mantissa at X or subtracts it, with the carry as it stands.
combine macro   operation
.at     set     8
        rept    8
.at     set     .at-1
        ldaa    MANTISSA+.at,x
        operation operand+.at
        staa    MANTISSA+.at,x
        endr
        endm

        section double.sum,code
        xdef    __doublenumbers.addnumber
__doublenumbers.addnumber:
        if      CPU6809
        stx     first
        stu     second
        else
        store_pair first
        ldx     first
        endif
        ldaa    EXPONENT,x
        ldab    EXPONENT+1,x
        ldx     second
        subb    EXPONENT+1,x
        sbca    EXPONENT,x
        bmi     .larger
        ldx     first
.larger:
        ldx     EXPONENT,x
        inx
        stx     scale
        ldx     second
        jsr     .align
        ldaa    NEGATIVE,x
        staa    sign
        load    operand,MANTISSA
        ldx     first
        jsr     .align
        ldaa    sign
        suba    NEGATIVE,x
        bne     .differ
        combine adca
        bra     .test
.differ:
        clra
        combine sbca
        bcc     .test
        ldaa    sign
        staa    NEGATIVE,x
        each    com,8,0,1
.at     set     8
        rept    8
.at     set     .at-1
        inc     MANTISSA+.at,x
        bne     .test
        endr
.test:  ldaa    MANTISSA,x
        bne     .some
        each    oraa,7,1,1
        bne     .some
        ldaa    sign
        anda    NEGATIVE,x
        staa    NEGATIVE,x
        ldaa    #hi(ZERO_EXPONENT)
        clrb
        bra     .store
.some:  load_pair scale
        tst     MANTISSA,x
        bmi     .store
.shift: subb    #1
        sbca    #0
        asl     MANTISSA+7,x
        each    rol,7,6,-1
        bpl     .shift
.store: staa    EXPONENT,x
        stab    EXPONENT+1,x
        rts
; Shifts the mantissa of the number at X to suit the sum's exponent.
.align: clr     lost
        load_pair scale
        subb    EXPONENT+1,x
        sbca    EXPONENT,x
        bne     .all
        cmpb    #64
        bls     .bytes
.all:   ldab    #64
.byte:  subb    #8
        ldaa    MANTISSA+7,x
        oraa    lost
        staa    lost
.at     set     7
        rept    7
        ldaa    MANTISSA+.at-1,x
        staa    MANTISSA+.at,x
.at     set     .at-1
        endr
        clr     MANTISSA,x
.bytes: cmpb    #8
        bcc     .byte
        tstb
        beq     .sticky
.bit:   lsr     MANTISSA,x
        each    ror,7,1,1
        bcc     .next
        stab    lost
.next:  decb
        bne     .bit
.sticky:
        ldaa    lost
        remember <MANTISSA+7,x>
        rts
