package checkpoint

import (
	"bufio"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// version is that of the format. Every later release must read every earlier
// version, so a key is never added to one, nor given another meaning.
const version = 1

var errDamaged = errors.New("not a state file, or a damaged one: name another, or remove it to start again")

const idFormat = "%d:%d:%d"

// format writes one record on each line. A key whose value is zero is left out,
// unless every record has it.
func format(w io.Writer, records []record) error {
	out := bufio.NewWriter(w)
	put := func(wanted bool, format string, values ...any) {
		if wanted {
			_, _ = fmt.Fprintf(out, format, values...) // its error is sticky
		}
	}
	put(true, `{"version":%d,"files":[`, version)
	for i, r := range records {
		id, p := r.stamp.id, r.place
		put(i > 0, ",")
		put(true, "\n"+`{"path":%s`, quote(escape(r.path)))
		put(r.log != r.path, `,"log":%s`, quote(escape(r.log)))
		put(true, `,"role":"%s"`, r.role)
		put(r.compressed, `,"compressed":true`)
		put(r.unread, `,"unread":true`)
		put(true, `,"id":"`+idFormat+`"`, id.device, id.inode, id.born)
		put(true, `,"size":%d,"modified":"%d"`, r.stamp.size, r.stamp.modified) // many readers round so large a number
		put(true, `,"length":%d`, r.mark.length)
		put(r.mark.length > 0, `,"head":"%x","tail":"%x"`, r.mark.head, r.mark.tail)
		put(true, `,"place":{"offset":%d,"line":%d`, p.Offset, p.Line)
		put(p.Patterns > 0, `,"patterns":%d`, p.Patterns)
		put(p.Reach > 0, `,"reach":%d`, p.Reach)
		put(p.Hits > 0, `,"hits":%d`, p.Hits)
		put(p.Context > 0, `,"context":%d`, p.Context)
		put(p.Adjacent, `,"adjacent":true`)
		put(true, "}}")
	}
	put(true, "\n]}\n")
	return out.Flush()
}

// quote returns text as a string of JSON.
func quote(text string) []byte {
	quoted := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c < ' ':
			quoted = fmt.Appendf(quoted, `\u%04x`, c)
		case c == '"', c == '\\':
			quoted = append(quoted, '\\', c)
		default:
			quoted = append(quoted, c)
		}
	}
	return append(quoted, '"')
}

// parse reads a state, whose keys may come in any order. It goes on after a value
// that makes no sense, since the version may come last and explain it. The result
// is not nil, even if it is empty.
func parse(from io.Reader) (records []record, err error) {
	in, found := &jsonReader{in: bufio.NewReader(from)}, int64(0)
	in.object(func(key string) {
		switch key {
		case "version":
			found = in.count()
		case "files":
			records = []record{}
			in.array(func() {
				if r := parseRecord(in); !in.misfit {
					records = append(records, r)
				}
			})
		default:
			in.skip()
		}
	})
	whole := in.atEnd()
	switch _, unreadable := errors.AsType[*fs.PathError](in.err); {
	case unreadable:
		return nil, in.err
	case found > version:
		return nil, fmt.Errorf("the state is of version %d, and this kmpgrep knows only version %d: use a later release", found, version)
	case !whole || in.misfit || found != version || records == nil:
		return nil, errDamaged
	}
	return records, nil
}

func parseRecord(in *jsonReader) (r record) {
	var log, id, modified, head, tail string
	r.stamp.size, r.mark.length, r.place.Line = -1, -1, -1 // until their keys come
	in.object(func(key string) {
		switch key {
		case "path":
			r.path = unescape(in.text())
		case "log":
			log = in.text()
		case "role":
			r.role = role(in.text())
		case "compressed":
			r.compressed = in.flag()
		case "unread":
			r.unread = in.flag()
		case "id":
			id = in.text()
		case "size":
			r.stamp.size = in.count()
		case "modified":
			modified = in.text()
		case "length":
			r.mark.length = in.count()
		case "head":
			head = in.text()
		case "tail":
			tail = in.text()
		case "place":
			r.place = parsePlace(in)
		default:
			in.skip()
		}
	})
	r.log = unescape(cmp.Or(log, escape(r.path)))
	var err error
	r.stamp.modified, err = strconv.ParseInt(modified, 10, 64)
	valid := err == nil && r.path != "" && r.log != "" && r.stamp.id.parse(id) &&
		(r.role.searched() || r.role == copied || r.role == ignored) &&
		min(r.stamp.size, r.mark.length, r.place.Line) >= 0 && r.place.Line <= r.place.Offset &&
		(r.mark.length == 0 || r.mark.head.parse(head) && r.mark.tail.parse(tail))
	in.misfit = in.misfit || !valid
	return r
}

func parsePlace(in *jsonReader) Place {
	p := Place{Offset: -1, Line: -1}
	in.object(func(key string) {
		switch key {
		case "offset":
			p.Offset = in.count()
		case "line":
			p.Line = in.count()
		case "patterns":
			p.Patterns = int(min(in.count(), math.MaxInt32))
		case "reach":
			p.Reach = in.count()
		case "hits":
			p.Hits = in.count()
		case "context":
			p.Context = in.count()
		case "adjacent":
			p.Adjacent = in.flag()
		default:
			in.skip()
		}
	})
	return p
}

func (id *FileID) parse(text string) bool {
	_, err := fmt.Sscanf(text, idFormat, &id.device, &id.inode, &id.born)
	return err == nil && text == fmt.Sprintf(idFormat, id.device, id.inode, id.born)
}

func (d *digest) parse(text string) bool {
	sum, err := hex.DecodeString(text)
	copy(d[:], sum)
	return err == nil && len(sum) == len(d)
}

// escape writes a percent sign, and each byte that is not UTF-8, as %XX.
func escape(path string) string {
	var out strings.Builder
	for path != "" {
		r, size := utf8.DecodeRuneInString(path)
		if r == '%' || r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&out, "%%%02X", path[0])
		} else {
			out.WriteString(path[:size])
		}
		path = path[size:]
	}
	return out.String()
}

// unescape returns "" for a bad escape.
func unescape(text string) string {
	pieces := strings.Split(text, "%")
	for i, piece := range pieces[1:] {
		b, err := hex.DecodeString(piece[:min(2, len(piece))])
		if err != nil || len(b) != 1 {
			return ""
		}
		pieces[i+1] = string(b) + piece[2:]
	}
	return strings.Join(pieces, "")
}
