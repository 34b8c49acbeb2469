package report

// The tests of the printer start from command lines, so they cannot be in this
// package, which package cli imports.

const ColorMatch, ColorEnd, BufferSize = colorMatch, colorEnd, bufferSize

var Awkward = awkward

func (o *Output) SetTerminal(terminal bool) { o.terminal, o.colors = terminal, terminal }
