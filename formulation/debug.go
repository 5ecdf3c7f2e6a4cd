package formulation

import (
	"fmt"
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
