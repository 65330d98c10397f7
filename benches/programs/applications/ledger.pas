{ Text input and output: reads a day book, and prints it with running balances and a summary. }
(* only: ir *)
program ledger(input, output);

const
  namelength = 10;
  most = 20;

type
  name = packed array [1..namelength] of char;
  account = record
    title: name;
    entries, balance: integer
  end;

var
  accounts: array [1..most] of account;
  known, day, quantity, price, i: integer;
  title: name;

procedure readname(var title: name);
var
  i: integer;
  c: char;
begin
  repeat read(c) until c <> ' ';
  for i := 1 to namelength do
  begin
    title[i] := c;
    if c <> ' ' then read(c)
  end
end;

function find(var title: name): integer;
var
  i: integer;
begin
  accounts[known + 1].title := title;
  i := 1;
  while accounts[i].title <> title do i := i + 1;
  if i > known then
  begin
    known := i;
    accounts[i].entries := 0;
    accounts[i].balance := 0
  end;
  find := i
end;

begin
  known := 0;
  while not eof do
  begin
    read(day);
    readname(title);
    readln(quantity, price);
    with accounts[find(title)] do
    begin
      entries := entries + 1;
      balance := balance + quantity * price;
      writeln(day:3, ' ', title, quantity:5, ' at', price:4, quantity * price:7, balance:7)
    end
  end;
  for i := 1 to known do
    with accounts[i] do writeln(title, entries:4, ' entries, balance', balance:7)
end.
