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

// A state gathers the bits in which a start's bytes differ from the probes'
// values. That of the first probe is in Y8.
#define FIRST_DIFFERENCE(bytes, state) VPXOR bytes, Y8, state

#define DIFFERENCE(at, value, state) \
	VPXOR at(AX), value, Y6; \
	VPOR  Y6, state, state

// Y7 holds the free bits.
#define SET_FREE(bytes, state) VPOR Y7, state, state
#define ONLY_FREE(bytes, state) VPCMPEQB Y7, state, state

// PROBE applies probe i, unless there are no more than i.
#define PROBE(i, value) \
	CMPQ R8, $i;                               \
	JEQ  probed;                               \
	MOVL (i*Probe__size+Probe_Offset)(BX), AX; \
	ADDQ SI, AX;                               \
	DIFFERENCE(0, value, Y0);                  \
	DIFFERENCE(32, value, Y1);                 \
	DIFFERENCE(64, value, Y2);                 \
	DIFFERENCE(96, value, Y3)

// LOAD_VALUE spreads the value of probe i, unless there are no more than i.
#define LOAD_VALUE(i, value) \
	CMPQ         R8, $i;                               \
	JEQ          group;                                \
	VPBROADCASTB (i*Probe__size+Probe_Value)(BX), value

// func markEqualVector(marks []uint64, text []byte, probes []Probe, free byte)
//
// The loop over the probes is unrolled, so that their values stay in Y8 to Y15.
// R8 is their number.
TEXT ·markEqualVector(SB), NOSPLIT, $0-73
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), CX
	MOVQ         text_base+24(FP), SI
	MOVQ         probes_base+48(FP), BX
	MOVQ         probes_len+56(FP), R8
	MOVBLZX      free+72(FP), R9
	MOVL         R9, AX
	SPREAD(X7, Y7)
	VPBROADCASTB Probe_Value(BX), Y8
	LOAD_VALUE(1, Y9)
	LOAD_VALUE(2, Y10)
	LOAD_VALUE(3, Y11)
	LOAD_VALUE(4, Y12)
	LOAD_VALUE(5, Y13)
	LOAD_VALUE(6, Y14)
	LOAD_VALUE(7, Y15)
	PCALIGN      $32

group:
	MOVL Probe_Offset(BX), AX
	EACH(FIRST_DIFFERENCE)
	PROBE(1, Y9)
	PROBE(2, Y10)
	PROBE(3, Y11)
	PROBE(4, Y12)
	PROBE(5, Y13)
	PROBE(6, Y14)
	PROBE(7, Y15)

probed:
	TESTL R9, R9
	JZ    mark
	EACH(SET_FREE)

mark:
	EACH(ONLY_FREE)
	NEXT_GROUP(group)

// OTHER applies a probe whose offset is in a register.
#define OTHER(offset, value) \
	LEAQ (SI)(offset*1), AX;   \
	DIFFERENCE(0, value, Y0);  \
	DIFFERENCE(32, value, Y1); \
	DIFFERENCE(64, value, Y2); \
	DIFFERENCE(96, value, Y3)

#define THIRD OTHER(R10, Y10)
#define FREE EACH(SET_FREE)
#define NONE

// RARE is the loop of markRareVector. R11 counts the Groups up to CX, and R12
// has a bit for each that gets a mark.
#define RARE(third, free, loop, next, found) \
	PCALIGN   $32;              \
loop:                               \
	VPXOR     0(SI), Y8, Y0;    \
	VPXOR     32(SI), Y8, Y1;   \
	VPXOR     64(SI), Y8, Y2;   \
	VPXOR     96(SI), Y8, Y3;   \
	OTHER(R9, Y9);              \
	third;                      \
	free;                       \
	VPMINUB   Y0, Y1, Y4;       \
	VPMINUB   Y2, Y3, Y5;       \
	VPMINUB   Y4, Y5, Y4;       \
	VPCMPEQB  Y7, Y4, Y4;       \
	VPMOVMSKB Y4, AX;           \
	TESTL     AX, AX;           \
	JNZ       found;            \
