// Package timeshare divides a time limit among searches that run one after another.
package timeshare

import (
	"context"
	"sync"
	"time"
)

type shareEnd struct{}

// Next gives the next search one of several equal parts of the time left, be
// that until ctx's deadline or until the end of an enclosing share. A search
// with no answer may outstay its share: the context ends with the share only
// once answered has been called. The caller must call release.
func Next(ctx context.Context, parts int) (share context.Context, answered, release func()) {
	end, limited := ctx.Value(shareEnd{}).(time.Time)
	if !limited {
		end, limited = ctx.Deadline()
	}
	if !limited {
		return ctx, func() {}, func() {}
	}
	end = time.Now().Add(time.Until(end) / time.Duration(parts))
	timer, stopTimer := context.WithDeadline(ctx, end)
	share, stop := context.WithCancelCause(context.WithValue(ctx, shareEnd{}, end))
	answered = sync.OnceFunc(func() { context.AfterFunc(timer, func() { stop(timer.Err()) }) })
	return share, answered, func() { stop(nil); stopTimer() }
}
