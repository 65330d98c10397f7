; Reports a run-time error as `Error 02 at 1A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.
; If it defines HAS_FILES, the routine that was given to __when_failing is called before that.

; Takes the code in B.
        section fault,code
        xdef    __fault
__fault:
        pshb
        ldx     #.text
.next:  stx     fault_place
        ldab    0,x
        beq     .done
        bpl     .plain
        pulb
        pshb
        lsrb
        lsrb
        lsrb
        lsrb
        bsr     .digit
        pulb
        bsr     .digit
        bra     .on
.plain: bsr     .put
.on:    ldx     fault_place
        inx
        bra     .next
.done:
        ifdef   HAS_FILES
        lds     #__stack_top-1
        ldx     last_action
        jsr     0,x
        endif
        jmp     __abort

.digit: tba
        anda    #$0F
        adda    #$90
        daa
        adca    #$40
        daa
        tab
.put:   jmp     __put_console

; $80 stands for the byte on top of the stack.
.text:  fcb     10,"Error ",$80," at ",$80,$80,10,0

        section fault_place,bss
fault_place:
        rmb     2

        ifdef   HAS_FILES
        section when_failing,code
        xdef    __when_failing
__when_failing:
        staa    last_action
        stab    last_action+1
no_action:
        rts

        section last_action,data
last_action:
        fdb     no_action
        endif
