; Reports a run-time error as `Error 02 at 001A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.
; If it defines HAS_FILES, the routine that was given to __when_failing is called before that.
; If it defines RELOCATED, the address is counted from __start.
; If it defines HAS_ERRORS, the report goes to __put_error.

        ifdef   HAS_ERRORS
REPORT  equ     __put_error
        else
REPORT  equ     __put_console
        endif

; Takes the code in d0.
        section __fault,code
        xdef    __fault
__fault:
        move.l  (sp)+,d3
        ifdef   RELOCATED
        sub.l   #__start,d3
        endif
        lsl.l   #8,d3
        move.b  d0,d3
        ror.l   #8,d3
        lea     .text(pc),a2
.next:  move.b  (a2)+,d0
        bgt.s   .put
        beq.s   .done
        rol.l   #4,d3
        moveq   #$0F,d0
        and.b   d3,d0
        move.b  .digits(pc,d0.w),d0
.put:   jsr     (REPORT).l
        bra.s   .next
.done:
        ifdef   HAS_FILES
        lea     (__stack_top).l,sp
        move.l  (last_action).l,a0
        jsr     (a0)
        endif
        jmp     (__abort).l

.digits:
        dc.b    "0123456789ABCDEF"
; $80 stands for the top digit of d3.
.text:  dc.b    10,"Error ",$80,$80," at ",$80,$80,$80,$80,$80,$80,10,0
        even

        ifdef   HAS_FILES
        section when_failing,code
        xdef    __when_failing
__when_failing:
        move.l  a0,(last_action).l
no_action:
        rts

        section last_action,data
last_action:
        dc.l    no_action
        endif
