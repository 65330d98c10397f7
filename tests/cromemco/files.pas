(* Text, interactive, typed and untyped files, and what ioresult says of them. *)
(* except: -Os unchecked *)
program files;
type
  letters = packed file of char;
  entry = record key: char; count: integer end;
var
  t: letters;
  keys: interactive;
  f: file of integer;
  entries: file of entry;
  raw: file;
  blocks: packed array [0..1023] of char;
  word: packed array [1..4] of char;
  s: string[10];
  e: entry;
  c: char;
  big: longint;
  i, n: integer;

function exists(name: string): boolean;
var probe: text;
begin
  {$I-} reset(probe, name); {$I+}
  exists := ioresult = 0;
  close(probe)
end;

procedure closing;
begin
  rewrite(t, 'gone'); writeln(t); close(t, normal); close(t);
  rewrite(t, 'kept', buffered); writeln(t, 'ab'); writeln(t, ' $1F 70000 x'); write(t, 'last'); close(t, lock);
  rewrite(f, 'purged'); close(f, lock); write(exists('purged'));
  reset(f, 'purged', unbuffered); close(f, purge);
  writeln(exists('gone'), exists('kept'), exists('purged'), exists(''), eof(f), eof(t), eoln(t))
end;

procedure texts;
begin
  reset(t, 'kept');
  write(t^); read(t, word); write('[', word, ']', eoln(t)); readln(t);
  read(t, i, big); write(i, big);
  {$I-}
  readln(t, i); write(ioresult:2, i:2);
  readln(t, s); write(ioresult:2, s:5, eof(t), eoln(t));
  read(t, c); write(ioresult:2);
  close(t); write(t, 1); write(ioresult:2);
  get(f); writeln(ioresult:2);
  {$I+}
  reset(keys, 'kept');
  for n := 1 to 3 do begin read(keys, c); write(ord(c):3, eoln(keys)) end;
  readln(keys); get(keys); get(keys); write(keys^); readln(keys);
  readln(keys, s); write(s, eof(keys)); read(keys, c); writeln(eof(keys), eoln(keys));
  close(keys)
end;

procedure dump;
begin
  reset(f, 'squares');
  while not eof(f) do begin read(f, n); write(n:3) end;
  writeln;
  close(f)
end;

procedure seeking;
begin
  rewrite(f, 'squares');
  for i := 0 to 5 do write(f, i * i);
  seek(f, 2); write(eof(f)); get(f); write(f^:2); get(f); write(f^:2);
  close(f, lock);
  reset(f, 'squares'); seek(f, 1); f^ := 99; put(f);
  seek(f, 8); get(f); write(eof(f)); seek(f, 8); write(f, 64);
  {$I-} seek(f, -1); writeln(ioresult:2); {$I+}
  close(f); dump;
  reset(f, 'squares'); seek(f, 2); get(f); close(f, crunch); dump;
  rewrite(entries, 'entries'); e.key := 'k'; e.count := 3; write(entries, e, e); close(entries, lock);
  reset(entries, 'entries'); get(entries); writeln(entries^.key, entries^.count:2)
end;

procedure untyped;
begin
  fillchar(blocks, 512, 'a'); fillchar(blocks[512], 512, 'b');
  rewrite(raw, 'raw');
  write(blockwrite(raw, blocks, 2):1, blockwrite(raw, blocks[512], 1, 3):2);
  close(raw, lock);
  reset(raw, 'raw');
  write(blockread(raw, blocks, 2, 1):2, blocks[511], ord(blocks[512]):1, eof(raw));
  write(blockread(raw, blocks, 2):2, blocks[0], eof(raw), blockread(raw, blocks, 1, 9):2);
  reset(raw, 'kept'); write(blockread(raw, blocks, 2):2, blocks[1], ord(blocks[511]):1);
  close(raw); writeln(blockread(raw, blocks, 1):2, ioresult:2)
end;

procedure console;
begin
  rewrite(t, '/dev/console'); write(t, 'to the console: '); close(t, normal);
  while not eof do begin readln(s); write('<', s, '>') end;
  writeln(eoln)
end;

begin closing; texts; seeking; untyped; console end.
