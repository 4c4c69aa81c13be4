//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func dotVector(x, y []float32) float32
TEXT ·dotVector(SB), NOSPLIT, $0-52
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	SUBQ   $16, CX
	JL     odd

pairs:
	VMOVUPS     (SI), Y2
	VMOVUPS     32(SI), Y3
	VFMADD231PS (DI), Y2, Y0
	VFMADD231PS 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $16, CX
	JGE         pairs

odd:
	TESTQ       $8, CX
	JZ          sum
	VMOVUPS     (SI), Y2
	VFMADD231PS (DI), Y2, Y0

sum:
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, ret+48(FP)
	VZEROUPPER
	RET

// func addScaledVector(dst, x, y []float32, gain float32)
TEXT ·addScaledVector(SB), NOSPLIT, $0-76
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	VBROADCASTSS gain+72(FP), Y0
	XORQ         AX, AX
	JMP          test

loop:
	VMOVUPS     (SI)(AX*4), Y1
	VFMADD231PS (DX)(AX*4), Y0, Y1
	VMOVUPS     Y1, (DI)(AX*4)
	ADDQ        $8, AX

test:
	CMPQ AX, CX
	JL   loop
	VZEROUPPER
	RET

// COMBINE makes blocks of so many outputs while they fit. The more sums run side
// by side, the better they hide the latency of the multiply-add.
#define COMBINE(width, EACH, block, tap, next) \
block:                         \
	CMPQ         CX, $width;       \
	JL           next;             \
	EACH(ZERO);                    \
	MOVQ         SI, R10;          \
	XORQ         AX, AX;           \
tap:                           \
	VBROADCASTSS (DX)(AX*4), Y15;  \
	EACH(ACCUMULATE);              \
	ADDQ         R9, R10;          \
	INCQ         AX;               \
	CMPQ         AX, R8;           \
	JL           tap;              \
	EACH(STORE);                   \
	ADDQ         $(4*width), SI;   \
	ADDQ         $(4*width), DI;   \
	SUBQ         $width, CX;       \
	JMP          block;            \
next:

#define ZERO(at, sum) VXORPS sum, sum, sum
#define ACCUMULATE(at, sum) VFMADD231PS at(R10), Y15, sum
#define STORE(at, sum) VMOVUPS sum, at(DI)
#define EACH1(DO) DO(0, Y0)
#define EACH2(DO) EACH1(DO); DO(32, Y1)
#define EACH4(DO) EACH2(DO); DO(64, Y2); DO(96, Y3)
#define EACH5(DO) EACH4(DO); DO(128, Y4)
#define EACH8(DO) EACH5(DO); DO(160, Y5); DO(192, Y6); DO(224, Y7)
#define EACH10(DO) EACH8(DO); DO(256, Y8); DO(288, Y9)

