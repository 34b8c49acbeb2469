version: "2"

linters:
  default: standard
  settings:
    errcheck:
      exclude-functions:
        # Its error is sticky, and is checked at Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteRune
        - (*bufio.Writer).WriteString

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
