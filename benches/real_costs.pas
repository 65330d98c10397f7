{ Prints the mean cycles of each operation on reals, as read from the simulator's clock.
  Each figure includes fetching the operands and storing the result. }
program realcosts;

const
  samples = 32;

type
  operation = (nothing, adding, multiplying, dividing, comparing, floating, truncating,
    root, sine, arctangent, exponential, logarithm, writing);
  name = packed array [1..8] of char;

const
  names: array [operation] of name = ('        ', '+       ', '*       ', '/       ', '<       ',
    'float   ', 'trunc   ', 'sqrt    ', 'sin     ', 'arctan  ', 'exp     ', 'ln      ', 'write   ');

var
  clockbytes: array [0..3] of byte absolute -244;
  { Volatile, so that no operation is moved out from between the readings of the clock. }
  x: real absolute $100;
  y: real absolute $108;
  answer: real absolute $110;
  whole: integer absolute $118;
  scratch: text;
  overhead: longint;
  which: operation;

function clock: longint;
var
  lowest: byte;
begin
  lowest := clockbytes[0];
  clock := ((longint(clockbytes[3]) shl 8 + clockbytes[2]) shl 8 + clockbytes[1]) shl 8 + lowest
end;

procedure perform(which: operation);
begin
  case which of
    nothing: ;
    adding: answer := x + y;
    multiplying: answer := x * y;
    dividing: answer := x / y;
    comparing: whole := ord(x < y);
    floating: answer := whole;
    truncating: whole := trunc(x);
    root: answer := sqrt(x);
    sine: answer := sin(x);
    arctangent: answer := arctan(x);
    exponential: answer := exp(x);
    logarithm: answer := ln(x);
    writing: write(scratch, x:10:4)
  end
end;

function cost(which: operation): longint;
var
  sample: integer;
  start, total: longint;
begin
  total := 0;
  for sample := 1 to samples do
  begin
    x := sample / 5.3;
    y := 17 / (sample + 0.1);
    whole := sample * 31;
    start := clock;
    perform(which);
    total := total + (clock - start)
  end;
  cost := total div samples
end;

begin
  rewrite(scratch);
  overhead := cost(nothing);
  for which := adding to writing do writeln(names[which], cost(which) - overhead:8)
end.
