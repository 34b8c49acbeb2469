package run

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

const (
	// sampleText is also the content of the files in testdata.
	sampleText  = "ab\nабаб ab\nx\ny\nz\nabab\n"
	sampleFASTA = ">a x\nACG\r\nGCG\n>b\nTT\n>c\nCG"
	sampleFASTQ = "@a\nACGG\n+\nICGI\n@b\nTT\n+\nII\n@c\nC\nG\n+\nII\n"
	sampleTask  = "аb\r\nаbxаbаb\r\n2\n"
)

var errDisk = errors.New("the disk failed")

// A trial is a command line and what it reads.
type trial struct {
	line, stored string
	compressed   bool
}

// trials returns every mode on every format that it applies to.
func trials(t *testing.T) map[string]trial {
	all := make(map[string]trial)
	add := func(format, stored, options string, modes ...string) {
		compressed := decode.IsCompressed(bufio.NewReader(strings.NewReader(stored)))
		for _, mode := range modes {
			for _, threads := range []string{"-j1", "-j3"} {
				all[format+" "+mode+" "+threads] = trial{options + " " + mode + " " + threads, stored, compressed}
			}
		}
	}
	fixture := func(name string) string {
		content, err := os.ReadFile("testdata/" + name)
		require.NoError(t, err)
		return string(content)
	}
	const patterns = "-e ab -e аб -e ba"
	text := []string{"-n --around 2", "--lines -nb -C1", "-c"}
	add("text", sampleText, patterns, append(text, "-w", "-v", "--no-overlap", "--count-by-pattern", "--lines -o", "-k1", "--edits 1")...)
	add("raw", sampleText, patterns+" --input raw", text...)
	add("UTF-16", encoded(t, utf16LE, sampleText), patterns, text...)
	add("code page", encoded(t, charmap.KOI8R, sampleText), patterns+" --encoding koi8-r", text...)
	add("gzip", gzipped(t, sampleText), patterns, text...)
	add("zstd", zstandard(t, sampleText), patterns, text...)
	add("bzip2", fixture("text.bz2"), patterns, text...)
	add("xz", fixture("text.xz"), patterns, text...)

	sequences := []string{"--format bed", "--strand both --around 1", "--records", "--records -v", "-c"}
	add("FASTA", sampleFASTA, "CG", sequences...)
	add("FASTQ", sampleFASTQ, "CG", sequences...)
	add("FASTA", sampleFASTA, "ACGG", "--edits 1")
	add("FASTQ", sampleFASTQ, "", "--records --in header -e a -e c")
	add("UTF-16 FASTA", encoded(t, utf16BE, sampleFASTA), "CG", "--records")
	add("gzip FASTQ", gzipped(t, sampleFASTQ), "CG", "--records")

	add("text", sampleTask, "", "--task find")
	add("UTF-16", encoded(t, utf16BE, sampleTask), "", "--task find")
	add("gzip", gzipped(t, sampleTask), "", "--task find")
	return all
}

// eachTrial gives check every trial and its result without faults. Its bubble
// fails the test if a goroutine is left.
func eachTrial(t *testing.T, check func(t *testing.T, c trial, whole result)) {
	for name, c := range trials(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			synctest.Test(t, func(t *testing.T) {
				whole := piped(c.line, c.stored)
				require.Equal(t, result{out: whole.out}, whole)
				require.NotEmpty(t, whole.out)
				check(t, c, whole)
			})
		})
	}
}

// positions returns 0 to last, or with -short a few of them.
func positions(last int) (all []int) {
	step := 1
	if testing.Short() {
		step = last/2 + 1
	}
	for at := last; at >= 0; at -= step {
		all = append(all, at)
	}
	return all
}

func TestShortAndEmptyReadsChangeNothing(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial, whole result) {
		for _, at := range positions(len(c.stored)) {
			require.Equal(t, whole, kmpgrep(c.line, endingIn(io.EOF, c.stored[:at], "", c.stored[at:])), "cut at %d", at)
		}
		assert.Equal(t, whole, kmpgrep(c.line, iotest.OneByteReader(strings.NewReader(c.stored))))
		assert.Equal(t, whole, kmpgrep(c.line, iotest.DataErrReader(strings.NewReader(c.stored))))
	})
}

// cutHeader is the record that an end of input makes of a header, and a fault
// does not, as its name may go on.
var cutHeader = regexp.MustCompile(`(?m)^[>@][a-c]?\n\z`)

// ofPart returns what is printed for a part of the input that ends in a fault.
func (c trial) ofPart(part string) string {
	out := strings.TrimPrefix(piped(c.line, part).out, "-1\n") // a task cannot claim that yet
	if strings.Contains(c.line, "--records") && cutHeader.MatchString(part+"\n") {
		return cutHeader.ReplaceAllString(out, "")
	}
	return out
}

func TestReadErrorFollowsTheMatchesThatArrived(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial, whole result) {
		for _, at := range positions(len(c.stored)) {
			got := kmpgrep(c.line, endingIn(errDisk, c.stored[:at]))
			if at == len(c.stored) {
				require.Equal(t, whole.out, got.out)
				if strings.Contains(c.line, "--task") && !c.compressed {
					continue // nothing is read after a problem's last line
				}
			}
			require.Equal(t, statusError, got.status, "at %d", at)
			require.Regexp(t, `\Akmpgrep: \(standard input\): .*the disk failed\n\z`, got.err, "at %d", at)
			require.Equal(t, c.ofPart(c.stored[:at]), got.out, "at %d", at)
		}
	})
}

// A fullDisk takes so many bytes, fails once, and would then take more.
type fullDisk struct {
	written bytes.Buffer
	room    int
}