next:                               \
	ADDQ      $const_Group, SI; \
	INCQ      R11;              \
	CMPQ      R11, CX;          \
	JB        loop;             \
	JMP       done;             \
found:                              \
	BTSQ      R11, R12;         \
	LEAQ      (R11)(R11*1), BX; \
	EACH(ONLY_FREE);            \
	MARK(Y0, Y1, 0(DI)(BX*8));  \
	MARK(Y2, Y3, 8(DI)(BX*8));  \
	JMP       next

// func markRareVector(marks []uint64, text []byte, probes []Probe, free byte) (groups uint64)
//
// SI is at the first probe's byte, and the other offsets count from there.
TEXT ·markRareVector(SB), NOSPLIT, $0-88
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), CX
	SHRQ         $1, CX
	MOVQ         text_base+24(FP), SI
	MOVQ         probes_base+48(FP), BX
	MOVBLZX      free+72(FP), DX
	MOVL         DX, AX
	SPREAD(X7, Y7)
	XORL         R11, R11
	XORL         R12, R12
	MOVL         Probe_Offset(BX), R8
	ADDQ         R8, SI
	VPBROADCASTB Probe_Value(BX), Y8
	MOVL         (Probe__size+Probe_Offset)(BX), R9
	SUBQ         R8, R9
	VPBROADCASTB (Probe__size+Probe_Value)(BX), Y9
	CMPQ         probes_len+56(FP), $2
	JNE          three
	TESTL        DX, DX
	JNZ          twoFree
	RARE(NONE, NONE, two, twoNext, twoFound)
	RARE(NONE, FREE, twoFree, twoFreeNext, twoFreeFound)

three:
	MOVL         (2*Probe__size+Probe_Offset)(BX), R10
	SUBQ         R8, R10
	VPBROADCASTB (2*Probe__size+Probe_Value)(BX), Y10
	TESTL        DX, DX
	JNZ          threeFree
	RARE(THIRD, NONE, threeLoop, threeNext, threeFound)
	RARE(THIRD, FREE, threeFree, threeFreeNext, threeFreeFound)

done:
	MOVQ R12, groups+80(FP)
	VZEROUPPER
	RET

#define ADMIT_ALL(bytes, state) VPCMPEQB state, state, state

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

// BOTH_HALVES looks up the low nibbles in Y4 and the high ones in Y5.
#define BOTH_HALVES(bytes, state) \
	VMOVDQU  bytes, state;     \
	VPAND    state, Y7, Y6;    \
	VPSRLW   $4, state, state; \
	VPAND    state, Y7, state; \
	VPSHUFB  Y6, Y4, Y6;       \
	VPSHUFB  state, Y5, state; \
	VPAND    Y6, state, state; \
	VPADDUSB Y8, state, state

// func markBucketsVector(marks []uint64, text []byte, low, high []Lookup)
//
// The two lookups of a single byte, which make a class, stay in registers.
TEXT ·markBucketsVector(SB), NOSPLIT, $0-96
	MOVQ marks_base+0(FP), DI
	MOVQ marks_len+8(FP), CX
	MOVQ text_base+24(FP), SI
	MOVL $0x0f, AX
	SPREAD(X7, Y7)
	MOVL $0x7f, AX
	SPREAD(X8, Y8)

	CMPQ           low_len+56(FP), $1
	JNE            group
	CMPQ           high_len+80(FP), $1
	JNE            group
	MOVQ           low_base+48(FP), BX
	MOVQ           high_base+72(FP), DX
	MOVL           Lookup_Offset(BX), R8
	CMPL           R8, Lookup_Offset(DX)
	JNE            group
	VBROADCASTI128 Lookup_Table(BX), Y4
	VBROADCASTI128 Lookup_Table(DX), Y5
	PCALIGN        $32

class:
	MOVL R8, AX
	EACH(BOTH_HALVES)
	NEXT_GROUP(class)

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
