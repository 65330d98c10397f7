{ A whole application: a compiler for a small language, with its virtual machine. It parses its input
  into trees, folds constants, generates and improves stack code, lists some of that, and runs it. }
(* only: ir *)
program toolchain(input, output);

label 99;

const
  namelength = 10;
  linelength = 100;
  buckets = 31;
  codesize = 999;
  poolsize = 399;
  memorysize = 999;
  mostlabels = 150;
  largest = 32767;

type
  name = packed array [1..namelength] of char;

  token = (identifier, number, quotation, plus, minus, times, slash, percent,
    equal, unequal, less, atmost, greater, atleast, becomes,
    leftround, rightround, leftsquare, rightsquare, comma, semicolon,
    andword, constword, doword, elseword, endword, forword, funcword, ifword, notword, orword,
    printword, returnword, thenword, toword, varword, whileword, finish);
  tokens = set of token;
  keyword = andword..whileword;

  complaint = (strangecharacter, hugenumber, openquotation, longline, unexpected, undeclared,
    redeclared, notavalue, notavariable, notconstant, argumentcount, zerodivisor, toolarge);

  meaning = (aconstant, ascalar, anarray, afunction);
  symbol = ^symbolrecord;
  symbolrecord = record
    spelling: name;
    samebucket, older: symbol;
    islocal: boolean;
    case kind: meaning of
      aconstant: (value: integer);
      ascalar, anarray: (address, extent: integer);
      afunction: (entry, parameters: integer)
  end;

  shape = (literal, variable, element, invocation, unary, binary,
    assignment, choice, repetition, counting, printing, quoting, returning, discarding);
  tree = ^node;
  node = record
    next: tree;
    case form: shape of
      literal, quoting: (amount: integer);
      variable, element, invocation: (named: symbol; arguments: tree);
      unary, binary: (operation: token; left, right: tree);
      assignment: (target, source: tree);
      choice, repetition: (condition, body, alternative: tree);
      counting: (counter, first, last, repeated: tree);
      printing, returning, discarding: (operand: tree)
  end;

  opcode = (push, loadglobal, storeglobal, loadlocal, storelocal, loadelement, storeelement,
    bound, addconstant, reserve, leave, puttext, jump, jumpiffalse, jumpiftrue, call,
    add, subtract, multiply, divide, remainder, negate, invert,
    isequal, isunequal, isless, isatmost, isgreater, isatleast,
    drop, putnumber, putline, stop, nothing);
  instruction = record
    code: opcode;
    argument: integer
  end;
  location = 0..codesize;

var
  line: packed array [1..linelength] of char;
  linenumber, column, linefill: integer;
  ch: char;
  exhausted: boolean;

  current: token;
  currentname: name;
  currentvalue: integer;
  keywords: array [keyword] of name;
  punctuation: array [' '..'~'] of token;
  statementstarts, factorstarts, relations: tokens;
  complaints: integer;

  table: array [0..buckets] of symbol;
  newest: symbol;
  infunction: boolean;
  globals, locals, parametercount: integer;

  pool: packed array [0..poolsize] of char;
  poolfill: integer;

  instructions: array [location] of instruction;
  codefill: integer;
  labels: array [1..mostlabels] of integer;
  labelcount: integer;
  mnemonics: array [opcode] of name;
  withargument, jumps: set of opcode;
  nodesmade, folds, improvements: integer;

{ Reporting }

procedure complain(about: complaint);
begin
  write('line ', linenumber:1, ', column ', column:1, ': ');
  case about of
    strangecharacter: writeln('this character means nothing');
    hugenumber: writeln('this number is too large');
    openquotation: writeln('this quotation does not end');
    longline: writeln('this line is too long');
    unexpected: writeln('this does not belong here');
    undeclared: writeln('this name is not declared');
    redeclared: writeln('this name is declared already');
    notavalue: writeln('a value is needed here');
    notavariable: writeln('a variable is needed here');
    notconstant: writeln('a constant is needed here');
    argumentcount: writeln('the number of arguments is wrong');
    zerodivisor: writeln('this divides by zero');
    toolarge: writeln('the program is too large')
  end;
  complaints := complaints + 1;
  if (complaints = 10) or (about = toolarge) then goto 99
