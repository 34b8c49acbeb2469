package decode

import (
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errDisk = errors.New("disk fault")

func TestFormats(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	long := numberedLines(30_000 / stride()) // more than the read-ahead buffers hold, unless -short
	for _, s := range append(samples(t),
		join("bzip2 blocks", "bzip2", member{stored(t, "blocks.bz2"), strings.Repeat("the same line again\n", 12500)}),
		join("long gzip", "gzip", gzipped(t, gzip.Header{}, long)),
		join("long BGZF", "gzip", bgzipped(t, rng, long)...),
		join("lz4 after skippable frames", "lz4", skippable(1, "one"), skippable(2, "two"), member{stored(t, "lines.lz4"), lines}),
		join("only skippable frames", "zstd", skippable(1, "one"), skippable(2, "two")),
		join("long zstd", "zstd", skippable(1, long), zstdFramed(t, long)),
	) {
		for _, opt := range modes {
			opt.Warn = func(message string) { t.Error(s.name, message) }
			for _, size := range []int{1 + len(s.text)/2000, 1 << 18} {
				text, err := unpack(t, chopped(rng, s.data), opt, size)
				require.NoError(t, err, s.name)
				require.True(t, text == s.text, s.name)
			}
		}
	}
}

// requireSameText compares what two ways of reading gave before one error. How
// much the xz decoder gives of its last step depends on how it was fed. The last
// garbled bytes that it gives are not compared.
func requireSameText(t *testing.T, data, a, b string, garbled int) {
	t.Helper()
	if strings.HasPrefix(data, xzMagic) {
		require.InDelta(t, len(a), len(b), xzStep, "%q", data)
		common := max(min(len(a), len(b), max(len(a), len(b))-garbled), 0)
		a, b = a[:common], b[:common]
	}
	require.Equal(t, a, b, "%q", data)
}

func TestCutAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			before := ""
			for cut := signatureSize[s.format]; cut <= len(s.data); cut += stride() {
				text, err := unpackAll(t, s.data[:cut])
				if want, atEnd := s.ends[cut]; atEnd {
					require.NoError(t, err, "at %d", cut)
					require.Equal(t, want, text, "at %d", cut)
				} else {
					require.EqualError(t, err, "truncated "+s.format+" data", "at %d", cut)
				}
				require.True(t, strings.HasPrefix(s.text, text), "at %d: wrong text %q", cut, text)
				require.GreaterOrEqual(t, len(text), len(before), "at %d", cut)
				before = text

				// A fault gives the same bytes as an end would, however they are read.
				opt := modes[cut%len(modes)]
				text, err = unpack(t, chopped(rng, s.data[:cut]).then(errDisk), opt, 1+rng.IntN(2000))
				require.Equal(t, errDisk, err, "at %d", cut)
				requireSameText(t, s.data[:cut], before, text, 0)
			}
		})
	}
}

func TestCutTrailerLosesNothing(t *testing.T) {
	for name, trailerSize := range map[string]int{"lines.gz": 8, "lines.zst": 4, "lines.lz4": 8, "lines.bz2": 10, "lines.xz": 32} {
		data := stored(t, name)
		text, err := unpackAll(t, data[:len(data)-trailerSize])
		assert.ErrorContains(t, err, "truncated", name)
		assert.Equal(t, lines, text, name)
	}
}

func TestFaultInSignature(t *testing.T) {
	for _, s := range samples(t) {
		for cut := range signatureSize[s.format] {
			text, err := unpack(t, whole(s.data[:cut]).then(errDisk), Options{}, 100)
			assert.Equal(t, errDisk, err, s.name)
			assert.Equal(t, s.data[:cut], text, s.name)
		}
	}
}

// clearError matches every complaint about the data itself.
const clearError = `^(truncated \w+ data|damaged \w+ data: [^\n]+|trailing garbage after \w+ data|\w+ data needs [^\n]+)$`

func TestDamageAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			intact := ""
			for at := signatureSize[s.format]; at < len(s.data); at += stride() {
				if text, atEnd := s.ends[at]; atEnd {
					intact = text
				}
				data := []byte(s.data)
				data[at] ^= 1 << rng.IntN(8)
				opt := Options{MaxMemory: 16 << 20}
				text, err := unpack(t, whole(string(data)), opt, 4096)
				require.True(t, strings.HasPrefix(text, intact), "at %d: an earlier member is lost", at)
				if err == nil { // some bits, such as a time's, mean nothing
					require.Equal(t, s.text, text, "at %d", at)
					continue
				}
				require.Regexp(t, clearError, err.Error(), "at %d", at)

				opt.Background, opt.Threads = true, at%4
				again, errAgain := unpack(t, chopped(rng, string(data)), opt, 1+rng.IntN(2000))
				require.EqualError(t, errAgain, err.Error(), "at %d", at)
				requireSameText(t, string(data), text, again, 0)
			}
		})
	}
}

