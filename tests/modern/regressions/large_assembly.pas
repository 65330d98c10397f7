(* An asm block may be of any size, inside any statement that branches. *)
(* except: ir *)
program largeassembly;
const greeting: string[5] = 'hello';
var count: byte; i, n: integer;

procedure early;
begin
  writeln(greeting)
end;

procedure spacious(n: integer);
var i: integer;
begin
  for i := 1 to n do
  begin
    case i of
      1: write('a');
      2, 5:
        if n + i > 0 then
          asm
            {$IFDEF CPU68000} jra over; ds.b 70000; over: addq.b #1,count
            {$ELSE} jra over; rmb 20000; over: inc count
            {$ENDIF}
          end;
      3: write('c');
      4: write('d');
      6: write('f');
      7: early;
      8: write('h');
      9: write('i')
    end;
    count := count + 10
  end
end;

begin
  read(n);
  count := 0;
  for i := 1 to 2 do spacious(n + i);
  early;
  writeln(count)
end.
