// Package architecture has only tests. They read the module's imports and hold
// them to the rules of docs/architecture.md.
package architecture
