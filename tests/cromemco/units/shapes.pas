unit geometry;
interface
  {$%+}
  type
    sides = 3..300;
    kinds = set of sides;
    label% = string[7];
  var known: kinds;
  function isknown(n: sides): boolean;
implementation
  function isknown; begin isknown := n in known end;
end.
