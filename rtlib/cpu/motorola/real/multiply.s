; Singles: multiplication, division and square root. softsingle.pas says what each does, and add.s
; how an unpacked number is held.

        xref    __single_round,__single_zero,__single_infinity,__single_nan

; An operand's 16-bit exponent lies eight bytes below it.
scale   equ     pool
wide    equ     exponent-1      ; the result's
kinds   equ     __scratch

; The kinds of operand that decide the result, whatever finite number the other is. Both make a NaN.
ZERO    equ     1
INFINITE equ    2

; Unpacks the number AT bytes past `left`, where a zero is of the given kind.
unpack  macro   at,kind
        load_pair left+at
        aslb
        rola
        sec
        rorb
        stab    left+at+1
        staa    scale+at+1
        inca
        cmpa    #1
        bhi     \.done
        ldx     #scale+at
        ldab    kind
        jsr     classify
\.done:
        endm

; Unpacks both operands, gives the result its sign, and leaves the kinds in A.
unpack_both macro kind
        clra
        staa    scale
        staa    scale+4
        staa    kinds
        unpack  4,kind
        unpack  0,#ZERO
        ldaa    left
        eora    right
        staa    left
        ldaa    kinds
        endm

operands macro  kind
        if      OPTIMISE_SIZE
        ldab    #kind
        jsr     shared_operands
        else
        unpack_both #kind
        endif
        beq     \.finite
        jmp     decided
\.finite:
        endm

        if      OPTIMISE_SIZE
        section single.operands,code
shared_operands:
        stab    spare
        unpack_both spare
        rts
        endif

        section single.classify,code
; Notes the kind of a zero, an infinity or a NaN, or normalises a subnormal.
classify:
        ldaa    9,x
        asla
        oraa    10,x
        oraa    11,x
        bne     .fraction
        ldaa    1,x
        beq     .note
        eorb    #ZERO|INFINITE
.note:  orab    kinds
        stab    kinds
        rts
.fraction:
        ldab    #ZERO|INFINITE
        ldaa    1,x
        bne     .note
.shift: asl     11,x
        rol     10,x
        rol     9,x
        bmi     .done
        dec     1,x
        ldaa    #$FF
        staa    0,x
        bra     .shift
.done:  rts

; Gives the result that the kinds in A decide.
decided:
        cmpa    #INFINITE
        jcs     __single_zero
        jeq     __single_infinity
        jmp     __single_nan

; Takes a mantissa of at least a quarter, and a wide exponent that suits one below a half.
        section single.finish,code
finish: ldx     wide
        tsta
        bmi     .large
        aslb
        upwards rol,2,left+2
        rola
        bra     .range
.large: inx
        stx     wide
.range: cpx     #0
        beq     .tiny
        tst     wide
        bmi     .tiny
        bne     .huge
        cpx     #255
        beq     .huge
        jmp     __single_round
.huge:  jmp     __single_infinity
.tiny:  dex
.shift: lsra
        rotate_right 2,left+2
        rorb
        stick
        inx
        bne     .shift
        stx     wide
        jmp     __single_round

; Sets the exponent to the sum or difference of the two, plus a constant.
exponents macro word,low,high,constant
        load_pair scale
        if      CPU6809
        word    scale+4
        addd    #constant
        else
        low     scale+5
        high    scale+4
        addb    #lo(constant)
        adca    #hi(constant)
        endif
        store_pair wide
        endm

        section single.multiply,code
        xdef    __softsingle.multiply
__softsingle.multiply:
        operands ZERO
        exponents addd,addb,adca,-127
        if      !CPU6809 && !OPTIMISE_SIZE
; Zero bytes of the multiplier cost little, and whole numbers have them.
        ldaa    left+3
        bne     .start
        ldab    right+3
        beq     .start
        staa    right+3
        stab    left+3
        ldx     left+1
        load_pair right+1
        stx     right+1
        store_pair left+1
        endif
.start: multiply 3,left+1,right+1,.product
.product:
        ldx     pool+1
        stx     left+2
        ldab    pool+3
        ldx     pool+4
        beq     .exact
        orab    #1
.exact: ldaa    pool
        jmp     finish

        section single.divide,code
        xdef    __softsingle.divide
__softsingle.divide:
        operands INFINITE
        exponents subd,subb,sbca,126
        load_pair left+1
        quotient_byte .first,pool,1
        quotient_byte .row,pool+1,1
        quotient_byte .row,pool+2,1
        quotient_byte .row,pool+3,$40   ; two bits more
        stab    spare
        oraa    spare
        oraa    left+3
        ldab    pool+3
        eorb    #3
        nega
        rorb
        rorb
        rorb                    ; the carry that came in is the sticky bit, below those two
        ldx     pool+1
        stx     left+2
        upwards com,2,left+2
        ldaa    pool
        coma
        jmp     finish
        divide_row 3,left+1,right+1,.first

; A bit at a time. `step` is half the bit on trial, in the byte of the root at X. What is left of the
; square doubles to keep pace: its top byte is in B, and the others are in `rest`.
root    equ     left+1
rest    equ     right+1
step    equ     digit

        section single.root,code
        xdef    __softsingle.squareroot
__softsingle.squareroot:
        clra
        staa    scale
        staa    kinds
        unpack  0,#ZERO
        ldaa    kinds
        cmpa    #ZERO
        beq     .decided
        ldab    left
        jmi     __single_nan
        tsta
        beq     .finite
.decided:
        jmp     decided
.finite:
        staa    rest+2
        ldx     left+2
        stx     rest
        load_pair scale
        addb    #127
        adca    #0
        lsra
        rorb
        stab    exponent
        ldab    left+1
        bcs     .even
        rorb
        rotate_right 3,rest
.even:  ldx     #0
        stx     root
        stx     root+2
        ldx     #root
        ldaa    #25
        staa    count
        ldaa    #$40
        staa    step
        clc
.bit:   ldaa    step
        oraa    0,x
        staa    0,x
        bcs     .fits
        cmpb    root
        bcs     .fails
        bne     .fits
.at     set     3
        rept    3
.at     set     .at-1
        ldaa    rest+.at
        sbca    root+1+.at
        endr
        bcc     .fits
.fails: ldaa    step
        eora    0,x
        staa    0,x
.next:  lsr     step
        bcc     .double
        ror     step
        inx
.double:
        asl     rest+2
        upwards rol,2,rest
        rolb
        dec     count
        bne     .bit
        ldaa    root
        ldab    root+3
        orab    #1              ; no root is a tie
        jmp     __single_round
.fits:  chain   ldaa,suba,sbca,staa,3,rest,root+1
        sbcb    root
        ldaa    step
        adda    0,x
        staa    0,x
        bcc     .next
        dex
        inc     0,x
        inx
        bra     .next
