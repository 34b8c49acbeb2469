// Package api_test holds the public packages to the names in exported.txt.
package api_test

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	module = "github.com/kmpgrep/kmpgrep/"
	record = "exported.txt"
)

var update = flag.Bool("update", false, "add new names to "+record)

func TestExportedNames(t *testing.T) {
	var current []string
	source := importer.ForCompiler(token.NewFileSet(), "source", nil)
	for _, name := range []string{"automaton", "stream"} {
		pkg, err := source.Import(module + name)
		require.NoError(t, err)
		current = append(current, exported(pkg)...)
	}
	data, err := os.ReadFile(record)
	require.NoError(t, err)
	var promised []string
	for line := range strings.Lines(string(data)) {
		promised = append(promised, strings.TrimSpace(line))
	}

	require.Subset(t, current, promised, "a promised name has changed or gone")
	if *update {
		require.NoError(t, os.WriteFile(record, []byte(strings.Join(current, "\n")+"\n"), 0o644))
		return
	}
	assert.Subset(t, promised, current, "a new name is promised for good; if that is meant, run go test ./api -update")
}

// exported returns a line for each name that another module can use.
func exported(pkg *types.Package) (lines []string) {
	short := (*types.Package).Name
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			lines = append(lines, fmt.Sprintf("%s = %v", types.ObjectString(object, short), object.Val()))
		case *types.TypeName:
			lines = append(lines, members(object.Type().(*types.Named))...)
		default:
			lines = append(lines, types.ObjectString(object, short))
		}
	}
	return lines
}

func members(named *types.Named) (lines []string) {
	short := (*types.Package).Name
	name := types.TypeString(named, short)
	if fields, ok := named.Underlying().(*types.Struct); ok {
		lines = append(lines, "type "+name+" struct")
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), types.TypeString(field.Type(), short)))
			}
		}
	} else {
		lines = append(lines, "type "+name+" "+types.TypeString(named.Underlying(), short))
	}
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, types.ObjectString(method, short))
		}
	}
	return lines
}
