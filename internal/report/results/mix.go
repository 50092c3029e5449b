package results

import "time"

// A Mix is the weighted workload on one layout, from some clients at once.
type Mix struct {
	Clients int `json:"clients"`
	// Failure says why there are no figures.
	Failure string `json:"failure,omitempty"`
	// Inexact names the queries whose answers are incomplete or, from a service, wrong.
	Inexact []string `json:"inexact,omitempty"`

	Samples []MixSample `json:"samples,omitempty"`
	// All, Queries, Updates and Distribution cover all the samples. All has every query
	// and no update, and Queries those that were drawn, in the workload's order.
	All          Traffic        `json:"all,omitzero"`
	Queries      []QueryTraffic `json:"queries,omitempty"`
	Updates      Traffic        `json:"updates,omitzero"`
	Distribution []Percentile   `json:"distribution,omitempty"`
}

// A MixSample is one sample of a mix.
type MixSample struct {
	Queries Traffic `json:"queries"`
	Updates Traffic `json:"updates,omitzero"`
}

// Traffic is the throughput and the latency of some operations.
type Traffic struct {
	Count     int64         `json:"count"`
	PerSecond float64       `json:"per_second"`
	Mean      time.Duration `json:"mean_ns"`
	P50       time.Duration `json:"p50_ns"`
	P90       time.Duration `json:"p90_ns"`
	P99       time.Duration `json:"p99_ns"`
}

// QueryTraffic is one query's part of a mix.
type QueryTraffic struct {
	Query string `json:"query"`
	Traffic
}

// A Percentile is the time within which a share of the queries were answered.
type Percentile struct {
	Share float64       `json:"share"`
	Time  time.Duration `json:"time_ns"`
}

// Mix returns the layout's mix with so many clients, or nil.
func (l *Layout) Mix(clients int) *Mix {
	for _, m := range l.Mixes {
		if m.Clients == clients {
			return m
		}
	}
	return nil
}
