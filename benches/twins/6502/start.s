; The least start-up that cc65's code needs, for the simulator.

        .export         __STARTUP__ : absolute = 1
        .import         _main
        .importzp       sp

EXIT    =       $FF02

        .segment        "STARTUP"
        ldx     #$FF
        txs
        stx     sp+1
        inx
        stx     sp
        jsr     _main
        sta     EXIT
