; Each routine pops its return address and its parameters, last first, and leaves its result.
        section stacked,code
        xdef    DIFFERENCE,ISNEGATIVE,LOWEST,NEGATED,HALVED,INITIAL,c_sum

DIFFERENCE:
        movea.l (sp)+,a0
        move.l  (sp)+,d1
        move.w  (sp)+,d0
        ext.l   d0
        sub.l   d1,d0
        move.l  d0,(sp)
        jmp     (a0)

; Sets n to minus the char, and gives the Boolean back.
ISNEGATIVE:
        movea.l (sp)+,a0
        movea.l (sp)+,a1
        moveq   #0,d0
        move.w  (sp)+,d0
        neg.l   d0
        move.l  d0,(a1)
        move.b  (sp)+,d0
        move.b  d0,(sp)
        jmp     (a0)

; The set's last word holds its members from 0 to 15. Adds that to x - y.
LOWEST: movea.l (sp)+,a0
        move.w  (sp)+,d0
        sub.w   (sp)+,d0
        addq.l  #4,sp
        add.w   (sp)+,d0
        move.w  d0,(sp)
        jmp     (a0)

NEGATED:
        movea.l (sp)+,a0
        move.l  (sp)+,d0
        move.l  (sp)+,d1
        bchg    #31,d0
        move.l  d0,(sp)
        move.l  d1,4(sp)
        jmp     (a0)

HALVED: movea.l (sp)+,a0
        move.l  (sp)+,d0
        subi.l  #$00800000,d0
        move.l  d0,(sp)
        jmp     (a0)

; Reads the length and the first character as one word, as a copying routine would.
INITIAL:
        movea.l (sp)+,a0
        movea.l (sp)+,a1
        move.w  (a1),d0
        andi.w  #$FF,d0
        move.w  d0,(sp)
        jmp     (a0)

c_sum:  move.l  4(sp),d0
        add.l   8(sp),d0
        rts
