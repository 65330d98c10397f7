{ A desk calculator. Each line of input is an expression, in which # is a square root; ending it
  with "> x" keeps the result in one of the variables a to z. The parser has a routine for each
  level of precedence, and a mistake leaves all of them at once by a goto. }
program calculator(input, output);

type
  message = packed array [1..16] of char;

var
  variables: array ['a'..'z'] of real;
  assigned: set of 'a'..'z';

{ The next character that is not a blank, left unread. The end of a line reads as a blank. }
function next: char;
begin
  while (input^ = ' ') and not eoln do
    get(input);
  next := input^
end;

{ Reads the next character if it is the one wanted. }
function accept(wanted: char): boolean;
begin
  accept := next = wanted;
  if input^ = wanted then
    get(input)
end;

procedure calculate;
label 99;
var
  target: char;
  value: real;

  procedure refuse(reason: message);
  begin
    writeln('error: ', reason);
    goto 99
  end;

  function sum: real; forward;

  function factor: real;
  var
    name: char;
    value: real;
  begin
    if accept('-') then
      value := -factor
    else if accept('#') then
    begin
      value := factor;
      if value < 0 then
        refuse('root of negative');
      value := sqrt(value)
    end
    else if accept('(') then
    begin
      value := sum;
      if not accept(')') then
        refuse('unclosed bracket')
    end
    else if next in ['0'..'9'] then
      read(value)
    else if next in assigned then
    begin
      read(name);
      value := variables[name]
    end
    else
      refuse('expected a value');
    factor := value
  end;

  function product: real;
  var
    value, divisor: real;
  begin
    value := factor;
    while next in ['*', '/'] do
      if accept('*') then
        value := value * factor
      else
      begin
        get(input);
        divisor := factor;
        if divisor = 0 then
          refuse('division by zero');
        value := value / divisor
      end;
    product := value
  end;

  function sum;
  var
    value: real;
  begin
    value := product;
    while next in ['+', '-'] do
      if accept('+') then
        value := value + product
      else
      begin
        get(input);
        value := value - product
      end;
    sum := value
  end;

begin
  value := sum;
  if accept('>') then
  begin
    if not (next in ['a'..'z']) then
      refuse('expected: a to z');
    read(target);
    variables[target] := value;
    assigned := assigned + [target]
  end;
  if next <> ' ' then
    refuse('unexpected input');
  writeln(value:12:3);
99:
  readln
end;

begin
  assigned := [];
  while not eof do
    calculate
end.
