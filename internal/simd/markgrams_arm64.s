//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// LOAD_TABLE takes up a Hasher and a table from R3.
//
//	R8, R9	the bits of a gram's two words that count
//	R10	the multiplier
//	R11	the table
//	R12	the bits of an index
#define LOAD_TABLE(hasher, table) \
	MOVD (hasher+Hasher_first)(R3), R8;  \
	MOVD (hasher+Hasher_second)(R3), R9; \
	MOVD $const_mix, R10;                \
	MOVD table(R3), R11;                 \
	MOVD (table+8)(R3), R12;             \
	SUB  $1, R12

// SUM is Hasher.sum of the text at an index from R2, into R4. It spoils R5.
#define SUM(at) \
	ADD at, R2, R5;     \
	LDP (R5), (R4, R5); \
	AND R8, R4;         \
	AND R9, R5;         \
	EOR R5@>36, R4;     \
	MUL R10, R4;        \
	REV R4, R4

// COUNT sets a register to the number of bits in another.
#define COUNT(word, n) \
	FMOVD   word, F0;     \
	VCNT    V0.B8, V0.B8; \
	VUADDLV V0.B8, V0;    \
	FMOVD   F0, n

// func narrowGramsVector(starts []uint64, text []byte, grams *Grams, samples int)
TEXT ·narrowGramsVector(SB), NOSPLIT, $0-64
	MOVD starts_base+0(FP), R0
	MOVD starts_len+8(FP), R1
	MOVD text_base+24(FP), R2
	MOVD grams+48(FP), R3
	MOVD samples+56(FP), R14
	MOVD Grams_Stride(R3), R7
	LOAD_TABLE(Grams_Hasher, Grams_Slots)

word:
	MOVD (R0), R15
	COUNT(R15, R4)
	CMP  R14, R4
	BLE  next
	MOVD $63, R6

sample:
	SUM(R6)
	UBFX  $24, R4, $6, R5
	EOR   R4, R5
	AND   R12, R4
	AND   R12, R5
	MOVBU (R11)(R4), R4
	MOVBU (R11)(R5), R5
	AND   R5, R4
	LSL   R7, R13
	ORR   R4, R13
	SUBS  R7, R6
	BGE   sample
	AND   R13, R15
	MOVD  R15, (R0)

next:
	ADD  $8, R0
	ADD  $64, R2
	SUB  $1, R1
	CBNZ R1, word
	RET

// LIST writes the place of the first start in R4, from R13 on, and clears it.
#define LIST \
	RBIT   R4, R5;     \
	CLZ    R5, R5;     \
	ADD    R13, R5;    \
	MOVH.P R5, 2(R6);  \
	SUB    $1, R4, R5; \
	AND    R5, R4

// func markPrefixesVector(marks, starts []uint64, text []byte, p *Prefixes)
//
// It lists the starts in its frame, and then marks those that pass. The frame
// has room for 64*MaxGramWords places, and for four that are not used.
TEXT ·markPrefixesVector(SB), 0, $8208-80
	MOVD starts_base+24(FP), R0
	MOVD starts_len+32(FP), R1
	ADD  $8, RSP, R14
	MOVD R14, R7              // the end of the list
	MOVD ZR, R13

word:
	MOVD.P 8(R0), R4
	MOVD   R7, R6
	COUNT(R4, R5)
	ADD    R5<<1, R7

four:
	LIST
	LIST
	LIST
	LIST
	CBNZ R4, four
	ADD  $64, R13
	SUB  $1, R1
	CBNZ R1, word

	MOVD marks_base+0(FP), R0
	MOVD text_base+48(FP), R2
	MOVD p+72(FP), R3
	LOAD_TABLE(Prefixes_Hasher, Prefixes_Words)

place:
	CMP     R7, R14
	BEQ     done
	MOVHU.P 2(R14), R6
	SUM(R6)
	AND     R12, R4, R5
	MOVD    (R11)(R5<<3), R5
	LSR     $24, R4, R13
	LSR     $32, R4
	LSR     R13, R5, R13
	LSR     R4, R5
	AND     R13, R5
	TBZ     $0, R5, place
	MOVD    $1, R4
	LSL     R6, R4
	LSR     $6, R6
	MOVD    (R0)(R6<<3), R5
	ORR     R4, R5
	MOVD    R5, (R0)(R6<<3)
	B       place

done:
	RET

// KEEP_PAIRS keeps the marks of V0 that have another a step on, given the two
// words that follow in V1. V4 is minus the step, and V5 is 64 less the step.
#define KEEP_PAIRS \
	VEXT   $8, V1.B16, V0.B16, V2.B16; \
	WORD   $0x6ee44403;                /* USHL V3.2D, V0.2D, V4.2D */ \
	WORD   $0x6ee54442;                /* USHL V2.2D, V2.2D, V5.2D */ \
	VORR   V2.B16, V3.B16, V3.B16;     \
	VAND   V0.B16, V3.B16, V3.B16;     \
	VST1.P [V3.B16], 16(R0)

// func keepPairsVector(marks []uint64, step int)
TEXT ·keepPairsVector(SB), NOSPLIT, $0-32
	MOVD marks_base+0(FP), R0
	MOVD marks_len+8(FP), R1
	MOVD step+24(FP), R2
	NEG  R2, R2
	VDUP R2, V4.D2
	ADD  $64, R2
	VDUP R2, V5.D2
	VLD1 (R0), [V0.B16]
	B    next

group:
	FMOVQ 16(R0), F1
	KEEP_PAIRS
	VMOV  V1.B16, V0.B16

next:
	SUB   $2, R1
	CBNZ  R1, group
	VMOVI $0xff, V1.B16
	KEEP_PAIRS
	RET
