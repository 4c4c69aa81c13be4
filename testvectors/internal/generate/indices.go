package main

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/testvectors"
)

// shapes lists, for each code, an everyday shape first, then its edges: the empty and
// the full, both sides of 64 bits, and sizes past any table.
var shapes = []struct{ code, orders, shapes string }{
	{"combination", "colex lex revlex", "n=30 k=6;n=30 k=5;n=5 k=3;n=7 k=0;n=1 k=1;n=9 k=9;n=62 k=28;n=67 k=33;n=68 k=34;n=100 k=97;n=300 k=40;n=2147483647 k=3"},
	{"multiset", "-", "n=20 k=5;n=3 k=5;n=1 k=4;n=4 k=0;n=40 k=28;n=40 k=29;n=128 k=40"},
	{"multilevel", "colex split", "counts=4,2,3;counts=2,1,1;counts=5;counts=0,3,0,2;counts=14,14,14;counts=15,15,15;counts=70,4,3,2,1;counts=1" + strings.Repeat(",1", 39)},
	{"repeats", "-", "n=20 category=1,2,2;n=3 category=1,2,3;n=20 category=5;n=1000000 category=1,1,2,3,3"},
	{"category", "-", "n=20 k=5;n=3 k=4;n=1 k=3;n=5 k=0;n=80 k=21"},
	{"composition", "lex revlex colex", "n=5 k=8;n=3 k=4;n=1 k=6;n=4 k=0;n=5 k=200;n=40 k=60;n=4 k=2000000000"},
	{"pulses", "-", "n=30 k=6 max-amplitude=3;n=2 k=2 max-amplitude=2;n=4 k=0 max-amplitude=1;n=64 k=64 max-amplitude=1;n=80 k=10 max-amplitude=4;n=12 k=5 max-amplitude=30000"},
	{"stacked", "-", "n=80 k=7;n=80 k=4;n=80 k=5;n=80 k=11;n=80 k=13;n=80 k=14;n=80 k=23;n=3 k=2;n=1 k=3;n=4 k=0;n=4 k=300"},
	{"pvq", "-", "n=16 k=8;n=3 k=2;n=1 k=3;n=4 k=0;n=2 k=100;n=80 k=13;n=80 k=14;n=100 k=60"},
	{"codebook", "-", "n=30 amplitudes=2,1,1,1,1,1;n=3 amplitudes=1,1/2;n=2 amplitudes=2,1/2/1;n=40 amplitudes=3,2,2,1/1,1,1,1,1,1,1/7"},
	{"mpvq", "-", "n=10 k=10;n=6 k=1;n=16 k=8;n=16 k=6;n=3 k=2;n=1 k=3;n=4 k=0;n=2 k=100;n=80 k=13;n=80 k=14;n=100 k=60"},
	{"tracks", "-", "n=40 tracks=2,2,2,2,2;n=4 tracks=1,1;n=7 tracks=2,0,1;n=64 tracks=4,4,4,4;n=64 tracks=6,6,6,6;n=50 tracks=30,1,25"},
}

func (m *maker) indices() {
	for _, s := range shapes {
		table := []byte("code\torder\tshape\tvector\tindex\n")
		for _, order := range strings.Fields(s.orders) {
			for i, shape := range strings.Split(s.shapes, ";") {
				code, err := codespec.Parse(s.code, order, shape).Build()
				check(err)
				for _, row := range m.rows(code.Plain, i == 0) {
					table = fmt.Appendf(table, "%s\t%s\t%s\t%s\n", s.code, order, shape, row)
				}
			}
		}
		m.write("codes/"+s.code+".tsv", table)
	}
}

// rows returns vectors and indices: all of a small code, or its ends and some between.
func (m *maker) rows(code *pulsepos.Code, withBadVectors bool) (rows []string) {
	const listedWhole, random = 24, 4
	size, vector := code.Size(), make([]int, code.Len())
	var indices []*big.Int
	if size.Cmp(big.NewInt(listedWhole)) <= 0 {
		for i := range size.Int64() {
			indices = append(indices, big.NewInt(i))
		}
	} else {
		indices = []*big.Int{big.NewInt(0), big.NewInt(1), new(big.Int).Sub(size, big.NewInt(2)), new(big.Int).Sub(size, big.NewInt(1))}
		for range random {
			indices = append(indices, new(big.Int).Rand(m.rng, size))
		}
	}
	for _, index := range indices {
		check(code.UnrankBig(vector, index))
		rows = append(rows, fmt.Sprint(textio.Format(vector), "\t", index))
	}
	rows = append(rows, fmt.Sprint("error\t", size))
	if withBadVectors {
		for _, bad := range [][]int{vector[1:], append(slices.Clone(vector[1:]), 99), append(slices.Clone(vector[1:]), -99)} {
			rows = append(rows, textio.Format(bad)+"\terror")
		}
		// The first value twice is wrong in some codes only.
		if twice := append([]int{vector[0]}, vector[:len(vector)-1]...); code.RankBig(new(big.Int), twice) != nil {
			rows = append(rows, textio.Format(twice)+"\terror")
		}
	}
	return rows
}

// fullShapes lists everyday shapes whose sets use every entry of their tables.
var fullShapes = []struct{ code, orders, shape string }{
	{"combination", "colex lex revlex", "n=30 k=6"}, {"combination", "lex", "n=30 k=5"}, {"multiset", "-", "n=20 k=5"},
	{"multilevel", "colex split", "counts=4,2,3"}, {"repeats", "-", "n=20 category=1,2,2"}, {"category", "-", "n=20 k=5"},
	{"composition", "lex revlex colex", "n=5 k=8"}, {"pulses", "-", "n=30 k=6 max-amplitude=3"}, {"stacked", "-", "n=24 k=6"},
	{"pvq", "-", "n=16 k=8"}, {"mpvq", "-", "n=10 k=10"}, {"codebook", "-", "n=30 amplitudes=2,1,1,1,1,1"}, {"tracks", "-", "n=40 tracks=2,2,2,2,2"},
}

func (m *maker) fullTables() {
	tables := map[string]*bytes.Buffer{}
	for _, s := range fullShapes {
		if tables[s.code] == nil {
			tables[s.code] = new(bytes.Buffer)
		}
		for _, order := range strings.Fields(s.orders) {
			suite, err := testvectors.NewSuite(testvectors.Request{Code: s.code, Order: order, Shape: s.shape})
			check(err)
			check(suite.WriteTable(tables[s.code]))
		}
	}
	for code, table := range tables {
		m.write("codes/"+code+"-full.tsv", table.Bytes())
	}
}
