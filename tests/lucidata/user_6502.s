; USER(integer, char, integer) gives the sum of the three. A:Y points at them.
        section pool,direct,common
block:  ds      2
        section user,code
        xdef    USRENT
USRENT: sty     block
        sta     block+1
        ldy     #0
        lda     (block),y
        ldy     #2
        clc
        adc     (block),y
        tax
        dey
        lda     (block),y
        adc     #0
        pha
        txa
        ldy     #3
        adc     (block),y
        tax
        iny
        pla
        adc     (block),y
        pha
        txa
        tay
        pla
        rts
