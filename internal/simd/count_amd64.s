//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// An equal byte gives -1.
#define COUNT(at, sums) \
	VPCMPEQB at(SI), Y7, Y6; \
	VPSUBB   Y6, sums, sums

// WIDEN adds the bytes of some sums to the four words of Y5.
#define WIDEN(sums) \
	VPSADBW Y4, sums, sums; \
	VPADDQ  sums, Y5, Y5

// func countVector(text []byte, b byte) int
TEXT ·countVector(SB), NOSPLIT, $0-40
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), CX
	ADDQ         SI, CX
	MOVBLZX      b+24(FP), AX
	VMOVD        AX, X7
	VPBROADCASTB X7, Y7
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3
	VPXOR        Y4, Y4, Y4
	VPXOR        Y5, Y5, Y5
	PCALIGN      $32

group:
	COUNT(0, Y0)
	COUNT(32, Y1)
	COUNT(64, Y2)
	COUNT(96, Y3)
	ADDQ $const_Group, SI
	CMPQ SI, CX
	JB   group

	WIDEN(Y0)
	WIDEN(Y1)
	WIDEN(Y2)
	WIDEN(Y3)
	VEXTRACTI128 $1, Y5, X0
	VPADDQ       X0, X5, X5
	VMOVQ        X5, AX
	VPEXTRQ      $1, X5, DX
	ADDQ         DX, AX
	MOVQ         AX, ret+32(FP)
	VZEROUPPER
	RET
