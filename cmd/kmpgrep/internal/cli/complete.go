package cli

import (
	"fmt"
	"strings"
)

// Bash parts words at an equals sign, so "--format=j" reaches the function as
// "--format", "=", "j". An empty reply falls back on file names.
const (
	bashHead = `# bash completion for kmpgrep
_kmpgrep() {
	local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD-1]} words
	if [[ $word == = ]]; then
		option+='=' word=''
	elif [[ $option == = ]]; then
		option=${COMP_WORDS[COMP_CWORD-2]}=
	fi
	case $option in
`
	bashTail = `	*)
		[[ $word == -* ]] || return 0
		words='%s' ;;
	esac
	compopt +o default 2>/dev/null
	# shellcheck disable=SC2207 # no word holds a blank, and bash 3 has no mapfile
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _kmpgrep kmpgrep
`
)

func writeBash(b *strings.Builder) {
	b.WriteString(bashHead)
	var all []string
	for _, f := range listedFlags() {
		all = append(all, f.spellings)
		if f.value.argument == "" || f.value.argument == fileArgument {
			continue
		}
		var before []string
		for _, name := range f.names() {
			if f.value.bare == nil {
				before = append(before, name)
			}
			if !isShort(name) {
				before = append(before, name+"=")
			}
		}
		fmt.Fprintf(b, "\t%s) words='%s' ;;\n", strings.Join(before, " | "), strings.Join(f.value.choices, " "))
	}
	fmt.Fprintf(b, bashTail, strings.Join(all, " "))
}

func writeZsh(b *strings.Builder) {
	b.WriteString("#compdef kmpgrep\n\n_kmpgrep() {\n\t_arguments -s -S \\\n")
	for _, f := range listedFlags() {
		for _, name := range f.names() {
			fmt.Fprintf(b, "\t\t%s \\\n", quote(zshSpec(&f, name)))
		}
	}
	// The last lines let the script be sourced as well as found on $fpath.
	b.WriteString(`		'*:file:_files'
}

if [[ $funcstack[1] == _kmpgrep ]]; then
	_kmpgrep "$@"
else
	compdef _kmpgrep kmpgrep
fi
`)
}

// zshSpec describes one spelling to _arguments. Every option may repeat.
func zshSpec(f *flag, name string) string {
	v := f.value
	summary := "[" + f.summary + "]"
	action := " "
	if v.choices != nil {
		action = "(" + strings.Join(v.choices, " ") + ")"
	} else if v.argument == fileArgument {
		action = "_files"
	}
	argument := ":" + v.argument + ":" + action
	switch {
	case v.argument == "":
		return "*" + name + summary
	case v.bare != nil:
		return "*" + name + "=-" + summary + ":" + argument
	case isShort(name):
		return "*" + name + "+" + summary + argument
	}
	return "*" + name + "=" + summary + argument
}

func writeFish(b *strings.Builder) {
	b.WriteString("# fish completion for kmpgrep\n")
	for _, f := range listedFlags() {
		b.WriteString("complete -c kmpgrep")
		for _, name := range f.names() {
			if isShort(name) {
				b.WriteString(" -s " + name[1:])
			} else {
				b.WriteString(" -l " + name[2:])
			}
		}
		switch v := f.value; {
		case v.argument == fileArgument:
			b.WriteString(" -r")
		case v.bare == nil:
			b.WriteString(" -x")
		case v.choices != nil:
			b.WriteString(" -f")
		}
		if f.value.choices != nil {
			b.WriteString(" -a " + quote(strings.Join(f.value.choices, " ")))
		}
		b.WriteString(" -d " + quote(f.summary) + "\n")
	}
}

func listedFlags() []flag {
	var flags []flag
	for _, g := range listedGroups() {
		flags = append(flags, g.flags...)
	}
	return flags
}

// quote makes s one word in zsh and fish.
func quote(s string) string {
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
