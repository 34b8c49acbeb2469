package cli

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// respell rewrites the forms that pflag would misread:
//
//	-n3            -n -C 3         as in grep, a run of digits is the context
//	-e=x           -e =x           pflag would drop the equals sign
//	--color never  --color=never   pflag would take never for an operand
func (p *parser) respell(args []string) ([]string, error) {
	out := make([]string, 0, len(args))
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		wantsValue := false
		switch f := p.flags[arg]; {
		case arg == "--":
			return append(append(out, arg), args...), nil
		case f == p.flags["--color"] && len(args) > 0 && slices.Contains(f.value.choices, args[0]):
			out, args = append(out, arg+"="+args[0]), args[1:]
		case f != nil:
			out, wantsValue = append(out, arg), f.value.bare == nil
		case len(arg) > 1 && arg[0] == '-' && isShort(arg):
			var err error
			if out, wantsValue, err = p.unbundle(out, arg[1:]); err != nil {
				return nil, err
			}
		default:
			out = append(out, arg)
		}
		if wantsValue && len(args) > 0 {
			out, args = append(out, args[0]), args[1:]
		}
	}
	return out, nil
}

// unbundle appends the short options in letters to out, one an argument. It
// reports whether the last of them still wants its value.
func (p *parser) unbundle(out []string, letters string) (_ []string, wantsValue bool, _ error) {
	for letters != "" {
		if rest := strings.TrimLeft(letters, "0123456789"); rest != letters {
			out, letters = append(out, "-C", strings.TrimSuffix(letters, rest)), rest
			continue
		}
		_, width := utf8.DecodeRuneInString(letters)
		name, rest := "-"+letters[:width], letters[width:]
		switch f := p.flags[name]; {
		case f == nil:
			return nil, false, p.unknown(name)
		case f.value.bare != nil:
			out, letters = append(out, name), rest
		case rest == "":
			return append(out, name), true, nil
		default:
			return append(out, name, rest), false, nil
		}
	}
	return out, false, nil
}
