package checkpoint

import (
	"bufio"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"
)

// version is that of the format. Every later release must read every earlier
// version, so a key is never added to one, nor given another meaning.
const version = 1

// maxValue bounds what is read for one entry, so that a large file which is no
// state is refused at once.
const maxValue = 1 << 20

var errDamaged = errors.New("not a state file, or a damaged one: name another, or remove it to start again")

// A storedEntry is an element of "files".
type storedEntry struct {
	Path       string `json:"path"`
	Log        string `json:"log,omitempty"` // if it is not the path
	Role       role   `json:"role"`
	Compressed bool   `json:"compressed,omitempty"`
	Unread     bool   `json:"unread,omitempty"`
	ID         string `json:"id"`
	Size       int64  `json:"size"`
	Modified   int64  `json:"modified,string"` // many readers round a number this large
	Length     int64  `json:"length"`
	Head       string `json:"head,omitempty"`
	Tail       string `json:"tail,omitempty"`
	Place      *Place `json:"place"`
}

const idFormat = "%d:%d:%d"

// format writes one entry on each line.
func format(w io.Writer, records []record) error {
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintf(out, `{"version":%d,"files":[`, version) // its error is sticky
	for i, r := range records {
		line, err := json.Marshal(r.stored())
		if err != nil {
			return err
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteByte('\n')
		out.Write(line)
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

func (r *record) stored() storedEntry {
	id := r.stamp.id
	s := storedEntry{
		Path: escape(r.path), Role: r.role, Compressed: r.compressed, Unread: r.unread,
		ID: fmt.Sprintf(idFormat, id.device, id.inode, id.born), Size: r.stamp.size, Modified: r.stamp.modified,
		Length: r.mark.length, Place: &r.place,
	}
	if r.log != r.path {
		s.Log = escape(r.log)
	}
	if r.mark.length > 0 {
		s.Head, s.Tail = hex.EncodeToString(r.mark.head[:]), hex.EncodeToString(r.mark.tail[:])
	}
	return s
}

func (s *storedEntry) record() (r record, ok bool) {
	if s.Place == nil {
		return r, false
	}
	r = record{role: s.Role, compressed: s.Compressed, unread: s.Unread, place: *s.Place}
	r.stamp.size, r.stamp.modified, r.mark.length = s.Size, s.Modified, s.Length
	r.path, r.log = unescape(s.Path), unescape(cmp.Or(s.Log, s.Path))
	id, p := &r.stamp.id, r.place
	_, err := fmt.Sscanf(s.ID, idFormat, &id.device, &id.inode, &id.born)
	return r, err == nil && r.path != "" && r.log != "" &&
		(s.Role.searched() || s.Role == copied || s.Role == ignored) &&
		min(s.Size, s.Length, p.Offset, p.Line, int64(p.Patterns), p.Reach, p.Context) >= 0 && p.Line <= p.Offset &&
		(s.Length == 0 || r.mark.head.parse(s.Head) && r.mark.tail.parse(s.Tail))
}

func (d *digest) parse(text string) bool {
	sum, err := hex.DecodeString(text)
	copy(d[:], sum)
	return err == nil && len(sum) == len(d)
}

// parse reads a state one entry at a time. The keys may come in any order. The
// result is not nil, even if it is empty.
func parse(r io.Reader) (records []record, err error) {
	p := parser{limit: io.LimitedReader{R: r}}
	p.json = json.NewDecoder(&p.limit)
	p.json.DisallowUnknownFields()
	found := 0
	for p.expect('{'); p.more(); {
		switch key, _ := p.token().(string); key {
		case "version":
			if p.decode(&found); found > version {
				return nil, fmt.Errorf("the state is of version %d, and this kmpgrep knows only version %d: use a later release", found, version)
			}
		case "files":
			records = p.records()
		default:
			p.decode(new(json.RawMessage))
			p.damaged = true
		}
	}
	p.expect('}')
	if _, unreadable := errors.AsType[*fs.PathError](p.err); unreadable {
		return nil, p.err
	}
	if _, end := p.json.Token(); p.err != nil || end != io.EOF || p.damaged || found != version || records == nil {
		return nil, errDamaged
	}
	return records, nil
}

// A parser goes on after a value that makes no sense, since the version may
// come last and explain it. It stops at the first fault in the JSON itself.
type parser struct {
	limit   io.LimitedReader
	json    *json.Decoder
	err     error
	damaged bool
}

func (p *parser) more() bool { return p.err == nil && p.json.More() }

func (p *parser) token() (t json.Token) {
	if p.limit.N = maxValue; p.err == nil {
		t, p.err = p.json.Token()
	}
	return t
}

func (p *parser) expect(delimiter json.Delim) {
	if p.token() != delimiter && p.err == nil {
		p.err = errDamaged
	}
}

func (p *parser) decode(value any) {
	if p.limit.N = maxValue; p.err != nil {
		return
	}
	before := p.json.InputOffset()
	if err := p.json.Decode(value); err != nil {
		p.damaged = true
		if _, syntax := errors.AsType[*json.SyntaxError](err); syntax || p.json.InputOffset() == before {
			p.err = err
		}
	}
}

func (p *parser) records() []record {
	records := []record{}
	for p.expect('['); p.more(); {
		var stored storedEntry
		p.decode(&stored)
		r, ok := stored.record()
		if p.damaged = p.damaged || !ok; !p.damaged {
			records = append(records, r)
		}
	}
	p.expect(']')
	return records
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