func (d *fullDisk) Write(p []byte) (int, error) {
	if at := d.room - d.written.Len(); at >= 0 && at < len(p) {
		d.room = -1
		d.written.Write(p[:at])
		return at, errDisk
	}
	return d.written.Write(p)
}

func onFullDisk(line string, in io.Reader, room int) result {
	out, messages := &fullDisk{room: room}, new(strings.Builder)
	status := Main(strings.Fields(line), Streams{In: in, Out: out, Err: messages})
	return result{out.written.String(), strayBytes.ReplaceAllString(messages.String(), ""), status}
}

const writeFailed = "kmpgrep: cannot write the output: the disk failed\n"

func TestWriteErrorLeavesAPrefix(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial, whole result) {
		for _, room := range positions(len(whole.out) - 1) {
			got := onFullDisk(c.line, iotest.OneByteReader(strings.NewReader(c.stored)), room)
			require.Equal(t, result{whole.out[:room], writeFailed, statusError}, got, "room for %d", room)
		}
	})
}

func TestWriteErrorInATreeLeavesAPrefix(t *testing.T) {
	files := make(map[string]string)
	for i := range 12 {
		files[fmt.Sprint(i)] = strings.Repeat("ab\n", i%3)
	}
	workIn(t, files)
	const line = "-r -j3 --lines ab"
	whole := kmpgrep(line, nil)
	require.NotEmpty(t, whole.out)
	for _, room := range positions(len(whole.out) - 1) {
		require.Equal(t, result{whole.out[:room], writeFailed, statusError}, onFullDisk(line, nil, room), "room for %d", room)
	}
}

// A held line or record spills into a temporary file, which no fault leaves
// behind.
func TestFaultsInLongExcerpts(t *testing.T) {
	long := strings.Repeat("ACGT", 400_000)
	for mode, in := range map[string]string{"--lines": long + "GGG\n", "--records": ">a\n" + long + "GGG\n"} {
		for _, threads := range []int{1, 3} {
			line, dir := fmt.Sprintf("%s -j%d GGG", mode, threads), t.TempDir()
			t.Setenv("TMPDIR", dir)
			t.Setenv("TMP", dir)
			synctest.Test(t, func(t *testing.T) {
				readFailed := "kmpgrep: (standard input): the disk failed\n"
				if mode == "--records" {
					readFailed = "kmpgrep: (standard input): record a: the disk failed\n"
				}
				assert.True(t, result{in, "", statusSelected} == piped(line, in), line)
				assert.True(t, result{in, readFailed, statusError} == kmpgrep(line, endingIn(errDisk, in)), line)
				assert.Equal(t, result{"", readFailed, statusError}, kmpgrep(line, endingIn(errDisk, in[:len(long)])), line)
				for _, room := range []int{0, len(in) / 2, len(in) - 1} {
					assert.True(t, result{in[:room], writeFailed, statusError} == onFullDisk(line, strings.NewReader(in), room), line)
				}
				left, err := os.ReadDir(dir)
				require.NoError(t, err)
				assert.Empty(t, left)
				assert.NotContains(t, openFiles(), dir)
			})
		}
	}
}

// openFiles names what the process has open, where the system tells that.
func openFiles() (names string) {
	descriptors, _ := os.ReadDir("/proc/self/fd")
	for _, d := range descriptors {
		name, _ := os.Readlink("/proc/self/fd/" + d.Name())
		names += name + "\n"
	}
	return names
}

// A silence is an input that stays open until it is closed.
type silence chan struct{}

func (s silence) Read([]byte) (int, error) {
	<-s
	return 0, io.EOF
}

// The clock in a bubble moves only when all is waiting, so the timeout always
// comes after the input. It would stand still for threads that wait on a lock.
func TestTimeoutIsNoFault(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial, _ result) {
		if strings.HasSuffix(c.line, "-j3") {
			return
		}
		open := make(silence)
		defer close(open)
		for _, at := range positions(len(c.stored)) {
			got := kmpgrep(c.line+" --timeout 1h", io.MultiReader(strings.NewReader(c.stored[:at]), open))
			// A decompressor may hold what its writer has not flushed.
			if want := c.ofPart(c.stored[:at]); want != "" && !c.compressed {
				require.Equal(t, want, got.out, "at %d", at)
			}
			if !strings.Contains(c.line, "--task") { // whose answer needs the whole problem
				require.NotEqual(t, statusError, got.status, "at %d: %s", at, got.err)
			}
		}
	})
}

func TestAKnownAnswerDoesNotWaitForInput(t *testing.T) {
	eachTrial(t, func(t *testing.T, c trial, _ result) {
		open := make(silence)
		defer close(open)
		live := func() io.Reader { return io.MultiReader(strings.NewReader(c.stored), open) }
		if strings.Contains(c.line, " -c ") || strings.Contains(c.line, "--count") || strings.HasPrefix(c.stored, "\xfd7zXZ") {
			return // a count is written at the end, and xz may hold its last bytes
		}
		assert.Equal(t, result{"", writeFailed, statusError}, onFullDisk(c.line, live(), 0))
		if !strings.Contains(c.line, "--task") {
			assert.Equal(t, result{}, kmpgrep(c.line+" -q", live()))
			assert.Equal(t, piped(c.line+" -m1", c.stored), kmpgrep(c.line+" -m1", live()))
		}
	})
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestOffsetsPass32Bits(t *testing.T) {
	if testing.Short() {
		t.Skip("searches 4 GiB")
	}
	in := io.MultiReader(io.LimitReader(zeros{}, 1<<32+4), strings.NewReader("mark"))
	assert.Equal(t, result{out: "4294967300:mark\n"}, kmpgrep("mark", in))
}
