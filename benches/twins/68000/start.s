| The least start-up that gcc's code needs, for the simulator.

        .section .start,"ax"
        lea     0x80000,%sp
        bsr     main
        move.b  %d0,-254:w
