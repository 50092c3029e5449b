package main

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"
)

const shortestSpell, longestSpell = 500 * time.Millisecond, 3 * time.Second

// disturb has some loops spin and rest by turns, each on its own, until ctx ends.
func disturb(ctx context.Context, loops int) {
	runtime.GOMAXPROCS(loops + 1) // a thread for each, however few the cores
	spell := func() time.Duration { return shortestSpell + rand.N(longestSpell-shortestSpell) }
	var running sync.WaitGroup
	for range loops {
		running.Go(func() {
			for ctx.Err() == nil {
				for end := time.Now().Add(spell()); time.Now().Before(end) && ctx.Err() == nil; {
					continue
				}
				select {
				case <-ctx.Done():
				case <-time.After(spell()):
				}
			}
		})
	}
	running.Wait()
}
