//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// The kernels share one shape. For each Group they run through their tests,
// and keep a byte of state for each of its 128 starts in Y0 to Y3.
//
//	DI	the Group's marks
//	CX	the words of marks that are left
//	SI	the Group's text
//	BX	the test
//	DX	the tests that are left
//	AX	the test's offset

// EACH applies step to the four vectors of text at the offset and their states.
#define EACH(step) \
	step(0(SI)(AX*1), Y0);  \
	step(32(SI)(AX*1), Y1); \
	step(64(SI)(AX*1), Y2); \
	step(96(SI)(AX*1), Y3)

// MARK adds the top bits of two states to a word of marks.
#define MARK(first, second, word) \
	VPMOVMSKB first, AX;  \
	VPMOVMSKB second, DX; \
	SHLQ      $32, DX;    \
	ORQ       DX, AX;     \
	ORQ       AX, word

// NEXT_GROUP marks the starts whose state is 0xff, and loops or returns.
#define NEXT_GROUP(loop) \
	MARK(Y0, Y1, 0(DI));   \
	MARK(Y2, Y3, 8(DI));   \
	ADDQ $const_Group, SI; \
	ADDQ $16, DI;          \
	SUBQ $2, CX;           \
	JNZ  loop;             \
	VZEROUPPER;            \
	RET

#define ADMIT_ALL(bytes, state) VPCMPEQB state, state, state

// PROBE keeps the starts with byte|Y4 == Y5.
#define PROBE(bytes, state) \
	VPOR     bytes, Y4, Y6; \
	VPCMPEQB Y5, Y6, Y6;    \
	VPAND    Y6, state, state

// func markEqualVector(marks []uint64, text []byte, probes []Probe)
TEXT ·markEqualVector(SB), NOSPLIT, $0-72
	MOVQ marks_base+0(FP), DI
	MOVQ marks_len+8(FP), CX
	MOVQ text_base+24(FP), SI

group:
	EACH(ADMIT_ALL)
	MOVQ  probes_base+48(FP), BX
	MOVQ  probes_len+56(FP), DX
	TESTQ DX, DX
	JZ    mark
	PCALIGN $32

probe:
	MOVL         Probe_Offset(BX), AX
	VPBROADCASTB Probe_Free(BX), Y4
	VPBROADCASTB Probe_Value(BX), Y5
	EACH(PROBE)
	ADDQ         $Probe__size, BX
	DECQ         DX
	JNZ          probe

mark:
	NEXT_GROUP(group)
