program syntax;
var i: integer
  ; c: char                                      { error: expected `;` here }
  b: Boolean;
begin
  i := 1                                         { error: expected `;` here }
  i := 2 * ;                                     { error: expected an expression }
  i := i + 1;
  if i = then begin i := 1; i := 2 end else i := 3;  { error: expected an expression }
  i := i + 1;
  i = 2;                                         { error: expected `:=` }
  if i > 0 then i := 1;                          { error: no `;` before `else` }
  else i := 2;
  if i > 0 and i < 9 then i := 1;                { error: cannot be chained }
  while i > 0 begin i := 0; i := 1 end;          { error: expected `do` }
  writeln('a' 'b');                              { error: expected `,` or `)` }
  writeln("text");                               { error: not double quotes }
  writeln(‘text’);                               { error: typographic quote ‘ }
  i := 1 ? 2;                                    { error: `?` has no meaning }
  i := 10div 2;                                  { error: needs a space }
  i := $FG;                                      { error: not a number in base 16 }
  i := 4294967296;                               { error: too large }
  case i + of                                    { error: expected an expression }
    1: i := 1;
    2 i := 2;                                    { error: expected `:` }
    3: i := 3
  end;
  c; := 'a';                                     { error: expected a statement }
  c := 1                                         { error: expected `char` }
end.
