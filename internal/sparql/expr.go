package sparql

import "github.com/layoutbench/layoutbench/internal/sparql/algebra"

func (p *parser) call(f algebra.Func, at algebra.Position, args ...algebra.Expr) algebra.Expr {
	p.countPart()
	return &algebra.Call{Func: f, Args: args, At: at}
}

// and adds a condition to those before it, of which there may be none.
func (p *parser) and(before, condition algebra.Expr, at algebra.Position) algebra.Expr {
	p.noteTested(condition, at)
	if before == nil {
		return condition
	}
	return p.call(algebra.And, at, before, condition)
}

func (p *parser) noteTested(condition algebra.Expr, at algebra.Position) {
	switch x := condition.(type) {
	case algebra.Var:
		if _, noted := p.tested[x]; !noted {
			p.tested[x] = at
		}
	case *algebra.Call:
		if x.Func == algebra.And {
			p.noteTested(x.Args[0], at)
			p.noteTested(x.Args[1], at)
		}
	}
}

// chain reads operands between operators that group to the left.
func (p *parser) chain(operand func() algebra.Expr, operators ...string) algebra.Expr {
	left := operand()
	for p.at(operators...) {
		operator := p.advance()
		left = p.call(algebra.Func(operator.text), operator.at, left, operand())
	}
	return left
}

func (p *parser) expression() algebra.Expr  { return p.chain(p.conjunction, "||") }
func (p *parser) conjunction() algebra.Expr { return p.chain(p.comparison, "&&") }
func (p *parser) product() algebra.Expr     { return p.chain(p.unary, "*", "/") }

func (p *parser) comparison() algebra.Expr {
	left := p.sum()
	at := p.tok.at
	switch {
	case p.at("=", "!=", "<", "<=", ">", ">="):
		operator := algebra.Func(p.advance().text)
		return p.call(operator, at, left, p.sum())
	case p.at("IN"):
		return p.membership(left)
	case p.accept("NOT"):
		return p.call(algebra.Not, at, p.membership(left))
	case p.tok.kind == iriRef:
		fail(at, "expected an operator, found the IRI <%.60s>: a comparison needs spaces around <", p.tok.text)
	}
	return left
}

func (p *parser) membership(value algebra.Expr) algebra.Expr {
	at := p.tok.at
	p.expect("IN")
	return p.call(algebra.In, at, append([]algebra.Expr{value}, p.arguments()...)...)
}

func (p *parser) sum() algebra.Expr {
	left := p.product()
	for {
		operator := p.tok
		switch {
		case p.at("+", "-"):
			p.advance()
		case p.tok.kind == number && (p.tok.text[0] == '+' || p.tok.text[0] == '-'):
			// In "?x -1" the lexer took the operator for a sign.
			p.tok.text = p.tok.text[1:]
		default:
			return left
		}
		left = p.call(algebra.Func(operator.text[:1]), operator.at, left, p.product())
	}
}

func (p *parser) unary() algebra.Expr {
	at := p.tok.at
	switch {
	case p.accept("!"):
		return p.call(algebra.Not, at, p.primary())
	case p.accept("+"):
		return p.call(algebra.Plus, at, p.primary())
	case p.accept("-"):
		return p.call(algebra.Negate, at, p.primary())
	}
	return p.primary()
}

func (p *parser) primary() algebra.Expr {
	switch {
	case p.at("("):
		return p.bracketed()
	case p.tok.kind == variable:
		return p.variable()
	case p.atIRI():
		at, start := p.tok.at, p.tok.start
		name := p.iri()
		if p.at("(") {
			return p.namedFunction(name, at)
		}
		return algebra.Const{Term: p.noteConstant(start, name)}
	case p.tok.kind == word && !p.at("TRUE", "FALSE"):
		return p.builtIn()
	}
	return algebra.Const{Term: p.constant("an expression")}
}

func (p *parser) bracketed() algebra.Expr {
	p.open("(")
	expr := p.expression()
	p.close(")")
	return expr
}

func (p *parser) arguments() []algebra.Expr {
	var args []algebra.Expr
	p.list(",", func() { args = append(args, p.expression()) })
	return args
}

func (p *parser) atConstraint() bool { return p.at("(") || p.atIRI() || p.atBuiltIn() }

// constraint reads an expression in brackets, or a call.
func (p *parser) constraint() algebra.Expr {
	switch {
	case p.atIRI():
		at := p.tok.at
		return p.namedFunction(p.iri(), at)
	case p.tok.kind == word:
		return p.builtIn()
	}
	return p.bracketed()
}
