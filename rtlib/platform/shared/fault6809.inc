; Reports a run-time error as `Error 02 at 1A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.

; Takes the code in B.
        section fault,code
        xdef    __fault
__fault:
        pshs    b
        ldx     #.text
.next:  ldb     ,x+
        bmi     .byte
        lbeq    __abort
        bsr     .put
        bra     .next
.byte:  lda     ,s
        lsra
        lsra
        lsra
        lsra
        bsr     .digit
        puls    a
        bsr     .digit
        bra     .next

.digit: anda    #$0F
        adda    #$90
        daa
        adca    #$40
        daa
        tfr     a,b
.put:   pshs    x
        jsr     __put_console
        puls    x,pc

; $80 stands for the byte on top of the stack.
.text:  fcb     10,"Error ",$80," at ",$80,$80,10,0
