; Start-up and the console for the AIM 65, through its monitor.

COMIN   equ     $E1A1                   ; the monitor's prompt
REDOUT  equ     $E973                   ; reads a key and shows it, unless it is a return
OUTPUT  equ     $E97A
CRLF    equ     $E9F0

        section start,code
        xdef    __start
__start:
        cld
        ldx     #$FF
        txs
        jmp     __begin

        section console,code
        xdef    __put_console,__exit,__get_key
__put_console:
        cmp     #10
        beq     .line
        jmp     OUTPUT
.line:  jmp     CRLF

__abort:
__exit: ldx     #$FF
        txs
        jmp     COMIN

__get_key equ   REDOUT

        include unpack6502.inc
        include fault6502.inc
