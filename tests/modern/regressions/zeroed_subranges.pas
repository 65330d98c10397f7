(* A subrange that is left out of a typed constant, or cleared, is zero wherever it goes. *)
program zeroedsubranges;
type
  digit = 1..9; below = -9..-1; capital = 'A'..'Z'; month = 1..12;
  inner = record d: digit; all: array [1..2] of below end;
  outer = record n: integer; inside: inner; case boolean of true: (c: capital) end;
const t: array [1..2] of outer = ((n: 1), (n: 2; inside: (d: 5; all: (-1, -2)); c: 'Q'));
var i: integer; whole: outer; d: digit; c: capital; dates: array [1..2] of record m: month end;

function isnone(d: digit): boolean;
begin isnone := d = 0 end;

function given(var d: digit): digit;
begin given := d end;

begin
  for i := 1 + paramcount to 2 do
  begin
    whole := t[i]; d := t[i].inside.d; c := t[i].c;
    write(whole.inside.d = 0, ' ', d < 1, ' ', isnone(d), ' ', given(whole.inside.d) > 0, ' ');
    write(t[i].inside.all[i] < 0, ' ', c = #0, ' ', 0 in [d], ' ');
    case d of 0: writeln('none') else writeln('some') end
  end;
  dates[1].m := 1; dates[2].m := 2;
  fillchar(dates, sizeof(dates) + paramcount, 0);
  writeln(dates[1 + paramcount].m = 0)
end.
