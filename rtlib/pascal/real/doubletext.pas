{ Reading and writing doubles. }
unit doubletext;

interface

uses files, digitstrings, numerals, doublenumbers;

{$I text_interface.inc}

implementation

const
  exponentdigits = 3;

{$I text.inc}

end.
