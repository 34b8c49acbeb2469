package fastx

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAreMates(t *testing.T) {
	for _, names := range [][2]string{{"", ""}, {"a", "a"}, {"a/1", "a/2"}, {"a", "a/2"}, {"SRR1.7.1", "SRR1.7.2"}, {"a.1/1", "a.1/2"}} {
		assert.True(t, AreMates([]byte(names[0]), []byte(names[1])), names)
	}
	for _, names := range [][2]string{{"a", "b"}, {"a1", "a2"}, {"a/1", "a/3"}, {"a.1/1", "a.2/2"}} {
		assert.False(t, AreMates([]byte(names[0]), []byte(names[1])), names)
	}
}

// A wholeRecord is a record by its texts.
type wholeRecord struct{ name, field, written string }

func wholeRecords(records []Record, joined, raw string) (whole []wholeRecord) {
	for _, r := range records {
		if r.RawEnd != Open {
			whole = append(whole, wholeRecord{string(r.Name), joined[r.Start : r.End+1], raw[r.RawStart:r.RawEnd]})
		}
	}
	return whole
}

func TestMatesAlternate(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	var mates Mates
	for range rounds(2000) {
		format, opt := pick(rng, FASTA, FASTQ), Options{Field: pick(rng, Sequence, Name, Header), Wrap: pick(rng, 0, 3)}
		var files [2]string
		var each [2]parsed
		var left [2][]wholeRecord
		for i := range files {
			if files[i] = randomFile(rng, format); rng.IntN(4) == 0 {
				files[i] = damage(rng, files[i])
			}
			each[i] = naiveParse(files[i], format, opt)
			left[i] = wholeRecords(each[i].records, each[i].joined, files[i])
		}
		var want []wholeRecord
		turn := 0
		for ; len(left[turn]) > 0; turn = 1 - turn {
			want, left[turn] = append(want, left[turn][0]), left[turn][1:]
		}
		fails := each[turn].failed || turn == 0 && (each[1].failed || len(left[1]) > 0)

		_, first := newSource(files[0], randomSizes(rng))
		_, second := newSource(files[1], randomSizes(rng))
		mates.Reset(first, second, format, opt)
		got, raw, err := collect(t, files[0]+files[1], mates.Read, randomSizes(rng))
		require.Equal(t, want, wholeRecords(got.records, got.joined, raw), "%q", files)
		require.Equal(t, fails, err != io.EOF, "%q: %v", files, err)
		require.Equal(t, turn == 1 || !each[0].failed, mates.InSecond(), "%q", files)
	}
}
