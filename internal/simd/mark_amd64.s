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

// NEXT_GROUP marks the starts whose state has its top bit set, and loops or
// returns.
#define NEXT_GROUP(loop) \
	MARK(Y0, Y1, 0(DI));   \
	MARK(Y2, Y3, 8(DI));   \
	ADDQ $const_Group, SI; \
	ADDQ $16, DI;          \
	SUBQ $2, CX;           \
	JNZ  loop;             \
	VZEROUPPER;            \
	RET

// LOOKUPS applies step for each of the DX lookups at BX, with its table in Y4.
#define LOOKUPS(step, loop, done) \
	TESTQ          DX, DX;                \
	JZ             done;                  \
	PCALIGN        $32;                   \
loop:                                         \
	MOVL           Lookup_Offset(BX), AX; \
	VBROADCASTI128 Lookup_Table(BX), Y4;  \
	EACH(step);                           \
	ADDQ           $Lookup__size, BX;     \
	DECQ           DX;                    \
	JNZ            loop;                  \
done:

// SPREAD fills a vector, given by both its names, with the low byte of AX.
#define SPREAD(x, y) \
	VMOVD        AX, x; \
	VPBROADCASTB x, y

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

	// Loads bound the loop, so one fetches both Value and Free, which follows
	// it. Y7 and Y8 pick them apart.
	MOVL $0, AX
	SPREAD(X7, Y7)
	MOVL $1, AX
	SPREAD(X8, Y8)

group:
	EACH(ADMIT_ALL)
	MOVQ  probes_base+48(FP), BX
	MOVQ  probes_len+56(FP), DX
	TESTQ DX, DX
	JZ    mark
	PCALIGN $32

probe:
	MOVL         Probe_Offset(BX), AX
	VPBROADCASTW Probe_Value(BX), Y5
	VPSHUFB      Y8, Y5, Y4
	VPSHUFB      Y7, Y5, Y5
	EACH(PROBE)
	ADDQ         $Probe__size, BX
	DECQ         DX
	JNZ          probe

mark:
	NEXT_GROUP(group)

// LOW and HIGH keep the buckets that a nibble admits. Y7 masks a nibble.
#define LOW(bytes, state) \
	VPAND   bytes, Y7, Y6; \
	VPSHUFB Y6, Y4, Y6;    \
	VPAND   Y6, state, state

#define HIGH(bytes, state) \
	VMOVDQU bytes, Y6;  \
	VPSRLW  $4, Y6, Y6; \
	LOW(Y6, state)

// ANY_BUCKET sets the top bit if any is set, by adding 0x7f from Y8 without
// wrapping.
#define ANY_BUCKET(bytes, state) VPADDUSB Y8, state, state

// func markBucketsVector(marks []uint64, text []byte, low, high []Lookup)
TEXT ·markBucketsVector(SB), NOSPLIT, $0-96
	MOVQ marks_base+0(FP), DI
	MOVQ marks_len+8(FP), CX
	MOVQ text_base+24(FP), SI
	MOVL $0x0f, AX
	SPREAD(X7, Y7)
	MOVL $0x7f, AX
	SPREAD(X8, Y8)

group:
	EACH(ADMIT_ALL)
	MOVQ low_base+48(FP), BX
	MOVQ low_len+56(FP), DX
	LOOKUPS(LOW, lowLoop, lowDone)
	MOVQ high_base+72(FP), BX
	MOVQ high_len+80(FP), DX
	LOOKUPS(HIGH, highLoop, highDone)
	EACH(ANY_BUCKET)
	NEXT_GROUP(group)

// A sum begins at -1-limit, from Y7, and so is negative while within the limit.
#define BEGIN_SUM(bytes, state) VMOVDQA Y7, state

// VPSHUFB looks at the low nibble, and maps a byte above 0x7f to 0.
#define ADD_LOOKUP(bytes, state) \
	VPSHUFB bytes, Y4, Y6; \
	VPADDB  Y6, state, state

// func markNearVector(marks []uint64, text []byte, lookups []Lookup, limit int)
TEXT ·markNearVector(SB), NOSPLIT, $0-80
	MOVQ marks_base+0(FP), DI
	MOVQ marks_len+8(FP), CX
	MOVQ text_base+24(FP), SI
	MOVQ limit+72(FP), AX
	NOTQ AX
	SPREAD(X7, Y7)

group:
	EACH(BEGIN_SUM)
	MOVQ lookups_base+48(FP), BX
	MOVQ lookups_len+56(FP), DX
	LOOKUPS(ADD_LOOKUP, loop, done)
	NEXT_GROUP(group)
