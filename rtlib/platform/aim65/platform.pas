{ The AIM 65's monitor: its keyboard, and its display and printer. }
unit platform;

interface

{$I interface.inc}

implementation

{$I console.inc}
{$I keys.inc}
{$I defaults.inc}

end.
