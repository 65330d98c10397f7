{ Console input from single keys, of which backspace and delete rub out the one before.
  The platform's assembly waits for a key and shows it, unless it is a control character. }

const
  linesize = 80;

{$I lines.inc}

{$IFNDEF OWN_KEYS}
function getkey: char; external name '__get_key';

procedure echo(c: char);
begin
  putconsole(c)
end;
{$ENDIF}

procedure rubout;
begin
  {$IFNDEF ECHOES_BACKSPACE}
  echo(#8);
  {$ENDIF}
  echo(' ');
  echo(#8)
end;

function readline: byte;
var count: byte; key: char;
begin
  count := 0;
  repeat
    key := getkey;
    if (key = #8) or (key = #127) then
    begin
      if count = 0 then continue;
      dec(count);
      rubout
    end
    else
    begin
      if key = #13 then key := #10;
      line[count] := key;
      inc(count);
      if key = #10 then echo(key);
      if (key = #10) or (count = 1) and ((key = #4) or (key = #26)) then break
    end
  until count > linesize;
  readline := count
end;
