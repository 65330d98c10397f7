program strings;
type
  none = string[0]; { error: from 1 to 255 }
  wrong = integer[3]; { error: `string` before a length }
var short: string[3]; long: string; i: integer; c: char;
procedure change(var s: string);
begin s := '' end;
begin
  change(short); { error: needs exactly its own type }
  c := long; { error: expected `char`, found `string[255]` }
  long := i; { error: expected `string[255]` }
  long := long + i; { error: does not apply }
  delete('abc', 1, 1); { error: expected a variable }
  insert(long, i, 1); { error: a `string` variable }
  i := length(i); { error: expected a string }
  str(i:1:2, long); { error: only a real }
  val(long, c, i); { error: an integer or real variable }
  assign(i, long); { error: expected a file }
  i := peek(1) { error: is not declared }
end.
