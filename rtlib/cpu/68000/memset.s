; gcc calls this to clear a structure. It is a module of its own, so that C may bring another.

        xref    __fill

        section memset,code
        xdef    memset
memset: move.l  d2,-(sp)
        movea.l 8(sp),a0
        move.l  12(sp),d1
        move.l  16(sp),d0
        jsr     __fill
        move.l  (sp)+,d2
        movea.l 4(sp),a0
        move.l  a0,d0
        rts
