; Start-up and run-time errors for the 6800 on the simulator.

FAULT   equ     $FF03

        xref    __main
        xref    __stack_top

        section start,code
        xdef    __start
__start:
        lds     #__stack_top-1
        jmp     __main

; Stops with the fault whose code is in B.
        section fault,code
        xdef    __fault
__fault:
        stab    FAULT
