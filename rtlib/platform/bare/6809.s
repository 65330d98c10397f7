; Start-up and the console for a 6809 with no system. board.inc is made from the board file.

poke    macro   address,byte
        lda     #byte
        sta     address
        endm

        include board.inc
        xref    __stack_top

        section reset,code
        xdef    __start
__start:
        setup
        lds     #__stack_top
        jmp     __begin

        include unpack6809.inc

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
        ldb     #13
        bsr     .send
        ldb     #10
        endc
.send:
        ifdef   DATA
.wait:  lda     STATUS
        bita    #HAS_ROOM
        beq     .wait
        stb     DATA
        ifdef   PAUSE
        ldx     #PAUSE
.pause: leax    -1,x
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
.wait:  ldb     STATUS
        bitb    #HAS_RECEIVED
        beq     .wait
        ldb     DATA
        rts
        else
        jmp     GET
        endc

        section echoes,rodata
        xdef    __echoes
__echoes:
        fcb     1

        include fault6809.inc
        else
        section fault,code
        xdef    __fault
__fault:
        jmp     __abort
        endc
