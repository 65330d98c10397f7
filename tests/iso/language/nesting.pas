(* Nested routines reach the right activation of each routine around them. *)
program nesting(output);

procedure outer(level: integer; var total: integer);
var big: array [1..200] of integer; own: integer;

  { Has nothing of its own for inner routines to use. }
  procedure passage;

    procedure middle(n: integer);
    var seen: integer;

      function inner(k: integer): integer;
        procedure settle;
        begin
          inner := k + seen + own + big[200]
        end;
      begin
        total := total + 1;
        if k = 0 then if level > 1 then outer(level - 1, own);
        settle
      end;

    begin
      seen := 10 * n;
      if n > 0 then middle(n - 1);
      write(inner(n):5)
    end;

  begin
    middle(1)
  end;

  procedure sibling;
  begin
    passage
  end;

begin
  own := 100 * level; big[200] := 1000 * level;
  sibling;
  write(' (', own:1, ')')
end;

procedure once(start: integer);
var count: integer; table: array [1..200] of integer;
  procedure step;
  begin
    count := count + 1; table[count] := count * count
  end;
begin
  count := start; step; step;
  write(table[count] - table[count - 1]:4)
end;

function isodd(n: integer): boolean; forward;

function iseven(n: integer): boolean;
begin
  if n = 0 then iseven := true else iseven := isodd(n - 1)
end;

function isodd;
begin
  if n = 0 then isodd := false else isodd := iseven(n - 1)
end;

procedure run;
var total: integer;
begin
  total := 0;
  outer(3, total);
  writeln(total:2)
end;

begin
  run;
  once(0); once(150);
  writeln(ord(iseven(20)):2, ord(isodd(20)):2)
end.
