{ Arguments that come as C's do: a vector of strings, with the program's own name first. }

type
  charpointer = ^char;
  vectorpointer = ^vector;
  vector = array [byte] of charpointer;

const
  noargument: char = #0;

var
  nextchar: charpointer;

function findarguments(var count: word): vectorpointer; forward;

function argumentcount: byte;
var count: word; ignored: vectorpointer;
begin
  ignored := findarguments(count);
  if count > 255 then argumentcount := 255 else argumentcount := count - ord(count > 0)
end;

procedure chooseargument(number: byte);
var count: word;
begin
  nextchar := @noargument;
  if (number >= 1) and (number <= argumentcount) then nextchar := findarguments(count)^[number]
end;

function argumentchar: char;
begin
  argumentchar := nextchar^;
  if nextchar^ <> #0 then inc(nextchar)
end;
