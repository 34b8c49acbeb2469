package checkpoint

import (
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// A generation is caught open, and then rotated and compressed. Whenever it is
// handed over, it is searched once.
func TestAdoptedFileIsSearchedOnce(t *testing.T) {
	for moment := range 5 {
		d, l := newDisk(t), New()
		var got strings.Builder
		search := func() { got.WriteString(d.news(l, theLog)) }
		d.put("log", "1\n")
		search()
		d.mv("log", "log.2")
		d.put("log", "2\n")
		caught := d.open("log")
		for i, step := range []func(){
			func() { d.mv("log", "log.1"); d.put("log", "3\n") },
			func() { d.gzip("log.1") },
			search,
			func() { d.mv("log.2", "log.3"); d.mv("log.1.gz", "log.2.gz") },
			search,
		} {
			if step(); i == moment {
				l.Adopt("log", caught)
			}
		}
		search()
		l.Close()
		assert.Equal(t, "1\n2\n3\n", got.String(), "handed over after step %d", moment)
	}
}

func TestAdoptedFileIsSearchedThoughItIsGone(t *testing.T) {
	d, l := newDisk(t), New()
	defer l.Close()
	d.put("log", "1\n")
	caught := d.open("log")
	d.rm("log")
	l.Adopt("log", caught)
	inputs, _ := l.Survey(slices.Values([]string{"log"}))
	require.True(t, inputs[0].Former)
	assert.Equal(t, "1\n", d.search(inputs[0].Entry))
}

// news surveys the log, and searches what is unread.
func (d *disk) news(l *Ledger, names iter.Seq[string]) (got string) {
	inputs, losses := l.Survey(names)
	assert.Empty(d, losses)
	for _, in := range inputs {
		if in.Entry != nil && in.Entry.Unread() {
			got += d.search(in.Entry)
		}
	}
	return got
}

var theLog = slices.Values([]string{"log"})

func TestAGenerationThatGotByIsFoundBesideALaterOneThatWasCaught(t *testing.T) {
	d, l := newDisk(t), New()
	defer l.Close()
	d.put("log", "1\n")
	got := d.news(l, theLog)
	d.mv("log", "log.1")
	got += d.news(l, theLog)
	d.put("log.2", "2\n")
	d.put("log.3", "3\n")
	l.Adopt("log", d.open("log.3"))
	assert.Equal(t, "1\n2\n3\n", got+d.news(l, theLog))
}

func TestAGenerationThatAnUnsteadySurveyMissedIsFoundByTheNext(t *testing.T) {
	d, l := newDisk(t), New()
	defer l.Close()
	d.put("log", "1\n")
	got := d.news(l, theLog)
	d.mv("log", "log.10")
	d.put("in transit", "2\n")
	d.put("log", "3\n")
	at := 10
	got += d.news(l, func(yield func(string) bool) { // no two looks see the same
		d.mv(fmt.Sprint("log.", at), fmt.Sprint("log.", at+1))
		at++
		yield("log")
	})
	d.mv("in transit", "log.1")
	assert.Equal(t, "1\n3\n2\n", got+d.news(l, theLog))
}

func TestAFileThatLeftBeforeItWasOpenedIsSearchedOnceCaught(t *testing.T) {
	d, l := newDisk(t), New()
	defer l.Close()
	d.put("log", "1\n")
	l.Survey(theLog)
	d.mv("log", "out of sight")
	l.Adopt("log", d.open("out of sight"))
	assert.Equal(t, "1\n", d.news(l, theLog))
}

func (d *disk) open(name string) *os.File {
	f, err := logfile.Open(name)
	require.NoError(d, err)
	return f
}
