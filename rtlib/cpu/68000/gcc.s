; The routines that gcc calls for 32-bit arithmetic.
; They follow gcc's convention, in which d2 is preserved.

        xref    __multiply32,__divide_signed32,__divide_unsigned32

; Defines a routine that gives \3 after calling \2.
arithmetic macro
        section \1,code
        xdef    \1
\1:     move.l  d2,-(sp)
        movem.l 8(sp),d0-d1
        jsr     \2
        move.l  \3,d0
        move.l  (sp)+,d2
        rts
        endm

        arithmetic __mulsi3,__multiply32,d0
        arithmetic __divsi3,__divide_signed32,d0
        arithmetic __modsi3,__divide_signed32,d1
        arithmetic __udivsi3,__divide_unsigned32,d0
        arithmetic __umodsi3,__divide_unsigned32,d1
