; USER(integer, char, integer) gives the sum of the three. A:B points at them.
        section pool,direct,common
block:  ds      2
        section user,code
        xdef    USRENT
USRENT: staa    block
        stab    block+1
        ldx     block
        ldaa    0,x
        ldab    1,x
        addb    2,x
        adca    #0
        addb    4,x
        adca    3,x
        rts
