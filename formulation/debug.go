package formulation

import (
	"fmt"
	"github.com/spanplan/spanplan/solver"
	"os"
	"strconv"
	"sync"
	"time"
)

var t0 = time.Now()
var tracing = os.Getenv("TRACE") != ""
var knobs sync.Map

func trace(format string, args ...any) {
	if tracing {
		fmt.Fprintf(os.Stderr, "%7.3f "+format+"\n", append([]any{time.Since(t0).Seconds()}, args...)...)
	}
}

func knob(name string, def int) int {
	v, ok := knobs.Load(name)
	if !ok {
		v = os.Getenv("K_" + name)
		knobs.Store(name, v)
	}
	if n, err := strconv.Atoi(v.(string)); err == nil {
		return n
	}
	return def
}

var dumps int

func dump(m *solver.Model) {
	if os.Getenv("DUMP") == "" {
		return
	}
	var c solver.Model
	c.Offset = m.Offset
	for _, v := range m.Vars() {
		v.Name = ""
		c.AddVar(v)
	}
	for _, r := range m.Rows() {
		e := solver.Expr{Terms: r.Terms}
		switch {
		case r.Lower == r.Upper:
			c.Equal("", e, r.Lower)
		case r.Lower > -1e30:
			c.AtLeast("", e, r.Lower)
		default:
			c.AtMost("", e, r.Upper)
		}
	}
	dumps++
	f, _ := os.Create(fmt.Sprintf("/tmp/lead/d%d.lp", dumps))
	solver.Write(f, solver.CPLEXLP, &c, nil, nil)
	f.Close()
}
