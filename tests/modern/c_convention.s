; Routines in gcc's convention: each parameter takes a long word of the stack, the first lowest.

        section routines,code
        xdef    Mix,Store,Negate,Same
Mix:    move.l  4(sp),d0
        add.l   8(sp),d0
        add.l   12(sp),d0
        sub.l   16(sp),d0
        rts
Store:  movea.l 4(sp),a1
        move.l  8(sp),(a1)
        move.l  a1,d0
        rts
Negate: movem.l 8(sp),d0-d1
        bchg    #31,d0
        rts
Same:   move.l  4(sp),d0
        rts

        section count,data
        xdef    Shared_Count
        align   2
Shared_Count:
        dc.l    123456
