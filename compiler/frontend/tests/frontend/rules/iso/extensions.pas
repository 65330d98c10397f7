program extensions(output);
label done;                                      { error: named labels }
const
  mask = $FF;                                    { error: numbers in other bases }
  sum = 1 + 2;                                   { error: expressions as constants }
  bell = #7;                                     { error: characters written with `#` }
  start: integer = 1;                            { error: typed constants }
  greeting = 'hello';
type pair = record a, b: integer end;
var
  first_one, i: integer;                         { error: underscores }
  w: word;                                       { error: types of a given size }
  port: char absolute 100;                       { error: `absolute` variables }
  p: ^integer;
const late = 1;                                  { error: declarations in this order }

function make: pair; forward;                    { error: structured results }
function make: pair;                             { error: repeating the parameters }
begin make.a := 1 end;                           { error: selecting from something }
procedure outside; external;                     { error: `external` declarations }

begin
  {$R- is only a comment, and so is (* this *)
  // a remark                                    { error: `//` comments }
  i := i shl 1;                                  { error: operators on bits }
  i := 2 * -i;                                   { error: this syntax }
  i := integer('a');                             { error: value casts }
  p := @i;                                       { error: address operator }
  p@ := 1;
  inc(i);                                        { error: `inc`, `dec` }
  write('');                                     { error: empty strings }
  exit;                                          { error: `break`, `continue` and `exit` }
  case i of
    1..2: i := 0                                 { error: ranges as `case` labels }
    otherwise                                    { error: a default in `case` }
  end;
  done:
end.
more                                             { error: after the final `end.` }
