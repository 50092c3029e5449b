package store

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Progress is told how much of a load's work is done.
type Progress func(done, total int64)

type work func(context.Context, *connection) error

// A task is a piece of a load that one connection does.
type task struct {
	work  work
	cost  int
	after []*task

	ahead int // the cost of this task and of those that wait for it
	waits int
	next  []*task
}

// perform runs tasks, listed after those that they wait for, on several
// connections. Of those that are ready, the one with most work ahead goes first.
func (s *Store) perform(ctx context.Context, tasks []*task, progress Progress) error {
	group, ctx := errgroup.WithContext(ctx)
	todo, done := make(chan *task), make(chan *task, len(tasks))
	for range connectionsFor(tasks) {
		group.Go(func() error { return s.serve(ctx, todo, done) })
	}
	group.Go(func() error {
		defer close(todo)
		return dispatch(ctx, tasks, todo, done, progress)
	})
	return group.Wait()
}

func dispatch(ctx context.Context, tasks []*task, todo chan<- *task, done <-chan *task, progress Progress) error {
	ready := link(tasks)
	var spent, total int64
	for _, t := range tasks {
		total += int64(t.cost)
	}
	for left := len(tasks); left > 0; {
		var best *task
		var offer chan<- *task
		if len(ready) > 0 {
			best, offer = slices.MaxFunc(ready, func(a, b *task) int { return cmp.Compare(a.ahead, b.ahead) }), todo
		}
		select {
		case offer <- best:
			ready = slices.DeleteFunc(ready, func(t *task) bool { return t == best })
		case finished := <-done:
			left--
			if spent += int64(finished.cost); progress != nil {
				progress(spent, total)
			}
			for _, t := range finished.next {
				if t.waits--; t.waits == 0 {
					ready = append(ready, t)
				}
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// link tells each task what waits for it, and returns those that wait for none.
func link(tasks []*task) (ready []*task) {
	for _, t := range slices.Backward(tasks) {
		t.ahead += t.cost
		for _, earlier := range t.after {
			earlier.ahead += t.ahead
			earlier.next = append(earlier.next, t)
		}
		if t.waits = len(t.after); t.waits == 0 {
			ready = append(ready, t)
		}
	}
	return ready
}

func (s *Store) serve(ctx context.Context, todo <-chan *task, done chan<- *task) error {
	conn, err := s.host.acquire(ctx)
	if err != nil {
		return err
	}
	err = conn.run(ctx, s.path, loadSettings)
	for err == nil {
		t, more := <-todo
		if !more {
			s.host.release(ctx, conn)
			return nil
		}
		if err = t.work(ctx, conn); err == nil {
			done <- t
		}
	}
	conn.discard()
	return err
}
