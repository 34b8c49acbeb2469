package decode

import (
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGzipHeaders(t *testing.T) {
	body := stored(t, "lines.gz")[gzipHeaderSize:]
	header := func(flags byte, fields string) string {
		return "\x1f\x8b\x08" + string([]byte{flags}) + "time\x00\x03" + fields
	}
	summed := func(header string) string {
		return string(binary.LittleEndian.AppendUint16([]byte(header), uint16(crc32.ChecksumIEEE([]byte(header)))))
	}
	const everyField = gzipHasHeaderCRC | gzipHasExtra | gzipHasName | gzipHasComment
	long := strings.Repeat("n", 70_000)
	for name, sound := range map[string]string{
		"text flag":         header(1, ""),
		"long name":         header(gzipHasName, long+"\x00"),
		"longest extra":     header(gzipHasExtra, "\xff\xff"+long[:0xffff]),
		"empty fields":      summed(header(everyField, "\x00\x00\x00\x00")),
		"every field":       summed(header(everyField, "\x05\x00XY\x01\x00zname\x00comment\x00")),
		"overlong subfield": header(gzipHasExtra, "\x05\x00XY\xff\xffz"),
	} {
		text, err := unpackAll(t, strings.Repeat(sound+body, 2))
		assert.NoError(t, err, name)
		assert.Equal(t, lines+lines, text, name)
	}
	for _, unsound := range []string{header(1<<5, ""), header(1<<6, ""), header(1<<7, ""), header(gzipHasHeaderCRC, "no")} {
		_, err := unpackAll(t, unsound+body)
		assert.EqualError(t, err, "damaged gzip data: invalid header")
	}
}

func TestGzipTrailer(t *testing.T) {
	for _, fromEnd := range []int{gzipTrailerSize, 1} { // the checksum, the length
		data := []byte(stored(t, "lines.gz"))
		data[len(data)-fromEnd]++
		text, err := unpackAll(t, string(data))
		assert.EqualError(t, err, "damaged gzip data: wrong checksum")
		assert.Equal(t, lines, text)
	}
}

func TestBGZFEndMarker(t *testing.T) {
	block, marked := bgzfBlock(t, lines).data, stored(t, "lines.bgz")
	withExtra := func(extra string) string { return gzipped(t, gzip.Header{Extra: []byte(extra)}, lines).data }
	for name, test := range map[string]struct {
		data  string
		warns bool
	}{
		"marked":                  {block + marked, false},
		"two files":               {marked + marked, false},
		"unmarked":                {block + block, true},
		"marked in the middle":    {marked + block, true},
		"after another subfield":  {block + withExtra("XY\x01\x00zBC\x02\x00.."), true},
		"inside another subfield": {marked + withExtra("XY\x06\x00BC\x02\x00.."), false},
		"plain gzip last":         {marked + withExtra(""), false},
	} {
		for _, opt := range modes {
			var warnings []string
			opt.Warn = func(message string) { warnings = append(warnings, message) }
			text, err := unpack(t, whole(test.data), opt, 100)
			assert.NoError(t, err, name)
			assert.Equal(t, lines+lines, text, name)
			if test.warns {
				assert.Equal(t, []string{"BGZF data has no end marker and may be truncated"}, warnings, name)
			} else {
				assert.Empty(t, warnings, name)
			}
		}
	}
}

func TestGzipMembersDoNotAllocate(t *testing.T) {
	for _, name := range []string{"lines.gz", "lines.bgz"} {
		allocations := func(members int) float64 {
			data := strings.Repeat(stored(t, name), members)
			return testing.AllocsPerRun(5, func() {
				content, err := Decompress(NewReader(whole(data), 4096), Options{})
				require.NoError(t, err)
				n, err := io.Copy(io.Discard, content)
				require.NoError(t, err)
				require.EqualValues(t, members*len(lines), n)
			})
		}
		assert.Less(t, allocations(500), allocations(1)+400, name)
	}
}

// FuzzGzip holds the reader to the standard library's, on what that accepts.
func FuzzGzip(f *testing.F) {
	for _, s := range samples(f) {
		if s.format == "gzip" {
			f.Add(s.data)
		}
	}
	f.Fuzz(func(t *testing.T, data string) {
		std, err := gzip.NewReader(strings.NewReader(data))
		if err != nil {
			t.Skip()
		}
		want, stdErr := io.ReadAll(std)
		got, err := unpackAll(t, data)
		if err != nil && strings.HasSuffix(err.Error(), errGzipHeader.Error()) {
			t.Skip("package gzip ignores the reserved flags")
		}
		if stdErr == nil {
			require.NoError(t, err)
			require.Equal(t, string(want), got)
		}
		common := min(len(want), len(got))
		require.Equal(t, string(want[:common]), got[:common])
	})
}
