//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The instructions that Go's assembler lacks, on the numbers of registers. The result comes last.
// The multiplications widen 32 bits to 64, from the low or the high half of their inputs.
#define SMLAL(n, m, d) WORD $(0x0ea08000 | (m)<<16 | (n)<<5 | (d))
#define SMLAL2(n, m, d) WORD $(0x4ea08000 | (m)<<16 | (n)<<5 | (d))
#define SMULL(n, m, d) WORD $(0x0ea0c000 | (m)<<16 | (n)<<5 | (d))
#define SMULL2(n, m, d) WORD $(0x4ea0c000 | (m)<<16 | (n)<<5 | (d))
// SRSHL shifts lanes of 64 bits by a signed count, and rounds.
#define SRSHL(n, m, d) WORD $(0x4ee05400 | (m)<<16 | (n)<<5 | (d))
// SQXTN narrows those to 32 bits, with saturation, and SXTL widens again.
#define SQXTN(n, d) WORD $(0x0ea14800 | (n)<<5 | (d))
#define SQXTN2(n, d) WORD $(0x4ea14800 | (n)<<5 | (d))
#define SXTL(n, d) WORD $(0x0f20a400 | (n)<<5 | (d))
#define SXTL2(n, d) WORD $(0x4f20a400 | (n)<<5 | (d))
#define SMAX(n, m, d) WORD $(0x4ea06400 | (m)<<16 | (n)<<5 | (d))
#define SMIN(n, m, d) WORD $(0x4ea06c00 | (m)<<16 | (n)<<5 | (d))

// NARROW loads the low halves of eight values into two registers.
#define NARROW(from, first, second) \
	VLD1  from, [V28.S4, V29.S4, V30.S4, V31.S4]; \
	VUZP1 V29.S4, V28.S4, first;                  \
	VUZP1 V31.S4, V30.S4, second

// ACCUMULATE adds the products of V4 and V5 with two registers to V0 to V3.
#define ACCUMULATE(first, second) SMLAL(4, first, 0); SMLAL2(4, first, 1); SMLAL(5, second, 2); SMLAL2(5, second, 3)

// func dotVector(x, y *int64, n int) int64
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD n+16(FP), R2
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16

loop:
	NARROW((R0), V4.S4, V5.S4)
	NARROW((R1), V6.S4, V7.S4)
	ACCUMULATE(6, 7)
	ADD  $64, R0
	ADD  $64, R1
	SUBS $8, R2
	BGT  loop

	VADD V1.D2, V0.D2, V0.D2
	VADD V3.D2, V2.D2, V2.D2
	VADD V2.D2, V0.D2, V0.D2
	VMOV V0.D[0], R0
	VMOV V0.D[1], R1
	ADD  R1, R0
	MOVD R0, ret+24(FP)
	RET

// FINISH rounds, limits and stores the sums in two registers, through V6 and V7.
#define FINISH(first, second) \
	SRSHL(first, 17, first); SRSHL(second, 17, second); \
	SQXTN(first, 7); SQXTN2(second, 7);                 \
	SMIN(7, 18, 7); SMAX(7, 19, 7);                     \
	SXTL(7, 6); SXTL2(7, 7);                            \
	VST1.P [V6.D2, V7.D2], 32(R0)

// func filterVector(dst, base, x, taps *int64, n, tapCount int, weight, shift, limit int64)
TEXT ·filterVector(SB), NOSPLIT, $0-72
	MOVD dst+0(FP), R0
	MOVD base+8(FP), R1
	MOVD x+16(FP), R2
	MOVD n+32(FP), R4
	MOVD weight+48(FP), R5
	VDUP R5, V16.S4
	MOVD shift+56(FP), R5
	NEG  R5, R5
	VDUP R5, V17.D2
	MOVD limit+64(FP), R5
	VDUP R5, V18.S4
	NEG  R5, R5
	VDUP R5, V19.S4

block:
	NARROW((R1), V4.S4, V5.S4)
	SMULL(4, 16, 0); SMULL2(4, 16, 1); SMULL(5, 16, 2); SMULL2(5, 16, 3)
	MOVD R2, R6
	MOVD taps+24(FP), R3
	MOVD tapCount+40(FP), R5

