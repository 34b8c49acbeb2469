//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// PAIR adds the entry of the pair at place i of eight, shifted up by i+1 bytes.
#define PAIR(places, i, state) \
	MOVWLZX (places+2*i)(BX), AX; \
	VMOVQ   (R8)(AX*8), X4;       \
	VPSLLDQ $(i+1), X4, X4;       \
	VPOR    X4, state, state

// EIGHT gathers what eight pairs rule out: in the high half of a state for the
// starts at their places, and in the low half for the eight before.
#define EIGHT(places, state) \
	MOVWLZX places(BX), AX;    \
	VMOVQ   (R8)(AX*8), state; \
	VPSLLDQ $1, state, state;  \
	PAIR(places, 1, state);    \
	PAIR(places, 2, state);    \
	PAIR(places, 3, state);    \
	PAIR(places, 4, state);    \
	PAIR(places, 5, state);    \
	PAIR(places, 6, state);    \
	PAIR(places, 7, state)

// SIXTEEN sets a register to the starts that are ruled out, given the state of
// their first eight pairs. It leaves that of the eight after them in next.
#define SIXTEEN(places, first, next, out) \
	EIGHT(places+16, X1);          \
	EIGHT(places+32, next);        \
	VPALIGNR  $8, first, next, X3; \
	VPOR      X1, X3, X3;          \
	VPCMPEQB  X7, X3, X3;          \
	VPMOVMSKB X3, out

// func markPairsVector(marks []uint64, text []byte, p *Pairs)
//
// It first lists in its frame the index of each pair's entry: for
// 64*maxPairWords starts, and sixteen more.
TEXT ·markPairsVector(SB), 0, $8224-56
	MOVQ marks_base+0(FP), DI
	MOVQ marks_len+8(FP), CX
	MOVQ text_base+24(FP), SI
	MOVQ p+48(FP), R8
	MOVQ SP, BX
	LEAQ 1(CX*4), DX

list:
	VPMOVZXBW (SI), Y0
	VPMOVZXBW 1(SI), Y1
	VPSLLW    $11, Y0, Y0
	VPSLLW    $11, Y1, Y1
	VPSRLW    $6, Y0, Y0
	VPSRLW    $11, Y1, Y1
	VPOR      Y0, Y1, Y0
	VMOVDQU   Y0, (BX)
	ADDQ      $16, SI
	ADDQ      $32, BX
	DECQ      DX
	JNZ       list

	MOVQ     SP, BX
	VPCMPEQB X7, X7, X7
	EIGHT(0, X0)

word:
	SIXTEEN(0, X0, X2, R9)
	SIXTEEN(32, X2, X0, R10)
	SIXTEEN(64, X0, X2, R11)
	SIXTEEN(96, X2, X0, R12)
	SHLQ $16, R10
	SHLQ $32, R11
	SHLQ $48, R12
	ORQ  R10, R9
	ORQ  R12, R11
	ORQ  R11, R9
	NOTQ R9
	ORQ  R9, (DI)
	ADDQ $128, BX
	ADDQ $8, DI
	DECQ CX
	JNZ  word
	VZEROUPPER
	RET
