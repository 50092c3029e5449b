package server

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestClustersThatWillNotServe(t *testing.T) {
	assert.NoError(t, Cluster{Version: "13.2.0", Workers: 2}.refusal(true))
	assert.NoError(t, Cluster{Version: "14.0.1", Workers: 1}.refusal(true))
	assert.ErrorContains(t, Cluster{Version: "13.1.1", Workers: 2}.refusal(true), "needs 13.2 or later")
	assert.ErrorContains(t, Cluster{Version: "13.2.0", Workers: 2}.refusal(false), "the URL of its coordinator")
	assert.ErrorContains(t, Cluster{Version: "13.2.0"}.refusal(true), "may hold shards")
}
