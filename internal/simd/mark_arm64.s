//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"
#include "gather_arm64.h"

// The kernels share one shape. For each Group they run through their tests,
// and keep a byte of state for each of its 128 starts in V0 to V7.
//
//	R0	the Group's marks
//	R1	the words of marks that are left
//	R2	the Group's text
//	R3	the test
//	R4	the tests that are left
//	R5	the test's offset

// LOAD_TEXT reads the text at the offset into V16 to V23.
#define LOAD_TEXT \
	ADD    R2, R5;                                       \
	VLD1.P 64(R5), [V16.B16, V17.B16, V18.B16, V19.B16]; \
	VLD1   (R5), [V20.B16, V21.B16, V22.B16, V23.B16]

// EACH applies step to the eight vectors of text and their states.
#define EACH(step) \
	step(V16.B16, V0.B16); \
	step(V17.B16, V1.B16); \
	step(V18.B16, V2.B16); \
	step(V19.B16, V3.B16); \
	step(V20.B16, V4.B16); \
	step(V21.B16, V5.B16); \
	step(V22.B16, V6.B16); \
	step(V23.B16, V7.B16)

// NEXT_GROUP marks the starts whose state is 0xff, and loops or returns.
#define NEXT_GROUP(loop) \
	GATHER;                        \
	VLD1   (R0), [V1.B16];         \
	VORR   V1.B16, V0.B16, V0.B16; \
	VST1.P [V0.B16], 16(R0);       \
	ADD    $const_Group, R2;       \
	SUB    $2, R1;                 \
	CBNZ   R1, loop;               \
	RET

// LOOKUPS applies step for each of the R4 lookups at R3, with its table in V24.
#define LOOKUPS(step, loop, done) \
	CBZ   R4, done;              \
loop:                                \
	MOVW  Lookup_Offset(R3), R5; \
	FMOVQ Lookup_Table(R3), F24; \
	LOAD_TEXT;                   \
	EACH(step);                  \
	ADD   $Lookup__size, R3;     \
	SUB   $1, R4;                \
	CBNZ  R4, loop;              \
done:

// A state gathers the bits in which a start's bytes differ from the probes'
// values. That of the probe in hand is in V24, and the free bits are in V25.
#define NO_DIFFERENCE(bytes, state) VMOV V25.B16, state

#define DIFFERENCE(bytes, state) \
	VEOR V24.B16, bytes, bytes; \
	VORR bytes, state, state

#define ONLY_FREE(bytes, state) VCMEQ V25.B16, state, state

// PROBES leaves 0xff in the state of each start that all the probes admit.
#define PROBES(loop) \
	EACH(NO_DIFFERENCE);          \
	MOVD  probes_base+48(FP), R3; \
	MOVD  probes_len+56(FP), R4;  \
loop:                                 \
	MOVW  Probe_Offset(R3), R5;   \
	ADD   $Probe_Value, R3, R6;   \
	VLD1R (R6), [V24.B16];        \
	LOAD_TEXT;                    \
	EACH(DIFFERENCE);             \
	ADD   $Probe__size, R3;       \
	SUB   $1, R4;                 \
	CBNZ  R4, loop;               \
	EACH(ONLY_FREE)

// func markEqualVector(marks []uint64, text []byte, probes []Probe, free byte)
TEXT ·markEqualVector(SB), NOSPLIT, $0-73
	MOVD  marks_base+0(FP), R0
	MOVD  marks_len+8(FP), R1
	MOVD  text_base+24(FP), R2
	MOVBU free+72(FP), R5
	VDUP  R5, V25.B16
	PLACES(R5)

group:
	PROBES(probe)
	NEXT_GROUP(group)

// func markRareVector(marks []uint64, text []byte, probes []Probe, free byte) (groups uint64)
//
// R7 is the bit for the Group, and R8 gathers those of the Groups with a mark.
TEXT ·markRareVector(SB), NOSPLIT, $0-88
	MOVD  marks_base+0(FP), R0
	MOVD  marks_len+8(FP), R1
	MOVD  text_base+24(FP), R2
	MOVBU free+72(FP), R5
	VDUP  R5, V25.B16
	PLACES(R5)
	MOVD  $1, R7
	MOVD  ZR, R8

