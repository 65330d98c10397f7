{ The Color Computer's keyboard and screen, through its BASIC ROM. }
unit platform;

interface

{$I interface.inc}

implementation

{$I console.inc}
{$I keys.inc}
{$I defaults.inc}

end.