end;

{ Scanning }

procedure readline;
var
  c: char;
begin
  linenumber := linenumber + 1;
  linefill := 0;
  column := 0;
  while not eoln do
  begin
    read(c);
    if linefill = linelength - 1 then complain(longline)
    else
    begin
      linefill := linefill + 1;
      line[linefill] := c
    end
  end;
  readln;
  linefill := linefill + 1;
  line[linefill] := ' '
end;

procedure nextcharacter;
begin
  if column = linefill then
    if eof then exhausted := true else readline;
  if exhausted then ch := '.'
  else
  begin
    column := column + 1;
    ch := line[column]
  end
end;

procedure nexttoken;

  procedure scanword;
  var
    size, low, high, middle: integer;
    candidate: token;
  begin
    currentname := '          ';
    size := 0;
    while ch in ['a'..'z', 'A'..'Z', '0'..'9'] do
    begin
      if size < namelength then
      begin
        size := size + 1;
        if ch in ['A'..'Z'] then currentname[size] := chr(ord(ch) - ord('A') + ord('a'))
        else currentname[size] := ch
      end;
      nextcharacter
    end;
    current := identifier;
    low := ord(andword);
    high := ord(whileword);
    while low <= high do
    begin
      middle := (low + high) div 2;
      candidate := token(middle);
      if keywords[candidate] < currentname then low := middle + 1
      else
      begin
        if keywords[candidate] = currentname then current := candidate;
        high := middle - 1
      end
    end
  end;

  procedure scannumber;
  var
    digit: integer;
  begin
    current := number;
    currentvalue := 0;
    while ch in ['0'..'9'] do
    begin
      digit := ord(ch) - ord('0');
      if currentvalue > (largest - digit) div 10 then
      begin
        complain(hugenumber);
        currentvalue := 0
      end;
      currentvalue := 10 * currentvalue + digit;
      nextcharacter
    end
  end;

  procedure keep(c: char);
  begin
    if poolfill > poolsize then complain(toolarge);
    pool[poolfill] := c;
    poolfill := poolfill + 1
  end;

  procedure scanquotation;
  begin
    current := quotation;
    currentvalue := poolfill;
    nextcharacter;
    while (ch <> '"') and (column < linefill) do
    begin
      keep(ch);
      nextcharacter
    end;
    keep('"');
    if ch = '"' then nextcharacter else complain(openquotation)
  end;

  procedure scanpair(second: char; pair: token);
  begin
    if ch = second then
    begin
      current := pair;
      nextcharacter
    end
  end;

  procedure scanpunctuation;
  begin
    current := punctuation[ch];
    nextcharacter;
    if current = less then scanpair('>', unequal);
    if current = less then scanpair('=', atmost)
    else if current = greater then scanpair('=', atleast)
    else if current = becomes then scanpair('=', becomes)
  end;

begin
  while (ch = ' ') or (ch = '#') do
  begin
    if ch = '#' then column := linefill;
    nextcharacter
  end;
  if exhausted then current := finish
  else if ch in ['a'..'z', 'A'..'Z'] then scanword
  else if ch in ['0'..'9'] then scannumber
  else if ch = '"' then scanquotation
  else if ch in ['%', '('..'-', '/', ':'..'>', '[', ']'] then scanpunctuation
  else
  begin
    complain(strangecharacter);
    nextcharacter;
    nexttoken
  end
end;

function accept(wanted: token): boolean;
begin
  accept := current = wanted;
  if current = wanted then nexttoken
end;

procedure expect(wanted: token);
begin
  if not accept(wanted) then complain(unexpected)
end;

procedure recover(allowed: tokens);
begin
  if not (current in allowed) then
  begin
    complain(unexpected);
    while not (current in allowed + [finish]) do nexttoken
  end
end;

{ The symbol table }

function hash(var spelling: name): integer;
var
  i, sum: integer;
begin
  sum := 0;
  for i := 1 to namelength do sum := (sum * 3 + ord(spelling[i])) mod 1024;
  hash := sum mod (buckets + 1)
end;

function lookup: symbol;
var
  candidate: symbol;
  searching: boolean;
