package docs_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	link        = regexp.MustCompile(`(?:\]\(|(?:src|srcset|href)=")([^)"\s]+)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.+)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// A page is a Markdown file, split at its code fences.
type page struct {
	prose  string
	blocks []block
}

type block struct {
	line           int
	language, text string
}

// pages returns the Markdown files here and at the top of the repository.
func pages(t *testing.T) []string {
	top, err := filepath.Glob("../*.md")
	require.NoError(t, err)
	here, err := filepath.Glob("*.md")
	require.NoError(t, err)
	require.NotEmpty(t, here)
	return append(top, here...)
}

func readPage(t *testing.T, path string) page {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	var p page
	fenced, number := false, 0
	for line := range strings.Lines(strings.ReplaceAll(string(content), "\r\n", "\n")) {
		number++
		switch language, fence := strings.CutPrefix(line, "```"); {
		case fence:
			if fenced = !fenced; fenced {
				p.blocks = append(p.blocks, block{line: number, language: strings.TrimSpace(language)})
			}
		case fenced:
			p.blocks[len(p.blocks)-1].text += line
		default:
			p.prose += line
		}
	}
	require.False(t, fenced, "%s ends inside a code block", path)
	return p
}

// anchors returns the names that GitHub gives the headings.
func (p page) anchors() []string {
	var names []string
	for _, m := range heading.FindAllStringSubmatch(p.prose, -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-"))
	}
	return names
}

func TestLinks(t *testing.T) {
	for _, path := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(readPage(t, path).prose, -1) {
			if strings.Contains(m[1], ":") {
				continue // not relative
			}
			file, anchor, _ := strings.Cut(m[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			_, err := os.Stat(target)
			if assert.NoError(t, err, "%s links to %s", path, m[1]) && anchor != "" && filepath.Ext(target) == ".md" {
				assert.Contains(t, readPage(t, target).anchors(), anchor, "%s links to %s", path, m[1])
			}
		}
	}
}
