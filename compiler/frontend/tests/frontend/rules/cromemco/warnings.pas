program warnings;
var t: text;
begin
  {$Z+} { warning: unknown }
  {$L ../elsewhere} { warning: (error 410) }
  {$M-,P+,R+ remark,Z+}
  rewrite(t, 'a');
  close(t); { warning: discards it }
  rewrite(t, 'a'); close(t, lock); reset(t, 'a'); close(t);
  writeln(maxint + 1) { warning: gives -32768 }
end.
