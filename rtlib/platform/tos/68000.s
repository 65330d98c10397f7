; Start-up, console output and calls of GEMDOS, which may change d0-d2 and a0-a2.

RELOCATED equ   1
HAS_FILES equ   1

CCONWS  equ     $09
MSHRINK equ     $4A
PTERM   equ     $4C
FAULT_STATUS equ 70

        xref    __main,__stack_top
; GEMDOS saves registers on the caller's stack.
        stack   128

; Gives back the memory above the stack.
        section __start,code
        xdef    __start
__start:
        move.l  4(sp),a0
        move.l  a0,(__base_page).l
        lea     (__stack_top).l,sp
        move.l  sp,d0
        sub.l   a0,d0
        move.l  d0,-(sp)
        move.l  a0,-(sp)
        move.l  #MSHRINK<<16,-(sp)
        trap    #1
        lea     12(sp),sp
        jmp     (__main).l

        section __console,code
        xdef    __put_console,__exit
__put_console:
        move.l  a2,-(sp)
        clr.l   -(sp)                   ; a string, with room for two characters
        move.b  d0,(sp)
        cmp.b   #10,d0
        bne.s   .put
        move.w  #$0D0A,(sp)
.put:   pea     (sp)
        move.w  #CCONWS,-(sp)
        trap    #1
        lea     10(sp),sp
        move.l  (sp)+,a2
        rts

__abort:
        moveq   #FAULT_STATUS,d0
__exit: and.w   #$FF,d0
        move.w  d0,-(sp)
        move.w  #PTERM,-(sp)
        trap    #1

; Makes the call whose number and parameters are the 12 bytes at a0.
        section __gemdos,code
        xdef    __gemdos
__gemdos:
        movem.l (a0),d0-d2
        movem.l d0-d2/a2,-(sp)
        trap    #1
        lea     12(sp),sp
        move.l  (sp)+,a2
        rts

        section __base_page,bss
        xdef    __base_page
__base_page:
        ds.l    1

        include fault68000.inc
