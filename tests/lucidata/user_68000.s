; USER(integer, char, integer) gives the sum of the three. A0 points at them.
        section user,code
        xdef    USRENT
USRENT: moveq   #0,d0
        move.b  2(a0),d0
        add.w   (a0),d0
        add.w   4(a0),d0
        rts
