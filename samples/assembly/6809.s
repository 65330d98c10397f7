; function scan(var data: readings; count: byte): integer
; data comes in X and count in B. The result goes in D.

        xref    tally.total,tally.note
        xdef    scan
        stack   5

        psct
scan:   clr     tally.total
        clr     tally.total+1
        tfr     b,a
.test:  tsta
        beq     .done
        deca
        ldb     ,x+             ; reading goes in B
        pshs    a,x             ; Pascal may change every register
        jsr     tally.note
        puls    a,x
        bra     .test
.done:  ldd     tally.total
        rts
