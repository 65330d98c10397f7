program commands(input, output);
(* A desk calculator that reads its commands by name. *)
label session;
type command = (push, add, multiply, negate, show, quit);
const depth = 8;
var stack: array (.1..depth.) of integer;
    top: 0..depth;
    wanted: command;

function pop: integer;
begin pop := stack(.top.); top := top - 1 end;

procedure put_on(n: integer);
begin top := top + 1; stack(.top.) := n end;

var n: integer;
begin
  top := 0;
  session: while not eof do
  begin
    while not eoln do
    begin
      read(wanted);
      case wanted of
        push: begin read(n); put_on(n) end;
        add: put_on(pop + pop);
        multiply: put_on(pop * pop);
        negate: put_on(-pop);
        show: writeln(stack(.top.))
        otherwise exit session
      end
    end;
    readln
  end;
  writeln(top:1, ' left on the stack')
end.
