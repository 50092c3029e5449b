package memory

import (
	"fmt"
	"reflect"
	"unsafe"
)

// Make is make([]T, n) within the limit. T must hold no pointer, since the garbage
// collector does not look into files.
func Make[T any](n int) []T {
	size := int64(n) * int64(unsafe.Sizeof(*new(T)))
	if size < smallestFile {
		return make([]T, n)
	}
	if t := reflect.TypeFor[T](); hasPointers(t) {
		panic(fmt.Sprintf("memory: %s holds pointers", t))
	}
	if reserve(size) {
		start, err := mapFile(size)
		if err == nil {
			return unsafe.Slice((*T)(start), n)
		}
		release(size)
		fail(fmt.Errorf("a scratch file of %s cannot be made in %s (TMPDIR says where): %w", Size(size), Folder(), err))
	}
	return make([]T, n)
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() > reflect.Complex128
}

// Append is append within the limit.
func Append[T any](list []T, more ...T) []T {
	if len(list)+len(more) > cap(list) {
		list = Grow(list, max(len(more), len(list)))
	}
	return append(list, more...)
}

// Grow returns a list with room for n more.
func Grow[T any](list []T, n int) []T {
	if len(list)+n <= cap(list) {
		return list
	}
	grown := Make[T](len(list) + n)
	return grown[:copy(grown, list)]
}

// Clone is slices.Clone within the limit.
func Clone[T any](list []T) []T { return append(Make[T](len(list))[:0], list...) }

// An Arena cuts short slices from long ones, for lists that are each too small for a file
// and together too large for the heap. The zero value is ready to use.
type Arena[T any] struct {
	free  []T
	taken int
}

// Make returns n zeros.
func (a *Arena[T]) Make(n int) []T {
	if n > len(a.free) {
		a.free = Make[T](max(n, a.taken/4))
	}
	list := a.free[:n:n]
	a.free, a.taken = a.free[n:], a.taken+n
	return list
}
