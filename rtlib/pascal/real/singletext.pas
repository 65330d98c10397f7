{ Reading and writing singles. }
unit singletext;

interface

uses files, digitstrings, numerals, singlenumbers;

{$I text_interface.inc}

implementation

const
  exponentdigits = 2;

{$I text.inc}

end.
