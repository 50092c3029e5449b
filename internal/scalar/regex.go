package scalar

import "github.com/layoutbench/layoutbench/internal/algebra"

func regex(_ []Value, at algebra.Position) (Value, error) {
	return Value{}, &algebra.UnsupportedError{At: at, Feature: "REGEX"}
}

func replace(_ []Value, at algebra.Position) (Value, error) {
	return Value{}, &algebra.UnsupportedError{At: at, Feature: "REPLACE"}
}
