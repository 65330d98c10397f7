PROGRAM thorough(output);
(*$t+,r+ finds a subrange variable that has not been set *)
(* expect: run-time error at line 10 *) (* message: out of range *)
TYPE position = 1..6;
VAR table: ARRAY [position] OF 1..2; known, unset, copy: position;
VALUE table = (1, 2, 1, 2, 1, 2); known = 4;
BEGIN
  copy := known;
  writeln(table[copy]:1);
  copy := unset;
  writeln(copy)
END.
