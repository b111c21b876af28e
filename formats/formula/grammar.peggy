// The syntax of formulas. The build turns it into a parser, whose trees are those of syntax.ts.
{
  let depth = 0;
  const operation = (operator, at, operands) => ({ kind: "operation", operator, at, operands });
  const chain = (first, rest) => rest.reduce((left, [{ text, at }, right]) => operation(text, at, [left, right]), first);
  const closed = (node) => (depth--, node);
}

Statements = Break* @Statement|.., _ [;\n] Break*| Break*

Statement = name:Name _ format:(":" _ @Format _)? "=" __ formula:Formula
  { return { name, format: format ?? undefined, formula, source: text() }; }

Declarations = __ @Declaration|1.., (_ [,;\n] __)| _ [,;]? __

Declaration = name:Name _ ":" _ format:Format { return { name, format }; }

LoneFormula = __ @Formula __

Formula = condition:Comparison choice:(__ @Question Deeper __ @Formula __ ":" __ @Formula)?
  { return choice ? closed(operation("?", choice[0].at, [condition, choice[1], choice[2]])) : condition; }

Comparison = first:Sum rest:(__ @Relation __ @Sum)*
  {
    if (rest.length > 1) options.refuse(rest[1][0].at, "comparisons do not chain; write (a < b) * (b < c)");
    return chain(first, rest);
  }

Sum = first:Product rest:(__ @Sign __ @Product)* { return chain(first, rest); }

Product = first:Signed rest:(__ @Scaling __ @Signed)* { return chain(first, rest); }

Signed
  = sign:Prefix Deeper __ operand:Signed { return closed(sign.text === "-" ? operation("negate", sign.at, [operand]) : operand); }
  / base:Value power:(__ @Raising Deeper __ @Signed)? { return power ? closed(operation("^", power[0].at, [base, power[1]])) : base; }

Value
  = Number
  / name:Operand operands:(_ Open Deeper __ @Formula|1.., __ "," __| __ ")")?
    { return operands ? closed({ kind: "call", name: name.text, at: name.at, operands }) : { kind: "name", name: name.text, at: name.at, operands: [] }; }
  / Group Deeper __ inner:Formula __ ")" { return closed(inner); }

Deeper = "" { if (++depth > options.deepest) options.refuse(offset() - 1, `this is nested more than ${options.deepest} deep`); }

Number "a value" = ("0x"i [0-9a-f]i+ / ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ("e"i [+-]? [0-9]+)?)
  { return { kind: "number", value: options.numberOf(text(), offset()), at: offset(), operands: [] }; }

Operand "a value" = Name
Prefix "a value" = Sign
Group "a value" = "("
Open "an operator" = "("
Name "a name" = [a-z_]i [a-z0-9_]i* { return { text: text(), at: offset() }; }
Format "a format" = [a-z0-9.]i+ { return { text: text(), at: offset() }; }
Question "an operator" = "?" { return { at: offset() }; }
Relation "an operator" = ("<=" / ">=" / "==" / "!=" / "<" !"<" / ">" !">") { return { text: text(), at: offset() }; }
Sign "an operator" = [+-] { return { text: text(), at: offset() }; }
Scaling "an operator" = [*/] { return { text: text(), at: offset() }; }
Raising "an operator" = ("^" / "**") { return { at: offset() }; }

Comment = "#" [^\n]*
Break "space" = [ \t\u00a0;\n] / Comment
_ "space" = ([ \t\u00a0] / Comment)*
__ "space" = ([ \t\u00a0\n] / Comment)*
