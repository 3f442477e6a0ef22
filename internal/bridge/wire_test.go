//go:build !js

package bridge

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"corral/engine"
	checker "corral/internal/check"
	"corral/internal/model"
)

var update = flag.Bool("update", false, "write the page's types again")

const wireFile = "../../web/src/engine/wire.ts"

// wireTypes are those that the page shares with Go. The types of their fields come along.
var wireTypes = []any{engine.Result{}, model.Span{}, report{}, Reading{}}

// spelt has the types whose JSON is not that of their Go form.
var spelt = map[reflect.Type]string{
	reflect.TypeFor[engine.Status]():     fmt.Sprintf("%q | %q | %q", engine.Proved, engine.Numerical, engine.Failed),
	reflect.TypeFor[json.RawMessage]():   "unknown",
	reflect.TypeFor[checker.Monomials](): "number[][]",
}

// renamed has the types whose Go names are taken in TypeScript.
var renamed = map[string]string{"Function": "Polynomial", "Set": "ProvedSet", "Understood": "Problem"}

// A typeScript collects the declarations of struct types, in the order in which they are met.
type typeScript struct {
	queue []reflect.Type
	names map[string]reflect.Type
}

func (ts *typeScript) name(t reflect.Type) string {
	if text, ok := spelt[t]; ok {
		return text
	}
	switch t.Kind() {
	case reflect.Bool:
		return "boolean"
	case reflect.String:
		return "string"
	case reflect.Int, reflect.Int64, reflect.Float64:
		return "number"
	case reflect.Pointer:
		return ts.name(t.Elem())
	case reflect.Slice:
		return ts.name(t.Elem()) + "[]"
	case reflect.Array:
		return "[" + strings.Repeat(ts.name(t.Elem())+", ", t.Len()-1) + ts.name(t.Elem()) + "]"
	case reflect.Map:
		return "Record<string, " + ts.name(t.Elem()) + ">"
	case reflect.Struct:
		name := strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
		if other, ok := renamed[name]; ok {
			name = other
		}
		if ts.names[name] == nil {
			ts.names[name], ts.queue = t, append(ts.queue, t)
		}
		if ts.names[name] == t {
			return name
		}
	}
	panic("no TypeScript for " + t.String())
}

func (ts *typeScript) fields(t reflect.Type) (text string) {
	for field := range t.Fields() {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case field.Anonymous:
			text += ts.fields(field.Type)
		case key == "" || key == "-":
		case options != "":
			text += fmt.Sprintf("  %s?: %s;\n", key, ts.name(field.Type))
		case field.Type.Kind() == reflect.Pointer:
			text += fmt.Sprintf("  %s: %s | null;\n", key, ts.name(field.Type))
		default:
			text += fmt.Sprintf("  %s: %s;\n", key, ts.name(field.Type))
		}
	}
	return text
}

func TestThePagesTypesAreCurrent(t *testing.T) {
	ts := typeScript{names: map[string]reflect.Type{}}
	for _, value := range wireTypes {
		ts.name(reflect.TypeOf(value))
	}
	text := "// Generated from the Go types, which explain each field: go test ./internal/bridge -run Types -update\n"
	for i := 0; i < len(ts.queue); i++ {
		text += fmt.Sprintf("\nexport interface %s {\n%s}\n", ts.name(ts.queue[i]), ts.fields(ts.queue[i]))
	}
	if *update {
		if err := os.WriteFile(wireFile, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if written, err := os.ReadFile(wireFile); err != nil || strings.ReplaceAll(string(written), "\r", "") != text {
		t.Errorf("%s is not current: run this test with -update (%v)", wireFile, err)
	}
}
