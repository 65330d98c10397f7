{ Cromemco's ioresult, which tells how the latest statement of input or output went. }
unit cromemcoresults;

interface

uses files;

const
  seekerror = 3;
  closeerror = 5;
  realerror = 9;

{ Compiled code puts these around each such statement. Its own arguments still see how the one
  before it went. }
procedure startstatement;
procedure endstatement;

function ioresult: byte;
{ Whether the program goes on after an error that the unit files has no name for. }
function survives(error: byte): boolean;
{ Gives another number to the error that the statement has just met, if that is its first. }
procedure renumber(before: mishap; error: byte);

implementation

const
  earlier: byte = 0;
  { The number of the statement's first error, where that does not follow from lastmishap. }
  special: byte = 0;

procedure startstatement;
begin
  earlier := ioresult;
  special := 0;
  lastmishap := nomishap
end;

procedure endstatement;
begin
  earlier := 0
end;

function ioresult: byte;
const numbers: array [notopened..notnumber] of byte = (4, 1, 2, 6, 6, 7, 8);
begin
  if special <> 0 then ioresult := special
  else if lastmishap <> nomishap then ioresult := numbers[lastmishap]
  else ioresult := earlier
end;

function survives(error: byte): boolean;
begin
  survives := tolerant;
  if tolerant then renumber(lastmishap, error)
end;

procedure renumber(before: mishap; error: byte);
begin
  if (before = nomishap) and (special = 0) then special := error
end;

end.
