; Start-up and the console for a 6800 with no system. board.inc is made from the board file.

poke    macro   address,byte
        ldaa    #byte
        staa    address
        endm

        include board.inc
        xref    __begin,__main,__initial_data,__stack_top
        xrefb   __scratch

from    equ     __scratch
to      equ     __scratch+2

        section reset,code
        xdef    __start
__start:
        setup
        lds     #__stack_top-1
        jmp     __begin                 ; the linker makes this __main, or else __unpack

; Gives RAM its first contents, from records of a count, an address and that many bytes.
        section unpack,code
        xdef    __unpack
__unpack:
        ldx     #__initial_data
.record:
        ldab    0,x
        jeq     __main
        stx     from
        ldx     1,x
        stx     to
        ldx     from
.byte:  ldaa    3,x
        inx
        stx     from
        ldx     to
        staa    0,x
        inx
        stx     to
        ldx     from
        decb
        bne     .byte
        inx
        inx
        inx
        bra     .record

; The program is over, but interrupts are still served.
        section exit,code
        xdef    __exit
__exit:
__abort:
        bra     __exit

        ifdef   CONSOLE
        section put,code
        xdef    __put_console,bare..put
__put_console:
bare..put:
        ifdef   CARRIAGE_RETURNS
        cmpb    #10
        bne     .send
        ldab    #13
        bsr     .send
        ldab    #10
        endc
.send:
        ifdef   DATA
.wait:  ldaa    STATUS
        bita    #HAS_ROOM
        beq     .wait
        stab    DATA
        ifdef   PAUSE
        ldx     #PAUSE
.pause: dex
        bne     .pause
        endc
        rts
        else
        jmp     PUT
        endc

        section get,code
        xdef    __receive,bare..get
__receive:
bare..get:
        ifdef   DATA
.wait:  ldab    STATUS
        bitb    #HAS_RECEIVED
        beq     .wait
        ldab    DATA
        rts
        else
        jmp     GET
        endc

        section echoes,rodata
        xdef    __echoes
__echoes:
        fcb     1

        include fault6800.inc
        else
        section fault,code
        xdef    __fault
__fault:
        jmp     __abort
        endc
