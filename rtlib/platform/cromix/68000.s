; Start-up, console output and system calls for Cromix. A call is trap #0 and then its number.

RELOCATED equ   1
HAS_FILES equ   1
HAS_ERRORS equ  1

WRITE_BYTE equ  $17
EXIT    equ     $46
FAULT_STATUS equ 70

        xref    __main,__stack_top
        stack   32
        xdef    __trap_operand_bytes
__trap_operand_bytes equ 2

        section __start,code
        xdef    __start
__start:
        move.l  sp,(__first_stack).l
        lea     (__stack_top).l,sp
        jmp     (__main).l

        section __console,code
        xdef    __put_console,__put_error,__exit
__put_error:
        moveq   #2,d1
        bra.s   put
__put_console:
        moveq   #1,d1
put:    trap    #0
        dc.w    WRITE_BYTE
        rts

__abort:
        moveq   #FAULT_STATUS,d0
__exit: moveq   #0,d3
        move.b  d0,d3
        trap    #0
        dc.w    EXIT

; Each call loads d0-d3/a0-a1 from the record at a0, stores d0-d3 there, and says if it succeeded.
        section __calls,code
call    macro   name,number
        xdef    name
name:   lea     .trap\@(pc),a1
        bra     make_call
.trap\@:
        trap    #0
        dc.w    number
        rts
        endm

        call    __delete,$06
        call    __create,$08
        call    __open,$09
        call    __duplicate,$0A
        call    __close,$0B
        call    __truncate,$0D
        call    __get_position,$10
        call    __set_position,$11
        call    __read,$14
        call    __write,$15
        call    __get_process,$3A
        call    __wait,$45
        call    __spawn,$4B

make_call:
        movem.l d3/a2-a3,-(sp)
        move.l  a0,a2
        move.l  a1,a3
        movem.l (a2),d0-d3/a0-a1
        jsr     (a3)
        movem.l d0-d3,(a2)
        scc     d0
        neg.b   d0
        movem.l (sp)+,d3/a2-a3
        rts

; Where Cromix left the arguments.
        section __first_stack,bss
        xdef    __first_stack
__first_stack:
        ds.l    1

        include fault68000.inc
