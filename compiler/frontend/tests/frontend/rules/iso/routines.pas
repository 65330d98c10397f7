program routines(output);
type
  digit = 0..9;
  pair = packed record left, right: integer end;
  choice = record case flag: Boolean of true, false: () end;
var i: integer; d: digit; p: pair; c: choice;

procedure add(var n: integer); begin end;
procedure toggle(var b: Boolean); begin end;
procedure copy(f: text); begin end;              { error: must be a `var` parameter }
procedure never; forward;                        { error: its block never follows }
procedure twice; forward;
procedure twice; forward;                        { error: declared twice }
procedure twice; begin end;
procedure kind; forward;
function kind; begin end;                        { error: differs from the first }
function untyped; begin untyped := 1 end;        { error: needs a result type }
function idle: integer; begin end;               { error: never set }

function outer: integer;
  procedure settle; begin outer := 1 end;
begin settle end;

procedure apply(function f(a, b: integer): integer); begin end;
function together(x, y: integer): integer; begin together := x end;
function apart(x: integer; y: integer): integer; begin apart := x end;
function narrow(x, y: integer): digit; begin narrow := 1 end;

begin
  add(d);                                        { error: exactly its own type }
  add((i));                                      { error: expected a variable }
  add(ord(i));                                   { error: expected a variable }
  add(p.left);                                   { error: component of a packed variable }
  with p do add(right);                          { error: component of a packed variable }
  toggle(c.flag);                                { error: the tag of a variant part }
  add(i, i);                                     { error: takes 1 argument, but is given 2 }
  add(i:2);                                      { error: take a field width }
  apply(together);
  apply(apart);                                  { error: does not match }
  apply(narrow);                                 { error: does not match }
  apply(sqr);                                    { error: is a standard function }
  outer;                                         { error: is a function, not a procedure }
  i := twice;                                    { error: is a procedure, not a function }
  outer := 1                                     { error: is a function, not a variable }
end.
