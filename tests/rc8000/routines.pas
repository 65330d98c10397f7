PROGRAM routines(output);
TYPE digit = 0..9; link = ^node; node = RECORD next: ^node; CASE n: digit OF 1: (); 2: () END;
  numbers = FILE OF integer;
VAR d: digit; i: integer; c: iso; p, q, r: link; f: FILE OF integer; row: ARRAY [1..2] OF digit;

FUNCTION later(x: integer; FUNCTION g: integer): integer; FORWARD;
FUNCTION double(x: integer): integer; BEGIN double := 2 * x END;
FUNCTION mirror(x: digit): digit; BEGIN mirror := 9 - x END;
FUNCTION early: integer; BEGIN early := later(4, double) END;
FUNCTION later(x: integer; FUNCTION g: integer): integer; BEGIN later := g(x) + 1 END;

PROCEDURE both(PROCEDURE first, second);
BEGIN first('a', 1); second('b', 2) END;

PROCEDURE nested(base: integer);
  PROCEDURE plain(c: char; n: integer); BEGIN write(c, base + n:3) END;
  PROCEDURE narrow(c: iso; n: digit); BEGIN write(c:2, base - n:3) END;
BEGIN both(plain, narrow); writeln END;

PROCEDURE assign(VAR n: integer; v: integer); BEGIN n := v END;
PROCEDURE bump(VAR n: digit); BEGIN n := n + 1 END;
PROCEDURE shift(VAR c: char); BEGIN c := succ(c) END;
PROCEDURE clear(VAR p: link); BEGIN p := NIL END;
PROCEDURE store(VAR f: numbers); BEGIN rewrite(f); write(f, -maxint, 5) END;

BEGIN
  writeln(early:1, later(2, mirror):2);
  nested(50);
  assign(d, 7); i := 3; bump(i); c := 'a'; shift(c); row[1] := 0; assign(row[2], 9);
  writeln(d:1, i:2, c:2, row[1]:2, row[2]:2);
  store(f); reset(f); read(f, i); writeln(i, f^:2);

  (* The heap is a stack. *)
  new(p); new(q, 1); new(r); p^.next := q; assign(p^.n, 2);
  write(p^.next = q, p^.n:2); clear(p^.next); writeln(p^.next = NIL);
  dispose(q, 1);
  FOR i := 1 TO 500 DO BEGIN new(q); new(r); new(r); dispose(q) END;
  new(q); p^.next := q; new(r); dispose(q); new(r); writeln(r = p^.next)
END.
