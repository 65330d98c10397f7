; Reports a run-time error as `Error 02 at 1A3F`: its code and the address that the failed check's
; call would return to, both in hex. The includer has __put_console, and __abort to end the program.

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
.plain: jsr     __put_console
.on:    ldx     fault_place
        inx
        bne     .next
.done:  jmp     __abort

.digit: and     #$0F
        cmp     #10
        bcc     .small
        adc     #'A'-'0'-10-1           ; the carry is set
.small: adc     #'0'
        jmp     __put_console

; $80 stands for the byte on top of the stack.
.text:  fcb     10,"Error ",$80," at ",$80,$80,10,0

        xrefb   __scratch
        section fault_place,bss
fault_place:
        rmb     1
