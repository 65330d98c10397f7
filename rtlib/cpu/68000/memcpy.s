; gcc calls this to copy a structure. It is a module of its own, so that C may bring another.

        xref    __copy

        section memcpy,code
        xdef    memcpy
memcpy: move.l  d2,-(sp)
        movem.l 8(sp),a0-a1
        move.l  16(sp),d0
        jsr     __copy
        move.l  (sp)+,d2
        movea.l 4(sp),a0
        move.l  a0,d0
        rts
