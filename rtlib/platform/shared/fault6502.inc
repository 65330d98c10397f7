; Reports a run-time error as `Error 02 at 1A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.
; If it defines HAS_FILES, the routine that was given to __when_failing is called before that.
; If it defines HAS_ERRORS, the report goes to __put_error.

        ifdef   HAS_ERRORS
REPORT  equ     __put_error
        else
REPORT  equ     __put_console
        endif

; Takes the code in A.
        section fault,code
        xdef    __fault
__fault:
        tay
        pla                             ; jsr pushes one less than it returns to
        clc
        adc     #1
        tax
        pla
        adc     #0
        sta     __scratch
        txa
        pha
        lda     __scratch
        pha
        tya
        pha
        ldx     #0
.next:  stx     fault_place
        lda     .text,x
        beq     .done
        bpl     .plain
        pla
        pha
        lsr     a
        lsr     a
        lsr     a
        lsr     a
        jsr     .digit
        pla
        jsr     .digit
        jmp     .on
.plain: jsr     REPORT
.on:    ldx     fault_place
        inx
        bne     .next
.done:
        ifdef   HAS_FILES
        ldx     #$FF
        txs
        jsr     .tidy
        endif
        jmp     __abort

        ifdef   HAS_FILES
.tidy:  jmp     (last_action)
        endif

.digit: and     #$0F
        cmp     #10
        bcc     .small
        adc     #'A'-'0'-10-1           ; the carry is set
.small: adc     #'0'
        jmp     REPORT

; $80 stands for the byte on top of the stack.
.text:  fcb     10,"Error ",$80," at ",$80,$80,10,0

        xrefb   __scratch
        section fault_place,bss
fault_place:
        rmb     1

        ifdef   HAS_FILES
        section when_failing,code
        xdef    __when_failing
__when_failing:
        sty     last_action
        sta     last_action+1
no_action:
        rts

; Aligned, since jmp cannot read an address across the end of a page.
        section last_action,data
        align   2
last_action:
        fdb     no_action
        endif