tap:
	VLD1R (R3), [V6.S4]
	NARROW((R6), V4.S4, V5.S4)
	ACCUMULATE(6, 6)
	ADD   $8, R3
	ADD   $8, R6
	SUBS  $1, R5
	BGT   tap

	FINISH(0, 1)
	FINISH(2, 3)
	ADD  $64, R1
	ADD  $64, R2
	SUBS $8, R4
	BGT  block
	RET

// COEFFICIENTS loads a[k] to a[k+3], narrowed.
#define COEFFICIENTS(k, to) \
	ADD   $(8*k), R2, R4;         \
	VLD1  (R4), [V28.S4, V29.S4]; \
	VUZP1 V29.S4, V28.S4, to

// PAST adds the next output, times four coefficients, to the sums in two registers.
#define PAST(coefficients, low, high) \
	VLD1R (R4), [V6.S4];          \
	ADD   $8, R4;                 \
	SMLAL(6, coefficients, low);  \
	SMLAL2(6, coefficients, high)

// NEAR takes a coefficient times a recent output from a sum.
#define NEAR(coefficient, output, sum) MSUB coefficient, sum, output, sum

#define OUTPUT(sum) \
	ASR    $const_Bits, sum; \
	MOVD.P sum, 8(R0);       \
	ADD    R20, sum, R4;     \
	CMP    R20<<1, R4;       \
	BHI    giveUp

// func recurseVector(y, x *int64, a *[16]int64, n int) bool
//
// It makes four outputs at a time, as on amd64. The recent ones are in R8 to R13, and the first
// five coefficients in R5, R6, R7, R14 and R15.
TEXT ·recurseVector(SB), NOSPLIT, $0-33
	MOVD y+0(FP), R0
	MOVD x+8(FP), R1
	MOVD a+16(FP), R2
	MOVD n+24(FP), R3
	MOVD $(1<<(const_Bits-1)), R4
	VDUP R4, V7.D2
	MOVD $const_Limit, R20
	COEFFICIENTS(2, V16.S4); COEFFICIENTS(3, V17.S4); COEFFICIENTS(4, V18.S4); COEFFICIENTS(5, V19.S4); COEFFICIENTS(6, V20.S4)
	COEFFICIENTS(7, V21.S4); COEFFICIENTS(8, V22.S4); COEFFICIENTS(9, V23.S4); COEFFICIENTS(10, V24.S4); COEFFICIENTS(11, V25.S4)
	LDP  (R2), (R5, R6)
	LDP  16(R2), (R7, R14)
	MOVD 32(R2), R15
	LDP  -16(R0), (R8, R9)

block:
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	SUB  $(8*const_Order), R0, R4
	PAST(25, 0, 1); PAST(24, 0, 1); PAST(23, 0, 1); PAST(22, 0, 1); PAST(21, 0, 1)
	PAST(20, 0, 1); PAST(19, 0, 1); PAST(18, 0, 1); PAST(17, 0, 1); PAST(16, 0, 1)
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VSHL   $const_Bits, V2.D2, V2.D2
	VSHL   $const_Bits, V3.D2, V3.D2
	VADD   V7.D2, V2.D2, V2.D2
	VADD   V7.D2, V3.D2, V3.D2
	VSUB   V0.D2, V2.D2, V0.D2
	VSUB   V1.D2, V3.D2, V1.D2
	VMOV   V0.D[0], R10
	VMOV   V0.D[1], R11
	VMOV   V1.D[0], R12
	VMOV   V1.D[1], R13

	NEAR(R6, R8, R10); NEAR(R5, R9, R10)
	OUTPUT(R10)
	NEAR(R7, R8, R11); NEAR(R6, R9, R11); NEAR(R5, R10, R11)
	OUTPUT(R11)
	NEAR(R14, R8, R12); NEAR(R7, R9, R12); NEAR(R6, R10, R12); NEAR(R5, R11, R12)
	OUTPUT(R12)
	NEAR(R15, R8, R13); NEAR(R14, R9, R13); NEAR(R7, R10, R13); NEAR(R6, R11, R13); NEAR(R5, R12, R13)
	OUTPUT(R13)

	MOVD R12, R8
	MOVD R13, R9
	SUBS $4, R3
	BGT  block

giveUp:
	CMP  $0, R3
	CSET EQ, R4
	MOVB R4, ret+32(FP)
	RET
