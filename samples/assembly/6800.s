; function scan(var data: readings; count: byte): integer
; data comes in A:B, which leaves count to the pool, at offset 8. The result goes in A:B.

        xref    tally.total,tally.note
        xdef    scan
        stack   2

        section pool,direct,common
        rmb     8
count:  rmb     1

; Pascal may change every register and the pool, so what must outlive a call is kept here.
        dsct
next:   rmb     2
left:   rmb     1

        psct
scan:   staa    next
        stab    next+1
        ldaa    count
        staa    left
        clr     tally.total
        clr     tally.total+1
.test:  tst     left
        beq     .done
        dec     left
        ldx     next
        ldab    0,x             ; reading goes in B
        inx
        stx     next
        jsr     tally.note
        bra     .test
.done:  ldaa    tally.total
        ldab    tally.total+1
        rts
