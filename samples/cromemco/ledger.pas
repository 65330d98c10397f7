{ Keeps accounts in a random-access file of packed records. Each line of input is an account's
  number and an amount in cents. }
(* except: -O0 -Os unchecked apart *)
program ledger;
const
  accounts = 500;
type
  number = 1..accounts;
  account = packed record
    overdrawn: boolean;
    entries: 0..1023;
    balance: longint
  end;
var
  book: file of account;
  used: set of number;
  which: integer;
  amount: longint;

procedure post;
begin
  if not (which in [1..accounts]) then
  begin
    writeln('there is no account ', which:1);
    exit(post)
  end;
  if which in used then
  begin
    seek(book, which);
    get(book)
  end
  else fillchar(book^, sizeof(account), '\00');
  used := used + [which];
  with book^ do
  begin
    entries := entries + 1;
    balance := balance + amount;
    overdrawn := overdrawn or (balance < 0)
  end;
  seek(book, which);
  put(book)
end;

begin
  used := [];
  rewrite(book, 'ledger.tmp');
  while not eof do
  begin
    {$I-} readln(which, amount); {$I+}
    if ioresult = 0 then post else writeln('a line is not two numbers')
  end;
  writeln('account entries     balance  ever overdrawn');
  for which := 1 to accounts do
    if which in used then
    begin
      seek(book, which);
      get(book);
      with book^ do writeln(which:7, entries, balance / 100D0:12:2, overdrawn:16)
    end;
  close(book, purge)
end.
