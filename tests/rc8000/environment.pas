PROGRAM environment(input, output, log = 'diary', data);
(* except: apart unchecked *)
(* arguments: result = source heap.1000 mode.yes 99999999 *)
VAR log: text; data: FILE OF integer; i, n, r: integer; a, name: alfa; start: real; c: char;
  tail: ARRAY [1..10] OF integer;

PROCEDURE show(result: integer);
BEGIN writeln(result:1, tail[1]:3, tail[2], tail[3], tail[6]:9, tail[10]:3) END;

PROCEDURE showform(stamp: alfa);
VAR i: integer;
BEGIN
  FOR i := 1 TO alfalength DO IF stamp[i] IN ['0'..'9'] THEN write('n') ELSE write(stamp[i])
END;

BEGIN
  start := clock;
  FOR i := -1 TO 8 DO
  BEGIN
    r := system(i, n, a); write(r DIV 4096:1, r MOD 4096:3);
    CASE r MOD 4096 OF 4: writeln(n); 10: writeln(' ', a, '|') END OTHERWISE writeln
  END;
  date(a); showform(a); time(a); showform(a); writeln((clock > start) AND (clock < 60));

  rewrite(log); writeln(log, 'kept'); close(log);
  open(input, 'diary'); reset(input);
  WHILE NOT eoln DO BEGIN read(c); write(c) END;
  close(input); read(n); writeln(n);
  open(output, 'diary'); rewrite(output); writeln(77); close(output);
  open(log, 'diary'); reset(log); read(log, n); close(log); writeln(n);

  name := 'numbers'; open(data, name); rewrite(data);
  FOR i := 1 TO 200 DO write(data, i);
  close(data);
  show(monitor(42, name, tail));
  writeln(monitor(40, name, tail):1, monitor(42, 'absent', tail):2, monitor(44, 'absent', tail):2,
    monitor(42, '9lives', tail):2);
  tail[1] := 30; tail[6] := -5; write(monitor(40, 'fresh', tail):1);
  tail[10] := 68; writeln(monitor(44, 'fresh', tail):2);
  FOR i := 1 TO 10 DO tail[i] := 0;
  show(monitor(42, 'fresh', tail));
  open(data, 'fresh'); reset(data); writeln(eof(data)); close(data)
END.
