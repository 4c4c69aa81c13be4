package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strconv"
	"strings"
)

// A slip replaces the source from start to end by text.
type slip struct {
	place      string // the file and the line
	name       string // unique on its line
	start, end token.Pos
	text       string
}

func (s slip) String() string { return s.place + ": " + s.name }

// swaps lists the slips of an operator.
var swaps = map[token.Token]string{
	token.LSS: "<=", token.LEQ: "<", token.GTR: ">=", token.GEQ: ">", token.ADD: "-", token.SUB: "+", token.LAND: "||", token.LOR: "&&",
}

// roundings lists the functions that do what an operator does, but round the other way.
var roundings = map[token.Token]string{token.SHR: "truncate", token.QUO: "floor"}

// variants lists the functions of model/slips.go that may stand in for a function of the notation.
var variants = map[string][]string{
	"min":   {"first", "second"},
	"max":   {"first", "second"},
	"round": {"roundDown", "tieDown", "tieAway"},
	"root":  {"rootLess"},
	"clip":  {"noTop", "noBottom", "lowerTop", "higherTop", "lowerBottom", "higherBottom"},
}

// A planter collects slips. They are numbered from 1, since 0 is the sound decoder.
type planter struct {
	slips    []slip
	harmless map[string]bool // by slip.String

	files  token.FileSet
	source []byte // of the file in hand
}

func (p *planter) offset(pos token.Pos) int { return p.files.Position(pos).Offset }

func (p *planter) between(start, end token.Pos) string {
	return string(p.source[p.offset(start):p.offset(end)])
}

func (p *planter) text(node ast.Node) string { return p.between(node.Pos(), node.End()) }

func (p *planter) place(pos token.Pos, linesLater int) string {
	position := p.files.Position(pos)
	return fmt.Sprint(position.Filename, ":", position.Line+linesLater)
}

// plant returns the source of a file in which each function starts with a switch. That has a
// case for each slip in the function, with a copy of the body that has the slip.
func (p *planter) plant(name string) (_ []byte, err error) {
	p.source, err = os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(&p.files, name, p.source, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	p.readClaims(file)
	var out bytes.Buffer
	copied := file.FileStart
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok {
			continue
		}
		first, body := len(p.slips), function.Body
		ast.Inspect(body, p.visit)
		call := "func() %[1]s(); return"
		if results := function.Type.Results; results != nil {
			call = "return func() " + p.text(results) + " %[1]s()"
		}
		out.WriteString(p.between(copied, body.Lbrace+1) + "switch mutant {\n")
		for i, s := range p.slips[first:] {
			fmt.Fprintf(&out, "case %[2]d: "+call+"\n", p.between(body.Pos(), s.start)+s.text+p.between(s.end, body.End()), first+i+1)
		}
		out.WriteString("}\n")
		copied = body.Lbrace + 1
	}
	out.Write(p.source[p.offset(copied):])
	return out.Bytes(), nil
}

// readClaims notes the slips that comments call harmless. A comment is about the line below it.
func (p *planter) readClaims(file *ast.File) {
	if p.harmless == nil {
		p.harmless = map[string]bool{}
	}
	for _, comment := range file.Comments {
		for _, claim := range strings.Split(strings.ReplaceAll(comment.Text(), "\n", " "), "Harmless: ")[1:] {
			names, _, _ := strings.Cut(claim, ". ")
			for _, name := range strings.Split(names, ", ") {
				p.harmless[p.place(comment.End(), 1)+": "+name] = true
			}
		}
	}
}

// add adds a slip that replaces a node. The second slip of one name on a line gets #2, and so on.
func (p *planter) add(node ast.Node, name, text string) {
	s := slip{p.place(node.Pos(), 0), name, node.Pos(), node.End(), text}
	count := 1
	for _, earlier := range p.slips {
		if base, _, _ := strings.Cut(earlier.name, "#"); earlier.place == s.place && base == name {
			count++
		}
	}
	if count > 1 {
		s.name += fmt.Sprint("#", count)
	}
	p.slips = append(p.slips, s)
}

// visit adds the slips of one node.
func (p *planter) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.ArrayType:
		return false // its length must stay a constant
	case *ast.BasicLit:
		if value, err := strconv.Atoi(n.Value); err == nil {
			for _, other := range []int{value - 1, value + 1} {
				p.add(n, fmt.Sprint(value, "→", other), fmt.Sprintf("first(%d, 0)", other)) // the compiler would refuse some as constants
			}
		}
	case *ast.BinaryExpr:
		if other, ok := swaps[n.Op]; ok {
			p.add(n, n.Op.String()+"→"+other, fmt.Sprintf("((%s) %s (%s))", p.text(n.X), other, p.text(n.Y)))
		}
		if other, ok := roundings[n.Op]; ok {
			p.add(n, n.Op.String()+"→"+other, fmt.Sprintf("%s(%s, %s)", other, p.text(n.X), p.text(n.Y)))
		}
	case *ast.CallExpr:
		for _, other := range variants[p.text(n.Fun)] {
			p.add(n.Fun, p.text(n.Fun)+"→"+other, other)
		}
	case *ast.IfStmt:
		p.add(n.Cond, "always", "true || "+p.text(n.Cond))
		p.add(n.Cond, "never", "false && ("+p.text(n.Cond)+")")
	case *ast.BlockStmt:
		p.skipEach(n.List)
	case *ast.CaseClause:
		p.skipEach(n.Body)
	}
	return true
}

// skipEach adds a slip that leaves a step out, for each statement that declares nothing.
func (p *planter) skipEach(statements []ast.Stmt) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.AssignStmt:
			if s.Tok == token.DEFINE {
				continue
			}
		case *ast.ExprStmt, *ast.IncDecStmt:
		default:
			continue
		}
		p.add(statement, "skip", "if false { "+p.text(statement)+" }")
	}
}
