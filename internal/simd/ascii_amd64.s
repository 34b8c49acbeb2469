//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// func isASCIIVector(text []byte) bool
TEXT ·isASCIIVector(SB), NOSPLIT, $0-25
	MOVQ text_base+0(FP), SI
	MOVQ text_len+8(FP), CX

	// The last step comes first, as it may overlap the one before it.
	LEAQ    -const_asciiStep(SI)(CX*1), DI
	VMOVDQU 0(DI), Y0
	VMOVDQU 32(DI), Y1
	PCALIGN $32

step:
	VPOR 0(SI), Y0, Y0
	VPOR 32(SI), Y1, Y1
	ADDQ $const_asciiStep, SI
	CMPQ SI, DI
	JCS  step

	VPOR      Y0, Y1, Y0
	VPMOVMSKB Y0, AX
	TESTL     AX, AX
	SETEQ     ret+24(FP)
	VZEROUPPER
	RET