func TestXzKeepsTheTextBeforeDamage(t *testing.T) {
	data := []byte(stored(t, "lines.xz"))
	for at := 150; at < 160; at++ {
		before, _ := unpackAll(t, string(data[:at]))
		data[at] ^= 0xff
		text, err := unpackAll(t, string(data))
		data[at] ^= 0xff
		assert.EqualError(t, err, "damaged xz data: data is corrupt")
		assert.Greater(t, len(before), xzStep)
		assert.True(t, strings.HasPrefix(text, before[:len(before)-xzStep]), "at %d", at)
	}
}

func TestAfterTheLastMember(t *testing.T) {
	for _, s := range samples(t) {
		padding := strings.Repeat("\x00", 512)
		text, err := unpackAll(t, s.data+padding+s.data+padding)
		assert.NoError(t, err, s.name)
		assert.Equal(t, s.text+s.text, text, s.name)

		for _, garbage := range []string{"\n", "a line of plain text\n", padding + "x"} {
			if s.format == "xz" { // as for xz itself, less than a header is a cut
				garbage += " and some more"
			}
			text, err = unpackAll(t, s.data+garbage)
			assert.EqualError(t, err, "trailing garbage after "+s.format+" data", "%s, %.30q", s.name, garbage)
			assert.ErrorIs(t, err, ErrTrailing)
			assert.Equal(t, s.text, text, s.name)
		}
	}
}

func TestTextThatBeginsLikeAnArchive(t *testing.T) {
	for _, text := range []string{
		"", "\x1f", "\x1f\x8b", "\x1f\x8b\x07 and on", "(\xb5/ and on", "P*M and on", "`*M\x18 and on",
		"BZh", "BZh9 is how bzip2 begins", "BZh01AY&SY", "BZh91AY&S", "\xfd7zXZ and on",
	} {
		got, err := unpackAll(t, text)
		assert.NoError(t, err)
		assert.Equal(t, text, got)
	}
}

func TestSniffingWaitsOnlyWhileUndecided(t *testing.T) {
	for text, waits := range map[string]bool{"a": false, "B": true, "BZh9": true, "BZh9x": false, "\x1f\x8b": true, "(a": false} {
		src := whole(text)
		content, err := Decompress(NewReader(src, 16), Options{})
		assert.NoError(t, err)
		assert.Nil(t, content)
		assert.Equal(t, waits, src.ended, "%q", text)
	}
}

type stuck struct{}

func (stuck) Read([]byte) (int, error) { return 0, nil }

func TestStuckSource(t *testing.T) {
	for _, s := range samples(t) {
		_, err := unpack(t, io.MultiReader(strings.NewReader(s.data[:len(s.data)/2]), stuck{}), Options{}, 100)
		assert.Equal(t, io.ErrNoProgress, err, s.name)
	}
}

func TestReaderContract(t *testing.T) {
	for _, s := range samples(t) {
		for _, opt := range modes {
			content, err := Decompress(NewReader(whole(s.data), 32), opt)
			require.NoError(t, err)
			assert.NoError(t, iotest.TestReader(content, []byte(s.text)), s.name)
			assert.NoError(t, content.Close())
			assert.NoError(t, content.Close())
			_, err = content.Read(make([]byte, 1))
			assert.Equal(t, errClosed, err)
		}
	}
}

// FuzzDecompress checks that any input has one answer, however it is read.
func FuzzDecompress(f *testing.F) {
	for i, s := range samples(f) {
		f.Add(s.data, uint64(i))
	}
	f.Add(stored(f, "legacy.lz4"), uint64(1))
	f.Fuzz(func(t *testing.T, data string, seed uint64) {
		opt := Options{MaxMemory: 8 << 20}
		if content, _ := Decompress(NewReader(whole(data), 16), opt); content != nil {
			_, err := io.CopyN(io.Discard, content, 1<<20)
			require.NoError(t, content.Close())
			if err == nil {
				t.Skip("too long to hold")
			}
		}
		want, wantErr := unpack(t, whole(data), opt, 1<<16)
		if wantErr != nil {
			require.Regexp(t, clearError, wantErr.Error())
		}
		rng := rand.New(rand.NewPCG(seed, 0))
		opt.Background, opt.Threads = seed%4 != 0, int(seed%4)
		got, err := unpack(t, chopped(rng, data), opt, 1+rng.IntN(2000))
		require.Equal(t, wantErr == nil, err == nil)
		if err == nil {
			require.Equal(t, want, got)
		} else if !strings.HasPrefix(data, xzMagic) { // damage just before a cut may pass for either
			require.EqualError(t, err, wantErr.Error())
		}
		// An xz symbol that overruns a damaged chunk reads zeros, or what follows.
		const longestSymbol = 273
		requireSameText(t, data, want, got, longestSymbol)
	})
}
