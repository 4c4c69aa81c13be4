//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The instructions that Go's assembler lacks, for four float32 in the registers with these
// numbers. The result comes last.
#define FADD(n, m, d) WORD $(0x4e20d400 | (m)<<16 | (n)<<5 | (d))
#define FSUB(n, m, d) WORD $(0x4ea0d400 | (m)<<16 | (n)<<5 | (d))
#define FMUL(n, m, d) WORD $(0x6e20dc00 | (m)<<16 | (n)<<5 | (d))
#define FDIV(n, m, d) WORD $(0x6e20fc00 | (m)<<16 | (n)<<5 | (d))
#define FADDP(n, m, d) WORD $(0x6e20d400 | (m)<<16 | (n)<<5 | (d))
#define FCMGT(n, m, d) WORD $(0x6ea0e400 | (m)<<16 | (n)<<5 | (d))
#define FCMEQ(n, m, d) WORD $(0x4e20e400 | (m)<<16 | (n)<<5 | (d))
#define FABS(n, d) WORD $(0x4ea0f800 | (n)<<5 | (d))
// These take the maximum or the minimum across the lanes, of floats and of integers.
#define UMINV(n, d) WORD $(0x6eb1a800 | (n)<<5 | (d))
#define FMAXV(n, d) WORD $(0x6e30f800 | (n)<<5 | (d))
#define UMAXV(n, d) WORD $(0x6eb0a800 | (n)<<5 | (d))

#define ZERO(v) VEOR v.B16, v.B16, v.B16

// func dotVector(x, y []float32) float32
TEXT ·dotVector(SB), NOSPLIT, $0-52
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R2
	MOVD y_base+24(FP), R1
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3)
	SUBS $16, R2
	BLT  odd

pairs:
	VLD1.P 64(R0), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R1), [V16.S4, V17.S4, V18.S4, V19.S4]
	VFMLA  V4.S4, V16.S4, V0.S4
	VFMLA  V5.S4, V17.S4, V1.S4
	VFMLA  V6.S4, V18.S4, V2.S4
	VFMLA  V7.S4, V19.S4, V3.S4
	SUBS   $16, R2
	BGE    pairs

odd:
	TBZ   $3, R2, sum
	VLD1  (R0), [V4.S4, V5.S4]
	VLD1  (R1), [V16.S4, V17.S4]
	VFMLA V4.S4, V16.S4, V0.S4
	VFMLA V5.S4, V17.S4, V1.S4

sum:
	FADD(0, 1, 0); FADD(2, 3, 2); FADD(0, 2, 0)
	FADDP(0, 0, 0); FADDP(0, 0, 0)
	FMOVS F0, ret+48(FP)
	RET

// ELEMENTS runs over three slices, at R0, R1 and R2 and of the length R3. DO turns eight
// values of the second, in V0 and V1, and of the third, in V2 and V3, into those of the first, in V0 and V1.
#define ELEMENTS(DO) \
	CBZ    R3, done;               \
loop:                              \
	VLD1.P 32(R1), [V0.S4, V1.S4]; \
	VLD1.P 32(R2), [V2.S4, V3.S4]; \
	DO;                            \
	VST1.P [V0.S4, V1.S4], 32(R0); \
	SUBS   $8, R3;                 \
	BGT    loop;                   \
done:

#define ADD_SCALED VFMLA V2.S4, V7.S4, V0.S4; VFMLA V3.S4, V7.S4, V1.S4
#define MULTIPLY FMUL(0, 2, 0); FMUL(1, 3, 1)
#define NORMALIZE FABS(0, 4); FABS(1, 5); FMUL(0, 4, 0); FMUL(1, 5, 1); FDIV(0, 2, 0); FDIV(1, 3, 1)

// func addScaledVector(dst, x, y []float32, gain float32)
TEXT ·addScaledVector(SB), NOSPLIT, $0-76
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R3
	MOVD  x_base+24(FP), R1
	MOVD  y_base+48(FP), R2
	FMOVS gain+72(FP), F7
	VDUP  V7.S[0], V7.S4
	ELEMENTS(ADD_SCALED)
	RET

