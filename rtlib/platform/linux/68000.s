; Start-up, console output and system calls for Linux.

HAS_FILES equ   1
HAS_ERRORS equ  1

EXIT    equ     1
WRITE   equ     4
INTERRUPTED equ -4
FAULT_STATUS equ 70
LINE_SIZE equ   256

        xref    __main,__stack_top
        stack   16

        section __start,code
        xdef    __start
__start:
        move.l  sp,(__first_stack).l
        lea     (__stack_top).l,sp
        jmp     (__main).l
        dc.l    page_break

; The variables follow this. QEMU translates a page's code again after every store to that page.
        section page_break,rodata
        align   4096
page_break:

; Output waits for the end of its line.
        section __console,code
        xdef    __put_console,__flush_console,__put_error,__exit
__put_console:
        lea     (waiting).l,a0
        move.w  (a0),d1
        addq.w  #1,(a0)
        lea     (line).l,a1
        move.b  d0,0(a1,d1.w)
        cmp.b   #10,d0
        beq.s   __flush_console
        cmp.w   #LINE_SIZE-1,d1
        beq.s   __flush_console
        rts

__flush_console:
        move.l  d3,-(sp)
        moveq   #0,d3
        move.w  (waiting).l,d3
        beq.s   .done
        clr.w   (waiting).l
        move.l  #line,d2
        moveq   #1,d1
.more:  moveq   #WRITE,d0
        trap    #0
        cmp.l   #INTERRUPTED,d0
        beq.s   .more
        tst.l   d0
        ble.s   .lost
        add.l   d0,d2
        sub.l   d0,d3
        bne.s   .more
.done:  move.l  (sp)+,d3
        rts
.lost:  moveq   #FAULT_STATUS,d1
        bra.s   leave

__put_error:
        move.l  d3,-(sp)
        move.b  d0,-(sp)
        bsr.s   __flush_console
        moveq   #WRITE,d0
        moveq   #2,d1
        move.l  sp,d2
        moveq   #1,d3
        trap    #0
        addq.l  #2,sp
        move.l  (sp)+,d3
        rts

__abort:
        moveq   #FAULT_STATUS,d0
__exit: move.b  d0,d3
        bsr.s   __flush_console
        moveq   #0,d1
        move.b  d3,d1
leave:  moveq   #EXIT,d0
        trap    #0

; Takes the call's number and three long words.
        section __system,code
        xdef    __system
__system:
        move.l  d3,-(sp)
        move.l  8(sp),d3
        trap    #0
        move.l  (sp)+,d3
        rts

        section waiting,data
waiting:
        dc.w    0

        section line,bss
line:   ds.b    LINE_SIZE

; Where the kernel left the arguments.
        section __first_stack,bss
        xdef    __first_stack
__first_stack:
        ds.l    1

        include fault68000.inc