group:
	PROBES(probe)
	VORR  V0.B16, V1.B16, V16.B16
	VORR  V2.B16, V3.B16, V17.B16
	VORR  V4.B16, V5.B16, V18.B16
	VORR  V6.B16, V7.B16, V19.B16
	VORR  V16.B16, V17.B16, V16.B16
	VORR  V18.B16, V19.B16, V18.B16
	VORR  V16.B16, V18.B16, V16.B16
	VADDP V16.B16, V16.B16, V16.B16
	FMOVD F16, R5
	CBZ   R5, next
	ORR   R7, R8
	GATHER
	VLD1  (R0), [V1.B16]
	VORR  V1.B16, V0.B16, V0.B16
	VST1  [V0.B16], (R0)

next:
	LSL  $1, R7
	ADD  $16, R0
	ADD  $const_Group, R2
	SUB  $2, R1
	CBNZ R1, group
	MOVD R8, groups+80(FP)
	RET

#define ADMIT_ALL(bytes, state) VMOVI $0xff, state

// LOW and HIGH keep the buckets that a nibble admits. V25 masks a nibble.
#define LOW(bytes, state) \
	VAND V25.B16, bytes, bytes;   \
	VTBL bytes, [V24.B16], bytes; \
	VAND bytes, state, state

#define HIGH(bytes, state) \
	VUSHR $4, bytes, bytes;        \
	VTBL  bytes, [V24.B16], bytes; \
	VAND  bytes, state, state

#define ANY_BUCKET(bytes, state) VCMTST state, state, state

// func markBucketsVector(marks []uint64, text []byte, low, high []Lookup)
TEXT ·markBucketsVector(SB), NOSPLIT, $0-96
	MOVD  marks_base+0(FP), R0
	MOVD  marks_len+8(FP), R1
	MOVD  text_base+24(FP), R2
	VMOVI $0x0f, V25.B16
	PLACES(R5)

group:
	EACH(ADMIT_ALL)
	MOVD low_base+48(FP), R3
	MOVD low_len+56(FP), R4
	LOOKUPS(LOW, lowLoop, lowDone)
	MOVD high_base+72(FP), R3
	MOVD high_len+80(FP), R4
	LOOKUPS(HIGH, highLoop, highDone)
	EACH(ANY_BUCKET)
	NEXT_GROUP(group)

// A sum begins at -1-limit, from V26, and so is negative while within the limit.
#define BEGIN_SUM(bytes, state) VMOV V26.B16, state

// V25 keeps the top bit with the low nibble, as VTBL maps an index past its
// table to 0.
#define ADD_LOOKUP(bytes, state) \
	VAND V25.B16, bytes, bytes;   \
	VTBL bytes, [V24.B16], bytes; \
	VADD bytes, state, state

// V27 holds the sign bits.
#define IS_NEGATIVE(bytes, state) VCMTST V27.B16, state, state

// func markNearVector(marks []uint64, text []byte, lookups []Lookup, limit int)
TEXT ·markNearVector(SB), NOSPLIT, $0-80
	MOVD  marks_base+0(FP), R0
	MOVD  marks_len+8(FP), R1
	MOVD  text_base+24(FP), R2
	MOVD  limit+72(FP), R5
	MVN   R5, R5
	VDUP  R5, V26.B16
	VMOVI $0x8f, V25.B16
	VMOVI $0x80, V27.B16
	PLACES(R5)

group:
	EACH(BEGIN_SUM)
	MOVD lookups_base+48(FP), R3
	MOVD lookups_len+56(FP), R4
	LOOKUPS(ADD_LOOKUP, loop, done)
	EACH(IS_NEGATIVE)
	NEXT_GROUP(group)
