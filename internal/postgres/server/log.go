package server

import (
	"regexp"
	"strings"
	"sync"
)

const (
	logBytes = 16 << 10
	logLines = 12
)

// logTail keeps the end of a server's log in memory, where it outlasts a full
// disk and a removed container.
type logTail struct {
	mu   sync.Mutex
	text []byte
}

func (l *logTail) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, p...)
	l.text = l.text[max(0, len(l.text)-logBytes):]
	return len(p), nil
}

// String returns the last lines.
func (l *logTail) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	lines := strings.FieldsFunc(string(l.text), func(r rune) bool { return r == '\n' })
	return strings.Join(lines[max(0, len(lines)-logLines):], "\n")
}

// mentionsFullDisk can rely on English, as our servers run in the C locale.
func (l *logTail) mentionsFullDisk() bool {
	last := l.String()
	return strings.Contains(last, "No space left on device") || strings.Contains(last, "quota exceeded")
}

// An image's first, temporary server is ready too, but has no TCP port.
var readyOnTCP = regexp.MustCompile(`(?s)listening on IPv.*ready to accept connections`)

func (l *logTail) servesTCP() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return readyOnTCP.Match(l.text)
}

// quoteLog sets log lines off at the end of a message.
func quoteLog(log string) string {
	if log == "" {
		return ""
	}
	return "\nthe server's last log lines:\n\t" + strings.ReplaceAll(log, "\n", "\n\t")
}
