; Start-up for MDOS09.

; It is in X already.
take_pointer macro
        endm

        include calls.inc

        section start,code
        xdef    __start
__start:
        ldx     ENDSY
        cmpx    #__stack_top-1
        lblo    cramped
        clra
        tfr     a,dp
        lds     #__stack_top
        jmp     __main

        include fault6809.inc
