; Reports a run-time error as `Error 02 at 1A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.
; If it defines HAS_FILES, the routine that was given to __when_failing is called before that.

; Takes the code in B.
        section fault,code
        xdef    __fault
__fault:
        pshs    b
        ldx     #.text
.next:  ldb     ,x+
        bmi     .byte
        beq     .done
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
.done:
        ifdef   HAS_FILES
        lds     #__stack_top
        jsr     [last_action]
        endif
        jmp     __abort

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

        ifdef   HAS_FILES
        section when_failing,code
        xdef    __when_failing
__when_failing:
        stx     last_action
no_action:
        rts

        section last_action,data
last_action:
        fdb     no_action
        endif
