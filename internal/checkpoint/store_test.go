package checkpoint

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func version1(t testing.TB) string {
	text, err := os.ReadFile("testdata/version1.json")
	require.NoError(t, err)
	return string(text)
}

// The file in testdata must never change: it stands for those that users have.
func TestResumeFromVersion1(t *testing.T) {
	state := version1(t)
	d := newDisk(t)
	d.put("state", strings.ReplaceAll(state, "/var/log", escape(filepath.ToSlash(resolver{}.locate(".")))))
	d.put("app.log.2", "searched long ago\n")
	d.gzip("app.log.2")
	d.put("app.log.1", banner+"searched\nhalf a line\n")
	d.put("app.log", "new\n")
	d.put("100%.log", "searched too\nmore\n")
	d.gives("half a line\nnew\nmore\n", "app.log*", "100%.log")
}

func TestVersion1IsReadAndWrittenWhole(t *testing.T) {
	entries, err := parse(strings.NewReader(version1(t)))
	require.NoError(t, err)
	assert.Equal(t, "/var/log/\xff.log", entries[3].path)
	assert.Equal(t, Place{Offset: 9, Line: 1, Patterns: 2, Reach: 3, Hits: 5, Context: 4, Adjacent: true}, entries[3].place)
	var out strings.Builder
	require.NoError(t, format(&out, entries))
	assert.Equal(t, version1(t), out.String())
}

// Another program may have sorted the keys, or escaped the names in its own way.
func TestAnySpellingOfTheJSON(t *testing.T) {
	want, err := parse(strings.NewReader(version1(t)))
	require.NoError(t, err)
	want[2].path = "/a \"b\"\\\n\t<é😀"
	want[2].log = want[2].path
	var written bytes.Buffer
	require.NoError(t, format(&written, want))
	var state map[string]any
	require.NoError(t, json.Unmarshal(written.Bytes(), &state))
	respelled, err := json.MarshalIndent(state, "\r", "\t")
	require.NoError(t, err)
	got, err := parse(strings.NewReader(strings.NewReplacer("😀", `\ud83d\uDE00`, "/", `\/`).Replace(string(respelled))))
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestRefusedStatesAreLeftAlone(t *testing.T) {
	good := version1(t)
	d := newDisk(t)
	refused := func(text, why string) {
		d.put("state", text)
		_, err := Open("state")
		assert.ErrorContains(t, err, why, "%.60s", text)
		assert.Equal(t, text, d.read("state"))
	}
	for _, text := range []string{
		"my notes\n", "{}", "[]", `{"version":1}`, `{"files":[]}`, `{"version":"1","files":[]}`, `{"version":1,"files":[{}]}`,
		`{"version":1,"files":[],"more":1}`, `{"version":1,"files":null}`, good + good, good[:len(good)/2], good[:len(good)-2],
		strings.Replace(good, `"offset":`, `"offset":-`, 1), strings.Replace(good, `"head":"`, `"head":"00`, 1),
		strings.Replace(good, "%25", "%2", 1), strings.Replace(good, "rotated", "other", 1), `{"a":"` + strings.Repeat("x", 2*maxString) + `"}`,
		strings.Repeat("[", 1<<20), strings.Replace(good, `"offset":18,`, "", 1), strings.Replace(good, `"size":44`, `"size":4.4`, 1),
	} {
		refused(text, "damaged")
	}
	refused(`{"version":2,"files":7}`, "version 2")
	refused(`{"files":[{"new":1}],"other":{},"version":999}`, "version 999")
	_, err := Open(".")
	assert.ErrorContains(t, err, "not a regular file")
}

func TestLock(t *testing.T) {
	d := newDisk(t)
	d.put("state", "") // as mktemp leaves it
	l, err := Open("state")
	require.NoError(t, err)
	assert.True(t, l.Fresh())
	require.NoError(t, l.Save(nothingToSecure))
	_, err = Open("./state")
	assert.Equal(t, errInUse, err)
	l.Close()

	l, err = Open("state")
	require.NoError(t, err)
	assert.False(t, l.Fresh())
	l.Close()
	left, _ := filepath.Glob("*")
	assert.Equal(t, []string{"state"}, left)
}

func TestStateIsPrivate(t *testing.T) {
	d := newDisk(t)
	d.put("log", "hunter2\n")
	d.put("state.kmpgrep-next", "left by a run that was killed")
	d.gives("hunter2\n", "*")
	assert.NotContains(t, d.read("state"), "hunter2")
	if info, err := os.Stat("state"); assert.NoError(t, err) && runtime.GOOS != "windows" {
		assert.EqualValues(t, private, info.Mode())
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(version1(f)))
	f.Add([]byte(`{"files":[],"version":1}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		entries, err := parse(bytes.NewReader(text))
		if err != nil {
			return
		}
		require.True(t, json.Valid(text))
		var out bytes.Buffer
		require.NoError(t, format(&out, entries))
		require.True(t, json.Valid(out.Bytes()))
		again, err := parse(&out)
		require.NoError(t, err)
		require.Equal(t, entries, again)
	})
}
