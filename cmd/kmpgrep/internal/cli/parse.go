package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// noValue is what pflag reports for a flag that stands alone. No argument of
// a process can hold a NUL.
const noValue = "\x00"

// A parser holds one command line as it is read.
type parser struct {
	options Options
	loose   loose
	flags   map[string]*flag // by each spelling
	given   []setting        // in order of first appearance, with the last value
}

// A setting is a flag as the user gave it.
type setting struct {
	flag  *flag
	typed string // the spelling used
	value string
}

// Parse reads a command line, less the program's name. An error is one line
// that names the option at fault and what to do about it.
func Parse(args []string) (*Options, error) {
	p := &parser{options: Options{Select: Selection{MaxCount: -1}}}
	set := p.flagSet()
	args, err := p.respell(args)
	if err != nil {
		return nil, err
	}
	if err := set.ParseAll(args, p.apply); err != nil {
		return nil, p.explain(err)
	}
	if p.options.Topic != NoTopic {
		return &p.options, nil
	}
	p.absorb()
	if err := checkRules(p.given); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.imply(), p.takeOperands(set.Args())); err != nil {
		return nil, err
	}
	return &p.options, nil
}

// flagSet makes each spelling a flag of its own, so that an error can repeat
// the one that was typed. A short one is named with its dash, which no long
// option can begin with.
func (p *parser) flagSet() *pflag.FlagSet {
	set := pflag.NewFlagSet("kmpgrep", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	p.flags = make(map[string]*flag)
	for _, g := range flagTable(&p.options, &p.loose) {
		for i := range g.flags {
			f := &g.flags[i]
			for name := range strings.FieldsSeq(f.spellings) {
				p.flags[name] = f
				entry := &pflag.Flag{Name: strings.TrimPrefix(name, "--")}
				if isShort(name) {
					entry.Shorthand = name[1:]
				}
				if f.value.bare != nil {
					entry.NoOptDefVal = noValue
				}
				set.AddFlag(entry)
			}
		}
	}
	return set
}

func isShort(name string) bool { return !strings.HasPrefix(name, "--") }

// spelling returns the name of a flag from flagSet as it is typed.
func spelling(entry *pflag.Flag) string {
	if entry.Shorthand != "" {
		return entry.Name
	}
	return "--" + entry.Name
}

// apply is called for each option in turn.
func (p *parser) apply(entry *pflag.Flag, value string) error {
	typed := spelling(entry)
	f := p.flags[typed]
	var err error
	if value == noValue && f.value.bare != nil {
		value, err = "", f.value.bare()
	} else {
		err = f.value.set(value)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", typed, err)
	}
	if i := p.index(f.name()); i >= 0 {
		p.given[i] = setting{f, typed, value}
	} else {
		p.given = append(p.given, setting{f, typed, value})
	}
	return nil
}

// index returns where in p.given the first of terms is, or -1.
func (p *parser) index(terms string) int {
	return slices.IndexFunc(p.given, func(s setting) bool { return s.among(terms) })
}

func (p *parser) has(terms string) bool { return p.index(terms) >= 0 }

// first returns the first of terms that was given, as typed, or "".
func (p *parser) first(terms string) string {
	if i := p.index(terms); i >= 0 {
		return p.given[i].typed
	}
	return ""
}

// explain puts pflag's own errors in the words of the others.
func (p *parser) explain(err error) error {
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		typed := spelling(missing.GetFlag())
		v := p.flags[typed].value
		if v.choices != nil {
			return fmt.Errorf("%s needs a value: %s", typed, alternatives(v.choices))
		}
		return fmt.Errorf("%s needs a value: %s %s", typed, typed, v.argument)
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return p.unknown("--" + unknown.GetSpecifiedName())
	}
	if malformed, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		return p.unknown(malformed.GetSpecifiedFlag())
	}
	return err
}

// unknown refuses an option. As grep takes abbreviations, it names the options
// that begin so.
func (p *parser) unknown(typed string) error {
	var longer []string
	for name := range p.flags {
		if typed != "--" && strings.HasPrefix(name, typed) {
			longer = append(longer, name)
		}
	}
	if longer == nil {
		return fmt.Errorf("unknown option %q: see --help, or put -e before a pattern that begins with a dash", typed)
	}
	slices.Sort(longer)
	return fmt.Errorf("unknown option %q: write %s in full", typed, alternatives(longer))
}
