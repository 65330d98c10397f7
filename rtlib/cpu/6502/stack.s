; The software stack, and the traffic between it and the one page of hardware stack.
;
; No routine looks below its own return address, so the bytes there can be anywhere while it runs.

CHUNK   equ     48                      ; bytes moved at a time
STACK_OVERFLOW equ 8                    ; the fault's code

        xrefb   __scratch
        xref    __stack_limit
        xref    __fault

least   equ     __scratch
kept_a  equ     __scratch+1
kept_y  equ     __scratch+2
resume  equ     __scratch+3

; Points to the last byte in use. The stack grows down.
        section frame,direct
        xdef    __frame
__frame:
        rmb     2

; Makes the stack pointer at least X, for a routine that has pushed nothing yet.
; Returns the stack pointer in X. Keeps A and Y.
        section spill,code
        xdef    __spill
__spill:
        stx     least
        tsx
        inx
        inx
        cpx     least
        bcc     .short
        rts
.short: sta     kept_a
        sty     kept_y
        pla
        sta     resume
        pla
        sta     resume+1
.chunk: lda     __frame+1
        cmp     #hi(__stack_limit+CHUNK+255)
        bcc     .full
        lda     __frame
        sbc     #CHUNK
        sta     __frame
        bcs     .placed
        dec     __frame+1
.placed:
        ldy     #CHUNK-1
.out:   pla
        sta     (__frame),y
        dey
        bpl     .out
        lda     #hi(.unspill-1)
        pha
        lda     #lo(.unspill-1)
        pha
        tsx
        cpx     least
        bcc     .chunk
        lda     resume+1
        pha
        lda     resume
        pha
.leave: lda     kept_a
        ldy     kept_y
        rts
.full:  lda     #STACK_OVERFLOW
        jmp     __fault

; The routine returns here, to have the chunk with its real return address put back.
.unspill:
        sta     kept_a
        sty     kept_y
        ldy     #0
.in:    lda     (__frame),y
        pha
        iny
        cpy     #CHUNK
        bne     .in
        lda     __frame
        adc     #CHUNK-1                ; the carry is set
        sta     __frame
        bcc     .leave
        inc     __frame+1
        bcs     .leave
