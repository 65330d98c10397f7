{ The state of a goto that is on its way out of a routine. Only compiled code uses it. }
unit jumps;

interface

const
  pending: boolean = false;

var
  { The address that stands for the label in one activation of its routine. }
  target: pointer;

implementation

end.
