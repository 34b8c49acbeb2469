package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func describe(t *testing.T, topic Topic) string {
	var b strings.Builder
	require.NoError(t, Describe(&b, topic))
	return b.String()
}

func TestHelpOpensWithExamplesAndFitsATerminal(t *testing.T) {
	help := describe(t, TopicHelp)
	assert.Less(t, strings.Index(help, examples[0].command), strings.Index(help, "Usage:"))
	for line := range strings.SplitSeq(help, "\n") {
		assert.LessOrEqual(t, len(line), 80, line)
	}
}

func TestExamplesParse(t *testing.T) {
	for _, e := range examples {
		_, args, _ := strings.Cut(e.command, "kmpgrep ")
		_, err := Parse(strings.Fields(args))
		assert.NoError(t, err, e.command)
	}
}

func TestEveryFlagIsDescribed(t *testing.T) {
	help, man := describe(t, TopicHelp), describe(t, TopicMan)
	bash, zsh, fish := describe(t, TopicBash), describe(t, TopicZsh), describe(t, TopicFish)
	for _, f := range listedFlags() {
		assert.Contains(t, help, f.name())
		assert.NotRegexp(t, `[][\\]`, f.summary, "zsh would misread it")
		assert.NotRegexp(t, `(^|\. )\.`, f.detail, "roff would misread it")
		for _, name := range f.names() {
			assert.Contains(t, man, `\fB`+roff(name)+`\fR`)
			assert.Regexp(t, `[' ]`+name+`[' ]`, bash)
			assert.Regexp(t, `'\*`+name+`[[+=]`, zsh)
			assert.Regexp(t, ` -[sl] `+strings.TrimLeft(name, "-")+` `, fish)
		}
		for _, choice := range f.value.choices {
			for _, text := range []string{help, bash, zsh, fish} {
				assert.Contains(t, text, choice)
			}
			assert.Contains(t, man, roff(choice))
		}
	}
}

func TestVersion(t *testing.T) {
	assert.Regexp(t, `^kmpgrep (devel|v\S+) \(.+\)\n$`, describe(t, TopicVersion))

	version = "v1.2.3"
	t.Cleanup(func() { version = "" })
	assert.Contains(t, describe(t, TopicVersion), "kmpgrep v1.2.3 ")
	assert.Contains(t, describe(t, TopicMan), `"kmpgrep v1.2.3"`)
}

func TestDescribeErrors(t *testing.T) {
	assert.Error(t, Describe(new(strings.Builder), NoTopic))

	closed, err := os.Create(filepath.Join(t.TempDir(), "closed"))
	require.NoError(t, err)
	require.NoError(t, closed.Close())
	assert.ErrorIs(t, Describe(closed, TopicHelp), os.ErrClosed)
}
