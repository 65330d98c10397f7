{ What singletext and doubletext both offer. }

procedure writefloating(f: filepointer; x: float; width: integer);
procedure writefixed(f: filepointer; x: float; width, places: integer);
{ With checks on, this fails if the number is too large. }
function readreal(f: filepointer): float;