begin
  candidate := table[hash(currentname)];
  searching := true;
  while searching and (candidate <> nil) do
    if candidate^.spelling = currentname then searching := false
    else candidate := candidate^.samebucket;
  lookup := candidate
end;

function declare(what: meaning): symbol;
var
  added, earlier: symbol;
  bucket: integer;
begin
  earlier := lookup;
  if earlier <> nil then
    if earlier^.islocal = infunction then complain(redeclared);
  bucket := hash(currentname);
  new(added);
  with added^ do
  begin
    spelling := currentname;
    samebucket := table[bucket];
    older := newest;
    islocal := infunction;
    kind := what
  end;
  table[bucket] := added;
  newest := added;
  expect(identifier);
  declare := added
end;

procedure forgetsince(kept: symbol);
var
  gone: symbol;
begin
  while newest <> kept do
  begin
    gone := newest;
    newest := gone^.older;
    table[hash(gone^.spelling)] := gone^.samebucket;
    dispose(gone)
  end
end;

{ Trees }

function newnode(what: shape): tree;
var
  made: tree;
begin
  new(made);
  made^.next := nil;
  made^.form := what;
  nodesmade := nodesmade + 1;
  newnode := made
end;

function newliteral(value: integer): tree;
var
  made: tree;
begin
  made := newnode(literal);
  made^.amount := value;
  newliteral := made
end;

procedure fell(list: tree);
var
  rest: tree;
begin
  while list <> nil do
  begin
    with list^ do
    begin
      case form of
        literal, quoting: ;
        variable, element, invocation: fell(arguments);
        unary, binary:
          begin
            fell(left);
            fell(right)
          end;
        assignment:
          begin
            fell(target);
            fell(source)
          end;
        choice, repetition:
          begin
            fell(condition);
            fell(body);
            fell(alternative)
          end;
        counting:
          begin
            fell(counter);
            fell(first);
            fell(last);
            fell(repeated)
          end;
        printing, returning, discarding: fell(operand)
      end;
      rest := next
    end;
    dispose(list);
    list := rest
  end
end;

procedure append(var head, tail: tree; added: tree);
begin
  if head = nil then head := added else tail^.next := added;
  tail := added
end;

function evaluate(operation: token; a, b: integer): integer;
begin
  case operation of
    plus: evaluate := a + b;
    minus: evaluate := a - b;
    times: evaluate := a * b;
    slash: evaluate := a div b;
    percent: evaluate := a - a div b * b;
    equal: evaluate := ord(a = b);
    unequal: evaluate := ord(a <> b);
    less: evaluate := ord(a < b);
    atmost: evaluate := ord(a <= b);
    greater: evaluate := ord(a > b);
    atleast: evaluate := ord(a >= b);
    andword: evaluate := ord((a <> 0) and (b <> 0));
    orword: evaluate := ord((a <> 0) or (b <> 0))
  end
end;

function isliteral(subject: tree; value: integer): boolean;
begin
  if subject^.form = literal then isliteral := subject^.amount = value else isliteral := false
end;

function combine(how: token; one, other: tree): tree;
var
  made: tree;
begin
  if (how in [slash, percent]) and isliteral(other, 0) then
  begin
    complain(zerodivisor);
    other^.amount := 1
  end;
  made := one;
  if (one^.form = literal) and (other^.form = literal) then
    one^.amount := evaluate(how, one^.amount, other^.amount)
  else if not ((how in [plus, minus]) and isliteral(other, 0)
    or (how in [times, slash]) and isliteral(other, 1)) then
  begin
    made := newnode(binary);
    made^.operation := how;
    made^.left := one;
    made^.right := other
  end;
  if made = one then
  begin
    dispose(other);
    folds := folds + 1
  end;
  combine := made
end;

function modify(how: token; subject: tree): tree;
var
  made: tree;
begin
  if subject^.form = literal then
  begin
    with subject^ do
      if how = minus then amount := -amount else amount := ord(amount = 0);
    folds := folds + 1;
    modify := subject
  end
  else
  begin
    made := newnode(unary);
    made^.operation := how;
    made^.left := subject;
    made^.right := nil;
    modify := made
  end
end;

{ Parsing }

function expression(follow: tokens): tree; forward;

