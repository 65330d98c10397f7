; Start-up and run-time errors for the 6502 on the simulator.

FAULT   equ     $FF03

        xref    __main

        section start,code
        xdef    __start
__start:
        ldx     #$FF
        txs
        jmp     __main

; Stops with the fault whose code is in A.
        section fault,code
        xdef    __fault
__fault:
        sta     FAULT
