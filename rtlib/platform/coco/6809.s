; Start-up and the console for the Color Computer. BASIC is left as it was found.

BASIC_BYTES equ $68                     ; the part of page zero that is borrowed
DEVICE  equ     $6F                     ; 0 for the screen
POLCAT  equ     $A000                   ; the vector that gives a key in A, or zero
CHROUT  equ     $A002
BREAK   equ     3

        xref    __stack_top
        stack   48                      ; for the ROM, and its interrupts

        section start,code
        xdef    __start,__exit
__start:
        sts     basic_stack
        lds     #__stack_top
        clr     <DEVICE
        ldx     #0
        ldu     #basic_page
        bsr     copy_page
        jmp     __begin

__abort:
__exit: lds     basic_stack
        ldx     #basic_page
        ldu     #0
copy_page:
        ldb     #BASIC_BYTES
.next:  lda     ,x+
        sta     ,u+
        decb
        bne     .next
        rts

        section basic_state,bss
basic_stack:
        rmb     2
basic_page:
        rmb     BASIC_BYTES

; The screen has no small letters.
        section console,code
        xdef    __put_console
__put_console:
        lda     #13
        cmpb    #10
        beq     .put
        tfr     b,a
        cmpa    #'a'
        blo     .put
        cmpa    #'z'
        bhi     .put
        suba    #'a'-'A'
.put:   jmp     [CHROUT]

; The break key stands for Ctrl-D.
        section keyboard,code
        xdef    __get_key
__get_key:
        jsr     [POLCAT]
        tfr     a,b
        tstb
        beq     __get_key
        cmpb    #' '
        bhs     .show
        cmpb    #BREAK
        bne     .done
        ldb     #4
.done:  rts
.show:  pshs    b
        jsr     __put_console
        puls    b,pc

        include unpack6809.inc
        include fault6809.inc
