// The syntax of formulas. The build turns it into a parser, whose trees are those of syntax.ts.
{
  let depth = 0;
  const operation = (operator, at, operands) => ({ kind: "operation", operator, at, operands });
  const chain = (first, rest) => rest.reduce((left, [{ text, at }, right]) => operation(text, at, [left, right]), first);
  const bracketed = new WeakSet();
  const isBareMask = (node) => ["&", "|"].includes(node.operator) && !bracketed.has(node);
  const closed = (node) => (depth--, node);
}

Statements = Break* @Statement|.., _ [;\n] Break*| Break*

Statement = name:Name _ format:(":" _ @Format _)? "=" __ formula:Formula
  { return { name, format: format ?? undefined, formula, source: text() }; }

Declarations = __ @Declaration|1.., (_ [,;\n] __)| _ [,;]? __

Declaration = name:Name _ ":" _ format:Format { return { name, format }; }

LoneFormula = __ @Formula __

Formula = condition:Either choice:(__ @Question Deeper __ @Formula __ ":" __ @Formula)?
  { return choice ? closed(operation("?", choice[0].at, [condition, choice[1], choice[2]])) : condition; }

Either = first:Both rest:(__ @OrElse __ @Both)* { return chain(first, rest); }

Both = first:Comparison rest:(__ @AndAlso __ @Comparison)* { return chain(first, rest); }

Comparison = first:Union rest:(__ @Relation __ @Union)*
  {
    if (rest.length > 1) options.refuse(rest[1][0].at, "comparisons do not chain; write a < b && b < c");
    const mask = rest.length > 0 && [first, rest[0][1]].find(isBareMask);
    if (mask)
      options.refuse(mask.at, `C and Python group ${mask.operator} and a comparison differently; add brackets, or write ${mask.operator.repeat(2)}`);
    return chain(first, rest);
  }

Union = first:Masked rest:(__ @Or __ @Masked)* { return chain(first, rest); }

Masked = first:Shifted rest:(__ @And __ @Shifted)* { return chain(first, rest); }

Shifted = first:Sum rest:(__ @Shift __ @Sum)* { return chain(first, rest); }

Sum = first:Product rest:(__ @Sign __ @Product)* { return chain(first, rest); }

Product = first:Signed rest:(__ @Scaling __ @Signed)* { return chain(first, rest); }

Signed
  = sign:Prefix Deeper __ operand:Signed
    { return closed(sign.text === "+" ? operand : operation(sign.text === "-" ? "negate" : "!", sign.at, [operand])); }
  / base:Selected power:(__ @Raising Deeper __ @Signed)?
    { return power ? closed(operation(power[0].text, power[0].at, [base, power[1]])) : base; }

Selected = value:Value bits:(_ @Select _ @Index _ @(":" _ @Index _)? "]")?
  { return bits ? operation("select", bits[0].at, [value, bits[1], bits[2] ?? bits[1]]) : value; }

Value
  = Number
  / name:Operand operands:(_ Open Deeper __ @Formula|1.., __ "," __| __ ")")?
    { return operands ? closed(options.callOf(name, operands)) : { kind: "name", name: name.text, at: name.at, operands: [] }; }
  / Group Deeper __ inner:Formula __ ")" { return bracketed.add(inner), closed(inner); }

Deeper = "" { if (++depth > options.deepest) options.refuse(offset() - 1, `this is nested more than ${options.deepest} deep`); }

Number "a value" = ("0x"i [0-9a-f]i+ / "0b"i [01]+ / ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ("e"i [+-]? [0-9]+)?)
  { return { kind: "number", value: options.numberOf(text(), offset()), at: offset(), operands: [] }; }

Index "a bit's number" = [0-9]+ { return { kind: "number", value: options.numberOf(text(), offset()), at: offset(), operands: [] }; }

Operand "a value" = Name
Prefix "a value" = [-+!] { return { text: text(), at: offset() }; }
Group "a value" = "("
Open "an operator" = "("
Name "a name" = [a-z_]i [a-z0-9_]i* { return { text: text(), at: offset() }; }
Format "a format" = [a-z0-9._]i+ ([<(] [a-z0-9_, -]i* [>)])? { return { text: text(), at: offset() }; }
Question "an operator" = "?" { return { at: offset() }; }
Relation "an operator" = ("<=" / ">=" / "==" !"=" / "!=" !"=" / "<" ![<>] / ">" !">") { return { text: text(), at: offset() }; }
Sign "an operator" = [+-] { return { text: text(), at: offset() }; }
Scaling "an operator" = ([*%] / "/" ![/*]) { return { text: text(), at: offset() }; }
Raising "an operator" = ("^" / "**") { return { text: text(), at: offset() }; }
Shift "an operator" = ("<<" !"<" / ">>" !">") { return { text: text(), at: offset() }; }
And "an operator" = "&" !"&" { return { text: text(), at: offset() }; }
Or "an operator" = "|" !"|" { return { text: text(), at: offset() }; }
AndAlso "an operator" = "&&" { return { text: text(), at: offset() }; }
OrElse "an operator" = "||" { return { text: text(), at: offset() }; }
Select "an operator" = "[" { return { at: offset() }; }

Comment = "#" [^\n]*
Break "space" = [ \t\u00a0;\n] / Comment
_ "space" = ([ \t\u00a0] / Comment)*
__ "space" = ([ \t\u00a0\n] / Comment)*
