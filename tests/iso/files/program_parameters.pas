(* A program parameter is a real file, named by an argument or else after its variable. *)
(* arguments: notes.txt *)
program programparameters(named, output, unnamed);
var named, unnamed: text; n: integer;
begin
  rewrite(named); writeln(named, 1234);
  rewrite(unnamed); writeln(unnamed, 5);
  reset(unnamed); read(unnamed, n); write(n:1);
  reset(named); read(named, n); writeln(n:5)
end.
