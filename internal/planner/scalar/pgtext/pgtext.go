// Package pgtext fits any Unicode string into PostgreSQL's text, which cannot
// hold U+0000. It knows nothing of terms or SQL.
//
// Each of U+0000, U+0001 and U+0002 becomes a code of four characters: some
// U+0001 and then some U+0002. The codes sort as their characters do, and none
// can be found astride two others. So comparing, searching and concatenating
// need no care, and only counting characters does.
package pgtext

import "strings"

// Codes holds the code of each character below U+0003.
var Codes = [...]string{"\x01\x01\x01\x02", "\x01\x01\x02\x02", "\x01\x02\x02\x02"}

var encoder = strings.NewReplacer("\x00", Codes[0], "\x01", Codes[1], "\x02", Codes[2])

// Encode returns the text that stands for s.
func Encode(s string) string { return encoder.Replace(s) }
