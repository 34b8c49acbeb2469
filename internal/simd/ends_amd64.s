//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// By low nibble, the line end, or else a byte with another nibble.
DATA lineEnds<>+0(SB)/16, $"\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\n\x00\x00\r\x00\x00"
GLOBL lineEnds<>(SB), RODATA|NOPTR, $16

// FIND sets a bit of word for each line end in 64 bytes of the step.
#define FIND(at, word) \
	VMOVDQU   (at)(SI)(BX*1), Y0;    \
	VMOVDQU   (at+32)(SI)(BX*1), Y1; \
	VPSHUFB   Y0, Y8, Y2;            \
	VPSHUFB   Y1, Y8, Y3;            \
	VPCMPEQB  Y0, Y2, Y2;            \
	VPCMPEQB  Y1, Y3, Y3;            \
	VPMOVMSKB Y2, word;              \
	VPMOVMSKB Y3, DX;                \
	SHLQ      $32, DX;               \
	ORQ       DX, word

// TAKE moves the lowest bit of word to memory as an index, and sets ZF if that
// was the last. With no bit left, it writes a value that is not counted.
#define TAKE(word, to) \
	TZCNTQ word, DX; \
	ADDL   BX, DX;   \
	MOVL   DX, to;   \
	BLSRQ  word, word

// LIST writes the indexes of a word two at a time, whether or not it has so
// many, as a branch on their number would often be mispredicted.
#define LIST(word, more) \
	POPCNTQ word, CX;       \
	MOVQ    DI, R10;        \
	LEAQ    (DI)(CX*4), DI; \
more:                           \
	TAKE(word, 0(R10));     \
	TAKE(word, 4(R10));     \
	LEAQ    8(R10), R10;    \
	JNZ     more;           \
	ADDQ    $64, BX

// func lineEndsVector(ends []int32, text []byte) (n, read int)
//
// A step loads all its text before it stores. Where a CPU is set not to guess
// that a load is clear of earlier stores, that saves most of the waiting.
//
//	BX	the index of the step's first byte
//	DI	where its first line end goes
//	R8, R9	the last values of BX and DI that leave room for a step
TEXT ·lineEndsVector(SB), NOSPLIT, $0-64
	MOVQ           ends_base+0(FP), DI
	MOVQ           ends_len+8(FP), R9
	MOVQ           text_base+24(FP), SI
	MOVQ           text_len+32(FP), R8
	SUBQ           $const_endsStep, R8
	LEAQ           (-4*const_endsStep)(DI)(R9*4), R9
	XORL           BX, BX
	VBROADCASTI128 lineEnds<>(SB), Y8
	PCALIGN        $32

step:
	FIND(0, AX)
	FIND(64, R11)
	FIND(128, R12)
	FIND(192, R13)
	LIST(AX, first)
	LIST(R11, second)
	LIST(R12, third)
	LIST(R13, fourth)
	CMPQ BX, R8
	JHI  done
	CMPQ DI, R9
	JLS  step

done:
	SUBQ ends_base+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, n+48(FP)
	MOVQ BX, read+56(FP)
	VZEROUPPER
	RET
