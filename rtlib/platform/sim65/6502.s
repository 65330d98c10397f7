; Start-up, console output and calls of the host under sim65.

HAS_FILES equ   1
HAS_ERRORS equ  1

PARAMETERS equ  $00                     ; the image's header names this pointer
WRITE   equ     $FFF7
ARGUMENTS equ   $FFF8
EXIT    equ     $FFF9
ARGUMENTS_TOP equ $FFF0
FAULT_STATUS equ 70

        xref    __main
        xrefb   __scratch

        section start,code
        xdef    __start
__start:
        cld
        ldx     #$FF
        txs
        jmp     __main

        section console,code
        xdef    __put_console,__put_error,__exit
__put_error:
        ldx     #2
        bne     put
__put_console:
        ldx     #1
put:    sta     __scratch+4
        stx     __scratch+2
        lda     #__scratch+4
        sta     __scratch
        lda     #__scratch
        sta     PARAMETERS
        ldx     #0
        stx     PARAMETERS+1
        stx     __scratch+1
        stx     __scratch+3
        lda     #1
        jmp     WRITE

__abort:
        lda     #FAULT_STATUS
__exit: jmp     EXIT

; Each takes the address of its parameters in A:Y: two words to be popped, then one for A and X.
        section calls,code
call    macro   name,address
        xdef    name
name:   jsr     prepare
        jsr     address
        jmp     finish
        endm

        call    __open,$FFF4
        call    __close,$FFF5
        call    __read,$FFF6
        call    __write,WRITE

prepare:
        sty     PARAMETERS
        sta     PARAMETERS+1
        ldy     #5
        lda     (PARAMETERS),y
        tax
        dey                             ; open wants the size of its parameters in Y
        lda     (PARAMETERS),y
        rts

finish: tay
        txa
        rts

; Stores the address of the vector of arguments in the variable at A:Y, and gives their number.
        section arguments,code
        xdef    __arguments
__arguments:
        ldx     #lo(ARGUMENTS_TOP)
        stx     PARAMETERS
        ldx     #hi(ARGUMENTS_TOP)
        stx     PARAMETERS+1
        tax
        tya
        jsr     ARGUMENTS
        tay
        txa
        rts

        include fault6502.inc
