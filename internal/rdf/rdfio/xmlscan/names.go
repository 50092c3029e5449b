package xmlscan

// nameStarts holds the ranges beyond ASCII with which a name may begin.
var nameStarts = [...][2]rune{
	{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
	{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

// IsNameStart reports whether a name without colons may begin with r.
func IsNameStart(r rune) bool {
	if r < nameStarts[0][0] {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || r == '_'
	}
	for _, span := range nameStarts {
		if r <= span[1] {
			return r >= span[0]
		}
	}
	return false
}

// IsNameCharacter reports whether a name without colons may hold r.
func IsNameCharacter(r rune) bool {
	return IsNameStart(r) || '0' <= r && r <= '9' || r == '-' || r == '.' ||
		r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// IsLocalName reports whether s is a name without colons: an NCName.
func IsLocalName(s string) bool {
	for i, r := range s {
		if !IsNameCharacter(r) || i == 0 && !IsNameStart(r) {
			return false
		}
	}
	return s != ""
}
