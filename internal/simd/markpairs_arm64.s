//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"

// PAIR shifts the entry of the pair that the next byte ends into the state, R5.
// R4 has the classes of the latest bytes, the last lowest.
#define PAIR \
	MOVBU.P 1(R2), R6;       \
	BFI     $5, R4, $5, R6;  \
	AND     $1023, R6, R4;   \
	MOVD    (R3)(R4<<3), R6; \
	ORR     R5>>8, R6, R5

// START shifts what is ruled out at the next start into R7.
#define START \
	PAIR; \
	EXTR $8, R7, R5, R7

// func markPairsVector(marks []uint64, text []byte, p *Pairs)
//
// The marks of eight starts are the bytes of R7 that are not all ones.
TEXT ·markPairsVector(SB), NOSPLIT, $0-56
	MOVD    marks_base+0(FP), R0
	MOVD    marks_len+8(FP), R1
	MOVD    text_base+24(FP), R2
	MOVD    p+48(FP), R3
	LSL     $3, R1
	MOVD    $const_gatherBits, R10
	MOVD    ZR, R5
	MOVBU.P 1(R2), R4
	PAIR
	PAIR
	PAIR
	PAIR
	PAIR
	PAIR
	PAIR

eight:
	START
	START
	START
	START
	START
	START
	START
	START
	MVN    R7, R8
	FMOVD  R8, F0
	VCMTST V0.B8, V0.B8, V0.B8
	FMOVD  F0, R8
	AND    $const_lowBits, R8
	MUL    R10, R8
	MOVBU  (R0), R9
	ORR    R8>>56, R9
	MOVB.P R9, 1(R0)
	SUB    $1, R1
	CBNZ   R1, eight
	RET
