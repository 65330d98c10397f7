{ The standard functions that singlemaths and doublemaths both offer. }

function sin(x: float): float;
function cos(x: float): float;
function arctan(x: float): float;
{ With checks on, this fails if the result is too large. }
function exp(x: float): float;
{ With checks on, this fails unless x is positive. }
function ln(x: float): float;
