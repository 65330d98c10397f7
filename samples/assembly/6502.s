; function scan(var data: readings; count: byte): integer
; data comes in A:Y and count in X. The result goes in A:Y.

        .import tally.total, tally.note
        .export scan
        stack   2

; Pascal may change every register and the pool, so what must outlive a call is kept here.
        .zeropage
next:   .res    2
left:   .res    1

        .code
scan:   sty     next
        sta     next+1
        stx     left
        lda     #0
        sta     tally.total
        sta     tally.total+1
@test:  lda     left
        beq     @done
        dec     left
        ldy     #0
        lda     (next),y        ; reading goes in A
        jsr     tally.note
        inc     next
        bne     @test
        inc     next+1
        jmp     @test
@done:  ldy     tally.total
        lda     tally.total+1
        rts
