; Reports a run-time error as `Error 02 at 001A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.
; If it defines RELOCATED, the address is counted from __start.

; Takes the code in d0.
        section __fault,code
        xdef    __fault
__fault:
        move.l  (sp)+,d3
        ifdef   RELOCATED
        sub.l   #__start,d3
        endc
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
.put:   jsr     (__put_console).l
        bra.s   .next
.done:  jmp     (__abort).l

.digits:
        dc.b    "0123456789ABCDEF"
; $80 stands for the top digit of d3.
.text:  dc.b    10,"Error ",$80,$80," at ",$80,$80,$80,$80,$80,$80,10,0
        even
