; function scan(var data: readings; count: byte): integer
; data comes in a0 and count in the low byte of d0. The result goes in d0.

        xref    tally.total,tally.note
        xdef    scan
        stack   12

        psct
scan:   movem.l d3/a2,-(sp)     ; every routine preserves these, so they outlive the calls
        movea.l a0,a2
        moveq   #0,d3
        move.b  d0,d3
        clr.w   tally.total
        bra.s   .test
.next:  move.b  (a2)+,d0        ; reading goes in d0
        jsr     tally.note
.test:  dbra    d3,.next
        move.w  tally.total,d0
        movem.l (sp)+,d3/a2
        rts
