; USER(integer, char, integer) gives the sum of the three. X points at them.
        section user,code
        xdef    USRENT
USRENT: clra
        ldb     2,x
        addd    ,x
        addd    3,x
        rts