function argumentlist(wanted: integer; follow: tokens): tree;
var
  head, tail: tree;
  count: integer;
begin
  head := nil;
  tail := nil;
  count := 0;
  expect(leftround);
  if current <> rightround then
    repeat
      append(head, tail, expression(follow + [comma, rightround]));
      count := count + 1
    until not accept(comma);
  if count <> wanted then complain(argumentcount);
  expect(rightround);
  argumentlist := head
end;

function reference(follow: tokens): tree;
var
  found: symbol;
  made: tree;
begin
  found := lookup;
  if found = nil then complain(undeclared);
  nexttoken;
  if found = nil then made := newliteral(0)
  else if found^.kind = aconstant then made := newliteral(found^.value)
  else
  begin
    made := newnode(variable);
    made^.named := found;
    made^.arguments := nil;
    if found^.kind = anarray then
    begin
      made^.form := element;
      expect(leftsquare);
      made^.arguments := expression(follow + [rightsquare]);
      expect(rightsquare)
    end
    else if found^.kind = afunction then
    begin
      made^.form := invocation;
      made^.arguments := argumentlist(found^.parameters, follow)
    end
  end;
  reference := made
end;

function expression(follow: tokens): tree;

  function factor(follow: tokens): tree;
  var
    how: token;
  begin
    if not (current in factorstarts) then
    begin
      complain(notavalue);
      factor := newliteral(0)
    end
    else
      case current of
        identifier: factor := reference(follow);
        number:
          begin
            factor := newliteral(currentvalue);
            nexttoken
          end;
        leftround:
          begin
            nexttoken;
            factor := expression(follow + [rightround]);
            expect(rightround)
          end;
        minus, notword:
          begin
            how := current;
            nexttoken;
            factor := modify(how, factor(follow))
          end
      end;
    recover(follow)
  end;

  function operators(level: integer): tokens;
  begin
    case level of
      1: operators := [orword];
      2: operators := [andword];
      3: operators := relations;
      4: operators := [plus, minus];
      5: operators := [times, slash, percent]
    end
  end;

  function chain(level: integer; follow: tokens): tree;
  var
    sofar: tree;
    here: tokens;
    how: token;
  begin
    if level = 6 then sofar := factor(follow)
    else
    begin
      here := operators(level);
      sofar := chain(level + 1, follow + here);
      while current in here do
      begin
        how := current;
        nexttoken;
        sofar := combine(how, sofar, chain(level + 1, follow + here))
      end
    end;
    chain := sofar
  end;

begin
  expression := chain(1, follow)
end;

function constant(follow: tokens): integer;
var
  parsed: tree;
begin
  parsed := expression(follow);
  if parsed^.form = literal then constant := parsed^.amount
  else
  begin
    complain(notconstant);
    constant := 1
  end;
  fell(parsed)
end;

function statements(follow: tokens): tree;
var
  head, tail: tree;
  stops: tokens;

  function simple: tree;
  var
    subject, made: tree;
  begin
    subject := reference(stops + [becomes]);
    if subject^.form = invocation then
    begin
      made := newnode(discarding);
      made^.operand := subject
    end
    else
    begin
      if subject^.form = literal then complain(notavariable);
      expect(becomes);
      made := newnode(assignment);
      made^.target := subject;
      made^.source := expression(stops)
    end;
    simple := made
  end;

  function guarded(what: shape; opener: token): tree;
  var
    made: tree;
  begin
    nexttoken;
    made := newnode(what);
    with made^ do
    begin
      condition := expression(stops + [opener]);
      expect(opener);
      body := statements([elseword, endword]);
      alternative := nil;
      if what = choice then
        if accept(elseword) then alternative := statements([endword])
    end;
    expect(endword);
    guarded := made
  end;

  function counted: tree;
  var
    made: tree;
  begin
    nexttoken;
    made := newnode(counting);
    with made^ do
    begin
      counter := reference(stops + [becomes]);
      if counter^.form <> variable then complain(notavariable);
      expect(becomes);
      first := expression(stops + [toword]);
      expect(toword);
      last := expression(stops + [doword]);
      expect(doword);
      repeated := statements([endword])
    end;
    expect(endword);
    counted := made
  end;

  function printed: tree;
  var
    made, item, lastitem: tree;
  begin
    nexttoken;
    made := newnode(printing);
    made^.operand := nil;
    lastitem := nil;
    repeat
      if current = quotation then
      begin
        item := newnode(quoting);
        item^.amount := currentvalue;
        nexttoken
      end
      else item := expression(stops + [comma]);
      append(made^.operand, lastitem, item)
    until not accept(comma);
    printed := made
  end;

  function returned: tree;
  var
    made: tree;
  begin
    if not infunction then complain(unexpected);
    nexttoken;
    made := newnode(returning);
    made^.operand := expression(stops);
    returned := made
  end;

