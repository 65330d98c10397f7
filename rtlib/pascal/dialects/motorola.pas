{ What Motorola Pascal does in its own way: comparing and searching strings, and resource names. }
unit motorola;

interface

uses platform, files, strings, naming;

{ Blanks that only one string goes on with do not count. }
function order(left, right: stringpointer): shortint;
function find(whole, pattern: stringpointer): byte;

{ Opens the file or device of a resource name, ready for reset or rewrite. }
procedure connect(f: filepointer; resource: stringpointer; create: boolean);
{ Counts components from 1. The size is 0 for text. }
function position(f: filepointer; size: address): integer;

implementation

function order(left, right: stringpointer): shortint;
var longer, shorter: stringpointer; at: byte;
begin
  order := strings.order(left, right);
  longer := left;
  shorter := right;
  if lengthof(left) < lengthof(right) then
  begin
    longer := right;
    shorter := left
  end;
  for at := lengthof(longer) downto 1 do
    if at > lengthof(shorter) then
    begin
      if longer^[at] <> ' ' then exit
    end
    else if longer^[at] <> shorter^[at] then exit;
  order := 0
end;

function find(whole, pattern: stringpointer): byte;
begin
  find := strings.position(pattern, whole)
end;

{$IFDEF RESOURCE_NAMES}
procedure connect(f: filepointer; resource: stringpointer; create: boolean);
begin
  assign(f, resource)
end;
{$ELSE}
{ The logical unit and the options say where and how MDOS keeps a file, so they are dropped. }
procedure connect(f: filepointer; resource: stringpointer; create: boolean);
var at: byte;
begin
  detach(f);
  if (lengthof(resource) <> 0) and (resource^[1] = '#') then handles[f^.entry] := consolefile
  else
  begin
    for at := 1 to lengthof(resource) do
      if resource^[at] in [':', ';'] then break
      else if resource^[at] <> ' ' then spell(resource^[at]);
    handles[f^.entry] := openfile(create);
    if handles[f^.entry] = nofile then fail(cannot_open)
  end
end;
{$ENDIF}

function position(f: filepointer; size: address): integer;
var passed: longword;
begin
  if (modeof(f) = closed) or (handles[f^.entry] = consolefile) then fail(seek);
  passed := fileposition(handles[f^.entry]);
  if size > 1 then passed := passed div size;
  { A component that is in the buffer has been passed already. }
  if (f^.mode = writing) or (f^.look in [unread, ended]) then inc(passed);
  if passed > maxint then fail(overflow);
  position := passed
end;

end.
