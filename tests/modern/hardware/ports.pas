(* Routines that cannot see what their callers pass. *)
unit ports;
interface
type
  pchar = ^char;
  chip = record data: char end;
  cell = array [0..0] of char;
var current: pchar;
procedure byreference(var port: char);
procedure bypointer(port: pchar);
procedure byvariable;
procedure byrecord(var port: chip);
procedure byarray(var port: cell);
procedure byfilling(var port: char);
procedure wait(var clock: byte);
function port: pchar;
implementation
procedure byreference; begin port := 'a'; port := 'b' end;
procedure bypointer; begin port^ := 'c'; port^ := 'd' end;
procedure byvariable; begin current^ := 'e'; current^ := 'f' end;
procedure byrecord;
var next: chip;
begin next.data := 'g'; port := next; next.data := 'h'; port := next end;
procedure byarray;
var next: cell;
begin port[0] := 'i'; next[0] := 'j'; port := next; next[0] := 'k'; port := next end;
procedure byfilling; begin fillchar(port, 1, 'l'); fillchar(port, 1, 'm') end;
procedure wait;
var first: byte;
begin first := clock; while clock = first do end;
function port; begin port := pchar(-256) end;
end.
