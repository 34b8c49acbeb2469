package automaton

import (
	"encoding/hex"
	"fmt"
	"strings"
	"unicode"
)

// splitHex reads bytes as hex dumps, debuggers and source code spell them.
func (p *parser) splitHex(pattern string) error {
	solid := make([]byte, 0, len(pattern)/2)
	for field := range strings.FieldsFuncSeq(pattern, partsHex) {
		if field == "?" {
			field = "??"
		}
		for ; field != ""; field = field[2:] {
			if len(field) > 2 && (field[:2] == "0x" || field[:2] == "0X" || field[:2] == `\x`) {
				field = field[2:]
			}
			if len(field) == 1 {
				return fmt.Errorf("%q is half a byte: hex digits come in pairs", field)
			}
			var err error
			if field[:2] == "??" {
				err = p.addPiece(string(solid))
				solid = solid[:0]
				p.last.length++
			} else if solid, err = hex.AppendDecode(solid, []byte(field[:2])); err != nil {
				err = fmt.Errorf("%q is not a pair of hex digits or ??", field[:2])
			}
			if err != nil {
				return err
			}
		}
	}
	return p.addPiece(string(solid))
}

func partsHex(r rune) bool { return r == ',' || r == ':' || unicode.IsSpace(r) }
