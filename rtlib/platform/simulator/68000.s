; Start-up and run-time errors on the simulator's 68000 machine.

        xref    __main,__stack_top

FAULT_REGISTER equ $FFFFFF03

        section __start,code
        xdef    __start
__start:
        lea     (__stack_top).l,sp
        jmp     (__main).l

; Stops the program with the run-time error in d0.
        section __fault,code
        xdef    __fault
__fault:
        move.b  d0,(FAULT_REGISTER).w
