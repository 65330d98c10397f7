(* expect: run-time error at line 7 *)
(* message: not a value of the variable's type *)
(* except: O0 Os apart *)
program badname(input);
var hue: (red, green);
begin
  read(hue)
end.
