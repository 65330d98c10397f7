{ sim65, which passes a few of C's calls to its host. It cannot seek in a file or remove one. }
unit platform;

interface

const
  maxfiles = 8;

{$I interface.inc}

implementation

const
  namesize = 254;
  buffersize = 128;

{$I console.inc}
{$I descriptors.inc}
{$I stdin.inc}
{$I vector.inc}

type
  { From the last parameter but one to the first, and then the last. }
  parameters = array [0..2] of word;

const
  arguments: vectorpointer = nil;

var
  argumenttotal: word;
  p: parameters;

function hostopen(var p: parameters): smallint; external name '__open';
function hostclose(var p: parameters): smallint; external name '__close';
function hostread(var p: parameters): smallint; external name '__read';
function hostwrite(var p: parameters): smallint; external name '__write';
function hostarguments(var vector: vectorpointer): word; external name '__arguments';

{ The host gives them only once. }
function findarguments(var count: word): vectorpointer;
begin
  if arguments = nil then argumenttotal := hostarguments(arguments);
  count := argumenttotal;
  findarguments := arguments
end;

function opendescriptor(var name: filename; create: boolean): smallint;
const readonly = 1; readwrite = 3; anew = $30;
var descriptor: smallint;
begin
  p[1] := address(@name);
  if create then p[0] := readwrite + anew else p[0] := readwrite;
  descriptor := hostopen(p);
  p[0] := readonly;
  if (descriptor < 0) and not create then descriptor := hostopen(p);
  opendescriptor := descriptor
end;

procedure prepare(descriptor: smallint; data: pointer; count: word);
begin
  p[0] := address(data);
  p[1] := word(descriptor);
  p[2] := count
end;

function readdescriptor(descriptor: smallint; into: pointer; count: word): smallint;
begin
  prepare(descriptor, into, count);
  readdescriptor := hostread(p)
end;

function writedescriptor(descriptor: smallint; from: pointer; count: word): smallint;
begin
  prepare(descriptor, from, count);
  writedescriptor := hostwrite(p)
end;

function closedescriptor(descriptor: smallint): boolean;
begin
  p[2] := word(descriptor);
  closedescriptor := hostclose(p) = 0
end;

{ A scratch file can at least be left empty. }
function systemremove(handle: slot; var name: filename): boolean;
var ignored: boolean;
begin
  if @name = @filenames[handle] then ignored := closedescriptor(opendescriptor(name, true));
  systemremove := false
end;

procedure spellscratch(handle: slot);
begin
  spell(chr(ord('0') + handle))
end;

{$I defaults.inc}

end.
