unit drawing;
interface
  uses {$U shapes.obj} geometry;
  {$%+}
  procedure learn(n: sides; var name: label%);
implementation
  procedure learn;
  begin
    known := known + [n];
    name := concat(name, '!')
  end;
end.
