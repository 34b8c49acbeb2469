# The Debian package. release/build sets the variables and stages the files.
name: kmpgrep
arch: ${ARCH}
version: ${VERSION}
maintainer: ${MAINTAINER}
section: utils
priority: optional
license: MIT
homepage: https://github.com/kmpgrep/kmpgrep
description: |-
  find fixed patterns in streams of any size
  kmpgrep prints every match of one or many literal patterns in text, binary
  data, FASTA or FASTQ, compressed or not. Its memory does not grow with the
  input, and each match is written as soon as it has been read.
contents:
  - src: ${BINARY}
    dst: /usr/bin/kmpgrep
    expand: true
  - src: dist/stage/kmpgrep.1.gz
    dst: /usr/share/man/man1/kmpgrep.1.gz
  - src: dist/stage/documents/completions/kmpgrep.bash
    dst: /usr/share/bash-completion/completions/kmpgrep
  - src: dist/stage/documents/completions/_kmpgrep
    dst: /usr/share/zsh/vendor-completions/_kmpgrep
  - src: dist/stage/documents/completions/kmpgrep.fish
    dst: /usr/share/fish/vendor_completions.d/kmpgrep.fish
  - src: dist/stage/documents/README.md
    dst: /usr/share/doc/kmpgrep/README.md
  - src: dist/stage/documents/docs
    dst: /usr/share/doc/kmpgrep/docs
    type: tree
  - src: dist/stage/documents/LICENSE
    dst: /usr/share/doc/kmpgrep/copyright
