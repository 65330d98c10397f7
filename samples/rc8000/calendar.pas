PROGRAM calendar(output);
(* Prints a month. The command is that of the RC8000's file processor: year.1981 month.8 *)
(* arguments: year.1981 month.8 *)
CONST number = 4; word = 10; (* the kinds of item that system finds *)
TYPE month = 1..12;
VAR names: ARRAY [month] OF alfa;
    lengths: ARRAY [month] OF 28..31;
    year: integer; chosen: month;
VALUE names = ('januar', 'februar', 'marts', 'april', 'maj', 'juni', 'juli', 'august',
               'september', 'oktober', 'november', 'december');
      lengths = (31, 28, 31, 30, 31, 30, <7..8> * 31, 30, 31, 30, 31);
      year = 2000; chosen = 1;

PROCEDURE read_command;
VAR position, kind, amount: integer; key: alfa;
VALUE position = 1; key = ' ';
BEGIN
  REPEAT
    kind := system(position, amount, key) MOD 4096;
    CASE kind OF
      word: ;
      number: IF key = 'year' THEN year := amount ELSE IF key = 'month' THEN chosen := amount
    END;
    position := position + 1
  UNTIL kind = 0
END;

FUNCTION leap_years(last: integer): integer;
BEGIN leap_years := last DIV 4 - last DIV 100 + last DIV 400 END;

(* Counts from a Monday. It takes most of an integer's 24 bits. *)
FUNCTION days_before(first: month): integer;
VAR earlier, days: integer;
BEGIN
  days := (year - 1) * 365 + leap_years(year - 1);
  FOR earlier := 1 TO first - 1 DO days := days + lengths[earlier];
  days_before := days
END;

PROCEDURE print;
VAR column, day: integer;
BEGIN
  writeln(' ', names[chosen], year);
  writeln(' ma ti on to fr lo so');
  column := days_before(chosen) MOD 7;
  IF column > 0 THEN write(' ':3 * column);
  FOR day := 1 TO lengths[chosen] DO
  BEGIN
    write(day:3);
    IF ((column + day) MOD 7 = 0) OR (day = lengths[chosen]) THEN writeln
  END
END;

BEGIN
  read_command;
  lengths[2] := 28 + leap_years(year) - leap_years(year - 1);
  print
END.
