(* expect: run-time error at line 10 *)
(* message: cannot be opened *)
(* except: O0 Os apart *)
program missingfile;
var f: text;
begin
  assign(f, 'absent');
  {$I-} reset(f); {$I+}
  writeln(ioresult);
  reset(f)
end.
