package bridge

import (
	"slices"
	"strings"

	"corral/internal/notation"
)

// A statement that the question does not use becomes a comment, each of whose lines begins with one of these.
const (
	asideMark     = "# set aside: "
	continuedMark = "# continued: "
)

// setAside turns the statements of a key into comments, in their places.
func setAside(text, key string) string {
	for _, place := range slices.Backward(notation.Statements(text, key)) {
		text = insertAside(text[:place[0]], text[place[0]:place[1]], text[place[1]:])
	}
	return text
}

// insertAside puts a statement between two pieces of text, as comment lines that swallow nothing of either.
func insertAside(before, statement, after string) string {
	if line := before[strings.LastIndexByte(before, '\n')+1:]; strings.TrimSpace(line) != "" {
		before = strings.TrimRight(before, "; \t") + "\n"
	}
	if line, _, _ := strings.Cut(after, "\n"); strings.HasPrefix(strings.TrimSpace(line), ";") {
		after = "\n" + strings.TrimLeft(after, "; \t")
	}
	return before + asideMark + strings.ReplaceAll(statement, "\n", "\n"+continuedMark) + after
}

// replaceAside puts what restore returns in the place of each statement of a key that was set aside.
func replaceAside(text, key string, restore func(statement string) string) string {
	var out strings.Builder
	for lines := strings.SplitAfter(text, "\n"); len(lines) > 0; {
		indent, statement, isAside := strings.Cut(lines[0], asideMark)
		count := 1
		for ; isAside && count < len(lines) && strings.HasPrefix(lines[count], continuedMark); count++ {
			statement += strings.TrimPrefix(lines[count], continuedMark)
		}
		if isAside && strings.TrimSpace(indent) == "" && notation.Statements(statement, key) != nil {
			out.WriteString(indent + restore(statement))
		} else {
			out.WriteString(strings.Join(lines[:count], ""))
		}
		lines = lines[count:]
	}
	return out.String()
}

// bringBack undoes setAside, unless the text has since been given the key anew.
func bringBack(text, key string) string {
	if notation.Statements(text, key) != nil {
		return text
	}
	return replaceAside(text, key, func(statement string) string { return statement })
}