begin
  head := nil;
  tail := nil;
  stops := follow + statementstarts + [semicolon];
  recover(stops);
  while current in statementstarts + [semicolon] do
  begin
    case current of
      semicolon: nexttoken;
      identifier: append(head, tail, simple);
      ifword: append(head, tail, guarded(choice, thenword));
      whileword: append(head, tail, guarded(repetition, doword));
      forword: append(head, tail, counted);
      printword: append(head, tail, printed);
      returnword: append(head, tail, returned)
    end;
    recover(stops)
  end;
  statements := head
end;

{ Generating code }

procedure emit(what: opcode; value: integer);
begin
  if codefill > codesize then complain(toolarge);
  instructions[codefill].code := what;
  instructions[codefill].argument := value;
  codefill := codefill + 1
end;

function newlabel: integer;
begin
  if labelcount = mostlabels then complain(toolarge);
  labelcount := labelcount + 1;
  newlabel := labelcount
end;

procedure mark(which: integer);
begin
  labels[which] := codefill
end;

procedure generate(subject: tree); forward;

procedure generateall(list: tree);
begin
  while list <> nil do
  begin
    generate(list);
    list := list^.next
  end
end;

{ Goes to a label if the truth of the condition is as given, evaluating no more than it must. }
procedure branch(subject: tree; truth: boolean; destination: integer);
var
  past: integer;
begin
  with subject^ do
    if (form = unary) and (operation = notword) then branch(left, not truth, destination)
    else if (form = binary) and (operation in [andword, orword]) then
      if (operation = orword) = truth then
      begin
        branch(left, truth, destination);
        branch(right, truth, destination)
      end
      else
      begin
        past := newlabel;
        branch(left, not truth, past);
        branch(right, truth, destination);
        mark(past)
      end
    else
    begin
      generate(subject);
      if truth then emit(jumpiftrue, destination) else emit(jumpiffalse, destination)
    end
end;

procedure access(subject: tree; storing: boolean);
var
  what: opcode;
begin
  with subject^, named^ do
  begin
    if form = element then
    begin
      generate(arguments);
      emit(bound, extent);
      what := loadelement
    end
    else if islocal then what := loadlocal
    else what := loadglobal;
    if storing then what := succ(what);
    emit(what, address)
  end
end;

procedure generate(subject: tree);
var
  one, other: integer;
  item: tree;
begin
  with subject^ do
    case form of
      literal: emit(push, amount);
      quoting: emit(puttext, amount);
      variable, element: access(subject, false);
      invocation:
        begin
          generateall(arguments);
          emit(call, named^.entry)
        end;
      unary:
        begin
          generate(left);
          if operation = minus then emit(negate, 0) else emit(invert, 0)
        end;
      binary:
        if operation in [andword, orword] then
        begin
          one := newlabel;
          emit(push, 0);
          branch(subject, false, one);
          emit(invert, 0);
          mark(one)
        end
        else
        begin
          generate(left);
          generate(right);
          if operation in relations then emit(opcode(ord(isequal) + ord(operation) - ord(equal)), 0)
          else emit(opcode(ord(add) + ord(operation) - ord(plus)), 0)
        end;
      assignment:
        begin
          generate(source);
          access(target, true)
        end;
      choice:
        begin
          one := newlabel;
          other := newlabel;
          branch(condition, false, one);
          generateall(body);
          emit(jump, other);
          mark(one);
          generateall(alternative);
          mark(other)
        end;
      repetition:
        begin
          one := newlabel;
          other := newlabel;
          emit(jump, other);
          mark(one);
          generateall(body);
          mark(other);
          branch(condition, true, one)
        end;
      counting:
        begin
          one := newlabel;
          other := newlabel;
          generate(first);
          emit(jump, other);
          mark(one);
          generateall(repeated);
          access(counter, false);
          emit(addconstant, 1);
          mark(other);
          access(counter, true);
          access(counter, false);
          generate(last);
          emit(isatmost, 0);
          emit(jumpiftrue, one)
        end;
      printing:
        begin
          item := operand;
          while item <> nil do
          begin
            generate(item);
            if item^.form <> quoting then emit(putnumber, 0);
            item := item^.next
          end;
          emit(putline, 0)
        end;
      returning:
        begin
          generate(operand);
          emit(leave, parametercount)
        end;
      discarding:
        begin
          generate(operand);
          emit(drop, 0)
        end
    end
