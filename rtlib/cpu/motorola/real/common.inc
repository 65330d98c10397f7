; What the files of real arithmetic for the 6800 and 6809 share: their memory, and long multiplication
; and division. They keep the 6809's Y and U.

        xrefb   __scratch

        section pool,direct,common
pool:   rmb     16

left    equ     pool+8          ; the first 32-bit parameter, and the result
right   equ     pool+12
digit   equ     __scratch+14
spare   equ     __scratch+15
count   equ     __scratch+13
exponent equ    __scratch+12

load_pair macro number
        if      CPU6809
        ldd     number
        else
        ldaa    number
        ldab    number+1
        endif
        endm

store_pair macro number
        if      CPU6809
        std     number
        else
        staa    number
        stab    number+1
        endif
        endm

; Applies an instruction to SIZE bytes, from the lowest up.
upwards macro   operation,size,number
.at     set     size
        rept    size
.at     set     .at-1
        operation number+.at
        endr
        endm

rotate_right macro size,number
.at     set     0
        rept    size
        ror     number+.at
.at     set     .at+1
        endr
        endm

; Adds or subtracts SIZE bytes by way of an accumulator, starting with FIRST and going on with NEXT.
chain   macro   load,first,next,store,size,to,other
.at     set     size-1
        load    to+.at
        first   other+.at
        store   to+.at
        rept    size-1
.at     set     .at-1
        load    to+.at
        next    other+.at
        store   to+.at
        endr
        endm

; Sets the lowest bit of B if the carry is set.
stick   macro
        bcc     \.exact
        orab    #1
\.exact:
        endm

multiply_bit macro size,sum,addend
        bcc     \.shift
        stab    spare
        chain   ldab,addb,adcb,stab,size-2,sum+2,addend+2
        ldab    spare
        adcb    addend+1
        adca    addend
\.shift:
        rora
        rorb
        rotate_right size-2,sum+2
        ror     digit
        endm

; A subroutine that adds ADDEND times A to SUM, and shifts a byte of SUM out into A. On the 6809 that
; byte passes through the one after SUM. The flags must be those of A.
multiply_row macro size,sum,addend,unrolled
        if      !OPTIMISE_SIZE
        bne     \.bits
        ldaa    sum+size-1
.at     set     size-1
        rept    size-1
        ldab    sum+.at-1
        stab    sum+.at
.at     set     .at-1
        endr
        clr     sum
        rts
        endif
\.bits: staa    digit
        if      CPU6809
.at     set     size
        rept    size
.at     set     .at-1
        lda     digit
        ldb     addend+.at
        mul
        if      .at < size-1
        addb    spare
        adca    #0
        endif
        addb    sum+.at
        adca    #0
        stb     sum+.at+1
        sta     spare
        endr
        sta     sum
        lda     sum+size
        else
        load_pair sum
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
        store_pair sum
        ldaa    digit
        endif
        rts
        endm

; Adds the product of bytes I and J of two numbers to the whole product. The lower may well be zero.
partial macro   product,one,other,i,j
        lda     one+i
        beq     \.done
        ldb     other+j
        mul
        addd    product+i+j
        std     product+i+j
        bcc     \.done
.carry  set     i+j-1
        inc     product+.carry
        rept    .carry
        bne     \.done
.carry  set     .carry-1
        inc     product+.carry
        endr
\.done:
        endm

; Leaves the whole product of two numbers of SIZE bytes at `pool`, and goes on to DONE.
multiply macro  size,one,other,done
        if      CPU6809 && !OPTIMISE_SIZE
.i      set     0
        rept    size
        lda     one+.i
        ldb     other+.i
        mul
        std     pool+2*.i
.i      set     .i+1
        endr
.i      set     1
        rept    size-1
.j      set     0
        rept    .i
        partial pool,one,other,.i,.j
        partial pool,other,one,.i,.j
.j      set     .j+1
        endr
.i      set     .i+1
        endr
        else
        ldx     #0
        stx     pool
        stx     pool+2
.i      set     size
        rept    size
.i      set     .i-1
        ldaa    other+.i
        bsr     \.row
        staa    pool+size+.i
        endr
        jra     done
\.row:  multiply_row size,pool,one,8
        endif
        endm

; A subroutine, `.row`, that divides REST, whose top bytes are in A and B, by DIVISOR. It shifts the
; complement of the quotient into `digit` until its one bit falls out.
; Entered at FIRST, it does not double REST before the first bit.
divide_row macro size,rest,divisor,first
\.close:
        cmpb    divisor+1
        bne     \.known
        stab    spare
.at     set     2
        rept    size-2
        ldab    rest+.at
        cmpb    divisor+.at
        if      .at < size-1
        bne     \.restore
        endif
.at     set     .at+1
        endr
\.restore:
        ldab    spare
\.known:
        bcs     \.next
        bra     \.fits
.row:   asl     rest+size-1
        upwards rol,size-3,rest+2
        rolb
        rola
        bcs     \.fits
first:  cmpa    divisor
        bcs     \.next
        beq     \.close
\.fits: stab    spare
        chain   ldab,subb,sbcb,stab,size-2,rest+2,divisor+2
        ldab    spare
        sbcb    divisor+1
        sbca    divisor
        clc
\.next: rol     digit
        bcc     .row
        rts
        endm

; Calls divide_row's code at ENTRY for the complement of a byte of the quotient, which goes to TO and
; spoils the byte after it. MARKER is 1 for a whole byte.
quotient_byte macro entry,to,marker
        ldx     #marker<<8
        stx     digit
        jbsr    entry
        ldx     digit
        stx     to
        endm
