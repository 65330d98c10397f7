; Start-up and console output for the Commodore 64. BASIC is left as it was found.

PORT    equ     $01                     ; its lowest bit shows the BASIC ROM
BASIC_BYTES equ $90                     ; BASIC's part of page zero, with the port
CHRIN   equ     $FFCF
CHROUT  equ     $FFD2
LOWER_CASE equ  14

        section start,code
        xdef    __start,__exit
__start:
        tsx
        stx     basic_page
        ldx     #BASIC_BYTES-1
.save:  lda     0,x
        sta     basic_page,x
        dex
        bne     .save
        and     #$FE
        sta     PORT
        lda     #LOWER_CASE
        jsr     CHROUT
        jmp     __begin

__abort:
__exit: ldx     #BASIC_BYTES-1
.restore:
        lda     basic_page,x
        sta     0,x
        dex
        bne     .restore
        ldx     basic_page
        txs
        rts

; The stack pointer takes the place of address 0.
        section basic_page,bss
basic_page:
        rmb     BASIC_BYTES

        section console,code
        xdef    __put_console,__chrin
__put_console:
        ldx     #petscii-ascii-1
.find:  cmp     ascii,x
        beq     .found
        dex
        bpl     .find
        cmp     #'A'
        bcc     .put
        cmp     #'Z'+1
        bcc     .upper
        cmp     #'a'
        bcc     .put
        cmp     #'z'+1
        bcs     .put
        eor     #$20^$80
.upper: eor     #$80
.put:   jmp     CHROUT
.found: lda     petscii,x
        bne     .put

; The characters that PETSCII has elsewhere or lacks, and what is shown for each.
ascii:  fcb     8,9,10,12,"_`{|}~"
petscii:
        fcb     157," ",13,147,$A4,"'[",$DD,"]-"

__chrin equ     CHRIN

        include unpack6502.inc
        include fault6502.inc