end;

procedure compilebody(follow: tokens);
var
  parsed: tree;
begin
  parsed := statements(follow);
  if complaints = 0 then generateall(parsed);
  fell(parsed)
end;

{ Declarations }

procedure constantdeclaration(follow: tokens);
var
  declared: symbol;
begin
  repeat
    declared := declare(aconstant);
    declared^.value := 0;
    expect(equal);
    declared^.value := constant(follow + [comma, semicolon])
  until not accept(comma);
  expect(semicolon)
end;

procedure variabledeclaration(follow: tokens);
var
  declared: symbol;
begin
  repeat
    declared := declare(ascalar);
    with declared^ do
    begin
      extent := 1;
      if infunction then
      begin
        locals := locals + 1;
        address := locals
      end
      else
      begin
        if accept(leftsquare) then
        begin
          extent := constant(follow + [rightsquare]);
          kind := anarray;
          expect(rightsquare)
        end;
        if (extent < 1) or (extent > memorysize div 2 - globals) then complain(toolarge);
        address := globals;
        globals := globals + extent
      end
    end
  until not accept(comma);
  expect(semicolon)
end;

{ Below the frame lie the arguments and the return address; it points at the caller's frame. }
procedure functiondeclaration(follow: tokens);
var
  declared, parameter: symbol;
  place: integer;
begin
  declared := declare(afunction);
  declared^.entry := newlabel;
  infunction := true;
  parametercount := 0;
  expect(leftround);
  if current = identifier then
    repeat
      parameter := declare(ascalar);
      parametercount := parametercount + 1
    until not accept(comma);
  expect(rightround);
  declared^.parameters := parametercount;
  parameter := newest;
  for place := 1 to parametercount do
  begin
    parameter^.address := -1 - place;
    parameter := parameter^.older
  end;
  locals := 0;
  while accept(varword) do variabledeclaration(follow);
  mark(declared^.entry);
  emit(reserve, locals);
  compilebody([endword]);
  emit(push, 0);
  emit(leave, parametercount);
  expect(endword);
  forgetsince(declared);
  infunction := false
end;

procedure compile;
var
  start: integer;
  follow: tokens;
begin
  follow := [constword, varword, funcword] + statementstarts;
  start := newlabel;
  emit(jump, start);
  nexttoken;
  while current in [constword, varword, funcword] do
    if accept(constword) then constantdeclaration(follow)
    else if accept(varword) then variabledeclaration(follow)
    else if accept(funcword) then functiondeclaration(follow);
  mark(start);
  compilebody([finish]);
  emit(stop, 0)
end;

{ Improving code }

procedure improve;
var
  istarget: packed array [location] of boolean;
  moved: array [location] of integer;
  at: integer;

  procedure remove(which: location);
  begin
    instructions[which].code := nothing;
    improvements := improvements + 1
  end;

  procedure resolve;
  var
    at: integer;
  begin
    for at := 0 to codefill - 1 do istarget[at] := false;
    for at := 0 to codefill - 1 do
      with instructions[at] do
        if code in jumps then
        begin
          argument := labels[argument];
          istarget[argument] := true
        end
  end;

  procedure join(var this, following: instruction);
  begin
    if (this.code = push) and (following.code in [add, subtract]) then
    begin
      if following.code = add then following.argument := this.argument
      else following.argument := -this.argument;
      following.code := addconstant;
      remove(at)
    end
    else if (this.code = invert) and (following.code in [jumpiffalse, jumpiftrue]) then
    begin
      if following.code = jumpiffalse then following.code := jumpiftrue
      else following.code := jumpiffalse;
      remove(at)
    end
  end;

  procedure removeunreachable;
  var
    at: integer;
    reachable: boolean;
  begin
    reachable := true;
    for at := 0 to codefill - 1 do
      with instructions[at] do
      begin
        reachable := reachable or istarget[at];
        if not reachable then remove(at)
        else if code in [jump, leave] then reachable := false
      end
  end;

  procedure closeup;
  var
    at, kept: integer;
  begin
    kept := 0;
    for at := 0 to codefill - 1 do
    begin
      moved[at] := kept;
      if instructions[at].code <> nothing then
      begin
        instructions[kept] := instructions[at];
        kept := kept + 1
      end
    end;
    codefill := kept;
    for at := 0 to codefill - 1 do
      with instructions[at] do
        if code in jumps then argument := moved[argument]
  end;

begin
  resolve;
  for at := 0 to codefill - 2 do
    with instructions[at] do
      if (code = jump) and (argument = at + 1) or (code = reserve) and (argument = 0) then remove(at)
      else if not istarget[at + 1] then join(instructions[at], instructions[at + 1]);
  removeunreachable;
  closeup
end;

procedure list(count: integer);
var
  at: integer;
begin
  for at := 0 to count - 1 do
    with instructions[at] do
    begin
      write(at:4, '  ', mnemonics[code]);
      if code in withargument then write(argument:5) else write('-':5);
      if at mod 3 = 2 then writeln
    end
end;

{ The virtual machine }

procedure execute;
var
  memory: array [0..memorysize] of integer;
  counter, top, frame, held: integer;
  steps: longint;
  running: boolean;

  procedure fail(reason: name);
  begin
    writeln(reason, ' at ', counter - 1:1);
    running := false
  end;

  procedure say(at: integer);
  begin
    while pool[at] <> '"' do
    begin
      write(pool[at]);
      at := at + 1
    end
  end;

begin
  for top := 0 to globals do memory[top] := 0;
  top := globals;
  frame := top;
  counter := 0;
  steps := 0;
  running := true;
  while running do
    with instructions[counter] do
    begin
      counter := counter + 1;
      steps := steps + 1;
      if code in [push, loadglobal, loadlocal] then top := top + 1
      else if code in [add..remainder, isequal..drop] then top := top - 1;
      case code of
        push: memory[top] := argument;
        loadglobal: memory[top] := memory[argument];
        loadlocal: memory[top] := memory[frame + argument];
        loadelement: memory[top] := memory[argument + memory[top]];
        storeglobal:
          begin
            memory[argument] := memory[top];
            top := top - 1
          end;
        storelocal:
          begin
            memory[frame + argument] := memory[top];
            top := top - 1
          end;
        storeelement:
          begin
            memory[argument + memory[top]] := memory[top - 1];
            top := top - 2
          end;
        bound: if (memory[top] < 0) or (memory[top] >= argument) then fail('bad index ');
        addconstant: memory[top] := memory[top] + argument;
        reserve: top := top + argument;
        call:
          if top > memorysize - 50 then fail('too deep  ')
          else
          begin
            memory[top + 1] := counter;
            memory[top + 2] := frame;
            top := top + 2;
            frame := top;
            counter := argument
          end;
        leave:
          begin
            held := memory[top];
            top := frame - 1 - argument;
            counter := memory[frame - 1];
            frame := memory[frame];
            memory[top] := held
          end;
        jump: counter := argument;
        jumpiffalse, jumpiftrue:
          begin
            if (memory[top] <> 0) = (code = jumpiftrue) then counter := argument;
            top := top - 1
          end;
        add: memory[top] := memory[top] + memory[top + 1];
        subtract: memory[top] := memory[top] - memory[top + 1];
        multiply: memory[top] := memory[top] * memory[top + 1];
        divide, remainder:
          if memory[top + 1] = 0 then fail('no divisor')
          else if code = divide then memory[top] := memory[top] div memory[top + 1]
          else memory[top] := evaluate(percent, memory[top], memory[top + 1]);
        negate: memory[top] := -memory[top];
        invert: memory[top] := ord(memory[top] = 0);
        isequal: memory[top] := ord(memory[top] = memory[top + 1]);
        isunequal: memory[top] := ord(memory[top] <> memory[top + 1]);
        isless: memory[top] := ord(memory[top] < memory[top + 1]);
        isatmost: memory[top] := ord(memory[top] <= memory[top + 1]);
        isgreater: memory[top] := ord(memory[top] > memory[top + 1]);
        isatleast: memory[top] := ord(memory[top] >= memory[top + 1]);
        putnumber:
          begin
            write(memory[top]:1);
            top := top - 1
          end;
        puttext: say(argument);
        putline: writeln;
        stop: running := false;
        drop, nothing:
      end
    end;
  writeln(steps:1, ' steps')
end;

{ Starting }

procedure namewords;
var
  c: char;
begin
  keywords[andword] := 'and       ';
  keywords[constword] := 'const     ';
  keywords[doword] := 'do        ';
  keywords[elseword] := 'else      ';
  keywords[endword] := 'end       ';
  keywords[forword] := 'for       ';
  keywords[funcword] := 'func      ';
  keywords[ifword] := 'if        ';
  keywords[notword] := 'not       ';
  keywords[orword] := 'or        ';
  keywords[printword] := 'print     ';
  keywords[returnword] := 'return    ';
  keywords[thenword] := 'then      ';
  keywords[toword] := 'to        ';
  keywords[varword] := 'var       ';
  keywords[whileword] := 'while     ';
  for c := ' ' to '~' do punctuation[c] := finish;
  punctuation['+'] := plus;
  punctuation['-'] := minus;
  punctuation['*'] := times;
  punctuation['/'] := slash;
  punctuation['%'] := percent;
  punctuation['='] := equal;
  punctuation['<'] := less;
  punctuation['>'] := greater;
  punctuation[':'] := becomes;
  punctuation['('] := leftround;
  punctuation[')'] := rightround;
  punctuation['['] := leftsquare;
  punctuation[']'] := rightsquare;
  punctuation[','] := comma;
  punctuation[';'] := semicolon;
  statementstarts := [identifier, ifword, whileword, forword, printword, returnword];
  factorstarts := [identifier, number, leftround, minus, notword];
  relations := [equal..atleast]
end;

procedure nameinstructions;
var
  code: opcode;
begin
  for code := push to nothing do
    if code in [add..invert] then mnemonics[code] := 'calculate '
    else if code in [isequal..isatleast] then mnemonics[code] := 'compare   '
    else if code in [puttext, putnumber, putline] then mnemonics[code] := 'put       '
    else if code in [loadglobal, loadlocal, loadelement] then mnemonics[code] := 'load      '
    else if code in [storeglobal, storelocal, storeelement] then mnemonics[code] := 'store     '
    else if code in [jump..jumpiftrue] then mnemonics[code] := 'jump      '
    else mnemonics[code] := 'other     ';
  mnemonics[push] := 'push      ';
  mnemonics[addconstant] := 'increase  ';
  mnemonics[call] := 'call      ';
  mnemonics[leave] := 'leave     ';
  withargument := [push..call];
  jumps := [jump..call]
end;

procedure prepare;
var
  bucket: integer;
begin
  for bucket := 0 to buckets do table[bucket] := nil;
  newest := nil;
  infunction := false;
  exhausted := false;
  ch := ' ';
  linenumber := 0;
  column := 0;
  linefill := 0;
  complaints := 0;
  globals := 0;
  parametercount := 0;
  poolfill := 0;
  codefill := 0;
  labelcount := 0;
  nodesmade := 0;
  folds := 0;
  improvements := 0
end;

begin
  namewords;
  nameinstructions;
  prepare;
  compile;
  if complaints = 0 then
  begin
    improve;
    writeln(linenumber:1, ' lines, ', nodesmade:1, ' nodes, ', folds:1, ' folded');
    writeln(codefill:1, ' instructions after ', improvements:1, ' improvements');
    list(18);
    execute
  end;
99:
  writeln(complaints:1, ' errors')
end.