// func multiplyVector(dst, x, y []float32)
TEXT ·multiplyVector(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R3
	MOVD x_base+24(FP), R1
	MOVD y_base+48(FP), R2
	ELEMENTS(MULTIPLY)
	RET

// func normalizeVector(dst, corr, energy []float32)
TEXT ·normalizeVector(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R3
	MOVD corr_base+24(FP), R1
	MOVD energy_base+48(FP), R2
	ELEMENTS(NORMALIZE)
	RET

// COMBINE makes blocks of so many outputs while they fit. The more sums run side
// by side, the better they hide the latency of the multiply-add.
#define COMBINE(width, EACH, block, tap, next) \
block:                          \
	CMP     $width, R1;         \
	BLT     next;               \
	EACH(CLEAR);                \
	MOVD    R4, R6;             \
	MOVD    R2, R7;             \
	MOVD    R3, R8;             \
tap:                            \
	VLD1R.P 4(R7), [V31.S4];    \
	EACH(ACCUMULATE);           \
	ADD     R5, R6;             \
	SUBS    $1, R8;             \
	BGT     tap;                \
	EACH(STORE);                \
	ADD     $(4*width), R4;     \
	SUB     $width, R1;         \
	B       block;              \
next:

#define CLEAR(at, a, b) ZERO(a); ZERO(b)
#define ACCUMULATE(at, a, b) FLDPQ at(R6), (F28, F29); VFMLA V28.S4, V31.S4, a.S4; VFMLA V29.S4, V31.S4, b.S4
#define STORE(at, a, b) VST1.P [a.S4, b.S4], 32(R0)
#define EACH1(DO) DO(0, V0, V1)
#define EACH2(DO) EACH1(DO); DO(32, V2, V3)
#define EACH4(DO) EACH2(DO); DO(64, V4, V5); DO(96, V6, V7)
#define EACH5(DO) EACH4(DO); DO(128, V8, V9)
#define EACH8(DO) EACH5(DO); DO(160, V10, V11); DO(192, V12, V13); DO(224, V14, V15)
#define EACH10(DO) EACH8(DO); DO(256, V16, V17); DO(288, V18, V19)

#define COMBINE_ALL \
	TST $63, R1;                                  \
	BEQ below80;                                  \
	COMBINE(80, EACH10, block80, tap80, below80); \
	COMBINE(64, EACH8, block64, tap64, below64);  \
	COMBINE(40, EACH5, block40, tap40, below40);  \
	COMBINE(32, EACH4, block32, tap32, below32);  \
	COMBINE(16, EACH2, block16, tap16, below16);  \
	COMBINE(8, EACH1, block8, tap8, done)

// func combineVector(dst, weights, table []float32, stride int)
TEXT ·combineVector(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD weights_base+24(FP), R2
	MOVD weights_len+32(FP), R3
	MOVD table_base+48(FP), R4
	MOVD stride+72(FP), R5
	LSL  $2, R5
	COMBINE_ALL
	RET

// func correlateVector(dst, x, y []float32)
//
// This is combineVector with a stride of 1.
TEXT ·correlateVector(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD x_base+24(FP), R2
	MOVD x_len+32(FP), R3
	MOVD y_base+48(FP), R4
	MOVD $4, R5
	COMBINE_ALL
	RET

// The search for a maximum keeps, in each of eight lanes, the best value (V16, V17) and its
// place (V18, V19). V20 and V21 hold the places of the values under way, and V22 is 8 in each lane.
#define MAX_START \
	VMOVQ $0xff800000ff800000, $0xff800000ff800000, V16; \
	VMOVQ $0x0000000100000000, $0x0000000300000002, V20; \
	VMOVQ $0x0000000500000004, $0x0000000700000006, V21; \
	VMOVQ $0x0000000800000008, $0x0000000800000008, V22; \
	VMOV  V16.B16, V17.B16;                              \
	VMOV  V20.B16, V18.B16;                              \
	VMOV  V21.B16, V19.B16

// MAX_STEP takes the values in V0 and V1. NaN never wins.
#define MAX_STEP \
	FCMGT(0, 16, 4); FCMGT(1, 17, 5); \
	VBIT V4.B16, V0.B16, V16.B16;     \
	VBIT V5.B16, V1.B16, V17.B16;     \
	VBIT V4.B16, V20.B16, V18.B16;    \
	VBIT V5.B16, V21.B16, V19.B16;    \
	VADD V22.S4, V20.S4, V20.S4;      \
	VADD V22.S4, V21.S4, V21.S4

// MAX_END leaves the place of the best of the lanes in R0.
#define MAX_END \
	FCMGT(17, 16, 4);              \
	VBIT V4.B16, V17.B16, V16.B16; \
	VBIT V4.B16, V19.B16, V18.B16; \
	FMAXV(16, 4);                  \
	VDUP V4.S[0], V4.S4;           \
	FCMEQ(16, 4, 4);               \
	VAND V18.B16, V4.B16, V4.B16;  \
	UMAXV(4, 4);                   \
	VMOV V4.S[0], R0

// func argMaxVector(x []float32) int
TEXT ·argMaxVector(SB), NOSPLIT, $0-32
	MOVD x_base+0(FP), R1
	MOVD x_len+8(FP), R3
	MAX_START

loop:
	VLD1.P 32(R1), [V0.S4, V1.S4]
	MAX_STEP
	SUBS   $8, R3
	BGT    loop
	MAX_END
	MOVD   R0, ret+24(FP)
	RET

#define SCORE \
	ADD_SCALED;                    \
	VST1.P [V0.S4, V1.S4], 32(R4); \
	VLD1.P 32(R5), [V2.S4, V3.S4]; \
	FABS(0, 0); FABS(1, 1);        \
	FSUB(0, 2, 0); FSUB(1, 3, 1);  \
	MAX_STEP

// func scoreVector(dst []float32, scores, x, y, cost *float32, gain float32) int
TEXT ·scoreVector(SB), NOSPLIT, $0-72
	MOVD  dst_base+0(FP), R4
	MOVD  dst_len+8(FP), R3
	MOVD  scores+24(FP), R0
	MOVD  x+32(FP), R1
	MOVD  y+40(FP), R2
	MOVD  cost+48(FP), R5
	FMOVS gain+56(FP), F7
	VDUP  V7.S[0], V7.S4
	MAX_START
	ELEMENTS(SCORE)
	MAX_END
	MOVD  R0, ret+64(FP)
	RET

// RESCORE turns four values of Cross into offers, given the slots' correlations, energies, tracks
// and numbers. The floats come by their register's number, and some by its name too.
#define RESCORE(cross, x, corr, c, e, track) \
	FMUL(c, 30, 4);                        \
	VFMLS cross.S4, V24.S4, V4.S4;         \
	VAND  V27.B16, V4.B16, V4.B16;         \ // the pulse's sign
	VEOR  V4.B16, cross.B16, cross.B16;    \
	VEOR  V4.B16, corr.B16, corr.B16;      \
	FADD(e, 25, e); FADD(e, x, e);         \
	FABS(e, e); FADD(e, 28, e);            \ // the energy with it
	FADD(c, 24, c);                        \ // the correlation with it
	FMUL(c, c, c); FDIV(c, e, x);          \
	FSUB(29, x, x);                        \ // the error
	VAND  V26.B16, track.B16, track.B16;   \
	VCMEQ V23.S4, track.S4, track.S4;      \
	VORR  V20.B16, track.B16, track.B16;   \ // the slot, or Closed
	VAND  V21.B16, cross.B16, cross.B16;   \
	VORR  track.B16, cross.B16, cross.B16; \
	VUMIN cross.S4, V16.S4, V16.S4;        \
	VADD  V22.S4, V20.S4, V20.S4

// func rescoreVector(p *Partial, blocks *SlotBlock, count int, cross, row *float32, gain float32) Offer
TEXT ·rescoreVector(SB), NOSPLIT, $0-52
	MOVD  p+0(FP), R0
	MOVD  blocks+8(FP), R5
	MOVD  count+16(FP), R3
	MOVD  cross+24(FP), R1
	MOVD  row+32(FP), R2
	MOVD  Partial_Cross(R0), R4
	MOVD  Partial_Offers(R0), R6
	FMOVS gain+40(FP), F7
	VDUP  V7.S[0], V7.S4
	MOVWU Partial_Corr(R0), R7
	VDUP  R7, V24.S4
	MOVWU Partial_Energy(R0), R7
	VDUP  R7, V25.S4
	MOVWU Partial_Open(R0), R7
	VDUP  R7, V26.S4
	MOVW  $0x80000000, R7 // the sign bit
	VDUP  R7, V27.S4
	FMOVS $1e-12, F28     // leastEnergy
	VDUP  V28.S[0], V28.S4
	FMOVS $1.0, F29
	VDUP  V29.S[0], V29.S4
	FADD(25, 25, 30)
	MOVW  $const_errorBits, R7
	VDUP  R7, V21.S4
	VMOVQ $0x0000000100000000, $0x0000000300000002, V20 // the slots
	VMOVQ $0x0000000400000004, $0x0000000400000004, V22
	ZERO(V23)
	VMOVI $0xff, V16.B16                                // the best offer

loop:
	VLD1.P 32(R1), [V0.S4, V1.S4]
	VLD1.P 32(R2), [V2.S4, V3.S4]
	ADD_SCALED
	VST1.P [V0.S4, V1.S4], 32(R4)
	VLD1.P 64(R5), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1.P 32(R5), [V12.S4, V13.S4]
	RESCORE(V0, 0, V8, 8, 10, V12)
	RESCORE(V1, 1, V9, 9, 11, V13)
	VST1.P [V0.S4, V1.S4], 32(R6)
	SUBS   $1, R3
	BGT    loop
	UMINV(16, 0)
	FMOVS  F0, ret+48(FP)
	RET

// func leastAboveVector(offers *Offer, n int, from Offer) Offer
TEXT ·leastAboveVector(SB), NOSPLIT, $0-28
	MOVD  offers+0(FP), R0
	MOVD  n+8(FP), R1
	MOVWU from+16(FP), R2
	VDUP  R2, V1.S4
	VMOVI $0xff, V0.B16

loop:
	VLD1.P 16(R0), [V2.S4]
	VSUB   V1.S4, V2.S4, V2.S4
	VUMIN  V2.S4, V0.S4, V0.S4
	SUBS   $4, R1
	BGT    loop
	UMINV(0, 0)
	FMOVS  F0, ret+24(FP)
	RET

// func covarianceVector(reversed []float32, dst *float32, n int)
//
// It runs backward through the matrix. Each block of the row below is loaded as it was stored,
// moved on by one lane, and completed from the next block, in V2.
TEXT ·covarianceVector(SB), NOSPLIT, $0-40
	MOVD reversed_base+0(FP), R0
	MOVD reversed_len+8(FP), R1
	MOVD dst+24(FP), R2
	MOVD n+32(FP), R3
	LSL  $2, R1
	MADD R1, R2, R3, R2 // the end of the last row
	ADD  R1, R2, R4     // and of the zeros below it

row:
	SUB   $1, R3
	FMOVS (R0)(R3<<2), F7
	VDUP  V7.S[0], V7.S4
	ADD   R1, R0, R5
	ZERO(V2)

block:
	FLDPQ.W -32(R4), (F0, F1)
	FLDPQ.W -32(R5), (F5, F6)
	VEXT    $4, V1.B16, V0.B16, V3.B16
	VEXT    $4, V2.B16, V1.B16, V4.B16
	VMOV    V0.B16, V2.B16
	VFMLA   V5.S4, V7.S4, V3.S4
	VFMLA   V6.S4, V7.S4, V4.S4
	FSTPQ.W (F3, F4), -32(R2)
	CMP     R0, R5
	BHI     block
	CBNZ    R3, row
	RET