// func combineVector(dst, weights, table []float32, stride int)
TEXT ·combineVector(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+24(FP), DX
	MOVQ weights_len+32(FP), R8
	MOVQ table_base+48(FP), SI
	MOVQ stride+72(FP), R9
	SHLQ $2, R9
	TESTQ $63, CX
	JZ    below80
	COMBINE(80, EACH10, block80, tap80, below80)
	COMBINE(64, EACH8, block64, tap64, below64)
	COMBINE(40, EACH5, block40, tap40, below40)
	COMBINE(32, EACH4, block32, tap32, below32)
	COMBINE(16, EACH2, block16, tap16, below16)
	COMBINE(8, EACH1, block8, tap8, done)
	VZEROUPPER
	RET

// CORRELATE is COMBINE for a stride of one value, where most loads straddle two cache lines and so
// cost twice. Tap j+8 needs the values that tap j loads for the next sum, so each load serves two
// taps. PAIRS says to which sums. Where there are registers to spare, the later taps have sums of their own,
// which JOIN adds to the others. It saves the encoder 6% of its time.
#define CORRELATE(width, EACH, SPARE, PAIRS, JOIN, block, sixteen, pair, rest, tap, next) \
block:                            \
	CMPQ         CX, $width;      \
	JL           next;            \
	EACH(ZERO);                   \
	SPARE(ZERO);                  \
	MOVQ         SI, R10;         \
	XORQ         AX, AX;          \
sixteen:                          \
	LEAQ         16(AX), BX;      \
	CMPQ         BX, R8;          \
	JG           rest;            \
pair:                             \
	VBROADCASTSS (DX)(AX*4), Y15; \
	VBROADCASTSS 32(DX)(AX*4), Y14; \
	PAIRS;                        \
	ADDQ         $4, R10;         \
	INCQ         AX;              \
	TESTQ        $7, AX;          \
	JNZ          pair;            \
	ADDQ         $32, R10;        \
	MOVQ         BX, AX;          \
	JMP          sixteen;         \
tap:                              \
	VBROADCASTSS (DX)(AX*4), Y15; \
	EACH(ACCUMULATE);             \
	ADDQ         $4, R10;         \
	INCQ         AX;              \
rest:                             \
	CMPQ         AX, R8;          \
	JL           tap;             \
	JOIN;                         \
	EACH(STORE);                  \
	ADDQ         $(4*width), SI;  \
	ADDQ         $(4*width), DI;  \
	SUBQ         $width, CX;      \
	JMP          block;           \
next:

#define BOTH(at, early, late) VMOVUPS at(R10), Y13; VFMADD231PS Y13, Y15, early; VFMADD231PS Y13, Y14, late
#define LAST(at, late) VFMADD231PS at(R10), Y14, late
#define NONE(DO)
#define SPARE1(DO) DO(0, Y5)
#define SPARE2(DO) SPARE1(DO); DO(0, Y6)
#define SPARE5(DO) SPARE2(DO); DO(0, Y7); DO(0, Y8); DO(0, Y9)
#define PAIRS1 ACCUMULATE(0, Y0); LAST(32, Y5)
#define PAIRS2 ACCUMULATE(0, Y0); BOTH(32, Y1, Y5); LAST(64, Y6)
#define PAIRS5 ACCUMULATE(0, Y0); BOTH(32, Y1, Y5); BOTH(64, Y2, Y6); BOTH(96, Y3, Y7); BOTH(128, Y4, Y8); LAST(160, Y9)
#define FIRST8 ACCUMULATE(0, Y0); BOTH(32, Y1, Y0); BOTH(64, Y2, Y1); BOTH(96, Y3, Y2); BOTH(128, Y4, Y3); BOTH(160, Y5, Y4); BOTH(192, Y6, Y5); BOTH(224, Y7, Y6)
#define PAIRS8 FIRST8; LAST(256, Y7)
#define PAIRS10 FIRST8; BOTH(256, Y8, Y7); BOTH(288, Y9, Y8); LAST(320, Y9)
#define JOIN0 NOP
#define JOIN1 VADDPS Y5, Y0, Y0
#define JOIN2 JOIN1; VADDPS Y6, Y1, Y1
#define JOIN5 JOIN2; VADDPS Y7, Y2, Y2; VADDPS Y8, Y3, Y3; VADDPS Y9, Y4, Y4

// func correlateVector(dst, x, y []float32)
TEXT ·correlateVector(SB), NOSPLIT, $0-72
	MOVQ  dst_base+0(FP), DI
	MOVQ  dst_len+8(FP), CX
	MOVQ  x_base+24(FP), DX
	MOVQ  x_len+32(FP), R8
	MOVQ  y_base+48(FP), SI
	TESTQ $63, CX
	JZ    below80
	CORRELATE(80, EACH10, NONE, PAIRS10, JOIN0, block80, sixteen80, pair80, rest80, tap80, below80)
	CORRELATE(64, EACH8, NONE, PAIRS8, JOIN0, block64, sixteen64, pair64, rest64, tap64, below64)
	CORRELATE(40, EACH5, SPARE5, PAIRS5, JOIN5, block40, sixteen40, pair40, rest40, tap40, below40)
	CORRELATE(16, EACH2, SPARE2, PAIRS2, JOIN2, block16, sixteen16, pair16, rest16, tap16, below16)
	CORRELATE(8, EACH1, SPARE1, PAIRS1, JOIN1, block8, sixteen8, pair8, rest8, tap8, done)
	VZEROUPPER
	RET

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

// The search for a maximum keeps, in each lane, the best value (Y0) and its place
// (Y1). Y2 holds the places of the values under way, and Y3 is 8 in each lane.
#define MAX_START \
	VPCMPEQD Y3, Y3, Y3;       \
	VPSLLD   $23, Y3, Y0;      \
	VPSRLD   $31, Y3, Y3;      \
	VPSLLD   $3, Y3, Y3;       \
	VMOVDQU  lanes<>(SB), Y2;  \
	VMOVDQA  Y2, Y1

// Places only rise, so the new best place is a maximum too. NaN never wins.
#define MAX_STEP(values) \
	VCMPPS  $0x1e, Y0, values, Y4; \
	VMAXPS  Y0, values, Y0;        \
	VPAND   Y2, Y4, Y4;            \
	VPMAXSD Y4, Y1, Y1;            \
	VPADDD  Y3, Y2, Y2

// MAX_END leaves the place of the best of the lanes in AX.
#define MAX_END \
	VPERM2F128 $1, Y0, Y0, Y4; \
	VMAXPS     Y0, Y4, Y4;     \
	VPERMILPS  $0x4e, Y4, Y5;  \
	VMAXPS     Y4, Y5, Y4;     \
	VPERMILPS  $0xb1, Y4, Y5;  \
	VMAXPS     Y4, Y5, Y4;     \
	VCMPPS     $0, Y0, Y4, Y4; \
	VMOVMSKPS  Y4, AX;         \
	VMOVDQU    Y1, (SP);       \
	TZCNTL     AX, AX;         \
	MOVL       (SP)(AX*4), AX

// func argMaxVector(x []float32) int
TEXT ·argMaxVector(SB), NOSPLIT, $32-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MAX_START

loop:
	VMOVUPS (SI), Y6
	MAX_STEP(Y6)
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      loop
	MAX_END
	MOVQ    AX, ret+24(FP)
	VZEROUPPER
	RET

// func scoreVector(dst []float32, scores, x, y, cost *float32, gain float32) int
TEXT ·scoreVector(SB), NOSPLIT, $32-72
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         scores+24(FP), R8
	MOVQ         x+32(FP), SI
	MOVQ         y+40(FP), DX
	MOVQ         cost+48(FP), R9
	VBROADCASTSS gain+56(FP), Y7
	VPCMPEQD     Y8, Y8, Y8
	VPSRLD       $1, Y8, Y8
	XORQ         AX, AX
	MAX_START

loop:
	VMOVUPS     (SI)(AX*4), Y6
	VFMADD231PS (DX)(AX*4), Y7, Y6
	VMOVUPS     Y6, (DI)(AX*4)
	VANDPS      Y8, Y6, Y6
	VSUBPS      (R9)(AX*4), Y6, Y6
	VMOVUPS     Y6, (R8)(AX*4)
	MAX_STEP(Y6)
	ADDQ        $8, AX
	CMPQ        AX, CX
	JL          loop
	MAX_END
	MOVQ        AX, ret+64(FP)
	VZEROUPPER
	RET

DATA signBit<>+0(SB)/4, $0x80000000
DATA one<>+0(SB)/4, $1.0
DATA leastEnergy<>+0(SB)/4, $1e-12
DATA errorBits<>+0(SB)/4, $const_errorBits
DATA eight<>+0(SB)/4, $8
GLOBL signBit<>(SB), RODATA|NOPTR, $4
GLOBL one<>(SB), RODATA|NOPTR, $4
GLOBL leastEnergy<>(SB), RODATA|NOPTR, $4
GLOBL errorBits<>(SB), RODATA|NOPTR, $4
GLOBL eight<>(SB), RODATA|NOPTR, $4

// LEAST leaves the least lane of Y0 in the first of X0.
#define LEAST \
	VEXTRACTI128 $1, Y0, X4;    \
	VPMINUD      X4, X0, X0;    \
	VPSHUFD      $0x4e, X0, X4; \
	VPMINUD      X4, X0, X0;    \
	VPSHUFD      $0xb1, X0, X4; \
	VPMINUD      X4, X0, X0

// func rescoreVector(p *Partial, blocks *SlotBlock, count int, cross, row *float32, gain float32) Offer
TEXT ·rescoreVector(SB), NOSPLIT, $0-52
	MOVQ         p+0(FP), AX
	MOVQ         blocks+8(FP), BX
	MOVQ         count+16(FP), CX
	MOVQ         cross+24(FP), SI
	MOVQ         row+32(FP), DX
	MOVQ         Partial_Cross(AX), DI
	MOVQ         Partial_Offers(AX), R8
	VPCMPEQD     Y0, Y0, Y0             // the best offer
	VPBROADCASTD errorBits<>(SB), Y1
	VMOVDQU      lanes<>(SB), Y2        // the slots
	VPBROADCASTD eight<>(SB), Y3
	VBROADCASTSS gain+40(FP), Y8
	VBROADCASTSS Partial_Corr(AX), Y9
	VBROADCASTSS Partial_Energy(AX), Y10
	VPBROADCASTD Partial_Open(AX), Y11
	VBROADCASTSS signBit<>(SB), Y12
	VBROADCASTSS leastEnergy<>(SB), Y13
	VBROADCASTSS one<>(SB), Y14
	VADDPS       Y10, Y10, Y15
	XORQ         AX, AX

loop:
	VMOVUPS      (SI)(AX*1), Y4
	VFMADD231PS  (DX)(AX*1), Y8, Y4
	VMOVUPS      Y4, (DI)(AX*1)
	VMULPS       SlotBlock_Corr(BX), Y15, Y5
	VFNMADD231PS Y4, Y9, Y5
	VANDPS       Y12, Y5, Y5                   // the pulse's sign
	VXORPS       Y5, Y4, Y4
	VXORPS       SlotBlock_Corr(BX), Y5, Y6
	VADDPS       SlotBlock_Energy(BX), Y10, Y7
	VADDPS       Y4, Y7, Y7
	VANDNPS      Y7, Y12, Y7
	VADDPS       Y13, Y7, Y7                   // the energy with it
	VADDPS       Y9, Y6, Y6                    // the correlation with it
	VMULPS       Y6, Y6, Y6
	VDIVPS       Y7, Y6, Y6
	VSUBPS       Y6, Y14, Y6                   // the error
	VPXOR        Y5, Y5, Y5
	VPAND        SlotBlock_Track(BX), Y11, Y7
	VPCMPEQD     Y5, Y7, Y7
	VPOR         Y2, Y7, Y7                    // the slot, or Closed
	VPAND        Y1, Y6, Y6
	VPOR         Y7, Y6, Y6
	VMOVDQU      Y6, (R8)(AX*1)
	VPMINUD      Y6, Y0, Y0
	VPADDD       Y3, Y2, Y2
	ADDQ         $32, AX
	ADDQ         $SlotBlock__size, BX
	DECQ         CX
	JG           loop
	LEAST
	VMOVSS       X0, ret+48(FP)
	VZEROUPPER
	RET

// func leastAboveVector(offers *Offer, n int, from Offer) Offer
TEXT ·leastAboveVector(SB), NOSPLIT, $0-28
	MOVQ         offers+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSS from+16(FP), Y1
	VPCMPEQD     Y0, Y0, Y0

loop:
	VMOVDQU -32(SI)(CX*4), Y2
	VPSUBD  Y1, Y2, Y2
	VPMINUD Y2, Y0, Y0
	SUBQ    $8, CX
	JG      loop
	LEAST
	VMOVSS  X0, ret+24(FP)
	VZEROUPPER
	RET

// func normalizeVector(dst, corr, energy []float32)
TEXT ·normalizeVector(SB), NOSPLIT, $0-72
	MOVQ     dst_base+0(FP), DI
	MOVQ     dst_len+8(FP), CX
	MOVQ     corr_base+24(FP), SI
	MOVQ     energy_base+48(FP), DX
	VPCMPEQD Y0, Y0, Y0
	VPSRLD   $1, Y0, Y0
	XORQ     AX, AX
	JMP      test

loop:
	VMOVUPS (SI)(AX*4), Y1
	VANDPS  Y0, Y1, Y2
	VMULPS  Y2, Y1, Y1
	VDIVPS  (DX)(AX*4), Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX

test:
	CMPQ AX, CX
	JL   loop
	VZEROUPPER
	RET

// func multiplyVector(dst, x, y []float32)
TEXT ·multiplyVector(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	XORQ AX, AX
	JMP  test

loop:
	VMOVUPS (SI)(AX*4), Y1
	VMULPS  (DX)(AX*4), Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX

test:
	CMPQ AX, CX
	JL   loop
	VZEROUPPER
	RET

#define ROTATE(at, block) VPERMPS block, Y14, block
#define COMPLETE(block, next) VBLENDPS $0x80, next, block, block

// func covarianceVector(reversed []float32, dst *float32, n int)
//
// A load of the row below, one value to the right, would straddle two fresh
// stores and stall. So each block is loaded as it was stored, rotated by one lane,
// and completed from the next.
TEXT ·covarianceVector(SB), NOSPLIT, $0-40
	MOVQ     reversed_base+0(FP), SI
	MOVQ     reversed_len+8(FP), CX
	MOVQ     dst+24(FP), DX
	MOVQ     n+32(FP), BX
	SHLQ     $2, CX
	MOVQ     BX, AX
	IMULQ    CX, AX
	ADDQ     AX, DX               // the row below
	VPCMPEQD Y1, Y1, Y1
	VMOVDQU  lanes<>(SB), Y7
	VPSUBD   Y1, Y7, Y7           // lane i takes lane i+1, modulo 8
	CMPQ     CX, $320
	JE       held

row:
	VBROADCASTSS -4(SI)(BX*4), Y0
	MOVQ         DX, DI
	SUBQ         CX, DI
	MOVQ         CX, AX
	VXORPS       Y1, Y1, Y1

block:
	VPERMPS     -32(DX)(AX*1), Y7, Y2
	VBLENDPS    $0x80, Y1, Y2, Y3
	VMOVAPS     Y2, Y1
	VFMADD231PS -32(SI)(AX*1), Y0, Y3
	VMOVUPS     Y3, -32(DI)(AX*1)
	SUBQ        $32, AX
	JG          block
	MOVQ        DI, DX
	DECQ        BX
	JG          row
	VZEROUPPER
	RET

	// A row of the codec's 80 slots fits the registers, and so need not wait for its own stores. That halves the time.
held:
	VMOVDQA Y7, Y14
	MOVQ    SI, R10
	MOVQ    DX, DI
	EACH10(ZERO)
	ZERO(0, Y10)

heldRow:
	VBROADCASTSS -4(SI)(BX*4), Y15
	SUBQ         CX, DI
	EACH10(ROTATE)
	COMPLETE(Y0, Y1); COMPLETE(Y1, Y2); COMPLETE(Y2, Y3); COMPLETE(Y3, Y4); COMPLETE(Y4, Y5)
	COMPLETE(Y5, Y6); COMPLETE(Y6, Y7); COMPLETE(Y7, Y8); COMPLETE(Y8, Y9); COMPLETE(Y9, Y10)
	EACH10(ACCUMULATE)
	EACH10(STORE)
	DECQ         BX
	JG           heldRow
	VZEROUPPER
	RET
